import type { Table } from "../gherkin/ast.ts";
import type { Task } from "../threads/task.ts";
import type { Scenario } from "./scenario.ts";

/** A step as its keyword gets it. */
export interface StepInput {
  /** What follows the keyword, trimmed. */
  text: string;
  docString?: string;
  table?: Table;
}

/** Carries out a step. It throws to fail it. One that waits for something is a generator. */
export type Keyword = (step: StepInput, scenario: Scenario) => void | Task;

export type ValueKeyword = (text: string, scenario: Scenario) => Task<unknown>;

/**
 * What `configure` has set, as `karate.config` shows it. Callees get a shallow copy and `callonce` sends it to other
 * threads, so values are plain data or users' functions, and are replaced rather than changed.
 */
export type Config = Record<string, unknown>;

/** Checks the value of a `configure` key, and stores it in `scenario.config`. */
export type ConfigKey = (value: unknown, scenario: Scenario) => void;

/** Something that a capability keeps for each scenario. Read it with `scenario.state(kind)`. */
export interface StateKind<State, Snapshot = unknown> {
  /** Unique. */
  name: string;
  /** Called on first use. A callee's state can start from `scenario.caller`'s. */
  create(scenario: Scenario): State;
  /** What a callee in shared scope hands back to its caller. `callonce` may restore it on another thread. */
  snapshot?(state: State): Snapshot;
  restore?(state: State, snapshot: Snapshot): void;
}

/**
 * A family of features, such as HTTP or the browser. The engine names none: src/runtime/capabilities.ts registers them.
 * Every worker loads each capability's entry, so that must be small, and load the rest on first use.
 */
export interface Capability {
  /** By name, of one or two words. */
  keywords?: Record<string, Keyword>;
  /** Keywords that can also give a value, as `call` does in `def result = call …`. */
  expressions?: Record<string, ValueKeyword>;
  /** Members of `karate`. Getters stay getters. They find their scenario with `currentScenario()`. */
  karate?: object;
  /** Names that scripts see unless a variable hides them. One that gives `undefined` does not exist at that moment. */
  globals?: Record<string, (scenario: Scenario) => unknown>;
  configure?: Record<string, ConfigKey>;
  configDefaults?: Config;
  /** The kinds of state that have a `snapshot`. */
  // deno-lint-ignore no-explicit-any
  states?: StateKind<any, any>[];
  /** Called when a step has failed, while its result still takes embeds. */
  onStepFailure?(scenario: Scenario): void;
}

/** What the registered capabilities add up to. */
export const registry = {
  keywords: new Map<string, Keyword>(),
  expressions: new Map<string, ValueKeyword>(),
  karate: {} as Record<string, unknown>,
  globals: new Map<string, (scenario: Scenario) => unknown>(),
  configure: new Map<string, ConfigKey>(),
  configDefaults: {} as Config,
  states: new Map<string, StateKind<unknown>>(),
  stepFailureHandlers: [] as ((scenario: Scenario) => void)[],
};

export function register(capability: Capability): void {
  for (const table of ["keywords", "expressions", "globals", "configure"] as const) {
    for (const [name, entry] of Object.entries(capability[table] ?? {})) registry[table].set(name, entry);
  }
  Object.defineProperties(registry.karate, Object.getOwnPropertyDescriptors(capability.karate ?? {}));
  Object.assign(registry.configDefaults, capability.configDefaults);
  for (const kind of capability.states ?? []) registry.states.set(kind.name, kind);
  if (capability.onStepFailure) registry.stepFailureHandlers.push(capability.onStepFailure);
}
