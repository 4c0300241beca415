import { KarateError } from "../../base/errors.ts";
import type { Scope } from "../../engine/scope.ts";
import { compileExpression } from "../../engine/script/compile.ts";
import { isPlainObject, keysOf, typeOf } from "../../values/kinds.ts";

const STRINGS_AND_BRACKETS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|\$\{|[{}()[\],]/g;

/** Evaluates JavaScript, in which `${…}` may stand for `(…)`, or Thymeleaf's `|text ${…}|`. */
export function evaluate(expression: string, scope: Scope): unknown {
  const [, text] = /^\s*\|([^]*)\|\s*$/.exec(expression) ?? [];
  return compileExpression(text === undefined ? unwrap(expression) : `\`${text.replaceAll("`", "\\`")}\``)(scope);
}

function unwrap(expression: string): string {
  const closers: string[] = [];
  return expression.replace(STRINGS_AND_BRACKETS, (token) => {
    if (token === "}") return closers.pop() ?? token;
    if (token === "{" || token === "${") closers.push(token === "{" ? "}" : ")");
    return token === "${" ? "(" : token;
  });
}

/** The pairs in Karate's `a: 1, 'b-c': 2`, or in Thymeleaf's `a=1, b-c=2`. */
export function assignmentsIn(text: string): [name: string, expression: string][] {
  const commas = [-1];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(STRINGS_AND_BRACKETS)) {
    if (/^\$?[{([]/.test(token)) depth++;
    else if (/^[})\]]/.test(token)) depth--;
    else if (token === "," && depth === 0) commas.push(index);
  }
  return commas.map((comma, at) => text.slice(comma + 1, commas[at + 1]).trim()).filter(Boolean).map((pair) => {
    const [, , quoted, bare, expression] = /^(?:(['"])([^\s'"<>=]+)\1|([\w$-]+))\s*(?:[:=]([^]+))?$/.exec(pair) ?? [];
    if (!quoted && !bare) throw new KarateError(`expected "name: value", but got "${pair}"`);
    return [quoted ?? bare, expression ?? bare];
  });
}

/** By Thymeleaf's rules rather than JavaScript's: the empty string is true, and "no" is not. */
export function isTrue(value: unknown): boolean {
  return typeof value === "string" ? !/^(?:false|off|no)$/i.test(value.trim()) : !!value;
}

export function itemsOf(value: unknown): unknown[] {
  if (value === null || value === undefined) return [];
  if (isPlainObject(value)) return keysOf(value).map((key) => ({ key, value: value[key] }));
  return typeOf(value) !== "string" && Symbol.iterator in Object(value) ? [...value as Iterable<unknown>] : [value];
}
