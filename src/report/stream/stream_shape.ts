// The stream has our results with the fields added that JVM Karate's readers expect. `merge` takes those off again.
import type { Counts, FeatureInfo, ScenarioResult, StepResult } from "../../engine/results.ts";
import { qualifiedName } from "../output_folder.ts";
import { describeExchange, refId, stepLog } from "../text.ts";

/** The version of what this program adds to JVM Karate's stream. It goes up when `merge` could misread the old. */
export const FORMAT_VERSION = 1;

/** The last field of a FEATURE_EXIT. It repeats the SCENARIO_EXITs, so a reader of those can stop here. */
export const RESULTS_FIELD = ',"scenarioResults":[';

export function featureToStream(feature: FeatureInfo, { passed, failed }: Counts, durationMillis: number) {
  return {
    callDepth: 0,
    loopIndex: -1,
    ...feature,
    packageQualifiedName: qualifiedName(feature.relativePath),
    prefixedPath: feature.relativePath,
    durationMillis,
    passedCount: passed,
    failedCount: failed,
  };
}

export function scenarioToStream(result: ScenarioResult): object {
  return {
    ...result,
    refId: refId(result),
    durationMillis: result.endTime - result.startTime,
    exampleData: result.exampleData === undefined ? undefined : parseRow(result.exampleData),
    // Parsing can round a number and reorder keys.
    exampleText: result.exampleData,
    stepResults: result.stepResults.map(stepToStream),
  };
}

function parseRow(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text; // It was cut, or a secret was hidden in a number.
  }
}

function stepToStream(step: StepResult): object {
  const { status, startTime, millis, aborted } = step.result;
  const nanos = Math.round(millis * 1e6);
  const endTime = Math.round(startTime + millis);
  return {
    ...step,
    result: { status, startTime, millis, aborted, nanos, endTime, errorMessage: step.failure?.message },
    stepLog: step.http || step.logs ? stepLog(step, describeExchange) : undefined,
    callResults: step.callResults?.map((call) => {
      const results = call.scenarioResults;
      const failed = results.filter((result) => result.failed).length;
      const millis = results.reduce((sum, result) => sum + result.endTime - result.startTime, 0);
      return {
        ...featureToStream(call, { passed: results.length - failed, failed, flaky: 0, skipped: 0 }, millis),
        scenarioResults: results.map(scenarioToStream),
      };
    }),
  };
}

export type StreamedScenario = ScenarioResult & { refId?: string; durationMillis?: number; exampleText?: string };

export function scenarioFromStream(streamed: StreamedScenario): ScenarioResult {
  const { refId: _id, durationMillis: _millis, exampleData: _row, exampleText, ...result } = streamed;
  return {
    ...result,
    ...exampleText !== undefined && { exampleData: exampleText },
    stepResults: result.stepResults.map(stepFromStream),
  };
}

function stepFromStream({ stepLog: _, callResults, ...step }: StepResult & { stepLog?: string }): StepResult {
  const { status, startTime, millis, aborted } = step.result;
  const calls = callResults?.map((call) => ({
    ...featureFromStream(call),
    callDepth: call.callDepth,
    loopIndex: call.loopIndex,
    scenarioResults: call.scenarioResults.map(scenarioFromStream),
  }));
  return {
    ...step,
    result: { status, startTime, millis, ...aborted && { aborted } },
    ...calls && { callResults: calls },
  };
}

export function featureFromStream({ name, description, relativePath, line, tags }: FeatureInfo): FeatureInfo {
  return { name, description, relativePath, line, tags };
}
