/**
 * Karate as a library: run features, serve mocks and match values from Deno.
 *
 * ```ts
 * const result = await run({ paths: ["features"], threads: 4 });
 * if (!result.passed) Deno.exit(1);
 * ```
 *
 * @module
 */
import "./src/base/packages.ts";

export { KarateError, UsageError } from "./src/base/errors.ts";
export type { Limits } from "./src/base/limits.ts";
export type * from "./src/engine/events.ts";
export type { Listener } from "./src/engine/listener.ts";
export type * from "./src/engine/results.ts";
export type { Difference, MatchOperator } from "./src/match/match.ts";
export { match, type MatchOptions, type MatchOutcome } from "./src/match/standalone.ts";
export type { LogMask } from "./src/report/log_mask.ts";
export type { Format } from "./src/report/reporters.ts";
export type { ProjectOptions, RunOptions } from "./src/suite/options.ts";
export { run, type RunResult } from "./src/suite/run.ts";
export { type MockOptions, type RunningMock, startMock } from "./src/suite/start_mock.ts";
export type { JournalEntry } from "./src/mock/journal.ts";
export type { Grants } from "./src/threads/permissions.ts";
export type * from "./src/load/simulation.ts";
export { perf, type PerfOptions } from "./src/load/perf.ts";
export type { LoadSummary } from "./src/load/result/summarize.ts";
