import { AsyncLocalStorage } from "node:async_hooks";
import type { CallbackRef } from "../threads/callback.ts";
import { thread } from "../threads/thread.ts";

/** A scenario's call to a helper. Timers and promises that it starts still belong to it when it is over. */
export interface Call {
  client: CallbackRef;
  scenario: number;
  pending: boolean;
  lateAnswers: { requireUsed(): Promise<void> }[];
  /** Fails the call, if it is waiting for a promise. */
  fail?: (error: unknown) => void;
}

const calls = new AsyncLocalStorage<Call>();

/** What `thread.progress` holds between calls. The main thread reads it to tell whether a stuck thread may be ended. */
const NOBODY = -1;
thread.progress[0] = NOBODY;

export function currentCall(): Call | undefined {
  return calls.getStore();
}

export function asCall<T>(call: Call, work: () => T): T {
  return calls.run(call, () => workingFor(call.client.callbackThread, work));
}

export function workingFor<T>(client: number, work: () => T): T {
  const outer = Atomics.exchange(thread.progress, 0, client);
  try {
    return work();
  } finally {
    Atomics.store(thread.progress, 0, outer);
  }
}
