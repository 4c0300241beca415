import { KarateError } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import { defaultTimeout } from "../http/message.ts";
import { sleep, type Task } from "../threads/task.ts";
import { thread } from "../threads/thread.ts";
import { stringifyJson } from "../values/json.ts";
import { runConfigFiles } from "./config_files.ts";
import { asCurrent } from "./current.ts";
import { settle } from "./expression.ts";
import { describeStep, hasTag, stepsOf } from "./plan.ts";
import type { ScenarioResult } from "./results.ts";
import { setRowVariables } from "./row_variables.ts";
import { runSteps, runUnwritten } from "./run_step.ts";
import type { Scenario } from "./scenario.ts";
import { scriptsMayDeferWork } from "./script/compile.ts";

const DEFERRED_WORK = "a promise or timer of a script";
const POLL_MS = 5;

export interface RunScenarioOptions {
  /** A `@setup` scenario runs without the Background. */
  skipBackground?: boolean;
  /** Variables to set after the config has run. */
  variables?: Record<string, unknown>;
}

/**
 * Runs a scenario that has a plan. A top-level one gets the config files and hooks, and is cleaned up after.
 * It does not throw: see `errorOf`.
 */
export function runScenario(scenario: Scenario, options: RunScenarioOptions = {}): Task {
  return asCurrent(scenario, runParts(scenario, options));
}

function* runParts(scenario: Scenario, { skipBackground, variables }: RunScenarioOptions): Task {
  const { feature } = scenario.featureRun.source;
  const topLevel = !scenario.caller;
  const steps = stepsOf(feature, scenario.plan!, scenario.placeholders);
  const backgroundCount = feature.background.length;
  if (topLevel && settings.dryRun) {
    const result = { status: "passed", startTime: Date.now(), millis: 0 } as const;
    scenario.stepResults.push(
      ...steps.map((step, index) => ({ step: describeStep(step, index, index < backgroundCount), result })),
    );
    return;
  }
  if (topLevel) yield* runConfigFiles(scenario);
  if (variables) scenario.setAll(variables);
  if (scenario.plan!.rowIndex >= 0) yield* runUnwritten("Examples", scenario, () => setRowVariables(scenario));
  if (topLevel && !scenario.failed) yield* runHook("beforeScenario", scenario);
  if (topLevel && steps.length === 0) scenario.warn("this scenario has no steps");
  // The name may need a variable that the steps define.
  const isNamed = evaluateName(scenario);
  yield* skipBackground ? runSteps(steps.slice(backgroundCount), scenario) : runSteps(steps, scenario, backgroundCount);
  if (!isNamed) evaluateName(scenario);
  if (!topLevel) return;
  yield* runHook("afterScenario", scenario);
  yield* cleanUp(scenario);
}

/** A name can be a template: `Scenario: order ${id}`. Gives false if that failed, which leaves it as written. */
function evaluateName(scenario: Scenario): boolean {
  const { name } = scenario.info;
  const written = scenario.featureRun.source.feature.sections[scenario.plan!.sectionIndex].name;
  // A computed row's text, once in the name, must not run.
  if (!written.includes("${") || name.split("${").length !== written.split("${").length) return true;
  try {
    scenario.info.name = String(scenario.evaluate(`\`${name.replace(/^`(.*)`$/, "$1").replaceAll("`", "\\`")}\``));
    return true;
  } catch {
    return false;
  }
}

/** Runs the function configured under this key, if any. If it throws, the scenario has failed. */
export function* runHook(name: string, scenario: Scenario): Task {
  const hook = scenario.config[name];
  if (typeof hook !== "function") return;
  yield* runUnwritten(name, scenario, function* () {
    const result = hook();
    if (result instanceof Promise) yield* settle(result);
  });
}

/** Frees what a top-level scenario holds, and fails it for any error that its scripts left uncaught. */
export function* cleanUp(scenario: Scenario): Task {
  if (scenario.pendingPromises > 0) yield* runUnwritten(DEFERRED_WORK, scenario, () => awaitPromises(scenario));
  // A rejection is only reported once the thread has gone back to its event loop.
  if (scriptsMayDeferWork) yield* sleep(0);
  for (const error of scenario.strayErrors.splice(0)) {
    yield* runUnwritten(DEFERRED_WORK, scenario, () => {
      throw error;
    });
  }
  for (const cleanup of scenario.takeCleanups()) yield* runUnwritten("clean-up", scenario, cleanup);
}

/** `ids.forEach(async id => …)` returns before its checks have run. */
function* awaitPromises(scenario: Scenario): Task {
  const patience = Number(scenario.config.readTimeout) || defaultTimeout;
  for (const deadline = Date.now() + patience; scenario.pendingPromises > 0; yield* sleep(POLL_MS)) {
    if (Date.now() < deadline) continue;
    scenario.pendingPromises = 0;
    throw new KarateError(`a script still waits for a promise, ${patience} ms after the last step`, {
      hint: "make the promise a step's value, as in: * eval Promise.all(ids.map(check)); or raise readTimeout",
    });
  }
}

/** Why a finished scenario failed, or `undefined` if it passed. `@fail` turns the verdict round. */
export function errorOf(scenario: Scenario): string | undefined {
  const error = scenario.failed?.failure.message;
  if (!hasTag(scenario.tags, "fail") || (settings.dryRun && !scenario.caller)) return error;
  return error === undefined ? "the scenario is tagged @fail, but it passed" : undefined;
}

export function resultOf(scenario: Scenario, startTime: number): ScenarioResult {
  const error = errorOf(scenario);
  const result: ScenarioResult = {
    ...scenario.info,
    failed: error !== undefined,
    executorName: `worker-${thread.id}`,
    startTime,
    endTime: Date.now(),
    stepResults: scenario.stepResults,
  };
  if (error !== undefined) result.error = error;
  else if (scenario.aborted) result.skipped = true;
  if (scenario.confidential) result.confidential = true;
  if (scenario.row) result.exampleData = stringifyJson(scenario.row, { cycles: "mark" });
  return result;
}
