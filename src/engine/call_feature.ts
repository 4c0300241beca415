import { KarateError } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import { didYouMean } from "../base/nearest.ts";
import type { Feature } from "../gherkin/ast.ts";
import { compileTagFilter } from "../gherkin/tag_expression.ts";
import type { Task } from "../threads/task.ts";
import { shallowCopy } from "../values/copy.ts";
import { isPlainObject, type JsonObject } from "../values/kinds.ts";
import { registry } from "./capability.ts";
import { asCurrent } from "./current.ts";
import { CallError } from "./failure.ts";
import type { FeatureReference, Selector } from "./feature_reference.ts";
import { FeatureRun } from "./feature_run.ts";
import { isAtLine, type Plan, plansOf, rowsExpression, tagsOf } from "./plan.ts";
import type { CalledFeatureResult } from "./results.ts";
import { computeRows } from "./rows.ts";
import { errorOf, resultOf, runScenario } from "./run_scenario.ts";
import { type Call, Scenario } from "./scenario.ts";
import { isolatedScope, type Scope } from "./scope.ts";

export interface CallFeatureOptions extends Call {
  /** In shared scope, where the callee's variables go. Default: straight among the caller's. */
  into?: Scope;
  /** Run these scenarios, as `@setup` ones, whatever the reference selects. */
  setup?: Plan[];
}

/** Callers go on after a failed call, so recursion that branches would reach the limit 2^depth times. */
const tooDeep = new WeakSet<Scenario>();

const MAGIC_NAMES = ["__arg", "__loop", "__row", "__num"];

/** Runs a feature for a caller, and gives the last of its scenarios. Throws a `CallError` if one failed. */
export function* callFeature(
  { source, selector }: FeatureReference,
  options: CallFeatureOptions,
): Task<Scenario | undefined> {
  const { caller, loopIndex, setup } = options;
  if (caller.depth >= limits.callDepth) tooDeep.add(caller.root);
  else if (caller.depth === 0) tooDeep.delete(caller.root);
  if (tooDeep.has(caller.root)) throw limitExceeded("callDepth", `the call to ${source.info.relativePath}`);
  const run = new FeatureRun(source);
  const report: CalledFeatureResult = { ...source.info, callDepth: caller.depth + 1, loopIndex, scenarioResults: [] };
  if (caller.stepResult) (caller.stepResult.callResults ??= []).push(report);
  let last: Scenario | undefined;
  let error: CallError | undefined;
  for (const plan of setup ?? selectPlans(source.feature, selector, source.info.relativePath)) {
    const computed = rowsExpression(source.feature, plan) !== undefined;
    let rowIndex = 0;
    for (const row of computed ? yield* rowsFor(run, plan, options) : [undefined]) {
      const startTime = Date.now();
      last = yield* runCallee(run, computed ? { ...plan, rowIndex, exampleIndex: rowIndex++ } : plan, row, options);
      if (last.recording) report.scenarioResults.push(resultOf(last, startTime));
      const message = errorOf(last);
      if (message === undefined) continue;
      error ??= new CallError(
        last.failed ?? { failure: { message }, file: source.info.relativePath, line: last.info.line },
      );
    }
  }
  if (error) throw error;
  if (!last) caller.warn(`${source.info.relativePath} has no scenario to run, so this call does nothing`);
  return last;
}

/** A called feature's tags do not filter it: `@ignore` is how a feature says that it is only for calling. */
export function selectPlans(feature: Feature, { tag, lines }: Selector, file: string): Plan[] {
  const all = feature.sections.flatMap(plansOf);
  if (!tag && !lines) return all;
  const isTagged = compileTagFilter(tag ? [tag] : []);
  const plans = all.filter((plan) =>
    isTagged(tagsOf(feature, plan)) && (lines?.some((line) => isAtLine(feature, plan, line)) ?? true)
  );
  if (plans.length > 0) return plans;
  const known = all.flatMap((plan) => tagsOf(feature, plan).map(({ text }) => `@${text}`));
  throw new KarateError(
    `${file} has no scenario ${tag ? `tagged ${tag}${didYouMean(tag, known)}` : `at line ${lines}`}`,
  );
}

function* rowsFor(run: FeatureRun, plan: Plan, call: CallFeatureOptions): Task<Iterable<JsonObject>> {
  const evaluator = new Scenario(run, { call, variables: isolatedScope(call.caller.variables) });
  evaluator.stepResult = call.caller.stepResult;
  if (isPlainObject(call.arg)) evaluator.setAll(call.arg);
  return (yield* asCurrent(evaluator, computeRows(plan, evaluator))).rows;
}

function* runCallee(
  run: FeatureRun,
  plan: Plan,
  row: JsonObject | undefined,
  call: CallFeatureOptions,
): Task<Scenario> {
  const { caller, shared, arg, loopIndex } = call;
  const variables = shared ? call.into ?? caller.variables : isolatedScope(caller.variables);
  const callee = new Scenario(run, { plan, row, call, variables, config: shared ? caller.config : undefined });
  const hidden = MAGIC_NAMES.map((name) => Object.getOwnPropertyDescriptor(variables, name));
  // In an isolated scope they go with the inherited variables, which are no part of the result.
  Object.assign(shared ? variables : Object.getPrototypeOf(variables), {
    __arg: (shared ? arg : shallowCopy(arg)) ?? null,
    __loop: loopIndex,
  });
  if (isPlainObject(arg)) callee.setAll(arg);
  yield* runScenario(callee, { skipBackground: call.setup !== undefined });
  if (!shared) return callee;
  MAGIC_NAMES.forEach((name, at) => {
    if (hidden[at]) Object.defineProperty(variables, name, hidden[at]);
    else delete variables[name];
  });
  restoreStates(snapshotStates(callee), caller);
  return callee;
}

export function snapshotStates(scenario: Scenario): [name: string, snapshot: unknown][] {
  return [...scenario.states].flatMap(([name, state]): [string, unknown][] => {
    const kind = registry.states.get(name);
    return kind?.snapshot ? [[name, kind.snapshot(state)]] : [];
  });
}

export function restoreStates(snapshots: [name: string, snapshot: unknown][], scenario: Scenario): void {
  for (const [name, snapshot] of snapshots) {
    const kind = registry.states.get(name)!;
    kind.restore?.(scenario.state(kind), snapshot);
  }
}
