import type { Reporter, SuiteInfo } from "../../engine/events.ts";
import type { FeatureResult, SuiteResult } from "../../engine/results.ts";
import { count, noCounts, tally } from "../tally.ts";
import { openStream, readEventAt } from "./read_stream.ts";
import { nameOf, type ScannedRun } from "./scan_run.ts";
import { scenarioFromStream } from "./stream_shape.ts";

/**
 * Tells a reporter of several runs as if they were one, a feature at a time. The result's `errors` say what is
 * missing or does not belong; what does not belong is left out.
 */
export function mergeRuns(scanned: ScannedRun[], report: Reporter): SuiteResult {
  const errors = scanned.flatMap((run) => run.faults);
  const runs = chooseRuns(scanned.filter((run) => run.suite), errors);
  const suite = mergedSuite(runs.map((run) => run.suite!));
  const endTime = Math.max(suite.startTime, ...runs.map((run) => run.result?.endTime ?? run.lastTime));
  const result = {
    features: { passed: 0, failed: 0 },
    scenarios: noCounts(),
    startTime: suite.startTime,
    endTime,
    errors,
  };

  report({ type: "SUITE_ENTER", suite });
  const files = runs.map((run) => openStream(run.path));
  try {
    for (const path of [...new Set(runs.flatMap((run) => [...run.features.keys()]))].sort()) {
      const parts = runs.map((run) => run.features.get(path));
      const places = parts.flatMap((part, index) => part?.scenarios.map((place) => ({ ...place, index })) ?? [])
        .sort((a, b) => a.order - b.order);
      if (places.length === 0) continue;
      const feature = parts[places[0].index]!.info;
      let sum: FeatureResult | undefined;
      report({ type: "FEATURE_ENTER", feature });
      for (const place of places) {
        const scenario = scenarioFromStream(readEventAt(files[place.index], place).data.result);
        if (runs.length > 1) scenario.executorName = `${labelOf(runs, place.index)} ${scenario.executorName}`;
        report({ type: "SCENARIO_ENTER", feature, scenario });
        report({ type: "SCENARIO_EXIT", feature, result: scenario });
        count(result.scenarios, scenario);
        sum = tally(sum, feature, scenario);
      }
      result.features[sum!.scenarios.failed ? "failed" : "passed"]++;
      report({ type: "FEATURE_EXIT", result: sum! });
    }
  } finally {
    for (const file of files) file.close();
  }
  if (errors.length === 0 && result.scenarios.passed + result.scenarios.failed === 0) errors.push("no scenario ran");
  report({ type: "SUITE_EXIT", result });
  return result;
}

function labelOf(runs: ScannedRun[], index: number): string {
  const { shard } = runs[index].suite!;
  return shard ? `shard ${shard.index}` : `run ${index + 1}`;
}

/** Runs that were not sharded merge freely. Shards must be all those of one selection, once each. */
function chooseRuns(runs: ScannedRun[], errors: string[]): ScannedRun[] {
  const selections = Map.groupBy(runs.filter((run) => run.suite!.shard), selectionOf);
  const [model] = [...selections.values()].sort((a, b) => b.length - a.length)[0] ?? [];
  if (!model) return runs;

  const shards = new Map<number, ScannedRun>();
  for (const run of runs) {
    const index = run.suite!.shard?.index ?? 0;
    if (selectionOf(run) !== selectionOf(model)) {
      errors.push(
        `${nameOf(run)} is from another selection than ${nameOf(model)}, and was left out; ` +
          "all shards need the same features, paths, tags, env, dry-run flag and shard count",
      );
    } else if (shards.has(index)) {
      errors.push(`${nameOf(run)} repeats ${shards.get(index)!.path}, and was left out`);
    } else shards.set(index, run);
  }
  const { count } = model.suite!.shard!;
  const indexes = Array.from({ length: count }, (_, index) => index + 1);
  const missing = indexes.filter((index) => !shards.has(index)).map((index) => `${index}/${count}`);
  if (missing.length === 1) errors.push(`shard ${missing[0]} is missing`);
  else if (missing.length > 1) errors.push(`shards ${missing.join(", ")} are missing`);
  return indexes.flatMap((index) => shards.get(index) ?? []);
}

/** A dry run passes everything, so it must not stand in for a shard of a real one. */
function selectionOf(run: ScannedRun): string {
  const { shard, env, dryRun } = run.suite!;
  return JSON.stringify([shard?.count, shard?.selection, env, dryRun]);
}

function mergedSuite(suites: SuiteInfo[]): SuiteInfo {
  const all = (pick: (suite: SuiteInfo) => string | string[] | undefined) => [
    ...new Set(suites.flatMap((suite) => pick(suite) ?? [])),
  ];
  return {
    version: all((suite) => suite.version).join(", "),
    env: all((suite) => suite.env).join(", ") || undefined,
    threads: suites.reduce((sum, suite) => sum + suite.threads, 0),
    tags: all((suite) => suite.tags),
    paths: all((suite) => suite.paths),
    dryRun: suites.some((suite) => suite.dryRun),
    scenarioCount: suites.reduce((sum, suite) => sum + suite.scenarioCount, 0),
    startTime: suites.length > 0 ? Math.min(...suites.map((suite) => suite.startTime)) : Date.now(),
  };
}
