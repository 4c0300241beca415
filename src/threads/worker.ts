// The entry point of every worker. It loads one module, and calls that module's exports for other threads.
import { KarateError } from "../base/errors.ts";
import { type Limits, limits } from "../base/limits.ts";
import { type Settings, settings } from "../base/settings.ts";
import type { AnyFunction } from "./callback.ts";
import { HostLink } from "./host_link.ts";
import { adoptSignal, Link, type Wire } from "./link.ts";
import { forgetService } from "./service.ts";
import { thread } from "./thread.ts";

export interface WorkerStart {
  url: string;
  id: number;
  wire: Wire;
  signal: Int32Array;
  progress: Int32Array;
  sharedCounter: Int32Array;
  settings: Settings;
  limits: Limits;
  /** The granted variables, when the environment is restricted. */
  visibleEnv?: Record<string, string>;
}

let loading: Promise<void>;
let exports: Record<string, AnyFunction | undefined> | undefined;

function callExport(method: string, args: unknown[]): unknown {
  if (!exports) return loading.then(() => callExport(method, args));
  if (!exports[method]) throw new Error(`the service has no function "${method}"`);
  return exports[method](...args);
}

async function callHook(name: string, ...args: unknown[]): Promise<void> {
  await loading;
  await exports![name]?.(...args);
}

const controls: Record<string, AnyFunction | undefined> = {
  $attach(clientId: number, wire: Wire) {
    thread.clients.set(clientId, new Link(wire, callExport));
  },
  $detach(clientId: number) {
    thread.clients.get(clientId)?.close(new KarateError("the scenario has been stopped"));
    thread.clients.delete(clientId);
    return callHook("clientGone", clientId);
  },
  $memory: () => Deno.memoryUsage(),
  $started: () => loading,
  $serviceGone: forgetService,
  $shutdown: () => callHook("shutdown"),
};

/** In a worker these would end the thread without a word, and leave its tests unrun. */
function forbidExit(): void {
  const refuse = (name: string) => (code?: unknown) => {
    throw new KarateError(`a script called ${name}(${code ?? ""})`, {
      hint: "use karate.abort() to end a scenario early, or karate.fail(message) to fail it",
    });
  };
  Object.defineProperty(Deno, "exit", { value: refuse("Deno.exit") });
  Object.defineProperty(globalThis, "close", { value: refuse("close") });
}

function catchStrayErrors(): void {
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    thread.onStrayError(event.reason);
  });
  addEventListener("error", (event) => {
    event.preventDefault();
    thread.onStrayError(event.error ?? event.message);
  });
}

addEventListener("message", (event) => {
  const start = (event as MessageEvent<WorkerStart>).data;
  Object.assign(settings, start.settings);
  Object.assign(limits, start.limits);
  // Libraries read variables as they load, and should see none rather than fail.
  if (start.visibleEnv) process.env = start.visibleEnv;
  adoptSignal(start.signal);
  forbidExit();
  catchStrayErrors();
  thread.id = start.id;
  thread.progress = start.progress;
  thread.sharedCounter = start.sharedCounter;
  thread.host = new HostLink(
    start.wire,
    (method, args) => controls[method] ? controls[method](...args) : callExport(method, args),
  );
  loading = import(start.url).then((module) => void (exports = module));
}, { once: true });
