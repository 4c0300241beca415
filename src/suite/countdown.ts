/** Runs an action when the last of some work is done. It starts held by its maker, who may still add to it. */
export class Countdown {
  readonly #onZero: () => void | Promise<void>;
  #count = 1;

  constructor(onZero: () => void | Promise<void>) {
    this.#onZero = onZero;
  }

  hold(): this {
    this.#count++;
    return this;
  }

  release(): void | Promise<void> {
    if (--this.#count === 0) return this.#onZero();
  }
}
