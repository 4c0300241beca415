// `karate.db` as helper modules see it. All helpers share one thread, so its methods give promises rather than block:
// a statement that waits for a lock must not keep the lock's holder from going on.
import { AsyncLocalStorage } from "node:async_hooks";
import { KarateError } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import { locate } from "../engine/files.ts";
import { pack } from "../engine/transfer/pack.ts";
import type { Packed } from "../engine/transfer/packed.ts";
import { unpack } from "../engine/transfer/unpack.ts";
import { currentCall } from "../modules/current_call.ts";
import { type CallbackRef, invokeCallback } from "../threads/callback.ts";
import { type JsonObject, typeOf } from "../values/kinds.ts";
import { type ClientState, newState } from "./client.ts";
import type { GatewayRequest } from "./helper_gateway.ts";
import { readTarget } from "./target.ts";

/** By the id of a scenarios' thread. */
const gateways = new Map<number, CallbackRef>();
/** The statements that the running transaction's function has started, and that have not ended. */
const unfinished = new AsyncLocalStorage<Set<Promise<unknown>>>();

export default function openForHelper(options: unknown): HelperDatabase {
  const files = { folder: settings.workingDir, rootFolder: settings.workingDir };
  const { target, timeoutMs } = readTarget(options, (path) => locate(path, files));
  // A module's variables last for the run, whichever scenario happened to set them.
  return new HelperDatabase(newState(target, timeoutMs, true));
}

class HelperDatabase {
  readonly #state: ClientState;
  #connected = false;

  constructor(state: ClientState) {
    this.#state = state;
  }

  get dialect(): string {
    return this.#state.target.dialect;
  }

  query(...args: unknown[]): Promise<JsonObject[]> {
    return this.#send("query", args);
  }

  row(...args: unknown[]): Promise<JsonObject | null> {
    return this.#send("row", args);
  }

  value(...args: unknown[]): Promise<unknown> {
    return this.#send("value", args);
  }

  execute(...args: unknown[]): Promise<number> {
    return this.#send("execute", args);
  }

  call(...args: unknown[]): Promise<JsonObject[]> {
    return this.#send("call", args);
  }

  async transaction(work: unknown): Promise<unknown> {
    if (typeof work !== "function") throw new KarateError(`transaction takes a function, but got ${typeOf(work)}`);
    const statements = new Set<Promise<unknown>>();
    await this.#send("begin");
    let result;
    try {
      result = await unfinished.run(statements, () => work(this));
      // A forgotten `await` must not commit work that goes on to fail.
      await Promise.all(statements);
    } catch (error) {
      await Promise.allSettled(statements);
      await this.#send("rollBack");
      throw error;
    }
    await this.#send("commit");
    return result;
  }

  close(): Promise<void> {
    return this.#send("close");
  }

  toString(): string {
    return this.#state.target.label;
  }

  #send<T>(method: GatewayRequest["method"], args: unknown[] = []): Promise<T> {
    const statements = unfinished.getStore();
    const answer = this.#ask(method, pack(args)).finally(() => statements?.delete(answer)) as Promise<T>;
    statements?.add(answer);
    return answer;
  }

  async #ask(method: GatewayRequest["method"], args: Packed): Promise<unknown> {
    const call = currentCall();
    if (!call) throw new KarateError("a helper used a database outside any call from a scenario");
    const { client: { callbackThread }, scenario } = call;
    if (!gateways.has(callbackThread)) gateways.set(callbackThread, Reflect.get(globalThis, "karate")._dbGateway());
    const ask = (method: GatewayRequest["method"]) =>
      invokeCallback(gateways.get(callbackThread)!, { scenario, state: this.#state, method, args });
    if (!this.#connected) await ask("connect");
    this.#connected = true;
    return unpack(await ask(method) as Packed);
  }
}
