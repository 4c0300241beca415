import { KarateError } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import { runBlocking, type Task } from "../threads/task.ts";
import { CallError, toFailure } from "./failure.ts";
import { WITHHELD } from "./results.ts";
import { runHost } from "./run_host.ts";
import type { FailedStep, Scenario } from "./scenario.ts";
import { pack } from "./transfer/pack.ts";
import type { Packed } from "./transfer/packed.ts";
import { unpack } from "./transfer/unpack.ts";

type Outcome = { packed: Packed } | { failed: FailedStep };

interface Cache {
  /** What this thread has already seen. */
  local: Map<string, unknown>;
  /** The cache's name on the main thread, if other threads use it too. */
  group?: string;
  keepsFailures: boolean;
}

const IN_PROGRESS = "in progress";
const runCache: Cache = { local: new Map(), group: "run", keepsFailures: true };

/** For `callonce`. If the work fails, the next scenario tries again. */
export function* onceInFeature(key: string, scenario: Scenario, work: () => Task<unknown>): Task<unknown> {
  const { once: local, sharedId: group } = scenario.featureRun;
  const task = once({ local, group, keepsFailures: false }, key, scenario, function* () {
    return pack(yield* work());
  });
  // Scenarios that share this thread could otherwise block it while they wait for one that has yielded.
  return settings.perf ? runBlocking(task) : yield* task;
}

/** For `callSingle`. A failure is kept too, so that a broken login is not repeated by every scenario. */
export function onceInRun(key: string, scenario: Scenario, work: () => Task<Packed>): Task<unknown> {
  return once(runCache, key, scenario, work);
}

/** The thread that does the work also gets an unpacked copy, so that no verdict depends on which one that is. */
function* once(cache: Cache, key: string, scenario: Scenario, work: () => Task<Packed>): Task<unknown> {
  const { local, group } = cache;
  let outcome = local.get(key) as Outcome | typeof IN_PROGRESS | undefined;
  if (outcome === IN_PROGRESS) throw new KarateError(`endless recursion: ${key} needs its own result`);
  if (!outcome && group) outcome = (yield* runHost.task("claimOnce", group, key)) as Outcome | undefined;
  outcome ??= yield* produce(cache, key, scenario, work);
  local.set(key, outcome);
  if ("failed" in outcome) throw new CallError(outcome.failed);
  return unpack(outcome.packed);
}

function* produce(
  { local, group, keepsFailures }: Cache,
  key: string,
  scenario: Scenario,
  work: () => Task<Packed>,
): Task<Outcome> {
  const wasSharing = scenario.sharing;
  let outcome: Outcome | undefined;
  scenario.sharing = true;
  local.set(key, IN_PROGRESS);
  try {
    return outcome = { packed: yield* work() };
  } catch (error) {
    if (keepsFailures) outcome = { failed: keptFailure(error, key) };
    throw error;
  } finally {
    scenario.sharing = wasSharing;
    local.delete(key);
    if (group) runHost.notify("settleOnce", group, key, outcome);
  }
}

/** Later scenarios have no called steps, by which the reports would know to withhold the message. */
function keptFailure(error: unknown, key: string): FailedStep {
  if (!(error instanceof CallError)) return { failure: toFailure(error), file: key, line: 0 };
  const { innermost } = error;
  return innermost.confidential ? { ...innermost, failure: { message: WITHHELD } } : innermost;
}
