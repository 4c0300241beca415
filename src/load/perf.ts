import { delay } from "../base/delay.ts";
import { KarateError, UsageError } from "../base/errors.ts";
import { dirname, relative, resolve } from "../base/path.ts";
import { statOf } from "../base/stat_of.ts";
import { VERSION } from "../base/version.ts";
import { createRedactor } from "../report/redact.ts";
import { colorByDefault } from "../report/terminal.ts";
import { duration } from "../report/text.ts";
import type { ProjectOptions } from "../suite/options.ts";
import { resolveProject } from "../suite/project.ts";
import { startRunHub } from "../suite/run_hub.ts";
import { fingerprintOf } from "../suite/shard.ts";
import type { SelectedFile } from "../suite/select.ts";
import type { Batch } from "./batch.ts";
import { type LoadModel, plannedLength, type Shard } from "./model/load_model.ts";
import { type QuickLoad, quickModel } from "./model/quick_model.ts";
import { parseThreshold } from "./model/threshold.ts";
import { LiveView } from "./report/live_view.ts";
import { printSummary } from "./report/print_summary.ts";
import { clearReports, writeReports } from "./report/write_reports.ts";
import type { RunFacts } from "./result/load_run.ts";
import { Measurements } from "./result/measurements.ts";
import { type LoadSummary, summarize } from "./result/summarize.ts";
import { selectFlows } from "./select_flows.ts";
import { type LoadWorker, supervise } from "./supervise.ts";

/** Times are in milliseconds. */
export interface PerfOptions extends ProjectOptions, QuickLoad {
  /** One simulation module; or features, as for `run`, to put under the load that the other options give. */
  paths: string[];
  /** Tag expressions, all of which must hold. */
  tags?: string[];
  /** How many workers share the users. Default: 1. */
  threads?: number;
  /** Added to the simulation's. */
  thresholds?: string[];
  /** These two take the place of the simulation's. */
  warmUp?: number;
  grace?: number;
  shard?: Shard;
  /** When to start, since the epoch. Default: as soon as all is ready. */
  startAt?: number;
  /** Whether to print progress, logs and a summary. Default: true. */
  console?: boolean;
  /** Default: whether the output is a terminal and NO_COLOR is unset. */
  color?: boolean;
  /** Stops the run. What has been measured is still reported. */
  signal?: AbortSignal;
}

const SIMULATION_FILE = /(?<!\.karate)\.m?[jt]s$/;
const QUICK_OPTIONS = ["users", "rate", "duration", "ramp", "iterations"] as const;
const MOST_ERRORS = 20;
const SHORTEST_SECRET_PART = 8;
/** A start that is later than `--start-at` by less than this keeps the shards' common clock. */
const MOST_CATCH_UP = 100;

/** Runs a load test and writes its reports. It rejects only if the test cannot start. */
export async function perf(options: PerfOptions): Promise<LoadSummary> {
  const { paths, tags = [], threads = 1, shard, startAt, signal, secrets = [] } = options;
  const { color = colorByDefault() } = options;
  if (!Number.isInteger(threads) || threads < 1) {
    throw new UsageError(`threads must be a whole number from 1 up, not ${threads}`);
  }
  const project = resolveProject(options, paths.map((path) => path.replace(/(?<=\.feature)@.*/, "")), {
    tags,
    threads,
    perf: true,
  });
  const { workingDir, outputDir, env } = project.settings;
  const simulation = findSimulation(options, workingDir);
  const redact = createRedactor(secrets.flatMap(withPathParts));
  const view = options.console === false ? undefined : new LiveView({ color, redact, allLogs: !!options.logConsole });
  const errors = new Set<string>();
  const heard = new Map<number, number>();
  const onFault = (message: string) => void (errors.size < MOST_ERRORS && errors.add(message));
  let measurements: Measurements;
  const { hub } = startRunHub(project, {
    onLog: (entry) => view?.log(entry),
    onFault,
    methods: {
      loadBatch({ id }, batch: Batch) {
        heard.set(id, Date.now());
        measurements.addBatch(batch);
      },
    },
  });

  let facts: RunFacts;
  try {
    const workers = Array.from(
      { length: threads },
      (): LoadWorker => hub.start(import.meta.resolve("./worker/load_service.ts")),
    );
    const model = await unlessStopped(readModel(simulation, workers, options), signal);
    const selection = selectFlows(model, simulation ? dirname(simulation) : workingDir, project.settings);
    measurements = new Measurements(model.flows);
    clearReports(outputDir);
    const assignment = { model, selection, shard: shard ?? { index: 1, count: 1 }, threads };
    await unlessStopped(
      Promise.all(workers.map(({ remote }, thread) => remote.promise("prepare", { ...assignment, thread }))),
      signal,
    );

    const startTime = await waitForStart(options, view);
    const lateBy = startTime - (startAt ?? startTime);
    view?.start(measurements, { startTime, length: plannedLength(model), warmUp: model.warmUp });
    await supervise(workers, { model, startTime, heard, signal, onFault });
    facts = {
      title: simulation ? relative(workingDir, simulation) : paths.join(", "),
      version: VERSION,
      ...{ env, threads, shard, startTime },
      fingerprint: await fingerprint(model, selection),
      plannedStart: startAt,
      millis: Date.now() - startTime,
      warmUp: model.warmUp,
      thresholds: model.thresholds,
      errors: [],
      warnings: lateBy > 1000 ? [`the run started ${duration(lateBy)} after --start-at`] : [],
    };
  } finally {
    view?.stop();
    await hub.close();
  }

  facts.errors = [...errors];
  const summary = redact(summarize({ facts, measurements }));
  const report = writeReports(outputDir, redactResult(facts, measurements, redact), summary);
  if (view) printSummary(summary, report, color);
  return summary;
}

