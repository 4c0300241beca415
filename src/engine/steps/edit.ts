import { KarateError } from "../../base/errors.ts";
import { removeJsonPath, setJsonPath } from "../../values/json_path.ts";
import { isXml, typeOf } from "../../values/kinds.ts";
import { unspelt } from "../../values/numbers.ts";
import { toText } from "../../values/text.ts";
import { newXmlDocument } from "../../values/xml.ts";
import { removeXPath, setXPath } from "../../values/xml_path.ts";
import type { Keyword, StepInput } from "../capability.ts";
import { awaitExpression, evaluateExpression, splitAssignment } from "../expression.ts";
import type { Scenario } from "../scenario.ts";
import { compile } from "../script/compile.ts";
import { asJson, asXml, requireVariable, splitVariablePath, type VariablePath } from "../select_path.ts";
import { withSpelling } from "../spelling.ts";
import { checkVariableName, evaluateCell, evaluateCellText, rowsOf } from "./variables.ts";

/** Sets the value at a path, making the variable and any parents that are missing. */
export function setAtPath({ name, path }: VariablePath, value: unknown, scenario: Scenario): void {
  if (path === "$") return scenario.set(checkVariableName(name), value);
  const root = scenario.get(name) ?? undefined;
  if (!path.startsWith("$")) {
    const xml = root === undefined ? newXmlDocument() : asXml(root);
    setXPath(xml, path, unspelt(value));
    return scenario.set(name, xml);
  }
  const json = root === undefined ? (/^\$\[\d*\]/.test(path) ? [] : {}) : asJson(root);
  scenario.set(name, setJsonPath(json, path, value));
}

export function removeAtPath({ name, path }: VariablePath, scenario: Scenario): void {
  const isJsonPath = path.startsWith("$");
  const root = (isJsonPath ? asJson : asXml)(requireVariable(name, scenario));
  if (isXml(root)) removeXPath(root, path);
  else removeJsonPath(root, path);
  scenario.set(name, root);
}

/** `items[i].name` may index by JavaScript, which a JsonPath cannot. */
function targetOf(text: string, scenario: Scenario): VariablePath {
  const { name, path } = splitVariablePath(text);
  if (!path.startsWith("$")) return { name, path };
  const brackets = /\[((?:'[^']*'|"[^"]*"|\[[^\]]*\]|[^[\]'"])*)\]/g;
  return {
    name,
    path: path.replace(brackets, (whole, inside: string) => {
      if (/^\s*(?:[?(][^]*|\*|[-\d\s,:]*|(?:(?:'[^']*'|"[^"]*")[\s,]*)+)\s*$/.test(inside)) return whole;
      const key = scenario.evaluate(inside);
      return typeof key === "number" ? `[${key}]` : `['${String(key).replace(/['\\]/g, "\\$&")}']`;
    }),
  };
}

function setFromTable(step: StepInput, scenario: Scenario): void {
  const { name, path: base } = targetOf(step.text, scenario);
  const [header, ...rows] = rowsOf(step, "set");
  const pathColumn = header.indexOf("path");
  if (pathColumn < 0) {
    throw new KarateError(`the table of "set" needs a column named path, but has ${header.join(", ")}`);
  }
  const columns = [...header.keys()].filter((at) => at !== pathColumn);
  const isXPath = !base.startsWith("$");
  columns.forEach((column, position) => {
    const title = header[column];
    const index = /^\d+$/.test(title) ? title : position + (isXPath ? 1 : 0);
    const parent = title === "value" || (columns.length === 1 && index !== title) ? base : `${base}[${index}]`;
    for (const row of rows) {
      const cell = evaluateCell(row[column], scenario);
      const child = row[pathColumn].replace(/^\$\.?/, "");
      const separator = isXPath
        ? (child.startsWith("/") || parent.endsWith("/") ? "" : "/")
        : child.startsWith("[")
        ? ""
        : ".";
      if (cell) setAtPath({ name, path: child ? parent + separator + child : parent }, cell.value, scenario);
    }
  });
}

function replaceToken(name: string, token: string, value: unknown, scenario: Scenario): void {
  const bare = token.replace(/^(['"])(.+)\1$/, "$2");
  const placeholder = /^[\p{L}\p{N}]/u.test(bare) ? `<${bare}>` : bare;
  if (value === null || value === undefined) return scenario.set(name, toText(requireVariable(name, scenario)));
  const replacement = toText(value);
  scenario.set(name, toText(requireVariable(name, scenario)).replaceAll(placeholder, () => replacement));
}

export const editKeywords: Record<string, Keyword> = {
  *set(step, scenario) {
    if (step.table) return setFromTable(step, scenario);
    const [left, expression] = splitAssignment(step, "set");
    const value = yield* awaitExpression(expression, scenario);
    const target = targetOf(left, scenario);
    if (target.path !== "$" && typeOf(scenario.get(target.name)) === "object") {
      // A Java object or a session has setters of its own.
      compile(`${left} = $$value`, { parameters: ["$$value"] })(scenario.variables, value);
    } else {
      setAtPath(target, withSpelling(expression, value ?? null, scenario), scenario);
    }
  },

  remove(step, scenario) {
    const target = targetOf(step.text, scenario);
    if (target.path === "$") throw new KarateError(`"remove" needs a path, as in "remove ${target.name}.key"`);
    removeAtPath(target, scenario);
  },

  replace(step, scenario) {
    if (step.table) {
      const [header, ...rows] = step.table.rows;
      const [token, value] = ["token", "value"].map((title) => header.indexOf(title));
      if (token < 0 || value < 0) throw new KarateError('the table of "replace" needs the columns token and value');
      return rows.forEach((row) =>
        replaceToken(step.text, row[token], evaluateCellText(row[value], scenario), scenario)
      );
    }
    const [left, expression] = splitAssignment(step, "replace");
    const [, name, token] = /^([^.\s]+)[.\s]\s*(.+)$/.exec(left) ?? [];
    if (!name) throw new KarateError(`expected "replace name.token = value", but got "replace ${step.text}"`);
    replaceToken(name, token, evaluateExpression(expression, scenario), scenario);
  },
};
