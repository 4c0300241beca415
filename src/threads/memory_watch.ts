import type { WorkerThread } from "./worker_thread.ts";

const MEBIBYTE = 2 ** 20;
const PERIOD_MS = 200;
/** Below this, buffers outside the heap say too little about the heap. */
const LEAST_BOUND = 1024 * MEBIBYTE;
const SHARE_OF_HEAP = 0.7;

/**
 * Stops a worker that is about to run out of memory, as V8 would end the whole process for it.
 *
 * A worker in an endless loop cannot say what it holds. It is charged with what the others do not account for.
 */
export class MemoryWatch {
  readonly #threads: Set<WorkerThread>;
  #alarm?: AbortSignal;
  #bound?: number;
  /** What a stopped worker holds until it has been freed. */
  #leftOver = 0;
  #closed = false;

  constructor(threads: Set<WorkerThread>) {
    this.#threads = threads;
    this.#after(() => this.#check());
  }

  close(): void {
    this.#closed = true;
    this.#alarm!.onabort = null;
  }

  /** The first `setTimeout` would cost each run 5 ms. */
  #after(action: () => void): void {
    if (!this.#closed) (this.#alarm = AbortSignal.timeout(PERIOD_MS)).onabort = action;
  }

  #check(): void {
    const { rss } = Deno.memoryUsage();
    this.#leftOver = Math.min(this.#leftOver, rss);
    if (rss - this.#leftOver < (this.#bound ?? LEAST_BOUND)) return this.#after(() => this.#check());
    const { heap_size_limit } = process.getBuiltinModule("node:v8").getHeapStatistics();
    const bound = this.#bound = Math.max(LEAST_BOUND, heap_size_limit * SHARE_OF_HEAP);
    const answers = new Map<WorkerThread, Deno.MemoryUsage | undefined>();
    for (const thread of this.#threads) {
      answers.set(thread, undefined);
      thread.memoryUsage().then((usage) => answers.set(thread, usage), () => {});
    }
    this.#after(() => {
      this.#stopGreedy(answers, bound);
      this.#check();
    });
  }

  #stopGreedy(answers: Map<WorkerThread, Deno.MemoryUsage | undefined>, bound: number): void {
    const own = Deno.memoryUsage();
    const known = [own, ...answers.values()].filter((usage) => usage !== undefined);
    const unexplained = known.reduce((rest, { heapTotal, external }) => rest - heapTotal - external, own.rss);
    const shareOfSilent = (unexplained - this.#leftOver) / (answers.size + 1 - known.length);
    for (const [thread, usage] of answers) {
      if ((usage?.heapUsed ?? shareOfSilent) < bound) continue;
      this.#leftOver = own.rss;
      thread.terminate(
        `out of memory: the thread held over ${Math.round(bound / MEBIBYTE)} MB; ` +
          "if it needs more, set DENO_V8_FLAGS=--max-old-space-size=MB",
      );
    }
  }
}
