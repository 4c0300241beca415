import { KarateError } from "../base/errors.ts";
import { unwatch, watch, type Watched } from "./watchdog.ts";

/** A response earns one more millisecond for this many bytes, so a large download is not taken for a drip. */
const bytesPerMillisecond = 64;

/**
 * Ends a wait for a server that is silent for `readTimeout`, or that drips: once a response starts, it has
 * `readTimeout` to finish, and a second more for each 64 kB.
 */
export class ReadTimer implements Watched {
  /** Bytes of the response so far. */
  received = 0;
  #timeout = 0;
  #lastActivity = 0;
  #firstByte = 0;
  readonly #fail: (error: KarateError) => void;

  constructor(fail: (error: KarateError) => void) {
    this.#fail = fail;
  }

  start(timeout: number): void {
    this.#timeout = timeout;
    this.received = 0;
    this.noteSent();
    if (timeout > 0) watch(this);
  }

  stop(): void {
    unwatch(this);
  }

  noteSent(): void {
    this.#lastActivity = performance.now();
  }

  noteReceived(count: number): void {
    this.#lastActivity = performance.now();
    if (this.received === 0) this.#firstByte = this.#lastActivity;
    this.received += count;
  }

  deadline(): number {
    const earned = this.received === 0 ? Infinity : this.#firstByte + this.received / bytesPerMillisecond;
    return Math.min(this.#lastActivity, earned) + this.#timeout;
  }

  expire(): void {
    const now = performance.now();
    const reason = this.received === 0
      ? `no response came within ${this.#timeout} ms`
      : now - this.#lastActivity >= this.#timeout
      ? `the response stalled for ${this.#timeout} ms after ${this.received} bytes`
      : `the response is too slow: ${this.received} bytes in ${Math.round(now - this.#firstByte)} ms`;
    this.#fail(new KarateError(`read timed out: ${reason}`, { hint: "to wait longer, configure readTimeout" }));
  }
}
