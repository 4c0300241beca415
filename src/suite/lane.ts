import type * as ScenarioService from "../runtime/scenario_service.ts";
import type { Hub } from "../threads/hub.ts";
import type { WorkerThread } from "../threads/worker_thread.ts";

export type ScenarioWorker = WorkerThread<typeof ScenarioService>;

/** One of `--threads`: a worker that starts on first need, and is replaced when it has been stopped. */
export class Lane {
  readonly name: string;
  readonly #hub: Hub;
  #worker?: ScenarioWorker;

  constructor(hub: Hub, index: number) {
    this.#hub = hub;
    this.name = `worker-${index + 1}`;
  }

  worker(): ScenarioWorker {
    if (!this.#worker || this.#worker.ended) {
      this.#worker = this.#hub.start(import.meta.resolve("../runtime/scenario_service.ts"));
    }
    return this.#worker;
  }
}

/** Stops the worker if a call to it takes too long. That is the only way to stop a script that never returns. */
export async function withDeadline<T>(
  worker: WorkerThread<unknown>,
  ms: number | undefined,
  call: Promise<T>,
): Promise<T> {
  if (ms === undefined) return await call;
  // The time that a new worker takes to start is not the scenario's.
  await Promise.race([worker.started, call]);
  const timer = setTimeout(() => worker.terminate(`timed out after ${ms} ms`), Math.min(ms, 2 ** 31 - 1));
  try {
    return await call;
  } finally {
    clearTimeout(timer);
  }
}
