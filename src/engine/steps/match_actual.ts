import { memoize } from "../../base/memoize.ts";
import { isPlainObject, isXml } from "../../values/kinds.ts";
import { evaluateExpression, JSON_PATH_SYNTAX } from "../expression.ts";
import type { Scenario } from "../scenario.ts";
import { compileExpression } from "../script/compile.ts";
import { ScriptSyntaxError } from "../script/parse_script.ts";
import { asJson, NOT_PRESENT, requireVariable, selectVariablePath, splitVariablePath } from "../select_path.ts";

type Reader = (scenario: Scenario) => unknown;

// Any character past ASCII counts as a letter: `\p{L}` is slow to compile, and the path's parser has the last word.
const WORD = String.raw`\w$\xc0-\uffff`;
const afterName = (source: string) => new RegExp(String.raw`^(?![\d$])[${WORD}]+${source}$`);
const FIXED_KEY = new RegExp(String.raw`\.([${WORD}]+)|\[(\d+)\]|\['([^'\\]*)'\]|\["([^"\\]*)"\]`, "g");
const NAME_ALONE = afterName("");
const FIXED_PATH = afterName(`(?:${FIXED_KEY.source})+`);
const SPACED_JSON_PATH = afterName(String.raw`\s+\$[^]*`);
const COMPUTED_PATH = afterName(String.raw`(?:\.[${WORD}]+|\[[^\]]+\])+`);
const HYPHENATED_PATH = afterName(
  String.raw`(?:\.[${WORD}@:-]+|\[[^\]]+\])+(?:\.(?:length|min|max|avg|stddev|sum|keys|first|last)\(\))?`,
);
const XPATH = afterName(String.raw`(?:\s*/[^]*|\s+\(?[\w-]*\([^]*)`);
const JAYWAY_INDEX = /\[\s*(?:-\d+|\d+\s*,[\d\s,-]+|'[^']*'\s*,[^\]]+)\s*\]/;

/** The value on the left of a `match`. A path that leads nowhere gives `#notpresent`, where JavaScript would throw. */
export function actualOf(left: string, scenario: Scenario): unknown {
  return readerOf(left)(scenario);
}

const readerOf = memoize((left: string): Reader => {
  const expression: Reader = (scenario) => evaluateExpression(left, scenario);
  if (NAME_ALONE.test(left)) return expression;
  if (/^[[{]/.test(left) && !left.includes("#(")) return scriptOrLiteral(left, expression);
  const [, header] = /^header\s+([^\s$/].*)$/.exec(left) ?? [];
  if (header) return (scenario) => responseHeader(header.replace(/^(['"])(.*)\1$/, "$2"), scenario);
  if (/^(get|call|callonce|typeof|new)[\s[]/.test(left)) return expression;
  const target = splitVariablePath(left);
  const path: Reader = (scenario) => selectVariablePath(target, scenario);
  if (FIXED_PATH.test(left)) return fixedPath(target.name, target.path, expression);
  if (SPACED_JSON_PATH.test(left)) return path;
  if (left[0] !== "$" && (JSON_PATH_SYNTAX.test(left) || (COMPUTED_PATH.test(left) && JAYWAY_INDEX.test(left)))) {
    return path;
  }
  if (XPATH.test(left)) return (scenario) => (holdsMarkup(scenario.get(target.name)) ? path : expression)(scenario);
  if (COMPUTED_PATH.test(left)) return computedPath(expression);
  if (HYPHENATED_PATH.test(left)) return scriptOrPath(expression, path);
  return expression;
});

/** On this side `[a.id, b.id]` holds values, where lenient JSON would make it a list of two strings. */
function scriptOrLiteral(left: string, literal: Reader): Reader {
  try {
    const script = compileExpression(left);
    return (scenario) => script(scenario.variables);
  } catch (error) {
    if (error instanceof ScriptSyntaxError) return literal;
    throw error;
  }
}

function responseHeader(name: string, scenario: Scenario): unknown {
  const headers = Object.entries(requireVariable("responseHeaders", scenario) ?? {});
  const [, values] = headers.find(([key]) => key.toLowerCase() === name.toLowerCase()) ?? [];
  return (Array.isArray(values) ? values[0] : values) ?? NOT_PRESENT;
}

function holdsMarkup(value: unknown): boolean {
  return isXml(value) || isPlainObject(value) || (typeof value === "string" && value.trimStart().startsWith("<"));
}

function fixedPath(name: string, path: string, expression: Reader): Reader {
  const keys = Array.from(path.matchAll(FIXED_KEY), ([, ...groups]) => groups.find((group) => group !== undefined)!);
  return (scenario) => {
    if (!scenario.has(name)) return computedPath(expression)(scenario);
    let value = scenario.get(name);
    if (typeof value === "string" && !(keys[0] in Object(value))) value = asJson(value);
    for (const key of keys) {
      if (value === null || value === undefined) return NOT_PRESENT;
      const holder = Object(value);
      const member = holder[key];
      // `constructor` and an array's `keys` are not data.
      value = typeof member === "function" && !Object.hasOwn(holder, key) ? undefined : member;
      if (key === "__proto__" && !Object.hasOwn(holder, key)) return NOT_PRESENT;
    }
    return value === undefined ? NOT_PRESENT : value;
  };
}

function computedPath(expression: Reader): Reader {
  return (scenario) => {
    try {
      const value = expression(scenario);
      return value === undefined ? NOT_PRESENT : value;
    } catch (error) {
      if (error instanceof TypeError && error.message.startsWith("Cannot read properties of")) return NOT_PRESENT;
      throw error;
    }
  };
}

/** `response.first-name` is a key unless it works as a subtraction, and `items.length()` is Jayway's function. */
function scriptOrPath(expression: Reader, path: Reader): Reader {
  return (scenario) => {
    try {
      const value = expression(scenario);
      if (!Number.isNaN(value)) return value;
    } catch {
      // The path says what is wrong, if anything is.
    }
    return path(scenario);
  };
}
