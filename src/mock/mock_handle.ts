import { KarateError } from "../base/errors.ts";
import { active } from "../engine/current.ts";
import { PACK_HANDLE, type Packed, type PackedHandle } from "../engine/transfer/packed.ts";
import { unpack } from "../engine/transfer/unpack.ts";
import { host } from "../threads/host.ts";
import type { StartedMock } from "./options.ts";
import { MOCK_SERVICE, mockWorker, returnWorker } from "./workers.ts";

const STOP_DEADLINE_MS = 1500;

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
    this.release(true);
    // The thread must see its kept-alive connections close before a new mock takes the port.
    if (active) active.pendingPause ||= 1;
  }

  stopAsync(): void {
    this.stop();
  }

  stopAndWait(): void {
    this.stop();
  }

  /** Stops the mock, and frees its worker and its port. */
  release(keepRequests: boolean): void {
    if (this.#stopped) return;
    const { id, instance, port } = this.#state;
    try {
      const stopped = this.#worker().within(STOP_DEADLINE_MS).call("stop", id, keepRequests);
      this.#lastRequests = stopped?.requests;
      if (stopped) returnWorker(instance);
    } catch {
      // A script of the mock is asleep or in an endless loop.
      host().call("stopService", MOCK_SERVICE, instance);
      host().call("releasePort", port);
    }
    this.#stopped = true;
  }

  /** Leaves the mock running, but lets a later one take its port. */
  disown(): void {
    try {
      this.#worker().within(STOP_DEADLINE_MS).call("disown", this.#state.id);
    } catch {
      // It has stopped, or it is busy and will hear of this when it is done.
    }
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
