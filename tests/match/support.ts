import assert from "node:assert/strict";
import { match, type MatchOperator, type MatchOptions } from "../../src/match/match.ts";

/** Options under which markers run as JavaScript and see `variables`. */
export function withCode(variables: Record<string, unknown> = {}): MatchOptions {
  return {
    compile: (js) =>
      new Function(...Object.keys(variables), `return ({ _, $, _$ }) => (${js})`)(...Object.values(variables)),
  };
}

/** Asserts that `actual` matches each of `passing` and none of `failing`, and that each failure is explained. */
export function check(
  actual: unknown,
  operator: MatchOperator,
  passing: unknown[],
  failing: unknown[],
  options = withCode(),
): void {
  for (const [index, expected] of [...passing, ...failing].entries()) {
    const { pass, differences } = match(actual, operator, expected, options);
    const label = `${Deno.inspect(actual)} ${operator} ${Deno.inspect(expected)}`;
    assert.equal(pass, index < passing.length, label);
    assert.equal(differences.length === 0, pass, label);
  }
}
