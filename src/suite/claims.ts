interface Claim {
  owner: number;
  waiting: { thread: number; wake(granted: boolean): void }[];
}

/** Named locks that threads hold, first come first served. A thread that ends loses its own. */
export class Claims {
  readonly #claims = new Map<string, Claim>();

  /** Resolves when the thread holds the claim, or with false if it ended while it waited. */
  take(key: string, thread: number): Promise<boolean> {
    return new Promise((wake) => {
      const claim = this.#claims.get(key);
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
}
