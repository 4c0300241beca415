import { KarateError } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import type { Step, Tag } from "../gherkin/ast.ts";
import { type AnyFunction, type CallbackRef, exportCallback, releaseCallback } from "../threads/callback.ts";
import type { Task } from "../threads/task.ts";
import { hasFidelity, setNumberText } from "../values/fidelity.ts";
import { speltMember } from "../values/members.ts";
import { SpeltNumber, unspelt } from "../values/numbers.ts";
import { toBytes, toText } from "../values/text.ts";
import { type Config, registry, type StateKind } from "./capability.ts";
import { withCurrent } from "./current.ts";
import type { DetailEvent, StepPlace } from "./events.ts";
import type { FeatureRun } from "./feature_run.ts";
import { logToConsole } from "./log.ts";
import { reaches } from "./log_levels.ts";
import { hasTag, type Placeholders, type Plan, scenarioInfo, tagsOf, writtenPlaceholders } from "./plan.ts";
import type { Failure, LogLevel, ScenarioInfo, StepResult } from "./results.ts";
import { runHost } from "./run_host.ts";
import { holderOf, newScope, type Scope } from "./scope.ts";
import { compileExpression } from "./script/compile.ts";

/** How a scenario was called. */
export interface Call {
  caller: Scenario;
  shared: boolean;
  arg: unknown;
  loopIndex: number;
}

export interface ScenarioOptions {
  /** Absent where there are no steps of a scenario's own: a mock's Background, an Examples expression. */
  plan?: Plan;
  /** The row of a computed table. */
  row?: Record<string, unknown>;
  call?: Call;
  /** Default: a new, empty scope. */
  variables?: Scope;
  /** Default: a copy of the caller's, or of the defaults. */
  config?: Config;
  /** Whether step results are kept for reports. Mocks and load tests do without. Default: the caller's, or true. */
  recording?: boolean;
  observer?: Observer;
}

/** A request, query or remote call that took time. */
export interface Operation {
  /** `http`, `db`, `grpc`, or `custom` for `karate.capturePerfEvent`. */
  kind: string;
  /** The URL of a request; otherwise a name with no values in it. */
  name: string;
  method?: string;
  status?: number;
  /** The request's headers, for naming it. */
  headers?: [string, string][];
  startTime: number;
  millis: number;
  error?: string;
}

/** Watches a scenario and all that it calls. Load tests measure through it. */
export interface Observer {
  /** May give a time to pause for, in milliseconds. */
  operation(operation: Operation, scenario: Scenario): number | void;
  /** Called at the moment when a step fails, in the innermost feature. */
  stepFailed?(scenario: Scenario): void;
}

/** The first step that failed, or the failure of the config or a hook. */
export interface FailedStep {
  failure: Failure;
  /** The innermost feature and line, when the failure came up through calls. */
  file: string;
  line: number;
  /** Whether that scenario is tagged `@report=false`. */
  confidential?: boolean;
}

type Cleanup = () => void | Task;

const MAX_WARNINGS = 1000;
const warnings = new Set<string>();

/** One running scenario: its variables, its configuration, and the results of its steps so far. */
export class Scenario {
  readonly featureRun: FeatureRun;
  readonly plan?: Plan;
  readonly info: ScenarioInfo;
  readonly tags: Tag[];
  readonly placeholders?: Placeholders;
  readonly call?: Call;
  /** The top-level scenario, which may be this one. */
  readonly root: Scenario;
  readonly depth: number;
  readonly variables: Scope;
  readonly recording: boolean;
  readonly observer?: Observer;
  readonly confidential: boolean;
  readonly startTime: number = Date.now();
  readonly stepResults: StepResult[] = [];
  config: Config;
  row?: Record<string, unknown>;
  step?: Step;
  /** Takes the logs, requests and embeds of the running step. Absent when not `recording`. */
  stepResult?: StepResult;
  failed?: FailedStep;
  aborted = false;
  /** Milliseconds to wait once the running step is done. Waiting inside it would block a thread that others share. */
  pendingPause = 0;
  /** While true, what this scenario and its callees open stays open: it is part of a result that others reuse. */
  sharing = false;
  readonly states = new Map<string, unknown>();
  /** Rejected promises and throwing timers that nothing caught. */
  readonly strayErrors: unknown[] = [];
  /** Promises that a script's `await` or `then` still waits for. */
  pendingPromises = 0;
  #cleanups?: Cleanup[];

