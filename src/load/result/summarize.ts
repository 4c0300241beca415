import { didYouMean } from "../../base/nearest.ts";
import { duration, plural } from "../../report/text.ts";
import type { FailureGroup, GeneratorHealth } from "../batch.ts";
import { parseThreshold, type Threshold } from "../model/threshold.ts";
import { Latencies } from "./latencies.ts";
import { FORMAT_VERSION, type LoadRun, type RunFacts } from "./load_run.ts";
import { OTHER_REQUESTS } from "./request_table.ts";
import type { Timeline } from "./timeline.ts";

const PERCENTILES = { min: 0, p50: 50, p75: 75, p90: 90, p95: 95, p99: 99, p999: 99.9, max: 100 };

/** In milliseconds; `null` if nothing was timed. */
export type Times = Record<keyof typeof PERCENTILES | "mean", number | null>;

export interface Figures extends Times {
  name: string;
  count: number;
  failed: number;
  failedPercent: number;
  /** A second. */
  rate: number;
}

export interface ThresholdResult {
  threshold: string;
  request?: string;
  /** `null` in a shard, if only the merged result can tell. */
  passed: boolean | null;
  actual: number | null;
  /** What was found, in words. */
  finding: string;
}

export interface TimelinePoint extends Pick<Times, "p50" | "p95" | "p99" | "max"> {
  second: number;
  users: number;
  /** Both a second; `null` in the warm-up. */
  rate: number | null;
  failedRate: number | null;
  lag: number;
  busyPercent: number;
}

/** The content of summary.json, from which the console's and the HTML report are drawn too. */
export interface LoadSummary extends Omit<RunFacts, "thresholds" | "fingerprint"> {
  karatePerfSummary: number;
  passed: boolean;
  total: Figures;
  /** HTTP requests that got no response. They are among the failed. */
  unanswered: number;
  /** Part of `total.failed`, though not of `total.count`. */
  failedWithoutRequest: number;
  peakUsers: number;
  requests: Figures[];
  /** Here a count is of iterations, and a time is that of a whole iteration. */
  flows: Figures[];
  failures: FailureGroup[];
  thresholds: ThresholdResult[];
  generator: GeneratorHealth & { lagged: boolean };
  timeline: TimelinePoint[];
}

interface Measured {
  figures: Figures;
  latencies: Latencies;
}

/** Judges a run. */
export function summarize({ facts, measurements }: LoadRun): LoadSummary {
  const { thresholds: texts, fingerprint: _, ...shown } = facts;
  const { failedWithoutRequest, unanswered, generator, requests: table } = measurements;
  const seconds = Math.max(facts.millis - facts.warmUp, 1) / 1000;
  const measure = (name: string, latencies: Latencies, failed: number, untimed = 0): Measured => {
    const { count } = latencies;
    const failedPercent = failed && 100 * failed / (count + untimed);
    return { latencies, figures: { name, count, failed, failedPercent, rate: count / seconds, ...timesOf(latencies) } };
  };
  const all = measurements.total();
  const total = measure("all requests", all.latencies, all.failed, failedWithoutRequest);
  const requests = [...table.rows].sort(([a], [b]) => byPath(a, b))
    .map(([name, { latencies, failed }]) => measure(name, latencies, failed));
  const thresholds = texts.flatMap((text) => judge(parseThreshold(text), total, requests, facts.shard !== undefined));
  const errors = [...facts.errors, ...all.count === unanswered ? [nothingMeasured(facts, unanswered)] : []];
  const lag = lagWarnings(generator);
  const timeline = pointsOf(measurements.timeline, facts.millis / 1000, facts.warmUp / 1000);
  const checksHold = texts.length > 0 ? thresholds.every(({ passed }) => passed !== false) : all.failed === 0;
  return {
    karatePerfSummary: FORMAT_VERSION,
    passed: errors.length === 0 && checksHold,
    ...shown,
    errors,
    warnings: [...facts.warnings, ...lag, ...otherWarnings({ facts, measurements }, all.failed)],
    total: total.figures,
    unanswered,
    failedWithoutRequest,
    peakUsers: Math.max(0, ...measurements.timeline.intervals.values().map(({ users }) => users)),
    requests: requests.map(({ figures }) => figures),
    flows: measurements.flows.filter(({ silent }) => !silent)
      .map(({ name, durations, failed }) => measure(name, durations, failed).figures),
    failures: [...measurements.failures.values()].sort((a, b) => b.count - a.count)
      .map((group) => ({ ...group, request: group.request && table.nameOf(group.request) })),
    thresholds,
    generator: { lagged: lag.length > 0, ...generator },
    timeline,
  };
}

export function formatMillis(millis: number | null): string {
  if (millis === null || Number.isNaN(millis)) return "-";
  return millis.toLocaleString("en", {
    minimumFractionDigits: millis < 99.95 ? 1 : 0,
    maximumFractionDigits: millis < 99.95 ? 1 : 0,
  });
}

/** Enough digits that one failure in a million does not show as none. */
export function formatPercent(percent: number): string {
  return `${percent.toLocaleString("en", { maximumSignificantDigits: 3 })}%`;
}

function timesOf(latencies: Latencies): Times {
  const orNull = (millis: number) => latencies.count > 0 ? millis : null;
  const percentiles = Object.entries(PERCENTILES).map(([key, percent]) => [key, orNull(latencies.percentile(percent))]);
  return { ...Object.fromEntries(percentiles), mean: orNull(Math.round(latencies.mean * 1000) / 1000) };
}

function withoutMethod(name: string): string {
  return name.replace(/^([A-Z]+|db|grpc) /, "");
}

