import { messageOf } from "../base/errors.ts";
import { duration, plural } from "../report/text.ts";
import type { WorkerThread } from "../threads/worker_thread.ts";
import { DEFAULT_GRACE, type LoadModel, plannedLength } from "./model/load_model.ts";
import { SharedCounts } from "./shared_counts.ts";
import type * as LoadService from "./worker/load_service.ts";

export type LoadWorker = WorkerThread<typeof LoadService>;

export interface Supervision {
  model: LoadModel;
  startTime: number;
  /** When each worker last sent a batch, by its id. */
  heard: Map<number, number>;
  signal?: AbortSignal;
  onFault(message: string): void;
}

const CHECK_INTERVAL = 100;
/** Once the run has been stopped, requests that are under way get this long to be answered. */
const LAST_CALL = 2000;

/** Runs the workers' users, and resolves when they have finished or can be waited for no longer. */
export async function supervise(workers: LoadWorker[], options: Supervision): Promise<void> {
  const { model, startTime, heard, signal, onFault } = options;
  const counts = SharedCounts.create(model.flows.length);
  const running = new Set(workers);
  const { promise: ended, resolve: end } = Promise.withResolvers<void>();
  let stoppedAt: number | undefined;

  function stop(reason: string): void {
    if (stoppedAt !== undefined) return;
    stoppedAt = Date.now();
    model.flows.forEach((_, flow) => counts.stop(flow));
    onFault(reason);
  }

  function check(): void {
    const now = Date.now();
    if (signal?.aborted) stop(`the run was stopped early by ${signal.reason}`);
    if (stoppedAt !== undefined) return now > stoppedAt + LAST_CALL ? end() : undefined;
    const silence = (worker: LoadWorker) => now - (heard.get(worker.id) ?? startTime);
    const stuck = [...running].find((worker) => silence(worker) > Math.max(model.grace, DEFAULT_GRACE));
    if (stuck) {
      stop(`a script has blocked its thread for ${duration(silence(stuck))}, at line ${stuck.progress} of a feature`);
    } else if (now > startTime + plannedLength(model) + model.grace && counts.users > 0) {
      stop(
        `${plural(counts.users, "user")} had not finished ${duration(model.grace)} after the last stage; ` +
          "to wait longer, raise --grace",
      );
    }
  }

  for (const worker of workers) {
    worker.remote.promise("run", startTime, counts.memory)
      .catch((error) => stop(`a thread of the load generator was lost: ${messageOf(error)}`))
      .finally(() => running.delete(worker) && running.size === 0 && end());
  }
  const timer = setInterval(check, CHECK_INTERVAL);
  await ended;
  clearInterval(timer);
}
