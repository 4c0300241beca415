import { restoreStates, snapshotStates } from "../../engine/call_feature.ts";
import { registry } from "../../engine/capability.ts";
import { runConfigFiles } from "../../engine/config_files.ts";
import { asCurrent } from "../../engine/current.ts";
import type { FeatureRun } from "../../engine/feature_run.ts";
import { type Plan, rowsExpression } from "../../engine/plan.ts";
import { computeRows } from "../../engine/rows.ts";
import { runUnwritten } from "../../engine/run_step.ts";
import { cleanUp, runHook, runScenario } from "../../engine/run_scenario.ts";
import { Scenario } from "../../engine/scenario.ts";
import type { Task } from "../../threads/task.ts";
import { deepCopy } from "../../values/copy.ts";
import type { JsonObject } from "../../values/kinds.ts";
import type { LagMonitor } from "./lag_monitor.ts";
import type { UserObserver } from "./user_observer.ts";

export interface OpenLink {
  features: { run: FeatureRun; plans: Plan[] }[];
  silent: boolean;
}

export interface User {
  userId: number;
  iteration: number;
  /** The fields of the feeders' rows. */
  fed: JsonObject;
  observer: UserObserver;
  monitor: LagMonitor;
}

/** What a link leaves for the next. */
interface Carried {
  variables: JsonObject;
  states: ReturnType<typeof snapshotStates>;
}

/** An earlier feature's response must not be there for a `status` or `match` to pass on, nor `karate` be hidden. */
const NOT_VARIABLES = /^(response([A-Z].*)?|requestTimeStamp|karate|read|__(gatling|karate|row|num|arg|loop))$/;
const NOTHING: Carried = { variables: {}, states: [] };

/** Runs a flow's chain of features once, as one user. Gives whether every scenario passed. */
export function* runIteration(chain: OpenLink[], user: User): Task<boolean> {
  let carried = NOTHING;
  for (const link of chain) {
    const run = new LinkRun(user, carried);
    user.observer.muted = link.silent;
    for (const feature of link.features) yield* run.runFeature(feature.run, feature.plans);
    if (!run.passed) return false;
    if (link !== chain.at(-1)) carried = run.leftBehind();
  }
  return true;
}

class LinkRun {
  passed = true;
  readonly #user: User;
  readonly #carried: Carried;
  #last?: Scenario;

  constructor(user: User, carried: Carried) {
    this.#user = user;
    this.#carried = carried;
  }

  *runFeature(run: FeatureRun, plans: Plan[]): Task {
    for (let index = 0; index < plans.length; index++) {
      const plan = plans[index];
      if (rowsExpression(run.source.feature, plan) === undefined) yield* this.#runScenario(run, plan);
      else yield* this.#runComputedTable(run, plan);
      if (plan.examplesIndex >= 0 && plans[index + 1]?.sectionIndex !== plan.sectionIndex) {
        yield* this.#runAfterHook("afterScenarioOutline");
      }
    }
    if (this.#last?.config.afterFeature) yield* this.#runAfterHook("afterFeature");
  }

  leftBehind(): Carried {
    const { __gatling, __karate, ...variables } = this.#last!.variables;
    return { variables, states: snapshotStates(this.#last!) };
  }

  #runScenario(run: FeatureRun, plan: Plan, row?: JsonObject): Task {
    const { scenario, variables } = this.#start(run, plan, row);
    this.#last = scenario;
    return this.#judge(scenario, runScenario(scenario, { variables }));
  }

  *#runComputedTable(run: FeatureRun, plan: Plan): Task {
    const { scenario, variables } = this.#start(run, plan);
    let rows: JsonObject[] = [];
    const compute = function* () {
      yield* runConfigFiles(scenario);
      scenario.setAll(variables);
      if (scenario.failed) return;
      yield* runUnwritten("Examples", scenario, function* () {
        rows = [...(yield* computeRows(plan, scenario)).rows];
      });
    };
    yield* this.#judge(scenario, asCurrent(scenario, compute()));
    for (const [rowIndex, row] of rows.entries()) {
      yield* this.#runScenario(run, { ...plan, rowIndex, exampleIndex: rowIndex }, row);
    }
    // The rows may have used what `@setup` opened.
    yield* this.#runAfter(scenario, cleanUp(scenario));
  }

  *#runAfterHook(name: string): Task {
    const scenario = this.#last;
    if (typeof scenario?.config[name] !== "function") return;
    yield* this.#runAfter(scenario, runHook(name, scenario));
    yield* this.#runAfter(scenario, cleanUp(scenario));
  }

  /** More work in a scenario that has been judged already. */
  *#runAfter(scenario: Scenario, task: Task): Task {
    scenario.failed = undefined;
    yield* this.#user.monitor.watch(scenario, asCurrent(scenario, task));
    this.passed = this.#user.observer.settle(scenario, true) && this.passed;
  }

  *#judge(scenario: Scenario, task: Task): Task {
    yield* this.#user.monitor.watch(scenario, task);
    this.passed = this.#user.observer.settle(scenario, scenario !== this.#last) && this.passed;
  }

  /** `variables` are to be set after the config: as in Karate 1, the session's values are also variables. */
  #start(run: FeatureRun, plan: Plan, row?: JsonObject): { scenario: Scenario; variables: JsonObject } {
    const { userId, iteration, fed, observer } = this.#user;
    const scenario = new Scenario(run, { plan, row, recording: false, observer });
    const earlier = this.#carried === NOTHING ? {} : deepCopy(this.#carried.variables);
    scenario.set("__gatling", { userId, iteration, pause: registry.karate.pause, ...fed });
    scenario.set("__karate", earlier);
    restoreStates(this.#carried.states, scenario);
    const variables = { ...fed, ...earlier };
    for (const name in variables) if (NOT_VARIABLES.test(name)) delete variables[name];
    return { scenario, variables };
  }
}
