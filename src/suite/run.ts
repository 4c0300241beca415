import { messageOf, UsageError } from "../base/errors.ts";
import { resolve } from "../base/path.ts";
import { VERSION } from "../base/version.ts";
import type { SuiteInfo } from "../engine/events.ts";
import type { Listener } from "../engine/listener.ts";
import type { SuiteResult } from "../engine/results.ts";
import { cleanOutput } from "../report/clean.ts";
import { createRedactor } from "../report/redact.ts";
import { createReporter } from "../report/reporters.ts";
import { noCounts } from "../report/tally.ts";
import { colorByDefault } from "../report/terminal.ts";
import type * as ListenerService from "../runtime/listener_service.ts";
import type { Hub } from "../threads/hub.ts";
import { Broadcaster } from "./broadcaster.ts";
import { findFiles, loadFile } from "./discover.ts";
import { Lane } from "./lane.ts";
import { type KeysByFile, onlyLastFailed, Unpassed } from "./last_failed.ts";
import type { RunOptions } from "./options.ts";
import { type Project, resolveProject } from "./project.ts";
import { startRunHub } from "./run_hub.ts";
import { countOf, select, type SelectedFile } from "./select.ts";
import { fingerprintOf, shardOf } from "./shard.ts";
import { SuiteRun } from "./suite_run.ts";

export interface RunResult extends SuiteResult {
  /** Whether the run went to its end with no failure and no fault. */
  passed: boolean;
  /** The first hundred. */
  failures: { feature: string; scenario: string; line: number; message: string }[];
}

const KEPT_FAILURES = 100;
const MOST_THREADS = 1000;

/** Runs features. It rejects, with a `UsageError`, only if the options are wrong or select nothing. */
export async function run(options: RunOptions = {}, rerunPrefix?: string): Promise<RunResult> {
  const startTime = Date.now();
  const { paths = [], tags = [], threads = 1, dryRun = false, updateBaselines = false, listeners = [], secrets = [] } =
    options;
  checkNumbers(options);
  const modules = listeners.filter((listener) => typeof listener === "string");
  const overrides = { tags, threads, dryRun, updateBaselines, detailEvents: listeners.length > 0 };
  const project = resolveProject(options, [...paths, ...modules], overrides);
  const { outputDir, env } = project.settings;
  const redact = createRedactor(secrets, options.logMask);
  const events = new Broadcaster(redact, options.signal);
  const runHub = startRunHub(project, {
    onLog: (entry) => void events.emit({ type: "LOG", entry }),
    onFault: (message) => events.fault(message),
    onDetailEvent: (event) => events.tell(event),
  });
  try {
    const lanes = Array.from({ length: threads }, (_, index) => new Lane(runHub.hub, index));
    // The first worker starts while the files are read.
    lanes[0].worker();
    const { files, shard, leftOut } = selectFiles(options, project);
    const failures: RunResult["failures"] = [];
    const reporter = await openReports(options, project, rerunPrefix);
    events.open(
      (event) => {
        reporter(event);
        if (event.type !== "SCENARIO_EXIT" || !event.result.failed || failures.length >= KEPT_FAILURES) return;
        const { name: scenario, rerunLine: line, error } = event.result;
        failures.push({ feature: event.feature.relativePath, scenario, line, message: error! });
      },
      await events.patience.waitFor(loadListeners(listeners, runHub.hub, project)) ?? [],
    );

    const suite: SuiteInfo = {
      version: VERSION,
      env,
      threads,
      tags,
      paths,
      dryRun,
      shard,
      scenarioCount: countOf(files),
      startTime,
    };
    const unpassed = new Unpassed(files, leftOut);
    if (!dryRun) unpassed.saveAll(outputDir);
    const outcome = await events.emit({ type: "SUITE_ENTER", suite })
      ? await new SuiteRun(files, { ...runHub, lanes, events, unpassed, options }).run()
      : { features: { passed: 0, failed: 0 }, scenarios: noCounts(), stopped: "a listener skipped the suite" };

    for (const path of leftOut?.keys() ?? []) {
      const text = `what failed in ${path} is outside this run's paths, tags or environment, and has yet to pass`;
      await events.emit({ type: "LOG", entry: { level: "warn", text } });
    }
    const { failed, flaky } = outcome.scenarios;
    if (options.failOnFlaky && flaky > 0) events.fault(`${flaky} passed only on a retry, and --fail-on-flaky is set`);
    if (!dryRun) saveUnpassed(unpassed, outputDir, events);
    const result = { ...outcome, startTime, endTime: Date.now(), errors: events.errors };
    // Listeners come first, so that a failure of theirs is still reported.
    if (listeners.length > 0) await events.tell({ type: "SUITE_EXIT", result });
    events.report({ type: "SUITE_EXIT", result });
    return redact({ ...result, failures, passed: failed === 0 && result.errors.length === 0 && !result.stopped });
  } catch (error) {
    if (error instanceof Error) error.message = redact(error.message);
    throw error;
  } finally {
    events.close();
    await runHub.hub.close();
  }
}

