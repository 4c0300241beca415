import { KarateError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { Settings } from "../base/settings.ts";
import { CATCH_UP_METHOD, catchUp } from "./host_link.ts";
import type { Wire } from "./link.ts";
import { MemoryWatch } from "./memory_watch.ts";
import { OwnPorts } from "./own_ports.ts";
import { type Sandbox, visibleEnv, workerPermissions } from "./permissions.ts";
import { serviceKey } from "./service.ts";
import { WorkerThread } from "./worker_thread.ts";

/** A function that workers call through `host()`. It is told which worker calls. */
// deno-lint-ignore no-explicit-any
export type HostMethod = (caller: WorkerThread, ...args: any[]) => unknown;

export interface HubOptions {
  settings: Settings;
  limits: Limits;
  /** Absent in an unrestricted run. */
  sandbox?: Sandbox;
  methods: Record<string, HostMethod>;
  /** A worker reported a fault that belongs to no scenario. */
  onFault(message: string): void;
  onThreadEnd?(thread: WorkerThread, reason: string): void;
}

interface RunningService {
  thread: WorkerThread;
  clients: Set<WorkerThread>;
}

const RUN_ENDED = "the run has ended";

/** Starts every worker of a run, and joins them to the services that they ask for. It lives on the main thread. */
export class Hub {
  /** See `thread.sharedCounter`. */
  readonly sharedCounter = new Int32Array(new SharedArrayBuffer(4));
  readonly #options: HubOptions;
  readonly #methods: Record<string, HostMethod>;
  readonly #threads = new Set<WorkerThread>();
  readonly #services = new Map<string, RunningService>();
  readonly #memory = new MemoryWatch(this.#threads);
  readonly #ports?: OwnPorts;
  #lastId = 0;
  #closed = false;

  constructor(options: HubOptions) {
    this.#options = options;
    if (options.sandbox && options.sandbox.grants.net !== true) this.#ports = new OwnPorts();
    this.#methods = {
      ...options.methods,
      connect: (caller, url: string, instance: string, wire: Wire) => {
        const { thread, clients } = this.#service(url, instance);
        clients.add(caller);
        thread.link.notify("$attach", [caller.id, wire], [wire.port, wire.inbox]);
      },
      [CATCH_UP_METHOD]: (_caller, signal: Int32Array) => catchUp(signal),
      fault: (_caller, message: string) => options.onFault(message),
      stopService: (_caller, url: string, instance: string) =>
        this.#services.get(serviceKey(url, instance))?.thread.stop("it has been stopped"),
      reservePort: (_caller, port: number) => this.reservePort(port),
      releasePort: (_caller, port: number) => this.#ports?.release(port),
      isOwnPort: (_caller, port: number) => this.#ports?.isLent(port) ?? false,
    };
  }

  /** A new worker for the module at `url`, which only the main thread calls. */
  start<Module>(url: string): WorkerThread<Module> {
    if (this.#closed) throw new KarateError(RUN_ENDED);
    const { settings, limits, sandbox } = this.#options;
    const thread: WorkerThread<Module> = new WorkerThread({
      start: {
        url,
        id: ++this.#lastId,
        settings,
        limits,
        sharedCounter: this.sharedCounter,
        visibleEnv: sandbox && visibleEnv(sandbox.grants),
      },
      permissions: sandbox && workerPermissions(sandbox, this.#ports?.all ?? []),
      handler: (method, args) => this.#methods[method](thread as WorkerThread, ...args),
      onEnd: (reason) => this.#forget(thread as WorkerThread, reason),
    });
    this.#threads.add(thread as WorkerThread);
    return thread;
  }

  /** The worker that `service(url, instance)` reaches from other workers. */
  service<Module>(url: string, instance = ""): WorkerThread<Module> {
    return this.#service(url, instance).thread as WorkerThread<Module>;
  }

  /** See `HostMethods.reservePort`. */
  reservePort(port: number): number {
    return this.#ports?.reserve(port) ?? port;
  }

  /** Ends every worker. Services first get to end the processes and connections that they hold. */
  async close(): Promise<void> {
    this.#memory.close();
    const services = () => [...this.#services.values()].map(({ thread }) => thread);
    for (const thread of this.#threads.difference(new Set(services()))) thread.terminate(RUN_ENDED);
    // A service may start another as it shuts down.
    while (this.#services.size > 0) await Promise.all(services().map((thread) => thread.stop(RUN_ENDED)));
    this.#closed = true;
    this.#ports?.close();
  }

  #service(url: string, instance: string): RunningService {
    const key = serviceKey(url, instance);
    if (!this.#services.has(key)) this.#services.set(key, { thread: this.start(url), clients: new Set() });
    return this.#services.get(key)!;
  }

  #forget(ended: WorkerThread, reason: string): void {
    this.#threads.delete(ended);
    for (const [key, { thread, clients }] of this.#services) {
      if (thread === ended) {
        this.#services.delete(key);
        for (const client of clients) client.link.call("$serviceGone", [key, reason], true).catch(() => {});
      } else if (clients.delete(ended) && reason !== RUN_ENDED) {
        thread.detach(ended.id);
      }
    }
    this.#options.onThreadEnd?.(ended, reason);
  }
}
