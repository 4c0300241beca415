import { currentScenario } from "../engine/current.ts";
import { noteUntrusted } from "../engine/untrusted.ts";
import { thread } from "../threads/thread.ts";
import type { Ending, Entry } from "./inbox.ts";
import { preview } from "./log_traffic.ts";
import { callable, milliseconds, needs, positiveMilliseconds, type Rules, wholeNumber } from "./rules.ts";
import { type CommonSettings, connections, Session } from "./session.ts";

export interface ReceivingSettings extends CommonSettings {
  count?: number;
  filter?: (message: unknown) => unknown;
}

export const receivingRules: Rules<ReceivingSettings> = {
  count: wholeNumber(1),
  filter: callable,
  timeout: positiveMilliseconds,
};

export const receivingMembers = ["config", "start", "stop", "close", "pop", "collect", "drain"];

const MESSAGES_SHOWN = 5;

/** How a wait went, for the message of one that fails. */
interface Wait {
  refusedCount: number;
  lastRefused: unknown[];
  ending?: Ending;
}

/** A session that messages arrive on. They wait in the service until a step asks, and are filtered then. */
export abstract class ReceivingSession<Settings extends ReceivingSettings, Connection>
  extends Session<Settings, Connection> {
  /** Turns what the connection put in the inbox into what scripts see. */
  protected abstract decode(message: unknown): unknown;

  /** Hears of an entry that is not a message. It may throw to end the wait. */
  protected noted(_note: unknown): void {}

  /** A new filter also applies to the messages that an earlier wait left. */
  override set(name: string, value: unknown): void {
    super.set(name, value);
    if (name === "filter") this.state.accepted = this.state.accepted.filter((message) => this.accepts(message));
  }

  /** Waits for `count` messages, and gives them. */
  collect(...none: unknown[]): unknown[] {
    this.#refuseArguments("collect", none);
    return this.#awaitCount().splice(0, this.settings.count ?? 1);
  }

  /** Waits for `count` messages, and gives the first. The others stay for the next calls. */
  pop(...none: unknown[]): unknown {
    this.#refuseArguments("pop", none);
    const { accepted } = this.state;
    return (accepted.length > 0 ? accepted : this.#awaitCount()).shift();
  }

  /** Gives all that arrives until the other side has finished or the time is up, which may be nothing. */
  drain(time: unknown): unknown[] {
    if (time === undefined) throw needs("drain", "a time in milliseconds", null);
    const wait = this.#receive(Infinity, milliseconds(time, "drain"));
    if (wait.ending?.failed) this.fail(`${this.source}: ${wait.ending.text}${this.#arrivals(wait)}`, wait.ending.hint);
    return this.state.accepted.splice(0);
  }

  /** What messages come from, in a sentence. */
  protected get source(): string {
    return this.address;
  }

  protected received(raw: unknown): unknown {
    const message = this.decode(raw);
    noteUntrusted(message);
    this.log("received", message);
    return message;
  }

  protected accepts(message: unknown): boolean {
    const { filter } = this.settings;
    const verdict = filter ? filter(message) : true;
    // A promise is truthy, and would let everything through.
    if (verdict instanceof Promise) this.fail("a filter or a handler cannot be async");
    return Boolean(verdict);
  }

  /** `collect(3)` would give one message, and seem to have waited for three. */
  #refuseArguments(method: string, given: unknown[]): void {
    if (given.length > 0) this.fail(`${method}() takes no argument`, "set the session's count, filter or timeout");
  }

  #awaitCount(): unknown[] {
    const { count = 1 } = this.settings;
    const wait = this.#receive(count, this.timeout);
    if (this.state.accepted.length >= count) return this.state.accepted;
    const wanted = `${count === 1 ? "a message" : `${count} messages`} from ${this.source}`;
    if (wait.ending) this.fail(`expected ${wanted}, but ${wait.ending.text}${this.#arrivals(wait)}`, wait.ending.hint);
    this.fail(
      `timed out after ${this.timeout} ms waiting for ${wanted}${this.#arrivals(wait)}`,
      "to wait longer, set the session's timeout",
    );
  }

  #receive(count: number, millis: number): Wait {
    const id = this.connectionId();
    const { accepted } = this.state;
    const wait: Wait = { refusedCount: 0, lastRefused: [] };
    const deadline = performance.now() + millis;
    while (accepted.length < count) {
      const left = deadline - performance.now();
      const { entries, ending } = connections.call("take", id, count - accepted.length, Math.max(0, left), thread.id);
      for (const entry of entries) this.#sort(entry, wait);
      wait.ending = ending;
      if (ending || left <= 0) break;
    }
    return wait;
  }

  #sort(entry: Entry, wait: Wait): void {
    if ("note" in entry) return this.noted(entry.note);
    const message = this.received(entry.message);
    if (this.accepts(message)) return void this.state.accepted.push(message);
    wait.refusedCount++;
    wait.lastRefused = [...wait.lastRefused, message].slice(-MESSAGES_SHOWN);
  }

  #arrivals({ refusedCount, lastRefused }: Wait): string {
    const { accepted } = this.state;
    if (accepted.length + refusedCount === 0) return "\nnothing arrived";
    const list = (count: number, what: string, messages: unknown[]) => {
      const lines = messages.map((message) => `\n  ${preview(currentScenario(), message, 200)}`).join("");
      return count === 0 ? "" : `\n${count} ${what}${count > messages.length ? ", ending with" : ""}:${lines}`;
    };
    return list(accepted.length, "arrived", accepted.slice(-MESSAGES_SHOWN)) +
      list(refusedCount, "did not pass the filter", lastRefused);
  }
}
