import { describeDifferences } from "./describe.ts";
import { type Difference, match as compare, type MatchOperator } from "./match.ts";

export interface MatchOptions {
  /** Default: `==`. */
  operator?: MatchOperator;
  /** Applies the operator to each item of `actual`. */
  each?: boolean;
  /** What the JavaScript in markers can refer to, as in `#(^schema)` or `#? _ > limit`. */
  variables?: Record<string, unknown>;
}

export interface MatchOutcome {
  pass: boolean;
  /** The differences as text; empty when it passes. */
  message: string;
  differences: Difference[];
}

/** Compares as Karate's `match` does. Markers in `expected` can run JavaScript, so it must be your own data. */
export function match(
  actual: unknown,
  expected: unknown,
  { operator = "==", each, variables = {} }: MatchOptions = {},
): MatchOutcome {
  const { pass, differences } = compare(actual, operator, expected, {
    each,
    compile(code) {
      const evaluate = new Function("_", "$", "_$", ...Object.keys(variables), `return (${code}\n)`);
      return ({ _, $, _$ }) => evaluate(_, $, _$, ...Object.values(variables));
    },
  });
  return { pass, message: pass ? "" : describeDifferences(differences), differences };
}
