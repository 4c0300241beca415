import { memoize } from "../base/memoize.ts";
import { numberText } from "../values/fidelity.ts";
import type { JsonObject } from "../values/kinds.ts";
import { spelt } from "../values/numbers.ts";
import type { Scenario } from "./scenario.ts";
import { holderOf } from "./scope.ts";

const LITERAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const KEY = /\.([\w$-]+)|\[(\d+)\]|\['([^'\\]*)'\]|\["([^"\\]*)"\]/g;
const PLAIN_PATH = new RegExp(String.raw`^\$?(\w*)((?:${KEY.source})*)$`);
/** No double prints with more significant digits. */
const DOUBLE_DIGITS = 17;

/** A number as it was written, or else a variable's name and the keys below it. Empty for any other expression. */
const sourceOf = memoize((expression: string): string | string[] => {
  const text = expression.trim();
  if (LITERAL.test(text)) return text;
  const [whole, name, path] = PLAIN_PATH.exec(text) ?? [];
  if (!whole) return [];
  return [name || "response", ...Array.from(path.matchAll(KEY), ([, ...groups]) => groups.join(""))];
});

/** How the number that an expression has just given was written, if the expression is a literal or a plain path. */
function spellingOf(expression: string, value: number, scenario: Scenario): string | undefined {
  const source = sourceOf(expression);
  if (typeof source === "string") return source;
  let holder = source.length > 0 ? holderOf(scenario.variables, source[0]) : undefined;
  for (let at = 0; holder && at < source.length - 1; at++) holder = holder[source[at]] as JsonObject | undefined;
  const text = holder ? numberText(holder, source.at(-1)!) : undefined;
  return Number(text) === value ? text : undefined;
}

/** An expression's value, as a `SpeltNumber` if it is a number that was written otherwise than it prints. */
export function withSpelling(expression: string, value: unknown, scenario: Scenario): unknown {
  if (typeof value !== "number") return value;
  const text = spellingOf(expression, value, scenario);
  return text === String(value) ? value : spelt(value, text);
}

/**
 * The two sides of a match that are the same double, with the digits that may still tell them apart. A number that a
 * script computed has no more digits than a double, so it is not held to those of the other side.
 */
export function exactSides(left: string, right: string, value: number, scenario: Scenario): [unknown, unknown] {
  const expected = spellingOf(right, value, scenario);
  if (expected === undefined) return [value, value];
  const actual = spellingOf(left, value, scenario);
  const asksForMore = expected.length > DOUBLE_DIGITS && typeof sourceOf(right) === "string" &&
    expected.replace(/[eE].*|\D/g, "").replace(/^0+|0+$/g, "").length > DOUBLE_DIGITS;
  return actual !== undefined || asksForMore ? [spelt(value, actual), spelt(value, expected)] : [value, value];
}
