const GRACE_MS = 2000;

/** Waits for users' code without a limit, until a signal stops the run. All waits then end within one grace period. */
export class Patience {
  readonly #signal?: AbortSignal;
  readonly #waiting = new Set<(value: undefined) => void>();
  #timer?: ReturnType<typeof setTimeout>;
  #exhausted = false;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
    if (signal?.aborted) this.#startGrace();
    else signal?.addEventListener("abort", this.#startGrace);
  }

  /** Gives `undefined` if it gave up. */
  waitFor<T>(work: Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      work.then(resolve, reject).finally(() => this.#waiting.delete(resolve));
      if (this.#exhausted) resolve(undefined);
      else this.#waiting.add(resolve);
    });
  }

  close(): void {
    this.#signal?.removeEventListener("abort", this.#startGrace);
    // Even this would load the timers, which a plain run does without.
    if (this.#timer) clearTimeout(this.#timer);
  }

  readonly #startGrace = () => {
    this.#timer = setTimeout(() => {
      this.#exhausted = true;
      for (const giveUp of this.#waiting) giveUp(undefined);
    }, GRACE_MS);
  };
}
