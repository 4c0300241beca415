/** What every thread knows of the run. All paths are absolute. */
export interface Settings {
  workingDir: string;
  /** Where reports go. */
  outputDir: string;
  /** `target`, or `build` in a Gradle project: where `karate.write` and the `callSingle` cache put files. */
  buildDir: string;
  /** The roots of `classpath:`, in the order they are searched. */
  classpath: string[];
  /** Those of karate-base.js, karate-config.js and karate-config-<env>.js that exist, in that order. */
  configFiles: string[];
  env?: string;
  /** `-Dname=value`. */
  properties: Record<string, string>;
  tags: string[];
  threads: number;
  dryRun: boolean;
  updateBaselines: boolean;
  /** The lowest levels that reach the reports and the console. */
  logReport: string;
  logConsole: string;
  /** Whether a listener wants step and HTTP events. */
  detailEvents: boolean;
  /** Whether this is a load test, in which many scenarios share a thread. */
  perf: boolean;
}

/** This thread's copy. A worker's is filled in before any of its modules is called. */
export const settings: Settings = {
  workingDir: ".",
  outputDir: "target/karate-reports",
  buildDir: "target",
  classpath: [],
  configFiles: [],
  properties: {},
  tags: [],
  threads: 1,
  dryRun: false,
  updateBaselines: false,
  logReport: "debug",
  logConsole: "info",
  detailEvents: false,
  perf: false,
};
