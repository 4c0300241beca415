import { KarateError } from "../base/errors.ts";
import { active } from "../engine/current.ts";
import { PACK_HANDLE, type Packed, type PackedHandle } from "../engine/transfer/packed.ts";
import { unpack } from "../engine/transfer/unpack.ts";
import { runBlocking, type Task } from "../threads/task.ts";
import type { StartedMock } from "./mock_service.ts";
import { mockWorker, returnWorker } from "./workers.ts";

interface HandleState extends StartedMock {
  instance: string;
}

/** What `karate.start` gives. The methods named `get…` and `stop…` are those of JVM Karate's `MockServer`. */
export class MockHandle {
  readonly port: number;
  readonly url: string;
  readonly #state: HandleState;
  #stopped = false;
  #lastRequests?: Packed;

  constructor(state: HandleState) {
    this.port = state.port;
    this.url = state.url;
    this.#state = state;
  }

  /** The latest requests, oldest first. */
  get requests(): unknown {
    return unpack(this.#lastRequests ?? this.#worker().call("requests", this.#state.id));
  }

  clearRequests(): void {
    this.#worker().call("clearRequests", this.#state.id);
  }

  /** A copy of one of the mock's variables. */
  getVariable(name: string): unknown {
    return unpack(this.#worker().call("variable", this.#state.id, String(name)));
  }

  getPort(): number {
    return this.port;
  }

  getUrl(): string {
    return this.url;
  }

  stop(): void {
    runBlocking(this.stopping(true));
    // The thread must see its kept-alive connections close before a new mock takes the port.
    if (active) active.pendingPause ||= 1;
  }

  stopAsync(): void {
    this.stop();
  }

  stopAndWait(): void {
    this.stop();
  }

  *stopping(keepRequests: boolean): Task {
    if (this.#stopped) return;
    const stopped = yield* this.#worker().task("stop", this.#state.id, keepRequests);
    this.#stopped = true;
    this.#lastRequests = stopped?.requests;
    if (stopped) returnWorker(this.#state.instance);
  }

  [PACK_HANDLE](): PackedHandle {
    return { url: import.meta.resolve("./mock_handle.ts"), state: this.#state };
  }

  #worker() {
    if (this.#stopped) throw new KarateError(`the mock at ${this.url} has been stopped`);
    return mockWorker(this.#state.instance);
  }
}

export function unpackHandle(state: HandleState): MockHandle {
  return new MockHandle(state);
}
