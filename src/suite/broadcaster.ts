import { messageOf } from "../base/errors.ts";
import type { Reporter, ReportEvent, RunEvent } from "../engine/events.ts";
import { type Listener, tellListeners } from "../engine/listener.ts";
import type { Redactor } from "../report/redact.ts";
import { Patience } from "./patience.ts";

/** Sends a run's events to its reporter and to users' listeners, and collects the faults that belong to no scenario. */
export class Broadcaster {
  readonly errors: string[] = [];
  /** Every wait for a listener goes through this, so that a stuck one cannot keep a run from stopping. */
  readonly patience: Patience;
  readonly #redact: Redactor;
  #reporter?: Reporter;
  #listeners: Listener[] = [];

  constructor(redact: Redactor, signal?: AbortSignal) {
    this.#redact = redact;
    this.patience = new Patience(signal);
  }

  /** Until then it only collects faults. */
  open(reporter: Reporter, listeners: Listener[]): void {
    this.#reporter = reporter;
    this.#listeners = listeners;
  }

  /** Whatever workers still say as they are stopped goes unheard. */
  close(): void {
    this.#reporter = undefined;
    this.#listeners = [];
    this.patience.close();
  }

  /** Gives false if a listener wants what is entered to be skipped. */
  emit(event: ReportEvent): boolean | Promise<boolean> {
    this.report(event);
    return this.#listeners.length === 0 || this.tell(event);
  }

  report(event: ReportEvent): void {
    try {
      this.#reporter?.(event);
    } catch (error) {
      this.fault(`cannot write the reports: ${messageOf(error)}`);
    }
  }

  async tell(event: RunEvent): Promise<boolean> {
    try {
      return await this.patience.waitFor(tellListeners(this.#listeners, this.#redact(event))) ?? true;
    } catch (error) {
      this.fault(`a listener failed on ${event.type}: ${messageOf(error)}`);
      return true;
    }
  }

  fault(message: string): void {
    if (!this.errors.includes(message)) this.errors.push(message);
  }
}
