import type { Counts, FeatureInfo, FeatureResult, ScenarioResult } from "../engine/results.ts";

export type Verdict = "passed" | "failed" | "flaky" | "skipped";

export function verdictOf(result: ScenarioResult): Verdict {
  if (result.failed) return "failed";
  if (result.earlierErrors?.length) return "flaky";
  return result.skipped ? "skipped" : "passed";
}

export function noCounts(): Counts {
  return { passed: 0, failed: 0, flaky: 0, skipped: 0 };
}

export function count(counts: Counts, result: ScenarioResult): void {
  counts[result.failed ? "failed" : "passed"]++;
  if (!result.failed && result.earlierErrors?.length) counts.flaky++;
  if (!result.failed && result.skipped) counts.skipped++;
}

/** Adds a scenario to its feature's result, which the first one starts. */
export function tally(sum: FeatureResult | undefined, feature: FeatureInfo, result: ScenarioResult): FeatureResult {
  sum ??= { ...feature, scenarios: noCounts(), startTime: result.startTime, endTime: result.endTime };
  count(sum.scenarios, result);
  sum.startTime = Math.min(sum.startTime, result.startTime);
  sum.endTime = Math.max(sum.endTime, result.endTime);
  return sum;
}
