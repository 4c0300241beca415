import type { SuiteInfo } from "../../engine/events.ts";
import type { FeatureInfo, SuiteResult } from "../../engine/results.ts";
import { sourceOrder } from "../spool.ts";
import { plural } from "../text.ts";
import { type LinePlace, readStream } from "./read_stream.ts";
import { featureFromStream, FORMAT_VERSION } from "./stream_shape.ts";

/** What an event stream holds. Its scenarios stay on disk. */
export interface ScannedRun {
  path: string;
  /** Absent when the stream cannot be used at all. */
  suite?: SuiteInfo;
  /** Absent when the run did not finish. */
  result?: SuiteResult;
  lastTime: number;
  features: Map<string, { info: FeatureInfo; scenarios: (LinePlace & { order: number })[] }>;
  /** Why a report made from this stream is not the whole truth. */
  faults: string[];
}

export function scanRun(path: string): ScannedRun {
  const run: ScannedRun = { path, lastTime: 0, features: new Map(), faults: [] };
  const running = new Map<string, string>();
  const damaged: number[] = [];
  let scenarioCount = 0;

  function featureAt(relativePath: string) {
    const info = { name: "", description: "", relativePath, line: 1, tags: [] };
    if (!run.features.has(relativePath)) run.features.set(relativePath, { info, scenarios: [] });
    return run.features.get(relativePath)!;
  }

  for (const { event, number, offset, length, torn } of readStream(path)) {
    if (torn) run.faults.push(`${path}:${number} is cut off, and was left out`);
    else if (!event && length > 1) damaged.push(number);
    if (!event) continue;
    const { type, ts, data } = event;
    if (!run.suite) {
      const refusal = refusalOf(type, data.formatVersion);
      if (refusal) return { ...run, faults: [`${path} ${refusal}`] };
      const { schemaVersion: _schema, formatVersion: _format, ...suite } = data;
      run.suite = suite;
    } else if (type === "SUITE_ENTER") {
      run.faults.push(`${path}:${number} starts a second run, which was left out; keep each stream in its own folder`);
      break;
    } else if (type === "FEATURE_ENTER" || type === "FEATURE_EXIT") {
      featureAt(data.relativePath).info = featureFromStream(data);
    } else if (type === "SCENARIO_ENTER") {
      running.set(data.feature + data.refId, `${data.feature}:${data.line}`);
    } else if (type === "SCENARIO_EXIT") {
      running.delete(data.feature + data.refId);
      if (!Array.isArray(data.result?.stepResults) || typeof data.result.failed !== "boolean") damaged.push(number);
      else {
        featureAt(data.feature).scenarios.push({ offset, length, order: sourceOrder(data.result) });
        scenarioCount++;
      }
    } else if (type === "SUITE_EXIT") run.result = data;
    run.lastTime = ts;
  }

  if (damaged.length > 0) {
    const more = damaged.length > 1 ? `, as were ${plural(damaged.length - 1, "later line")}` : "";
    run.faults.push(`${path}:${damaged[0]} is not an event, and was left out${more}`);
  }
  if (!run.suite) run.faults.push(`${path} has no events`);
  else if (!run.result) {
    const during = running.size > 0 ? `, during ${[...running.values()].slice(0, 5).join(", ")}` : "";
    run.faults.push(`${nameOf(run)} is unfinished: it ends after ${plural(scenarioCount, "scenario")}${during}`);
  } else {
    const counted = run.result.scenarios.passed + run.result.scenarios.failed;
    if (counted !== scenarioCount) run.faults.push(`${path} has ${scenarioCount} of its run's ${counted} scenarios`);
    if (run.result.stopped) run.faults.push(`${nameOf(run)} is unfinished: ${run.result.stopped}`);
    run.faults.push(...run.result.errors.map((error) => `${nameOf(run)}: ${error}`));
  }
  return run;
}

function refusalOf(firstType: string, formatVersion: unknown): string | undefined {
  if (firstType !== "SUITE_ENTER") return "does not start with a SUITE_ENTER event";
  if (formatVersion === undefined) return "was not written by this program; JVM Karate's streams cannot be merged";
  if (formatVersion === FORMAT_VERSION) return undefined;
  return `has format version ${formatVersion}, and this karate reads ${FORMAT_VERSION}; merge with the karate that wrote it`;
}

export function nameOf({ suite, path }: ScannedRun): string {
  return suite?.shard ? `shard ${suite.shard.index}/${suite.shard.count} (${path})` : `the run in ${path}`;
}
