import { messageOf } from "../base/errors.ts";
import type { Reporter, ReportEvent, RunEvent } from "../engine/events.ts";
import { type Listener, tellListeners } from "../engine/listener.ts";

/** Sends a run's events to its reporter and to users' listeners, and collects the faults that belong to no scenario. */
export class Broadcaster {
  readonly errors: string[] = [];
  readonly #reporter: Reporter;
  readonly #listeners: Listener[];
  readonly #redact: <T>(data: T) => T;

  constructor(reporter: Reporter, listeners: Listener[], redact: <T>(data: T) => T) {
    this.#reporter = reporter;
    this.#listeners = listeners;
    this.#redact = redact;
  }

  /** Gives false if a listener wants what is entered to be skipped. */
  emit(event: ReportEvent): boolean | Promise<boolean> {
    this.report(event);
    return this.#listeners.length === 0 || this.tell(event);
  }

  report(event: ReportEvent): void {
    try {
      this.#reporter(event);
    } catch (error) {
      this.fault(`cannot write the reports: ${messageOf(error)}`);
    }
  }

  async tell(event: RunEvent): Promise<boolean> {
    try {
      return await tellListeners(this.#listeners, this.#redact(event));
    } catch (error) {
      this.fault(`a listener failed on ${event.type}: ${messageOf(error)}`);
      return true;
    }
  }

  fault(message: string): void {
    if (!this.errors.includes(message)) this.errors.push(message);
  }
}
