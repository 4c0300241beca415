import { UsageError } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";

export interface Threshold {
  text: string;
  /** A request's name, with or without its method. Absent for all requests together. */
  request?: string;
  metric: "percentile" | "mean" | "failed" | "failedPercent" | "count" | "rate";
  percentile: number;
  holds(actual: number): boolean;
}

const SHAPE = /^(?:(.*\S)\s*:)?\s*([a-z]+[\d.]*)\s*([<>]=?)\s*(\d+(?:\.\d+)?)\s*(ms|s|%|\/s)?$/i;
const HINT = "for example: 'p95<200', 'failed<1%', 'rate>100' or 'GET /cats/{id}: p99<1s'";
const NAMED_PERCENTILES = new Map([["min", 0], ["median", 50], ["max", 100]]);
const UNITS: Record<string, string[]> = {
  percentile: ["ms", "s"],
  mean: ["ms", "s"],
  failed: ["%"],
  count: [],
  rate: ["/s"],
};
const COMPARISONS: Record<string, (actual: number, limit: number) => boolean> = {
  "<": (actual, limit) => actual < limit,
  "<=": (actual, limit) => actual <= limit,
  ">": (actual, limit) => actual > limit,
  ">=": (actual, limit) => actual >= limit,
};

/** Reads `[request:] metric comparison limit`. A time is in milliseconds unless it ends in `s`. */
export function parseThreshold(text: string): Threshold {
  const [, request, name, comparison, amount, unit] = SHAPE.exec(text.trim()) ?? [];
  if (!name) throw new UsageError(`cannot read the threshold "${text}"`, { hint: HINT });
  const percentile = NAMED_PERCENTILES.get(name) ?? Number(/^p([\d.]+)$/.exec(name)?.[1]);
  const metric = percentile <= 100 ? "percentile" : ["mean", "failed", "count", "rate"].find((known) => known === name);
  if (!metric) {
    const known = ["p95", "p99.9", ...NAMED_PERCENTILES.keys(), "mean", "failed", "count", "rate"];
    const advice = didYouMean(name, known) || `; there are ${known.join(", ")}`;
    throw new UsageError(`the threshold "${text}" has the unknown measure "${name}"${advice}`);
  }
  if (unit && !UNITS[metric].includes(unit)) {
    throw new UsageError(`in the threshold "${text}", ${name} cannot be in ${unit}`, { hint: HINT });
  }
  const limit = Number(amount) * (unit === "s" ? 1000 : 1);
  return {
    text: text.trim(),
    request,
    metric: unit === "%" ? "failedPercent" : metric as Threshold["metric"],
    percentile,
    holds: (actual) => COMPARISONS[comparison](actual, limit),
  };
}
