import { KarateError } from "../../base/errors.ts";
import { runBlocking, type Task } from "../../threads/task.ts";
import { toText } from "../../values/text.ts";
import { call, callOnce } from "../call.ts";
import { callFeature } from "../call_feature.ts";
import { callFile, callSingle } from "../call_single.ts";
import { currentScenario } from "../current.ts";
import { FeatureReference } from "../feature_reference.ts";
import { onceInFeature } from "../once.ts";
import { hasTag, plansOf } from "../plan.ts";
import { read } from "../read.ts";
import type { Scenario } from "../scenario.ts";
import { allVariables } from "../scope.ts";

/** An optional `true` in front asks for shared scope. */
function callArguments(args: unknown[]): [shared: boolean, target: unknown, arg: unknown] {
  return typeof args[0] === "boolean" ? [args[0], args[1], args[2]] : [false, args[0], args[1]];
}

function* runSetup(name: string | undefined, caller: Scenario): Task<unknown> {
  const { source } = caller.featureRun;
  const setups = source.feature.sections.filter(({ tags }) => hasTag(tags, "setup"));
  const section = name === undefined
    ? setups.find(({ tags }) => tags.some(({ text }) => text === "setup")) ?? setups[0]
    : setups.find(({ tags }) => hasTag(tags, "setup", name)) ?? setups.find((each) => each.name === name);
  if (!section) {
    throw new KarateError(`${source.info.relativePath} has no scenario tagged @setup${name ? `=${name}` : ""}`);
  }
  const options = { caller, shared: false, arg: null, loopIndex: -1, setup: plansOf(section) };
  const callee = yield* callFeature(new FeatureReference(source, {}), options);
  const { __arg, __loop, ...variables } = allVariables(callee!.variables);
  return variables;
}

export const flowMembers = {
  call(...args: unknown[]): unknown {
    const [shared, target, arg] = callArguments(args);
    const scenario = currentScenario();
    return runBlocking(
      typeof target === "string" ? callFile(target, arg, scenario, shared) : call({ target, arg }, scenario, shared),
    );
  },

  callonce(...args: unknown[]): unknown {
    const [shared, path, arg] = callArguments(args);
    const scenario = currentScenario();
    return runBlocking(callOnce(String(path), () => ({ target: read(String(path), scenario), arg }), scenario, shared));
  },

  callSingle: (path: string, arg?: unknown) => runBlocking(callSingle(String(path), arg, currentScenario())),
  setup: (name?: string) => runBlocking(runSetup(name, currentScenario())),

  setupOnce(name?: string): unknown {
    const scenario = currentScenario();
    return runBlocking(onceInFeature(`setupOnce ${name ?? ""}`, scenario, () => runSetup(name, scenario)));
  },

  /** The script goes on to its end. The steps after it are skipped. */
  abort(): void {
    currentScenario().aborted = true;
  },

  fail(message: unknown = "karate.fail() was called"): never {
    throw new KarateError(toText(message));
  },
};
