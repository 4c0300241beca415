// The worker of a mock. It serves one at a time, and may be used again when that has stopped.
import { KarateError } from "../base/errors.ts";
import { register } from "../engine/capability.ts";
import { describeError } from "../engine/failure.ts";
import { logToConsole } from "../engine/log.ts";
import { pack } from "../engine/transfer/pack.ts";
import type { Packed } from "../engine/transfer/packed.ts";
import { forgetUntrusted } from "../engine/untrusted.ts";
import { host } from "../threads/host.ts";
import { thread } from "../threads/thread.ts";
import { mockMembers } from "../mock/mock_scope.ts";
import { MockServer } from "../mock/mock_server.ts";
import type { MockSpec, StartedMock } from "../mock/options.ts";
import { MOCK_SERVICE } from "../mock/workers.ts";
import { startEngine } from "./start_engine.ts";

interface Running {
  id: string;
  server: MockServer;
  owner?: number;
  /** Its scenario has ended, so another mock may take its port. */
  disowned?: boolean;
}

startEngine();
register({ karate: mockMembers });
thread.onStrayError = (error) => logToConsole("warn", `a promise or timer of a mock failed: ${describeError(error)}`);

// The main thread reads this number to tell whose work has a service stuck. Steps must not put their lines in it.
const workingFor = thread.progress;
thread.progress = new Int32Array(1);

let running: Running | undefined;
let starting = false;
/** Set while only one thread knows of this worker. */
let keeper: { threadId: number; instance: string } | undefined;

/** `instance` is given if the worker goes back to the owner's idle ones when the mock has stopped. */
export async function start(spec: MockSpec, instance?: string): Promise<StartedMock> {
  if (starting || (running && !running.disowned)) {
    throw new KarateError(`cannot listen on port ${spec.port}: another mock of this run has it`, {
      hint: "leave the port out to get a free one, or start the mock once with karate.callSingle",
    });
  }
  starting = true;
  try {
    await retire();
    forgetUntrusted();
    workingFor[0] = spec.owner ?? thread.id;
    keeper = instance && spec.owner ? { threadId: spec.owner, instance } : undefined;
    const server = await MockServer.start(spec);
    running = { id: crypto.randomUUID(), server, owner: spec.owner };
    return { id: running.id, port: server.port, url: server.url };
  } catch (error) {
    await host().promise("releasePort", spec.port);
    throw error;
  } finally {
    starting = false;
  }
}

/** Gives nothing if the mock had stopped already. */
export async function stop(id: string, keepRequests: boolean): Promise<{ requests?: Packed } | undefined> {
  if (running?.id !== id) return;
  const { server } = running;
  await retire();
  await host().promise("releasePort", server.port);
  return keepRequests ? { requests: pack(server.journal.entries()) } : {};
}

export function disown(id: string): void {
  if (running?.id !== id) return;
  Object.assign(running, { disowned: true, owner: undefined });
  workingFor[0] = thread.id;
  keeper = undefined;
}

export function requests(id: string): Packed {
  return pack(serverOf(id).journal.entries());
}

export function clearRequests(id: string): void {
  serverOf(id).journal.clear();
}

export function variable(id: string, name: string): Packed {
  return pack(serverOf(id).variable(name));
}

/** A call to this fails when the worker ends, which is how its caller hears of a crash. */
export function never(): Promise<never> {
  return new Promise(() => {});
}

export async function clientGone(threadId: number): Promise<void> {
  if (running?.owner === threadId) await stop(running.id, false);
  if (keeper?.threadId === threadId) host().notify("stopService", MOCK_SERVICE, keeper.instance);
}

export async function shutdown(): Promise<void> {
  const server = running?.server;
  running = undefined;
  await server?.close();
}

async function retire(): Promise<void> {
  const server = running?.server;
  await shutdown();
  await server?.unload();
}

function serverOf(id: string): MockServer {
  if (running?.id !== id) throw new KarateError("the mock has been stopped");
  return running.server;
}
