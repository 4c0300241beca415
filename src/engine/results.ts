// Results are plain data. Their field names are JVM Karate's where it has the field, as its event stream shows them.

export type LogLevel = "trace" | "debug" | "info" | "warn" | "error";

export interface LogEntry {
  level: LogLevel;
  text: string;
}

export interface Embed {
  mime_type: string;
  /** Base64. */
  data: string;
  name?: string;
}

/** One side of an HTTP exchange, as reports show it: already masked, and cut if it was huge. */
export interface LoggedMessage {
  headers: [name: string, value: string][];
  /** Absent when the body is empty or binary. */
  body?: string;
  /** Bytes in the whole body. */
  size: number;
  truncated?: boolean;
}

export interface HttpExchange {
  method: string;
  url: string;
  request: LoggedMessage;
  /** Absent when no response came; `error` then says why. */
  response?: LoggedMessage & { status: number };
  error?: string;
  startTime: number;
  millis: number;
  /** Whether reports indent JSON and XML bodies. Default: true. */
  pretty?: boolean;
}

/** The outcome of `compareImage`. Images are `data:` URLs. */
export interface ImageComparison {
  baseline?: string;
  latest: string;
  difference?: string;
  /** Where the baseline is, or is to be saved. */
  baselinePath?: string;
  passed: boolean;
  summary: string;
}

/** What a failed `match` compared. Both sides are indented text, cut if huge. */
export interface MatchFailure {
  operator: string;
  actual: string;
  expected: string;
  differences: { path: string; expected: string; actual: string; hint?: string }[];
}

export interface Failure {
  /** May have several lines. For a failed match, these are its differences. */
  message: string;
  hint?: string;
  match?: MatchFailure;
  /** The place in a script or data file, when the cause lies there: `helper.js:3`. */
  origin?: string;
}

export interface StepResult {
  step: {
    index: number;
    /** 0 for work that has no line in the feature: the config, a hook. */
    line: number;
    prefix: string;
    text: string;
    background?: boolean;
    comments?: string[];
    docString?: string;
    table?: string[][];
  };
  result: {
    status: "passed" | "failed" | "skipped";
    startTime: number;
    millis: number;
    aborted?: boolean;
  };
  failure?: Failure;
  /** `configure report` leaves this step out of the HTML report, unless it failed. */
  hidden?: boolean;
  logs?: LogEntry[];
  http?: HttpExchange[];
  embeds?: Embed[];
  images?: ImageComparison[];
  /** When a call fails, this step's `failure` only says so; the cause is the failed step in here. */
  callResults?: CalledFeatureResult[];
}

export interface TagInfo {
  /** With its `@`. */
  name: string;
  line: number;
}

export interface ScenarioInfo {
  name: string;
  description: string;
  /** For a row of an outline, the line of its `Examples:`. */
  line: number;
  /** The line that selects exactly this scenario in `FILE:LINE`: a written row's own, or else `line`. */
  rerunLine: number;
  /** From 0. */
  sectionIndex: number;
  /** The row among all rows of the outline, from 0; -1 in a plain scenario. */
  exampleIndex: number;
  /** The feature's, the scenario's and the Examples'. */
  tags: TagInfo[];
}

export interface ScenarioResult extends ScenarioInfo {
  failed: boolean;
  /** Set whenever `failed` is. With `@fail`, a scenario can pass with a failed step, and fail without one. */
  error?: string;
  /** Stopped by `karate.abort()`, or skipped by a listener. It counts as passed. */
  skipped?: boolean;
  /** `@report=false`: only the name and the verdict may reach a report file. The console still explains a failure. */
  confidential?: boolean;
  /** The errors of earlier attempts under `--retries`. A scenario that has some and passed is flaky. */
  earlierErrors?: string[];
  /** The row as JSON text. */
  exampleData?: string;
  executorName: string;
  startTime: number;
  endTime: number;
  stepResults: StepResult[];
}

export interface FeatureInfo {
  name: string;
  description: string;
  /** From the working folder, with forward slashes. No two features of a run share it. */
  relativePath: string;
  line: number;
  tags: TagInfo[];
}

export interface CalledFeatureResult extends FeatureInfo {
  callDepth: number;
  /** -1 outside a loop. */
  loopIndex: number;
  scenarioResults: ScenarioResult[];
}

export interface Counts {
  /** Includes the flaky and the skipped. */
  passed: number;
  failed: number;
  flaky: number;
  skipped: number;
}

export interface FeatureResult extends FeatureInfo {
  scenarios: Counts;
  startTime: number;
  endTime: number;
}

export interface SuiteResult {
  features: { passed: number; failed: number };
  scenarios: Counts;
  startTime: number;
  endTime: number;
  /** Why the run ended before its last scenario: a signal, `--bail`, `abortSuiteOnFailure`. */
  stopped?: string;
  /** Faults that belong to no scenario. They fail the run. */
  errors: string[];
}

export const WITHHELD = "the details are withheld by @report=false";
