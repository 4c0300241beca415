import { KarateError } from "../base/errors.ts";
import { memoize } from "../base/memoize.ts";
import { perform, runBlocking, type Task } from "../threads/task.ts";
import { deepCopy } from "../values/copy.ts";
import { isContainer, isXml } from "../values/kinds.ts";
import { parseLenientJson } from "../values/lenient_json.ts";
import { parseXml } from "../values/xml.ts";
import { registry, type StepInput } from "./capability.ts";
import { embedExpressions, type EmbedOptions } from "./embed_expressions.ts";
import type { Scenario } from "./scenario.ts";
import { compileExpression } from "./script/compile.ts";
import { ScriptSyntaxError } from "./script/parse_script.ts";
import { selectVariablePath, splitVariablePath } from "./select_path.ts";

/** `expected` is set for the right side of a match, which reads its value and does not keep it. */
type Evaluator = (scenario: Scenario, expected: boolean) => unknown;

const GET = /^get(?:\[(\d+)\]\s*|\s+)([\p{L}_$/][^]*)$/u;
const FIRST_WORD = /^([a-z]+)\s+(?=[\w$'"(])/;
/** What JsonPath has and JavaScript lacks: `..`, `.[`, `[*]`, `[?(`, a slice. */
export const JSON_PATH_SYNTAX = /^[\w$]+(?:\.[\w$-]+|\[[^\]]*\])*(?:\.[.[*]|\[\s*[*?]|\[\s*-?\d*:)/;

/**
 * Evaluates what Karate allows on the right of `def`: lenient JSON and XML with `#(…)`, `$` and `/` paths, `get`,
 * `call`, or else JavaScript.
 */
export function evaluateExpression(text: string, scenario: Scenario): unknown {
  return evaluatorOf(text)(scenario, false);
}

/** Throws if the text is no expression. Nothing in it runs. */
export function checkExpression(text: string): void {
  if (text.trimStart().startsWith("<")) parseXml(text.trim());
  else evaluatorOf(text);
}

export function evaluateExpected(text: string, scenario: Scenario): unknown {
  return evaluatorOf(text)(scenario, true);
}

/** The same for a keyword that can wait: a `call` in it does not block the thread, and a promise is awaited. */
export function* awaitExpression(text: string, scenario: Scenario): Task<unknown> {
  const [start, word] = FIRST_WORD.exec(text) ?? [];
  const keyword = start && registry.expressions.get(word);
  const value = keyword ? yield* keyword(text.slice(start.length), scenario) : evaluateExpression(text, scenario);
  return value instanceof Promise ? yield* settle(value) : value;
}

export function settle(promise: Promise<unknown>): Task<unknown> {
  return perform({
    awaited: () => promise,
    blocking() {
      throw new KarateError("a promise cannot be awaited in a feature that was called from JavaScript", {
        hint: "use the `call` keyword, or move the asynchronous code to a module and load it with karate.import()",
      });
    },
  });
}

/** A step's expression: its text, its doc string, or (after `call`) both. */
export function expressionOf(text: string, { docString }: Pick<StepInput, "docString">): string {
  return docString === undefined ? text : `${text} ${docString.trim()}`.trim();
}

/** JavaScript for the list of a step's comma-separated values, which may end in a semicolon or a comment. */
export function listOf(text: string): string {
  return `[${text.replace(/;\s*$/, "")}\n]`;
}

/** Splits `name = expression` at the first `=` that is outside brackets and quotes. */
export function splitAssignment(step: StepInput, keyword: string): [target: string, expression: string] {
  const at = equalsSignIn(step.text);
  if (at <= 0) throw new KarateError(`expected "${keyword} name = value", but got "${keyword} ${step.text}"`);
  return [step.text.slice(0, at).trim(), expressionOf(step.text.slice(at + 1).trim(), step)];
}

export function equalsSignIn(text: string): number {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === "=" && depth === 0) return at;
    if (char === "[" || char === "(") depth++;
    else if (char === "]" || char === ")") depth--;
    else if (char === "'" || char === '"') at = Math.max(at, text.indexOf(char, at + 1));
  }
  return -1;
}

const evaluatorOf = memoize((source: string): Evaluator => {
  const text = source.trim();
  if (text === "") return () => null;
  if (text[0] === "{" || text[0] === "[") return jsonLiteral(text);
  if (/^\(\s*[{[]/.test(text) && text.includes("#(")) return embedding(text, script(text));
  if (text[0] === "<") return xmlLiteral(text);
  if (text[0] === "/" && !text.startsWith("/*")) return xpathOrScript(text);
  if (text[0] === "$") return dollarPath(text);
  const [, index, target] = GET.exec(text) ?? [];
  if (target) return getPath(target, index);
  const [start, word] = FIRST_WORD.exec(text) ?? [];
  const keyword = start && registry.expressions.get(word);
  if (keyword) return (scenario) => runBlocking(keyword(text.slice(start.length), scenario));
  try {
    return script(text);
  } catch (error) {
    if (error instanceof ScriptSyntaxError && JSON_PATH_SYNTAX.test(text)) return getPath(text);
    throw error;
  }
});

function script(text: string): Evaluator {
  const run = compileExpression(text);
  return (scenario) => run(scenario.variables);
}

function jsonLiteral(text: string): Evaluator {
  const embeds = text.includes("#(");
  let template: unknown;
  try {
    template = parseLenientJson(text);
  } catch (jsonError) {
    const evaluate = scriptInsteadOfJson(text, jsonError);
    return embeds ? embedding(text, evaluate) : evaluate;
  }
  return (scenario, expected) => {
    if (!embeds) return expected ? template : deepCopy(template);
    return embedExpressions(deepCopy(template), scenario, { keep: expected ? isOptionalSchemaIn(text) : undefined });
  };
}

/** In a match, `##(schema)` means "absent, or like this", which the schema in its place would not say. */
function isOptionalSchemaIn(text: string): EmbedOptions["keep"] {
  return (code, value) => isContainer(value) && text.includes(`##(${code})`);
}

/** For a JavaScript literal. Only the `#(…)` that it spells out are evaluated, not those that its variables hold. */
function embedding(text: string, evaluate: Evaluator): Evaluator {
  const options = { foreign: (code: string) => !text.includes(`#(${code})`), keep: isOptionalSchemaIn(text) };
  return (scenario) => embedExpressions(deepCopy(evaluate(scenario, false)), scenario, options);
}

function scriptInsteadOfJson(text: string, jsonError: unknown): Evaluator {
  let evaluate: Evaluator;
  try {
    // Bare, `{ a: 1 } { b: 2 }` would pass for statements, and `{ a: 1 }, { b: 2 }` would give its last part.
    evaluate = script(listOf(text));
  } catch (error) {
    throw error instanceof ScriptSyntaxError ? jsonError : error;
  }
  return (scenario) => {
    const values = evaluate(scenario, false) as unknown[];
    if (values.length > 1) scenario.warn("only the first value counts here; what follows its comma is ignored");
    return values[0];
  };
}

function xmlLiteral(text: string): Evaluator {
  return (scenario) => {
    const xml = parseXml(text, { namespaceAware: !!scenario.config.xmlNamespaceAware });
    return text.includes("#(") ? embedExpressions(xml, scenario) : xml;
  };
}

/** `/a/b` is an XPath in the response. Without an XML response, it can only be a regular expression or a comment. */
function xpathOrScript(text: string): Evaluator {
  const path = getPath(text);
  const mayBeScript = /^\/(?:\\.|[^/\\])+\/[dgimsuy]*(?:$|\.)|^\/\/.*\n/.test(text);
  return (scenario, expected) =>
    (mayBeScript && !isXml(scenario.get("response")) ? script(text) : path)(scenario, expected);
}

/** `$.a` is a path in the response and `$cat.a` one in `cat`, unless a variable's name does start with `$`. */
function dollarPath(text: string): Evaluator {
  const [name] = /^\$[\p{L}\p{N}_$]*/u.exec(text)!;
  const path = getPath(name === "$" ? text : text.slice(1));
  return (scenario, expected) => (scenario.has(name) ? script(text) : path)(scenario, expected);
}

function getPath(target: string, index?: string): Evaluator {
  const path = splitVariablePath(target.replace(/^\$(?=[\p{L}_])/u, ""));
  return (scenario) => {
    const value = selectVariablePath(path, scenario);
    return index !== undefined && Array.isArray(value) ? value[Number(index)] ?? null : value;
  };
}
