import { KarateError, messageOf, UsageError } from "../base/errors.ts";
import { join } from "../base/path.ts";
import { statOf } from "../base/stat_of.ts";
import { duration } from "../report/text.ts";
import { printSummary } from "./report/print_summary.ts";
import { clearReports, writeReports } from "./report/write_reports.ts";
import type { RunFacts } from "./result/load_run.ts";
import { Measurements } from "./result/measurements.ts";
import { readResult, REPORT_FOLDER, type StoredResult } from "./result/result_file.ts";
import { type LoadSummary, summarize } from "./result/summarize.ts";

interface Part extends StoredResult {
  folder: string;
}

export interface MergeLoadOptions {
  outputDir: string;
  color: boolean;
  /** What the caller has found wrong already. */
  errors: string[];
}

/** Shards whose starts differ by more than this did not make their load together. */
const MOST_SKEW = 1000;

/** Adds the results in the report folders of load tests, judges the sum, and writes its reports. */
export function mergeLoadTests(folders: string[], { outputDir, color, errors: known }: MergeLoadOptions): LoadSummary {
  const errors = [...known];
  const earlierMerges: Part[] = [];
  const parts = readParts(folders, errors, earlierMerges);
  if (parts.length === 0) throw new KarateError(errors.join("\n") || "there is no load test's result to merge");
  const target = join(outputDir, REPORT_FOLDER);
  const isTarget = ({ folder }: Part) => !!statOf(target) && Deno.realPathSync(folder) === Deno.realPathSync(target);
  if (parts.some(isTarget)) {
    throw new UsageError(`the merged result would overwrite the one in ${target}; choose another folder with -o`);
  }

  // An earlier merge of these runs may have put its report among them. One of other runs must not go unjudged.
  for (const { folder, facts } of earlierMerges.filter((merge) => !isTarget(merge))) {
    if (!parts.some((part) => part.facts.startTime === facts.startTime)) {
      errors.push(`${folder} is left out: it is an earlier merge of other runs; name those runs' own folders`);
    }
  }

  const all = parts.map(({ facts }) => facts);
  const startTime = Math.min(...all.map((facts) => facts.startTime));
  const skew = Math.max(...all.map((facts) => facts.startTime)) - startTime;
  const labelled = (key: "errors" | "warnings") =>
    parts.flatMap(({ facts, folder }) =>
      facts[key].map((text) => `${facts.shard ? `shard ${facts.shard.index}` : folder}: ${text}`)
    );
  const facts: RunFacts = {
    ...all[0],
    shard: undefined,
    merged: parts.length,
    threads: all.reduce((sum, { threads }) => sum + threads, 0),
    startTime,
    millis: Math.max(...all.map((facts) => facts.startTime + facts.millis)) - startTime,
    thresholds: [...new Set(all.flatMap(({ thresholds }) => thresholds))],
    errors: [...errors, ...missingShards(all), ...labelled("errors")],
    warnings: [
      ...labelled("warnings"),
      ...skew > MOST_SKEW ? [`the runs started up to ${duration(skew)} apart; align them with --start-at`] : [],
    ],
  };
  const measurements = Measurements.merge(
    parts.map(({ facts, measurements }) => ({
      measurements,
      offset: Math.round((facts.startTime - startTime) / 1000),
    })),
  );
  const summary = summarize({ facts, measurements });
  clearReports(outputDir);
  printSummary(summary, writeReports(outputDir, { facts, measurements: measurements.store() }, summary), color);
  return summary;
}

/** The results that belong together. What is left out is added to `errors`. */
function readParts(folders: string[], errors: string[], earlierMerges: Part[]): Part[] {
  const parts: Part[] = [];
  for (const folder of folders) {
    try {
      const part = { ...readResult(folder), folder };
      if (part.facts.merged !== undefined) {
        earlierMerges.push(part);
        continue;
      }
      checkWhole(part);
      for (const other of parts) checkTogether(part, other);
      parts.push(part);
    } catch (error) {
      errors.push(
        error instanceof KarateError ? error.message : `the result in ${folder} is damaged: ${messageOf(error)}`,
      );
    }
  }
  return parts;
}

/** Throws if the result cannot be used, before it can spoil the sum. */
function checkWhole({ facts, measurements }: Part): void {
  const { millis, total } = summarize({ facts, measurements: Measurements.merge([{ measurements, offset: 0 }]) });
  if (![millis, facts.startTime, total.failed].every(Number.isFinite)) throw new Error("a figure is missing");
}

function checkTogether({ facts, folder }: Part, other: Part): void {
  const refuse = (why: string) => {
    throw new KarateError(`${folder} is left out: ${why} ${other.folder}`);
  };
  const { fingerprint, env, shard, plannedStart, startTime } = other.facts;
  if (facts.fingerprint !== fingerprint) refuse("it ran other features or another load than");
  if (facts.shard?.count !== shard?.count) refuse("it was split into another number of shards than");
  if (shard && facts.env !== env) refuse("it had another env than");
  if (shard && facts.plannedStart !== plannedStart) refuse("it had another --start-at than");
  if (
    shard ? facts.shard!.index === shard.index : facts.startTime === startTime && facts.millis === other.facts.millis
  ) {
    refuse(`it is the same ${shard ? "shard" : "run"} as`);
  }
}

function missingShards(all: RunFacts[]): string[] {
  const count = all[0].shard?.count ?? 0;
  return Array.from({ length: count }, (_, at) => at + 1)
    .filter((index) => !all.some(({ shard }) => shard!.index === index))
    .map((index) => `shard ${index} of ${count} is missing`);
}