function checkNumbers({ threads = 1, retries = 0, timeout = 1, shard = { index: 1, count: 1 } }: RunOptions): void {
  const rules = [["threads", threads, 1], ["retries", retries, 0], ["timeout", timeout, 1], [
    "the shard",
    shard.index,
    1,
  ]] as const;
  for (const [name, value, least] of rules) {
    if (!Number.isInteger(value) || value < least) {
      throw new UsageError(`${name} must be a whole number from ${least} up, not ${value}`);
    }
  }
  if (threads > MOST_THREADS) throw new UsageError(`threads must be at most ${MOST_THREADS}, not ${threads}`);
  if (!(shard.index <= shard.count)) throw new UsageError(`there is no shard ${shard.index} of ${shard.count}`);
}

function selectFiles(
  options: RunOptions,
  { settings }: Project,
): { files: SelectedFile[]; shard?: SuiteInfo["shard"]; leftOut?: KeysByFile } {
  if (options.shard && options.lastFailed) {
    throw new UsageError("--last-failed cannot go with --shard, which would deal some failures to other shards", {
      hint: "leave out --shard: a shard's output folder lists only its own failures",
    });
  }
  const found = findFiles(options.paths ?? [], settings).map((file) => loadFile(file, settings.workingDir));
  const selected = select(found, { ...options, env: settings.env });
  const { files, leftOut } = options.lastFailed ? onlyLastFailed(selected, settings) : { files: selected };
  if (files.length === 0) {
    const where = options.paths?.length ? options.paths.join(", ") : settings.workingDir;
    const why = found.length === 0
      ? `there is no feature in ${where}`
      : `no scenario in ${where} fits the tags, name and environment`;
    throw new UsageError(`nothing was selected: ${why}`);
  }
  if (!options.shard) return { files, leftOut };
  return { files: shardOf(files, options.shard), shard: { ...options.shard, selection: fingerprintOf(files) } };
}

function openReports(
  options: RunOptions,
  { settings: { outputDir, workingDir } }: Project,
  rerunPrefix: string | undefined,
) {
  const { formats = ["html"], color = colorByDefault(), secrets = [] } = options;
  if (options.clean) cleanOutput(outputDir);
  return createReporter({
    outputDir,
    workingDir,
    // `karate merge` reads the shards' event streams.
    formats: options.shard ? [...new Set([...formats, "karate:jsonl" as const])] : formats,
    console: options.console !== false && { color, rerunPrefix },
    secrets,
    logMask: options.logMask,
  });
}

async function loadListeners(listeners: (Listener | string)[], hub: Hub, { settings }: Project): Promise<Listener[]> {
  const local = listeners.filter((listener) => typeof listener !== "string");
  const modules = listeners.filter((listener) => typeof listener === "string");
  if (modules.length === 0) return local;
  const { remote } = hub.service<typeof ListenerService>(import.meta.resolve("../runtime/listener_service.ts"));
  for (const path of modules) await remote.promise("load", resolve(settings.workingDir, path));
  return [...local, (event) => remote.promise("tell", event)];
}

function saveUnpassed(unpassed: Unpassed, outputDir: string, events: Broadcaster): void {
  try {
    unpassed.save(outputDir);
  } catch (error) {
    events.fault(`cannot write the reports: ${messageOf(error)}`);
  }
}
