import type { Reporter } from "../../engine/events.ts";
import type { FeatureInfo, FeatureResult, ScenarioInfo, SuiteResult } from "../../engine/results.ts";
import { eachFeature } from "../each_feature.ts";
import { EVENTS_FILE, type OutputFolder, writeAll } from "../output_folder.ts";
import { sourceOrder, Spool } from "../spool.ts";
import { refId } from "../text.ts";
import { featureToStream, FORMAT_VERSION, RESULTS_FIELD, scenarioToStream } from "./stream_shape.ts";

/** `karate:jsonl`. Each event is written at once, so a run that is killed leaves all that it had finished. */
export function streamReporter(folder: OutputFolder): Reporter {
  let file: Deno.FsFile;
  let threads = 1;
  let threadTimeMs = 0;
  const featureSummary: object[] = [];

  /** An event's line up to the last field of its data. */
  const open = (type: string, data: object, threadId: string | null = null) =>
    JSON.stringify({ type, ts: Date.now(), threadId, data }).slice(0, -2);
  const write = (type: string, data: object) => writeAll(file, `${open(type, data)}}}\n`);

  const features = eachFeature((feature) => {
    const results = new Spool(folder, ",");
    return {
      add(result) {
        const json = JSON.stringify(scenarioToStream(result));
        const durationMs = result.endTime - result.startTime;
        const data = { ...scenarioData(feature, result), passed: !result.failed, durationMs };
        writeAll(file, `${open("SCENARIO_EXIT", data, result.executorName)},"result":${json}}}\n`);
        results.add(json, sourceOrder(result));
        threadTimeMs += durationMs;
      },
      close(result) {
        const data = featureToStream(result, result.scenarios, result.endTime - result.startTime);
        writeAll(file, open("FEATURE_EXIT", data) + RESULTS_FIELD);
        for (const piece of results) writeAll(file, piece);
        writeAll(file, "]}}\n");
        results.discard();
        featureSummary.push(summaryOf(result));
      },
    };
  });

  function suiteData(result: SuiteResult) {
    const elapsedMs = result.endTime - result.startTime;
    return {
      ...result,
      elapsedMs,
      threadTimeMs,
      efficiency: elapsedMs > 0 ? threadTimeMs / (elapsedMs * threads) : 0,
      featuresPassed: result.features.passed,
      featuresFailed: result.features.failed,
      scenariosPassed: result.scenarios.passed,
      scenariosFailed: result.scenarios.failed,
      featureSummary,
    };
  }

  return (event) => {
    features(event);
    if (event.type === "SUITE_ENTER") {
      file = folder.create(EVENTS_FILE);
      threads = event.suite.threads;
      write(event.type, { schemaVersion: "1", formatVersion: FORMAT_VERSION, ...event.suite });
    } else if (event.type === "FEATURE_ENTER") {
      write(event.type, { path: event.feature.relativePath, ...event.feature });
    } else if (event.type === "SCENARIO_ENTER") {
      write(event.type, scenarioData(event.feature, event.scenario));
    } else if (event.type === "SUITE_EXIT") {
      write(event.type, suiteData(event.result));
      file.close();
    }
  };
}

function scenarioData(feature: FeatureInfo, scenario: ScenarioInfo) {
  const { name, line, tags } = scenario;
  return { feature: feature.relativePath, name, line, refId: refId(scenario), tags: tags.map((tag) => tag.name) };
}

function summaryOf({ relativePath, name, scenarios: { passed, failed }, startTime, endTime }: FeatureResult) {
  return {
    path: relativePath,
    name,
    passed: failed === 0,
    durationMs: endTime - startTime,
    passedCount: passed,
    failedCount: failed,
    scenarioCount: passed + failed,
  };
}
