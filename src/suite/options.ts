import type { Limits } from "../base/limits.ts";
import type { Listener } from "../engine/listener.ts";
import type { LogMask } from "../report/log_mask.ts";
import type { Format } from "../report/reporters.ts";
import type { Grants } from "../threads/permissions.ts";

/** Where a project is and what its code may do. Runs, mocks and load tests all take these. */
export interface ProjectOptions {
  /** The folder that paths are relative to. Default: the current one. */
  workingDir?: string;
  /** The folder of karate-config.js. Default: wherever the classpath has it. */
  configDir?: string;
  /** Roots for `classpath:`, searched before Maven's and the working folder. */
  classpath?: string[];
  /** Relative to the current folder. Default: target/karate-reports, or build/karate-reports with Gradle. */
  outputDir?: string;
  /** `karate.env`. */
  env?: string;
  /** `karate.properties`. */
  properties?: Record<string, string>;
  /** If present, users' code gets only these permissions, the project to read and the output folder to write. */
  sandbox?: Grants;
  limits?: Partial<Limits>;
  /** Values to hide in all output. */
  secrets?: string[];
  /** The lowest level of log that reaches the reports. Default: `debug`. */
  logReport?: string;
  /** The same for the console. Default: `info`. */
  logConsole?: string;
}

export interface RunOptions extends ProjectOptions {
  /** Files, `FILE:LINE`, folders and `classpath:` paths. Default: a Maven project's test folders, or else everything. */
  paths?: string[];
  /** Tag expressions, all of which must hold. */
  tags?: string[];
  /** Runs only the scenarios of this name, whatever their tags. */
  name?: string;
  /** Default: 1. */
  threads?: number;
  /** Default: `["html"]`. */
  formats?: Format[];
  /** Whether to print logs, failures and a summary. Default: true. */
  console?: boolean;
  /** Default: whether the output is a terminal and NO_COLOR is unset. */
  color?: boolean;
  /** What to hide in all output, besides the `secrets`. */
  logMask?: LogMask;
  /** Deletes what earlier runs wrote to the output folder. */
  clean?: boolean;
  /** Reports every step as passed without running it. */
  dryRun?: boolean;
  /** Runs one part of the selection. `index` counts from 1. */
  shard?: { index: number; count: number };
  /** How many more times a failed scenario is tried. Default: 0. */
  retries?: number;
  /** Fails the run if a scenario passed only on a retry. */
  failOnFlaky?: boolean;
  /** Runs only what failed, or never ran, last time. */
  lastFailed?: boolean;
  /** Starts no scenario after the first failure. */
  bail?: boolean;
  /** Milliseconds for each scenario that has no `@timeout`. Default: no limit. */
  timeout?: number;
  /** Wherever `compareImage` would fail, saves the latest image as the baseline instead. */
  updateBaselines?: boolean;
  /** Functions or objects, called on this thread; or paths of modules whose default export is one. */
  listeners?: (Listener | string)[];
  /** Stops the run. What has finished is still reported. */
  signal?: AbortSignal;
}
