import { messageOf } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";

/** A message, or a note about the connection that must be read in order with the messages. */
export type Entry = { message: unknown } | { note: unknown };

/** Why no more will arrive. */
export interface Ending {
  /** Reads well after "but". */
  text: string;
  /** Whether messages may have been lost, so that finding none proves nothing. */
  failed?: boolean;
  hint?: string;
}

export interface Batch {
  entries: Entry[];
  /** Present when these entries are the last. */
  ending?: Ending;
}

const LEAST_BACKLOG = 256 * 1024 * 1024;
/** Roughly what an entry costs apart from its content, so that a flood of empty messages is bounded too. */
const ENTRY_BYTES = 200;

/** What a connection has received and no step has asked for yet. */
export class Inbox {
  ending?: Ending;
  /** Called when the inbox takes no more, for the connection to stop reading. */
  onOverflow = () => {};
  #queue: { entry: Entry; size: number }[] = [];
  /** Where the queue starts. Shifting a long array would copy it each time. */
  #head = 0;
  #bytes = 0;
  readonly #waiters = new Set<() => void>();

  add(message: unknown, size: number): void {
    if (this.ending?.failed) return;
    if (size > limits.responseSize) return this.overflow(`a message of ${size} bytes`);
    if (this.#bytes + size > Math.max(limits.responseSize, LEAST_BACKLOG)) return this.overflow("what is unread");
    this.#push({ message }, size + ENTRY_BYTES);
  }

  note(note: unknown): void {
    this.#push({ note }, 0);
  }

  /** Takes a note out of the queue. Gives whether it was still there. */
  withdraw(note: unknown): boolean {
    const at = this.#queue.findLastIndex(({ entry }) => "note" in entry && entry.note === note);
    if (at >= this.#head) this.#queue.splice(at, 1);
    return at >= this.#head;
  }

  overflow(what: string): void {
    this.fail(limitExceeded("responseSize", what));
    this.onOverflow();
  }

  fail(error: unknown): void {
    this.end({ text: messageOf(error), failed: true, hint: (error as { hint?: string }).hint });
  }

  /** The first ending stands: a failure is followed by a close that says less. */
  end(ending: Ending): void {
    this.ending ??= ending;
    this.wake();
  }

  /** More may arrive after all, unless something has been lost. */
  reopen(): void {
    if (!this.ending?.failed) this.ending = undefined;
  }

  /** Takes up to `most` messages. It stops after a note, which the reader may fail on. */
  take(most: number): Batch {
    const entries: Entry[] = [];
    while (this.#head < this.#queue.length && entries.length < most) {
      const { entry, size } = this.#queue[this.#head++];
      this.#bytes -= size;
      entries.push(entry);
      if ("note" in entry) break;
    }
    if (this.#head * 2 >= this.#queue.length) [this.#queue, this.#head] = [this.#queue.slice(this.#head), 0];
    return { entries, ending: this.#queue.length === 0 ? this.ending : undefined };
  }

  takeNotes(): Entry[] {
    const notes = this.#queue.slice(this.#head).map(({ entry }) => entry).filter((entry) => "note" in entry);
    [this.#queue, this.#head, this.#bytes] = [[], 0, 0];
    return notes;
  }

  get hasMessages(): boolean {
    return this.#queue.slice(this.#head).some(({ entry }) => "message" in entry);
  }

  /** Whether `take` has something to say. */
  get isReady(): boolean {
    return this.#head < this.#queue.length || this.ending !== undefined;
  }

  /** Waits until `done()`, which is asked again after each change. Gives whether it came true in time. */
  async until(done: () => boolean, millis: number): Promise<boolean> {
    if (done()) return true;
    const { promise, resolve } = Promise.withResolvers<void>();
    const check = () => void (done() && resolve());
    const timer = setTimeout(resolve, millis);
    this.#waiters.add(check);
    await promise;
    clearTimeout(timer);
    this.#waiters.delete(check);
    return done();
  }

  wake(): void {
    for (const check of this.#waiters) check();
  }

  #push(entry: Entry, size: number): void {
    this.#queue.push({ entry, size });
    this.#bytes += size;
    this.wake();
  }
}
