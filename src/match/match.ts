import type { MatchOperator } from "./match_step.ts";
import { Matcher, type MatchOptions } from "./matcher.ts";
import { type Difference, Report } from "./report.ts";

export type { Difference, MatchOperator, MatchOptions };

export interface MatchResult {
  pass: boolean;
  /** At least one when the match failed. */
  differences: Difference[];
}

/**
 * Compares two values as the `match` keyword does. A missing path is given as the string `#notpresent`, and a
 * number whose spelling matters as a `SpeltNumber`. An error in a marker's code is thrown, never a verdict.
 */
export function match(
  actual: unknown,
  operator: MatchOperator,
  expected: unknown,
  options: MatchOptions = {},
): MatchResult {
  const matcher = new Matcher(actual, options);
  if (matcher.run(operator, expected)) return { pass: true, differences: [] };

  // The verdict is in. A second pass goes on past the first difference, to describe them all.
  const report = matcher.report = new Report();
  try {
    matcher.run(operator, expected);
  } catch (error) {
    // Code that the first pass never reached can throw; what was found before it explains the failure.
    if (report.total === 0) throw error;
  }
  // Code with side effects can answer differently the second time.
  if (report.total === 0) report.mismatch(actual, expected);
  return { pass: false, differences: report.differences };
}
