import { host } from "../threads/host.ts";
import type { DetailEvent } from "./events.ts";
import type { LogEntry } from "./results.ts";
import type { Packed } from "./transfer/packed.ts";

/** What the main thread does for the engine. */
export interface RunHostMethods {
  log(entry: LogEntry): void;
  /** Gives false when a listener wants what is entered to be skipped. */
  detailEvent(event: DetailEvent): boolean;
  /**
   * Gives what was stored under the key, waiting if another thread is working on it. `undefined` makes the caller
   * that thread: it must then call `settleOnce`. A `group` is dropped when its feature ends.
   */
  claimOnce(group: string, key: string): unknown;
  /** `undefined` stores nothing, and passes the claim to the next thread. */
  settleOnce(group: string, key: string, outcome: unknown): void;
  /** Takes the lock on a closure's variables; gives their values if another thread has changed them. */
  lockClosure(id: string): Packed | undefined;
  unlockClosure(id: string, values: Packed | undefined): void;
  /** The properties that scripts have set or cleared. `thread.sharedCounter` rises with each change. */
  systemProperties(): Record<string, string | undefined>;
  setSystemProperty(name: string, value: string | undefined): void;
}

export const runHost = host<RunHostMethods>();
