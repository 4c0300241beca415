import type {
  FeatureInfo,
  FeatureResult,
  HttpExchange,
  LogEntry,
  ScenarioInfo,
  ScenarioResult,
  StepResult,
  SuiteResult,
} from "./results.ts";

export interface SuiteInfo {
  version: string;
  env?: string;
  threads: number;
  tags: string[];
  paths: string[];
  dryRun: boolean;
  /** `index` counts from 1. `selection` is the same in all shards of one selection. */
  shard?: { index: number; count: number; selection: string };
  /** Known before the run; outlines whose rows are computed add to it. */
  scenarioCount: number;
  startTime: number;
}

/**
 * What reports are made of. With several threads, the events of different features and scenarios interleave.
 * A scenario's result comes once, in its SCENARIO_EXIT, so that nothing has to hold a whole feature in memory.
 * A file that does not parse is a feature with one failed scenario, whose one step has the line.
 */
export type ReportEvent =
  | { type: "SUITE_ENTER"; suite: SuiteInfo }
  | { type: "FEATURE_ENTER"; feature: FeatureInfo }
  | { type: "SCENARIO_ENTER"; feature: FeatureInfo; scenario: ScenarioInfo }
  /** A line for the console, at once. It has passed the console's level; the step's result has the report's copy. */
  | { type: "LOG"; entry: LogEntry }
  | { type: "SCENARIO_EXIT"; feature: FeatureInfo; result: ScenarioResult }
  | { type: "FEATURE_EXIT"; result: FeatureResult }
  | { type: "SUITE_EXIT"; result: SuiteResult };

/** Where a step runs. `callDepth` is 0 outside called features. */
export interface StepPlace {
  feature: FeatureInfo;
  scenario: ScenarioInfo;
  callDepth: number;
}

/** These cost a round trip to the main thread, so they are sent only when a user's listener is there to hear them. */
export type DetailEvent =
  | StepPlace & { type: "STEP_ENTER"; step: StepResult["step"] }
  | StepPlace & { type: "STEP_EXIT"; result: StepResult }
  | StepPlace & { type: "HTTP_ENTER"; exchange: Pick<HttpExchange, "method" | "url" | "request"> }
  | StepPlace & { type: "HTTP_EXIT"; exchange: HttpExchange };

export type RunEvent = ReportEvent | DetailEvent;

/** Turns events into text or files, on the main thread. It must not change them. */
export type Reporter = (event: ReportEvent) => void;