function byPath(a: string, b: string): number {
  return withoutMethod(a).localeCompare(withoutMethod(b), "en") || a.localeCompare(b, "en");
}

function judge(threshold: Threshold, total: Measured, requests: Measured[], isShard: boolean): ThresholdResult[] {
  const { text, request, metric } = threshold;
  const rows = request === undefined
    ? [total]
    : requests.filter(({ figures: { name } }) => name === request || withoutMethod(name) === request);
  if (isShard && (rows.length === 0 || metric === "count" || metric === "rate")) {
    return [{ threshold: text, passed: null, actual: null, finding: "left for karate merge" }];
  }
  if (rows.length === 0) {
    const advice = didYouMean(request!, requests.flatMap(({ figures: { name } }) => [name, withoutMethod(name)]));
    return [{ threshold: text, passed: false, actual: null, finding: `no request has that name${advice}` }];
  }
  return rows.map(({ figures, latencies }) => {
    const actual = metric === "percentile" ? latencies.percentile(threshold.percentile) : figures[metric] ?? NaN;
    if (Number.isNaN(actual)) return { threshold: text, passed: false, actual: null, finding: "nothing was timed" };
    const amount = metric === "failedPercent"
      ? formatPercent(actual)
      : metric === "percentile" || metric === "mean"
      ? `${formatMillis(actual)} ms`
      : actual.toLocaleString("en", { maximumFractionDigits: 1 }) + (metric === "rate" ? "/s" : "");
    const finding = rows.length > 1 ? `${amount} for ${figures.name}` : amount;
    return { threshold: text, request: request && figures.name, passed: threshold.holds(actual), actual, finding };
  });
}

function nothingMeasured({ warmUp, shard }: RunFacts, unanswered: number): string {
  // A refused connection is quick, and would meet any threshold on latency.
  if (unanswered > 0) return "nothing was measured: no request got a response";
  const causes = [warmUp > 0 && "after the warm-up", shard && "in this shard"].filter(Boolean);
  return ["nothing was measured: no request was made", ...causes].join(" ");
}

function lagWarnings(
  { watched, stalled, longestStall, saturated, blockers, latestArrival }: GeneratorHealth,
): string[] {
  const share = (millis: number) => `${Math.round(100 * Math.min(1, millis / watched))}% of the time`;
  const warnings = [];
  if (longestStall >= 100 || stalled > watched * 0.05) {
    const [place, millis] = blockers[0] ?? [];
    const cause = millis >= stalled / 2
      ? `Most of that was in the steps at ${place}. A script that computes, sleeps or calls a feature blocks every ` +
        "user on its thread; use call steps and karate.pause, or more threads (-T)"
      : "It may be short of CPU; use more threads (-T), or more machines (--shard)";
    warnings.push(
      `the load generator lagged ${share(stalled)}, by up to ${duration(longestStall)}, ` +
        `so latencies may be overstated. ${cause}`,
    );
  }
  // One stall explains as much lateness as its own length.
  if (latestArrival >= Math.max(100, 2 * longestStall)) {
    warnings.push(
      `the load generator could not keep up with the rate: arrivals started up to ${duration(latestArrival)} late`,
    );
  }
  if (saturated > watched * 0.1) {
    warnings.push(
      `the load generator was fully busy ${share(saturated)}, so it may be what limited the rate and raised the ` +
        "latencies. Use more threads (-T), or more machines (--shard)",
    );
  }
  return warnings;
}

function otherWarnings({ facts, measurements: { generator, requests } }: LoadRun, failed: number): string[] {
  const parsed = facts.thresholds.map(parseThreshold);
  const isUnjudged = parsed.length > 0 &&
    !parsed.some(({ metric, request }) => metric.startsWith("failed") && !request);
  return [
    generator.queued > 0 &&
    `${
      plural(generator.queued, "arrival")
    } waited because the most users allowed were running; latencies include the wait`,
    generator.silentFailures > 0 &&
    `${plural(generator.silentFailures, "failure")} in the warm-up or in silent flows did not count`,
    requests.rows.has(OTHER_REQUESTS) && `there were too many request names, so some are counted as ${OTHER_REQUESTS}`,
    failed > 0 && isUnjudged &&
    `${plural(failed, "check")} failed, but no threshold limits failures; add one such as 'failed<1%'`,
  ].filter((warning) => warning !== false);
}

function pointsOf(timeline: Timeline, seconds: number, warmUp: number): TimelinePoint[] {
  const { secondsEach, intervals } = timeline;
  const count = Math.max(1, Math.round(seconds / secondsEach));
  return Array.from({ length: count }, (_, index) => {
    const second = index * secondsEach;
    // The last point takes what is left, as a sliver of time would give a wild rate.
    const isLast = index === count - 1;
    const length = (isLast ? seconds : second + secondsEach) - Math.max(second, warmUp);
    const perSecond = (amount: number) => length > 0 ? amount / length : null;
    const parts = [...intervals].filter(([start]) => isLast ? start >= second : start === second).map(([, part]) =>
      part
    );
    const highest = (key: "users" | "lag" | "busy") => Math.max(0, ...parts.map((part) => part[key]));
    const latencies = new Latencies(2);
    for (const part of parts) latencies.add(part.latencies);
    const { p50, p95, p99, max } = timesOf(latencies);
    return {
      second,
      users: highest("users"),
      rate: perSecond(latencies.count),
      failedRate: perSecond(parts.reduce((sum, { failed }) => sum + failed, 0)),
      ...{ p50, p95, p99, max },
      lag: Math.round(highest("lag")),
      busyPercent: Math.round(100 * highest("busy")),
    };
  });
}
