import { KarateError, messageOf, UsageError } from "../base/errors.ts";
import { createWires, type Handler, Link, newSignal } from "./link.ts";
import { Remote } from "./service.ts";
import type { WorkerStart } from "./worker.ts";

export interface WorkerThreadOptions {
  start: Omit<WorkerStart, "wire" | "signal" | "progress">;
  permissions?: Deno.PermissionOptions;
  handler: Handler;
  onEnd(reason: string): void;
}

const SHUTDOWN_DEADLINE_MS = 10_000;
/** How long a service that runs users' code may fail to answer before it counts as stuck. */
const STUCK_AFTER_MS = 500;

function startWorker(permissions?: Deno.PermissionOptions): Worker {
  try {
    return new Worker(import.meta.resolve("./worker.ts"), {
      type: "module",
      ...permissions && { deno: { permissions } },
    });
  } catch (error) {
    if (!permissions) throw error;
    throw new UsageError(`cannot grant the permissions: ${messageOf(error)}`, {
      hint: "a host is written as in --allow-net=api.example.com,127.0.0.1:8080",
    });
  }
}

/** The main thread's handle on a worker. */
export class WorkerThread<Module = unknown> {
  readonly id: number;
  readonly link: Link;
  readonly remote: Remote<Module>;
  /** Settles when the module has loaded, or the worker has ended. */
  readonly started: Promise<unknown>;
  readonly #worker: Worker;
  readonly #progress = new Int32Array(new SharedArrayBuffer(4));
  readonly #onEnd: (reason: string) => void;

  constructor({ start, permissions, handler, onEnd }: WorkerThreadOptions) {
    this.#worker = startWorker(permissions);
    const [near, wire] = createWires();
    const signal = near.peerSignal = newSignal();
    this.id = start.id;
    this.#onEnd = onEnd;
    this.link = new Link(near, handler);
    this.remote = new Remote(() => this.link);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.terminate(`the worker crashed: ${event.message}`);
    };
    this.#worker.postMessage({ ...start, wire, signal, progress: this.#progress }, [wire.port, wire.inbox]);
    this.started = this.link.call("$started", []).catch(() => {});
  }

  get ended(): boolean {
    return this.link.closed;
  }

  /** What the worker last stored in `thread.progress`. */
  get progress(): number {
    return Atomics.load(this.#progress, 0);
  }

  /** A worker answers this while it waits, blocked or not, but not while it computes. */
  memoryUsage(): Promise<Deno.MemoryUsage> {
    return this.link.call("$memory", [], true) as Promise<Deno.MemoryUsage>;
  }

  /** Stops the worker wherever it is. Calls that wait for it fail with `reason`. */
  terminate(reason: string): void {
    if (this.ended) return;
    this.link.close(new KarateError(reason));
    this.#worker.terminate();
    this.#onEnd(reason);
  }

  /** Tells a service that a client was stopped, and stops the service too if that client's work has it stuck. */
  detach(clientId: number): void {
    const watch = setInterval(() => {
      if (this.progress !== clientId && this.progress !== -1) return;
      this.terminate("a helper module was stuck when a scenario timed out, so all helper modules were restarted");
    }, STUCK_AFTER_MS);
    this.link.call("$detach", [clientId], this.progress !== 0).catch(() => {}).finally(() => clearInterval(watch));
  }

  /** Lets the module's `shutdown` run, within a deadline, and then stops the worker. */
  async stop(reason: string): Promise<void> {
    if (this.ended) return;
    const timer = setTimeout(() => this.terminate(reason), this.progress === 0 ? SHUTDOWN_DEADLINE_MS : STUCK_AFTER_MS);
    await this.link.call("$shutdown", []).catch(() => {});
    clearTimeout(timer);
    this.terminate(reason);
  }
}
