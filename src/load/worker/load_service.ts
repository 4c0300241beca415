// The worker behind each of a load test's `--threads`. Only the main thread calls it.
import { KarateError, UsageError } from "../../base/errors.ts";
import { dirname } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";
import { runConfigFiles } from "../../engine/config_files.ts";
import { asCurrent, runAwaited } from "../../engine/current.ts";
import { describeError } from "../../engine/failure.ts";
import { FeatureRun } from "../../engine/feature_run.ts";
import type { FeatureSource } from "../../engine/feature_source.ts";
import { shownPath } from "../../engine/files.ts";
import type { Plan } from "../../engine/plan.ts";
import { cleanUp } from "../../engine/run_scenario.ts";
import { Scenario } from "../../engine/scenario.ts";
import { startEngine } from "../../runtime/start_engine.ts";
import { host } from "../../threads/host.ts";
import { importUserModule } from "../../threads/user_module.ts";
import type { Batch } from "../batch.ts";
import { type LoadModel, type Shard, type SimulationCode, usersOf } from "../model/load_model.ts";
import { readSimulation } from "../model/read_simulation.ts";
import { SharedCounts } from "../shared_counts.ts";
import { openFeeder } from "./feeder.ts";
import { FlowRunner, type FlowShare } from "./flow_runner.ts";
import { LagMonitor, loadClocks } from "./lag_monitor.ts";
import { Recorder } from "./recorder.ts";
import { RequestNamer } from "./request_namer.ts";

/** The scenarios of each link of each flow. */
export type Selection = { source: FeatureSource; plans: Plan[] }[][][];

export interface Assignment {
  model: LoadModel;
  selection: Selection;
  shard: Shard;
  /** From 0. */
  thread: number;
  threads: number;
}

const BATCH_INTERVAL = 250;
const mainThread = host<{ loadBatch(batch: Batch): void }>();
const featureRuns = new Map<string, FeatureRun>();
let code: SimulationCode = { patterns: [], pauses: new Map(), feeders: [] };
let folder = settings.workingDir;
let shares: FlowShare[] = [];
let warmUp = 0;

startEngine();

export async function loadSimulation(path: string): Promise<LoadModel> {
  const file = shownPath(path);
  const module = await importUserModule(path).catch((error) => {
    throw new UsageError(`cannot load the simulation: ${describeError(error)}`, { file });
  });
  try {
    const simulation = readSimulation(module.default);
    code = simulation.code;
    folder = dirname(path);
    return simulation.model;
  } catch (error) {
    if (error instanceof KarateError) error.file ??= file;
    throw error;
  }
}

/** Does all that can be done before the clock starts. */
export async function prepare({ model, selection, shard, thread, threads }: Assignment): Promise<void> {
  let nextUserId = 1;
  warmUp = model.warmUp;
  shares = model.flows.map((flow, index) => {
    const firstUserId = nextUserId;
    nextUserId += usersOf(flow);
    const shards = Math.min(shard.count, usersOf(flow));
    const chain = flow.chain.map(({ silent }, at) => ({
      silent,
      features: selection[index][at].map(({ source, plans }) => ({ run: featureRunOf(source), plans })),
    }));
    const feeds = code.feeders[index]?.map((source) => openFeeder(source, folder, shard.index - 1, shards)) ?? [];
    return { index, model: flow, chain, feeds, firstUserId, shard: shard.index - 1, shards, thread, threads };
  });
  await loadClocks();
  await settleCallSingle();
}

/** Resolves when this thread's users have all finished, and their measurements have been sent. */
export async function run(startTime: number, memory: BigInt64Array): Promise<void> {
  const counts = new SharedCounts(memory);
  const recorder = new Recorder(startTime, warmUp, shares.length);
  const tools = { recorder, counts, monitor: new LagMonitor(recorder), namer: new RequestNamer(code) };
  const send = () => {
    const batch = recorder.take();
    mainThread.notify("loadBatch", { ...batch, users: Math.max(batch.users, counts.users) });
  };
  const timer = setInterval(send, BATCH_INTERVAL);
  await Promise.all(shares.map((share) => new FlowRunner(share, tools).run()));
  clearInterval(timer);
  tools.monitor.stop();
  send();
}

/** All users share one run of a feature, so that its `callonce` is done once. */
function featureRunOf(source: FeatureSource): FeatureRun {
  if (!featureRuns.has(source.path)) featureRuns.set(source.path, new FeatureRun(source, source.path));
  return featureRuns.get(source.path)!;
}

/** A `callSingle` in the config blocks every thread, and would hold up the first arrivals. A failure recurs later. */
async function settleCallSingle(): Promise<void> {
  if (!settings.configFiles.some((path) => Deno.readTextFileSync(path).includes("callSingle"))) return;
  const [{ run, plans: [plan] }] = shares[0].chain[0].features;
  const scenario = new Scenario(run, { plan, recording: false });
  scenario.setAll({ __gatling: { userId: 0, iteration: 0 }, __karate: {} });
  await runAwaited(asCurrent(scenario, runConfigFiles(scenario)));
  await runAwaited(asCurrent(scenario, cleanUp(scenario)));
}