/** A request's name is a path with no host and with `{id}` for some parts, so a secret URL is never in it whole. */
function withPathParts(secret: string): string[] {
  return [secret, ...secret.split(/[/?]/).filter((part) => part.length >= SHORTEST_SECRET_PART)];
}

function findSimulation(options: PerfOptions, workingDir: string): string | undefined {
  const { paths } = options;
  if (paths.length === 0) throw new UsageError("a load test needs features, or a simulation");
  const given = paths.find((path) => SIMULATION_FILE.test(path));
  if (given === undefined) return;
  if (paths.length > 1) throw new UsageError(`the simulation ${given} names its own features, and must stand alone`);
  const quick = QUICK_OPTIONS.find((name) => options[name] !== undefined);
  if (quick) throw new UsageError(`--${quick} is for features; the simulation ${given} describes its own load`);
  const path = [resolve(workingDir, given), resolve(given)].find(statOf);
  if (!path) throw new UsageError(`no such file: ${given}`);
  return path;
}

/** A simulation is users' code, so only the workers load it. */
async function readModel(
  simulation: string | undefined,
  workers: LoadWorker[],
  options: PerfOptions,
): Promise<LoadModel> {
  const [model] = simulation
    ? await Promise.all(workers.map(({ remote }) => remote.promise("loadSimulation", simulation)))
    : [quickModel(options.paths, options, options.warmUp)];
  const { warmUp = model.warmUp, grace = model.grace } = options;
  const thresholds = [...model.thresholds, ...options.thresholds ?? []].map((text) => parseThreshold(text).text);
  return { ...model, warmUp, grace, thresholds };
}

/** Gives the time that the run counts from. */
async function waitForStart({ startAt, signal }: PerfOptions, view: LiveView | undefined): Promise<number> {
  if (startAt === undefined) return Date.now();
  if (startAt > Date.now()) view?.note(`waiting until ${new Date(startAt).toISOString()}`);
  while (Date.now() < startAt) {
    await unlessStopped(delay(Math.min(startAt - Date.now(), 1000)), signal);
  }
  return Date.now() - startAt > MOST_CATCH_UP ? Date.now() : startAt;
}

function unlessStopped<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = () => reject(new KarateError("the load test was stopped before it started"));
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", stop));
  });
}

async function fingerprint({ flows, warmUp }: LoadModel, selection: SelectedFile[][][]): Promise<string> {
  const load = flows.map(({ open, stages, iterations, silent }) => [open, stages, iterations, silent]);
  const text = JSON.stringify([load, warmUp, selection.map((links) => links.map(fingerprintOf))]);
  return new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)), 0, 8).toHex();
}

/** The histograms are left alone: a short secret may occur in their base64 by chance. */
function redactResult(facts: RunFacts, measurements: Measurements, redact: <T>(data: T) => T) {
  const { requests, folded, failures, flows, ...rest } = measurements.store();
  const named = <T extends { name: string }>(item: T) => ({ ...item, name: redact(item.name) });
  return {
    facts: { ...redact(facts), fingerprint: facts.fingerprint },
    measurements: { ...rest, ...redact({ folded, failures }), requests: requests.map(named), flows: flows.map(named) },
  };
}
