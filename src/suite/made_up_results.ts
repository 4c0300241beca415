// Results for scenarios of which no worker could tell.
import { describeStep, type Plan, stepsOf, writtenPlaceholders } from "../engine/plan.ts";
import type { Failure, ScenarioInfo, ScenarioResult, StepResult } from "../engine/results.ts";
import type { Feature } from "../gherkin/ast.ts";
import { decodeText } from "../values/decode.ts";
import type { SelectedFile } from "./select.ts";

function resultWith(info: ScenarioInfo, startTime: number, stepResults: StepResult[], error?: string): ScenarioResult {
  const result: ScenarioResult = {
    ...info,
    failed: error !== undefined,
    executorName: "main",
    startTime,
    endTime: Date.now(),
    stepResults,
  };
  if (error !== undefined) result.error = error;
  if (info.tags.some(({ name }) => name === "@report=false")) result.confidential = true;
  return result;
}

function failedStep(line: number, text: string, failure: Failure, startTime: number): StepResult {
  return { step: { index: -1, line, prefix: "", text }, result: { status: "failed", startTime, millis: 0 }, failure };
}

export function skippedResult(info: ScenarioInfo): ScenarioResult {
  return { ...resultWith(info, Date.now(), []), skipped: true };
}

/** A file that does not parse, or an Examples table that cannot be computed. `line` 0 blames no step. */
export function unrunResult(info: ScenarioInfo, line: number, text: string, failure: Failure): ScenarioResult {
  return resultWith(info, Date.now(), [failedStep(line, text, failure, Date.now())], failure.message);
}

/** A scenario whose worker was stopped while it was at `line`, or before its first step if that is 0. */
export function interruptedResult(
  feature: Feature,
  plan: Plan,
  info: ScenarioInfo,
  line: number,
  message: string,
  startTime: number,
): ScenarioResult {
  const steps = stepsOf(feature, plan, writtenPlaceholders(feature, plan));
  const at = steps.findIndex((step) => step.line === line);
  const stepResults = steps.map((step, index): StepResult => ({
    step: describeStep(step, index, index < feature.background.length),
    result: { status: index < at ? "passed" : index === at ? "failed" : "skipped", startTime, millis: 0 },
    ...index === at && { failure: { message } },
  }));
  if (at < 0) stepResults.unshift(failedStep(0, "the config or a hook", { message }, startTime));
  return resultWith(info, startTime, stepResults, message);
}

export function parseFailure({ error, source }: SelectedFile): ScenarioResult {
  const { message, hint, line = 1 } = error!;
  const info = {
    name: "the file does not parse",
    description: "",
    line,
    rerunLine: line,
    sectionIndex: 0,
    exampleIndex: -1,
    tags: [],
  };
  return unrunResult(info, line, sourceLine(source.path, line), { message, hint });
}

function sourceLine(path: string, line: number): string {
  try {
    return decodeText(Deno.readFileSync(path)).split(/\r\n?|\n/)[line - 1]?.trim() ?? "";
  } catch {
    return "";
  }
}
