import { KarateError } from "../base/errors.ts";
import type { Scenario } from "../engine/scenario.ts";
import { waitUntil } from "../threads/link.ts";
import { perform, type Task } from "../threads/task.ts";
import { toText } from "../values/text.ts";

interface Mailbox {
  values: unknown[];
  wake?: () => void;
}

const mailboxes = new WeakMap<Scenario, Mailbox>();

/** A scenario and the features that it calls share one. */
function mailboxOf({ root }: Scenario): Mailbox {
  if (!mailboxes.has(root)) mailboxes.set(root, { values: [] });
  return mailboxes.get(root)!;
}

/** Hands a value to the scenario's next `listen`. Values wait in the order they came. */
export function signal(scenario: Scenario, value: unknown): void {
  const mailbox = mailboxOf(scenario);
  mailbox.values.push(value ?? null);
  mailbox.wake?.();
}

/** Waits for a signal, and stores its value in `listenResult`. That is null if none came in time. */
export function* listen(scenario: Scenario, timeout: unknown): Task<unknown> {
  const ms = millisecondsOf(timeout, "listen");
  const mailbox = mailboxOf(scenario);
  const signalled = () => mailbox.values.length > 0;
  if (!signalled()) yield* perform({ awaited: () => woken(mailbox, ms), blocking: () => waitUntil(signalled, ms) });
  if (!signalled()) scenario.log("warn", `listen got no signal within ${ms} ms`);
  const value = mailbox.values.shift() ?? null;
  scenario.set("listenResult", value);
  return value;
}

function woken(mailbox: Mailbox, ms: number): Promise<unknown> {
  const { promise, resolve } = Promise.withResolvers<void>();
  const timer = setTimeout(mailbox.wake = resolve, ms);
  return promise.finally(() => clearTimeout(timer));
}

/** Timers take a longer time for none at all. */
const LONGEST_WAIT = 2 ** 31 - 1;

export function millisecondsOf(value: unknown, user: string): number {
  const ms = value === null || value === "" || typeof value === "boolean" ? NaN : Number(value);
  if (!(ms >= 0)) throw new KarateError(`${user} needs a time in milliseconds, but got ${toText(value) ?? null}`);
  return Math.min(ms, LONGEST_WAIT);
}
