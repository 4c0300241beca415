import { KarateError } from "../../base/errors.ts";
import { deepCopy } from "../../values/copy.ts";
import { parseCsv } from "../../values/csv.ts";
import { parseJson, stringifyJson } from "../../values/json.ts";
import { isContainer, isXml } from "../../values/kinds.ts";
import { parseLenientJson } from "../../values/lenient_json.ts";
import { store } from "../../values/numbers.ts";
import { toBytes, toText } from "../../values/text.ts";
import { parseYaml } from "../../values/yaml.ts";
import type { Keyword, StepInput } from "../capability.ts";
import { embedExpressions } from "../embed_expressions.ts";
import { awaitExpression, evaluateExpression, splitAssignment } from "../expression.ts";
import type { Scenario } from "../scenario.ts";
import { ScriptSyntaxError } from "../script/parse_script.ts";
import { asJson, asXml } from "../select_path.ts";
import { withSpelling } from "../spelling.ts";

export function checkVariableName(name: string): string {
  if (!/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name)) {
    const hint = /^\w+[.[]/.test(name) ? `to change part of a value, use "set ${name} = …"` : undefined;
    throw new KarateError(`"${name}" is not a valid name for a variable`, { hint });
  }
  if (name === "karate") throw new KarateError('"karate" is reserved, and cannot be a variable');
  return name;
}

/** A keyword of the form `json name = expression`. */
function assigning(keyword: string, convert: (value: unknown, scenario: Scenario) => unknown): Keyword {
  return function* (step, scenario) {
    const [name, expression] = splitAssignment(step, keyword);
    checkVariableName(name);
    // In an outline, that is what an empty cell leaves.
    if (expression === "" && !scenario.row) scenario.warn(`"${keyword} ${name} =" has no value, so ${name} is null`);
    scenario.set(
      name,
      withSpelling(expression, convert(yield* awaitExpression(expression, scenario), scenario), scenario),
    );
  };
}

/** The same for a format, whose doc string is the data itself rather than an expression. */
function parsing(keyword: string, parse: (text: string) => unknown, embeds: boolean): Keyword {
  const fromExpression = assigning(keyword, (value) => isContainer(value) ? value : parse(toText(value)));
  return (step, scenario) => {
    if (step.docString === undefined) return fromExpression(step, scenario);
    const value = parse(step.docString);
    scenario.set(nameAboveBlock(step), embeds ? embedExpressions(value, scenario) : value);
  };
}

function nameAboveBlock({ text }: StepInput): string {
  return checkVariableName(text.replace(/\s*=$/, ""));
}

export function toJsonValue(value: unknown): unknown {
  if (isContainer(value) || !value) return value;
  if (isXml(value)) return asJson(value);
  if (typeof value !== "string" && !(value instanceof Uint8Array)) return parseJson(stringifyJson(value));
  const text = toText(value).trim();
  return text.startsWith("<") ? asJson(asXml(text)) : parseLenientJson(text);
}

export function evaluateCellText(cell: string, scenario: Scenario): unknown {
  try {
    return evaluateExpression(cell, scenario);
  } catch (error) {
    if (!(error instanceof ReferenceError || error instanceof ScriptSyntaxError)) throw error;
    throw new KarateError(error.message, { hint: `a cell is an expression, so text needs quotes: '${cell}'` });
  }
}

/** A table's cell. A blank or a null is left out, unless it is in parentheses. A number may be a `SpeltNumber`. */
export function evaluateCell(cell: string, scenario: Scenario): { value: unknown } | undefined {
  const value = evaluateCellText(cell, scenario) ?? null;
  return value !== null || /^\(.*\)$/s.test(cell) ? { value: withSpelling(cell, value, scenario) } : undefined;
}

export function rowsOf({ table }: StepInput, keyword: string): string[][] {
  if (!table) throw new KarateError(`"${keyword}" needs a table on the lines below it`);
  return table.rows;
}

export const variableKeywords: Record<string, Keyword> = {
  def: assigning("def", (value) => value),
  copy: assigning("copy", deepCopy),
  json: assigning("json", toJsonValue),
  xml: assigning("xml", (value, { config }) => asXml(value, !!config.xmlNamespaceAware)),
  xmlstring: assigning("xmlstring", (value) => toText(asXml(value))),
  string: assigning("string", (value) => value === null || value === undefined ? null : toText(value)),
  bytes: assigning(
    "bytes",
    (value) => Array.isArray(value) && value.every(Number.isInteger) ? Uint8Array.from(value) : toBytes(value),
  ),
  yaml: parsing("yaml", parseYaml, true),
  csv: parsing("csv", parseCsv, false),

  text(step, scenario) {
    if (step.docString !== undefined) return scenario.set(nameAboveBlock(step), step.docString);
    const [name, text] = splitAssignment(step, "text");
    scenario.set(checkVariableName(name), text);
  },

  table(step, scenario) {
    const [header, ...rows] = rowsOf(step, "table");
    const list = rows.map((cells) => {
      const row = {};
      cells.forEach((text, at) => {
        const cell = evaluateCell(text, scenario);
        if (cell) store(row, header[at].replace(/!$/, ""), cell.value);
      });
      return row;
    });
    scenario.set(nameAboveBlock(step), list);
  },
};