  constructor(featureRun: FeatureRun, options: ScenarioOptions = {}) {
    const { plan, row, call } = options;
    const { feature } = featureRun.source;
    const caller = call?.caller;
    this.featureRun = featureRun;
    this.plan = plan;
    this.row = row;
    this.call = call;
    this.placeholders = row ? rowPlaceholders(row) : plan && writtenPlaceholders(feature, plan);
    this.info = plan ? scenarioInfo(feature, plan, this.placeholders) : { ...NO_SCENARIO };
    this.tags = plan ? tagsOf(feature, plan) : feature.tags;
    this.root = caller?.root ?? this;
    this.depth = caller ? caller.depth + 1 : 0;
    this.variables = options.variables ?? newScope();
    this.config = options.config ?? { ...caller?.config ?? registry.configDefaults };
    this.recording = options.recording ?? caller?.recording ?? true;
    this.observer = options.observer ?? caller?.observer;
    this.confidential = caller?.confidential || hasTag(this.tags, "report", "false");
  }

  get caller(): Scenario | undefined {
    return this.call?.caller;
  }

  has(name: string): boolean {
    return holderOf(this.variables, name) !== undefined;
  }

  /** A variable's value, or `undefined`. */
  get(name: string): unknown {
    return holderOf(this.variables, name)?.[name];
  }

  /** The value may be a `SpeltNumber`. */
  set(name: string, value: unknown): void {
    this.variables[name] = unspelt(value) ?? null;
    if (value instanceof SpeltNumber) setNumberText(this.variables, name, value.text);
    else if (typeof value === "number") setNumberText(this.variables, name, undefined);
  }

  setAll(values: Record<string, unknown>): void {
    const hasSpellings = hasFidelity(values);
    for (const name of Object.keys(values)) this.set(name, hasSpellings ? speltMember(values, name) : values[name]);
  }

  /** Evaluates JavaScript. For Karate's wider expressions, see expression.ts. */
  evaluate(source: string): unknown {
    return compileExpression(source)(this.variables);
  }

  state<State>(kind: StateKind<State, never> | StateKind<State>): State {
    if (!this.states.has(kind.name)) this.states.set(kind.name, kind.create(this));
    return this.states.get(kind.name) as State;
  }

  /** Whether a line of this level would be kept for the report. */
  reports(level: LogLevel): boolean {
    return this.stepResult !== undefined && reaches(level, this.config.logReport as string ?? settings.logReport);
  }

  log(level: LogLevel, text: string): void {
    if (this.reports(level)) (this.stepResult!.logs ??= []).push({ level, text });
    logToConsole(level, text, this.config.logConsole as string | undefined);
  }

  /** Points out a likely mistake that JVM Karate lets pass. The console gets each once, however often its step runs. */
  warn(problem: string, line = this.step?.line ?? this.info.line): void {
    const text = `${this.featureRun.source.info.relativePath}:${line}: ${problem}`;
    if (this.reports("warn")) (this.stepResult!.logs ??= []).push({ level: "warn", text });
    if (warnings.size < MAX_WARNINGS && warnings.size < warnings.add(text).size) {
      logToConsole("warn", text, this.config.logConsole as string | undefined);
    }
  }

  embed(content: unknown, mimeType: string, name?: string): void {
    if (!this.stepResult) return;
    (this.stepResult.embeds ??= []).push({ mime_type: mimeType, data: toBytes(content).toBase64(), name });
  }

  /** Tells users' listeners of a step or a request. Check `settings.detailEvents` first. False means "skip it". */
  emit(event: DistributiveOmit<DetailEvent, keyof StepPlace>): Task<boolean> {
    const place = { feature: this.featureRun.source.info, scenario: this.info, callDepth: this.depth };
    return runHost.task("detailEvent", { ...place, ...event });
  }

  /**
   * Runs `cleanup` when the top-level scenario has ended, after its hooks. Inside `callSingle`, `callonce` or a mock
   * (its Background and its requests alike) it never runs, so whatever holds the resource must also free it in its
   * service's `shutdown`.
   */
  onEnd(cleanup: Cleanup): void {
    if (!this.isSharing()) (this.root.#cleanups ??= []).push(cleanup);
  }

  isSharing(): boolean {
    return this.sharing || (this.caller?.isSharing() ?? false);
  }

  /** Last first. */
  takeCleanups(): Cleanup[] {
    return this.#cleanups?.splice(0).reverse() ?? [];
  }

  /** Lets a service call a user's function, as part of this scenario and until it ends. */
  callback(fn: AnyFunction): CallbackRef {
    if (typeof fn !== "function") throw new KarateError(`expected a function, but got ${toText(fn)}`);
    const ref = exportCallback((...args) => withCurrent(this, () => fn(...args)));
    this.onEnd(() => releaseCallback(ref));
    return ref;
  }
}

type DistributiveOmit<Union, Key extends PropertyKey> = Union extends unknown ? Omit<Union, Key> : never;

const NO_SCENARIO: ScenarioInfo = {
  name: "",
  description: "",
  line: 0,
  rerunLine: 0,
  sectionIndex: -1,
  exampleIndex: -1,
  tags: [],
};

export function rowPlaceholders(row: Record<string, unknown>): Placeholders {
  return (name) => Object.hasOwn(row, name) ? toText(row[name]) ?? "null" : undefined;
}
