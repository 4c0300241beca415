// The worker behind each of `--threads`. Only the main thread calls it.
import { asCurrent, runAwaited } from "../engine/current.ts";
import { FeatureRun } from "../engine/feature_run.ts";
import type { FeatureSource } from "../engine/feature_source.ts";
import type { Plan } from "../engine/plan.ts";
import type { ScenarioResult } from "../engine/results.ts";
import { cleanUp, resultOf, runHook, runScenario } from "../engine/run_scenario.ts";
import { Scenario } from "../engine/scenario.ts";
import type { Packed } from "../engine/transfer/packed.ts";
import { unpack } from "../engine/transfer/unpack.ts";
import { forgetUntrusted } from "../engine/untrusted.ts";
import type { Task } from "../threads/task.ts";
import { thread } from "../threads/thread.ts";
import type { JsonObject } from "../values/kinds.ts";
import { startEngine } from "./start_engine.ts";

export type AfterHook = "afterScenarioOutline" | "afterFeature";

export interface ScenarioReply {
  result: ScenarioResult;
  /** The hooks that this scenario left configured. */
  afterHooks: AfterHook[];
  abortSuite: boolean;
}

interface OpenFeature {
  run: FeatureRun;
  /** The scenarios whose hooks may be wanted, by section. */
  hooked: Map<number, Scenario>;
}

const AFTER_HOOKS: AfterHook[] = ["afterScenarioOutline", "afterFeature"];
const features = new Map<string, OpenFeature>();

startEngine();

export function openFeature(id: string, source: FeatureSource): void {
  features.set(id, { run: new FeatureRun(source, id), hooked: new Map() });
}

export function closeFeature(id: string): void {
  features.delete(id);
}

export function run(featureId: string, plan: Plan, row?: Packed): ScenarioReply | Promise<ScenarioReply> {
  return runAwaited(runPlan(features.get(featureId)!, plan, row));
}

function* runPlan({ run, hooked }: OpenFeature, plan: Plan, row: Packed | undefined): Task<ScenarioReply> {
  const startTime = Date.now();
  thread.progress[0] = 0;
  forgetUntrusted();
  const scenario = new Scenario(run, { plan, row: row && unpack(row) as JsonObject });
  yield* runScenario(scenario);
  const result = resultOf(scenario, startTime);
  const afterHooks = AFTER_HOOKS.filter((name) => typeof scenario.config[name] === "function");
  if (afterHooks.length > 0) hooked.set(plan.sectionIndex, scenario);
  return { result, afterHooks, abortSuite: result.failed && !!scenario.config.abortSuiteOnFailure };
}

/** Runs a hook in the scope of a section's last scenario. Gives its error, if it failed. */
export async function runAfterHook(
  featureId: string,
  sectionIndex: number,
  name: AfterHook,
): Promise<string | undefined> {
  const scenario = features.get(featureId)!.hooked.get(sectionIndex)!;
  const hook = function* () {
    const first = scenario.stepResults.length;
    yield* runHook(name, scenario);
    yield* cleanUp(scenario);
    return scenario.stepResults.splice(first).find(({ failure }) => failure)?.failure?.message;
  };
  return await runAwaited(asCurrent(scenario, hook()));
}
