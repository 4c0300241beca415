import { KarateError } from "../base/errors.ts";

interface Claim {
  owner: number;
  waiting: { thread: number; wake(granted: boolean): void }[];
}

/** Named locks that threads hold, first come first served. A thread that ends loses its own. */
export class Claims {
  readonly #claims = new Map<string, Claim>();

  /**
   * Resolves when the thread holds the claim, or with false if it ended while it waited. Rejects with the message
   * `ifDeadlocked` if the holder is waiting for this thread.
   */
  take(key: string, thread: number, ifDeadlocked: string): Promise<boolean> {
    return new Promise((wake, reject) => {
      const claim = this.#claims.get(key);
      if (claim && this.#waitsFor(claim.owner, thread)) return reject(new KarateError(ifDeadlocked));
      if (claim) return void claim.waiting.push({ thread, wake });
      this.#claims.set(key, { owner: thread, waiting: [] });
      wake(true);
    });
  }

  release(key: string): void {
    const claim = this.#claims.get(key);
    const next = claim?.waiting.shift();
    if (!next) return void this.#claims.delete(key);
    claim!.owner = next.thread;
    next.wake(true);
  }

  threadEnded(thread: number): void {
    for (const [key, claim] of this.#claims) {
      for (const waiter of claim.waiting.filter((each) => each.thread === thread)) waiter.wake(false);
      claim.waiting = claim.waiting.filter((each) => each.thread !== thread);
      if (claim.owner === thread) this.release(key);
    }
  }

  #waitsFor(waiter: number, holder: number): boolean {
    // A set visits what is added to it on the way.
    const awaited = new Set([waiter]);
    for (const thread of awaited) {
      for (const { owner, waiting } of this.#claims.values()) {
        if (!waiting.some((each) => each.thread === thread)) continue;
        if (owner === holder && owner !== waiter) return true;
        awaited.add(owner);
      }
    }
    return false;
  }
}
