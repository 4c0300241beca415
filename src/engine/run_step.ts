import { memoize } from "../base/memoize.ts";
import { settings } from "../base/settings.ts";
import type { Step } from "../gherkin/ast.ts";
import { pastedCharacterHint } from "../gherkin/pasted_characters.ts";
import { sleep, type Task } from "../threads/task.ts";
import { thread } from "../threads/thread.ts";
import { registry, type StepInput } from "./capability.ts";
import { CallError, describeError, toFailure } from "./failure.ts";
import { checkBlock, parseStep } from "./parse_step.ts";
import { describeStep } from "./plan.ts";
import type { StepResult } from "./results.ts";
import type { Scenario } from "./scenario.ts";

const parsedStep = memoize(parseStep);

/** Carries out the text of a step, without recording anything. */
export function carryOut({ text, docString, table }: StepInput, scenario: Scenario): void | Task {
  const parsed = parsedStep(text);
  const input = { text: parsed.text, docString, table };
  if (table || docString !== undefined) checkBlock(parsed.keyword, input);
  return registry.keywords.get(parsed.keyword)!(input, scenario);
}

/** Runs steps in order until one stops the scenario. The first `backgroundCount` are the Background's. */
export function* runSteps(steps: Step[], scenario: Scenario, backgroundCount = 0): Task {
  let stopped = scenario.failed !== undefined;
  for (let index = 0; index < steps.length; index++) {
    const step = scenario.step = steps[index];
    const result = scenario.stepResult = scenario.recording
      ? startResult(step, index, index < backgroundCount, scenario)
      : undefined;
    if (stopped || scenario.aborted) {
      if (result) result.result.status = !stopped && scenario.config.abortedStepsShouldPass ? "passed" : "skipped";
      continue;
    }
    const announce = result && settings.detailEvents;
    if (announce && !(yield* scenario.emit({ type: "STEP_ENTER", step: result.step }))) {
      result.result.status = "skipped";
      continue;
    }
    if (!scenario.caller) thread.progress[0] = step.line;
    const wasContinuing = scenario.config.continueOnStepFailure;
    const start = result ? performance.now() : 0;
    try {
      const task = carryOut(step, scenario);
      if (task) yield* task;
      stopped = scenario.failed !== undefined && wasContinuing !== scenario.config.continueOnStepFailure &&
        !scenario.config.continueOnStepFailure && !scenario.config.continueAfter;
    } catch (error) {
      stopped = !failStep(error, step, scenario);
    }
    if (scenario.pendingPause > 0) yield* takePause(scenario);
    if (result) finishResult(result, start, scenario);
    if (announce) yield* scenario.emit({ type: "STEP_EXIT", result });
  }
  scenario.step = scenario.stepResult = undefined;
}

/** Runs work that has no line in the feature. It gets a step's result only if there is something to show. */
export function* runUnwritten(text: string, scenario: Scenario, work: () => void | Task): Task {
  const step = { line: 0, endLine: 0, prefix: "*", text };
  const result = scenario.stepResult = scenario.recording ? startResult(step, -1, false, scenario) : undefined;
  const start = performance.now();
  try {
    const task = work();
    if (task) yield* task;
  } catch (error) {
    recordFailure(error, 0, scenario);
  }
  scenario.stepResult = undefined;
  if (!result) return;
  finishResult(result, start, scenario);
  const { failure, logs, http, embeds, images, callResults } = result;
  if (!(failure || logs || http || embeds || images || callResults)) scenario.stepResults.pop();
}

function takePause(scenario: Scenario): Task {
  const ms = scenario.pendingPause;
  scenario.pendingPause = 0;
  return sleep(ms);
}

function startResult(step: Step, index: number, background: boolean, scenario: Scenario): StepResult {
  const result: StepResult = {
    step: describeStep(step, index, background),
    result: { status: "passed", startTime: Date.now(), millis: 0 },
  };
  if (scenario.config.showAllSteps === false && step.prefix === "*") result.hidden = true;
  scenario.stepResults.push(result);
  return result;
}

function finishResult(result: StepResult, start: number, scenario: Scenario): void {
  result.result.millis = Math.round((performance.now() - start) * 100) / 100;
  if (scenario.aborted && result.step.line > 0) result.result.aborted = true;
  if (scenario.config.showLog === false && !result.failure) result.logs = result.http = undefined;
}

function recordFailure(error: unknown, line: number, scenario: Scenario): string {
  const failure = toFailure(error);
  const pasted = line > 0 && !(error instanceof CallError) && pastedCharacterHint(scenario.step!.text);
  if (pasted) failure.hint = pasted;
  if (scenario.stepResult) {
    scenario.stepResult.result.status = "failed";
    scenario.stepResult.failure = failure;
  }
  scenario.failed ??= error instanceof CallError
    ? error.innermost
    : { failure, file: scenario.featureRun.source.info.relativePath, line, confidential: scenario.confidential };
  return failure.message;
}

/** Gives whether the scenario goes on. It has failed either way. */
function failStep(error: unknown, step: Step, scenario: Scenario): boolean {
  const message = recordFailure(error, step.line, scenario);
  const { continueOnStepFailure, continueKeywords, onStepFailure } = scenario.config;
  let proceed = !!continueOnStepFailure &&
    (!Array.isArray(continueKeywords) || continueKeywords.includes(step.text.split(/\s/)[0]));
  // The callee's own step has been through this.
  if (error instanceof CallError) return proceed;
  scenario.observer?.stepFailed?.(scenario);
  const handlers = [...registry.stepFailureHandlers];
  if (typeof onStepFailure === "function") {
    handlers.push(() =>
      onStepFailure({
        error: message,
        scenarioName: scenario.info.name,
        featureName: scenario.featureRun.source.info.name,
        step: { line: step.line, prefix: step.prefix, text: step.text },
        embed: scenario.embed.bind(scenario),
        proceed: () => void (proceed = true),
        stop: () => void (proceed = false),
      })
    );
  }
  for (const handler of handlers) {
    try {
      handler(scenario);
    } catch (hookError) {
      scenario.log("warn", `onStepFailure failed: ${describeError(hookError)}`);
    }
  }
  return proceed;
}
