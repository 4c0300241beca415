/** A job with this lock runs alone. */
export const EXCLUSIVE = "*";

/** How far ahead of the blocked jobs to look for one that can run. */
const LOOKAHEAD = 1000;

/** Hands out jobs in order, holding back those whose locks are taken. It draws from its source only when it must. */
export class Scheduler<Job extends { locks: string[] }> {
  readonly #source: AsyncIterator<Job>;
  readonly #waiting: Job[] = [];
  readonly #running = new Set<Job>();
  #change = Promise.withResolvers<void>();
  #drawing = false;
  #exhausted = false;
  #stopped = false;

  constructor(source: AsyncIterator<Job>) {
    this.#source = source;
  }

  /** The next job that may run, or `undefined` when there are no more. Call `finish` for each. */
  async take(): Promise<Job | undefined> {
    while (!this.#stopped) {
      const at = this.#firstRunnable();
      if (at >= 0) {
        const [job] = this.#waiting.splice(at, 1);
        this.#running.add(job);
        return job;
      }
      if (this.#exhausted && this.#waiting.length === 0) break;
      const mayDraw = !this.#exhausted && !this.#drawing && this.#waiting.length < LOOKAHEAD &&
        ![this.#waiting.at(-1), ...this.#running].some((job) => job?.locks.includes(EXCLUSIVE));
      await (mayDraw ? this.#draw() : this.#change.promise);
    }
  }

  finish(job: Job): void {
    this.#running.delete(job);
    this.#announceChange();
  }

  stop(): void {
    this.#stopped = true;
    this.#announceChange();
  }

  async #draw(): Promise<void> {
    this.#drawing = true;
    const { done, value } = await this.#source.next();
    if (done) this.#exhausted = true;
    else this.#waiting.push(value);
    this.#drawing = false;
    this.#announceChange();
  }

  #firstRunnable(): number {
    if (this.#waiting.length === 0) return -1;
    const taken = new Set([...this.#running].flatMap(({ locks }) => locks));
    if (taken.has(EXCLUSIVE)) return -1;
    return this.#waiting.findIndex(({ locks }, at) => {
      if (locks.includes(EXCLUSIVE)) return at === 0 && this.#running.size === 0;
      const free = !locks.some((lock) => taken.has(lock));
      // A job that waits keeps its place in the queue of each of its locks.
      for (const lock of locks) taken.add(lock);
      return free;
    });
  }

  #announceChange(): void {
    this.#change.resolve();
    this.#change = Promise.withResolvers();
  }
}
