import { Link, newSignal } from "./link.ts";

export const CATCH_UP_METHOD = "$catchUp";
const MOST_UNREAD = 500;

/**
 * A worker's link to the main thread. A script that logs in a loop could outrun that thread for ever, and keep it from
 * its time-outs and signals, so now and then the worker waits for it to catch up.
 */
export class HostLink extends Link {
  #sent = 0;

  override notify(method: string, args: unknown[], transfer?: Transferable[]): void {
    super.notify(method, args, transfer);
    if (++this.#sent % MOST_UNREAD !== 0) return;
    const caughtUp = newSignal();
    super.notify(CATCH_UP_METHOD, [caughtUp]);
    Atomics.wait(caughtUp, 0, 0);
  }
}

/** On the main thread. It answers from a timer, so that other timers get their turn too. */
export function catchUp(caughtUp: Int32Array): void {
  setTimeout(() => {
    Atomics.store(caughtUp, 0, 1);
    Atomics.notify(caughtUp, 0);
  });
}
