import { KarateError } from "../base/errors.ts";
import type { Task } from "../threads/task.ts";
import { copyFidelity } from "../values/fidelity.ts";
import { isPlainObject, typeOf } from "../values/kinds.ts";
import { toText } from "../values/text.ts";
import { callFeature, restoreStates, snapshotStates } from "./call_feature.ts";
import type { Config } from "./capability.ts";
import { settle } from "./expression.ts";
import { FeatureReference } from "./feature_reference.ts";
import { onceInFeature } from "./once.ts";
import { itemsOf } from "./rows.ts";
import type { Scenario } from "./scenario.ts";
import type { Scope } from "./scope.ts";
import { sharedScopes } from "./transfer/closures.ts";

/** A feature or a function, and what to call it with. */
export interface Invocation {
  target: unknown;
  /** `undefined` when none was given. A list, or a generator function, calls a feature once for each item. */
  arg?: unknown;
}

/** Calls a feature or a function. In shared scope, its variables (or the object that it returns) become the caller's. */
export function* call({ target, arg }: Invocation, caller: Scenario, shared: boolean, into?: Scope): Task<unknown> {
  if (typeof target === "function") {
    let result = arg === undefined ? target() : target(arg);
    if (result instanceof Promise) result = yield* settle(result);
    if (shared && isPlainObject(result)) Object.assign(into ?? caller.variables, result);
    return result;
  }
  if (!(target instanceof FeatureReference)) {
    throw new KarateError(
      `only a feature or a function can be called, not the ${typeOf(target)} ${toText(target).slice(0, 80)}`,
      {
        hint: typeof target === "string" ? `read the file first: call read('${target}')` : undefined,
      },
    );
  }
  const once = function* (arg: unknown, loopIndex: number) {
    const callee = yield* callFeature(target, { caller, shared, arg, loopIndex, into });
    const result = { ...callee?.variables };
    if (callee) copyFidelity(callee.variables, result);
    return result;
  };
  if (!Array.isArray(arg) && typeof arg !== "function") return yield* once(arg, -1);
  const results = [];
  for (const item of itemsOf(arg)) results.push(yield* once(item, results.length));
  return results;
}

/** What a call in shared scope did, for later scenarios to repeat. */
interface SharedEffects {
  result: unknown;
  variables: Record<string, unknown>;
  config: Config;
  states: [string, unknown][];
}

/** Calls once for each feature and `key`. Later scenarios get copies of the result, and of all it shared. */
export function* callOnce(key: string, invocation: () => Invocation, caller: Scenario, shared: boolean): Task<unknown> {
  if (!shared) return yield* onceInFeature(`callonce ${key}`, caller, () => call(invocation(), caller, false));
  const effects = (yield* onceInFeature(`shared callonce ${key}`, caller, function* (): Task<SharedEffects> {
    // A layer of its own shows which variables the callee set. The others differ from scenario to scenario.
    const into: Scope = Object.create(caller.variables);
    sharedScopes.add(into).add(caller.variables);
    const before = { ...caller.config };
    const result = yield* call(invocation(), caller, true, into);
    const config = Object.fromEntries(Object.entries(caller.config).filter(([name, value]) => value !== before[name]));
    return { result, variables: { ...into }, config, states: snapshotStates(caller) };
  })) as SharedEffects;
  caller.setAll(effects.variables);
  Object.assign(caller.config, effects.config);
  restoreStates(effects.states, caller);
  return effects.result;
}
