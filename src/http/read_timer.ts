import { KarateError } from "../base/errors.ts";

/** A response earns one more millisecond for this many bytes, so a large download is not taken for a drip. */
const bytesPerMillisecond = 64;
const longestTimer = 2 ** 31 - 1;

/**
 * Ends a wait for a server that is silent for `readTimeout`, or that drips: once a response starts, it has
 * `readTimeout` to finish, and a second more for each 64 kB. One timer outlives many requests, as setting one for each
 * would cost more than the request.
 */
export class ReadTimer {
  /** Bytes of the response so far. */
  received = 0;
  #timeout = 0;
  #lastActivity = 0;
  #firstByte = 0;
  #timer?: ReturnType<typeof setTimeout>;
  #firesAt = Infinity;
  readonly #expire: (error: KarateError) => void;

  constructor(expire: (error: KarateError) => void) {
    this.#expire = expire;
  }

  start(timeout: number): void {
    this.#timeout = timeout;
    this.received = 0;
    this.noteSent();
    if (timeout > 0 && this.#deadline() < this.#firesAt) this.#arm(this.#deadline(), false);
  }

  noteSent(): void {
    this.#lastActivity = performance.now();
  }

  noteReceived(count: number): void {
    this.#lastActivity = performance.now();
    if (this.received === 0) this.#firstByte = this.#lastActivity;
    this.received += count;
  }

  /** Until the next `start`. */
  pause(): void {
    this.#timeout = 0;
  }

  dispose(): void {
    clearTimeout(this.#timer);
  }

  #deadline(): number {
    const paid = this.received === 0 ? Infinity : this.#firstByte + this.received / bytesPerMillisecond;
    return Math.min(this.#lastActivity, paid) + this.#timeout;
  }

  #arm(time: number, final: boolean): void {
    clearTimeout(this.#timer);
    this.#firesAt = time;
    this.#timer = setTimeout(() => this.#check(final), Math.min(time - performance.now(), longestTimer));
    Deno.unrefTimer(this.#timer);
  }

  #check(final: boolean): void {
    this.#firesAt = Infinity;
    if (this.#timeout === 0) return;
    const now = performance.now();
    if (now < this.#deadline()) return this.#arm(this.#deadline(), false);
    // If a script kept this thread busy, the answer may be waiting unread.
    if (!final) return this.#arm(now + 5, true);
    const reason = this.received === 0
      ? `no response came within ${this.#timeout} ms`
      : now - this.#lastActivity >= this.#timeout
      ? `the response stalled for ${this.#timeout} ms after ${this.received} bytes`
      : `the response is too slow: ${this.received} bytes in ${Math.round(now - this.#firstByte)} ms`;
    this.#expire(new KarateError(`read timed out: ${reason}`, { hint: "to wait longer, configure readTimeout" }));
  }
}
