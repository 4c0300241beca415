import { KarateError } from "../base/errors.ts";
import type { Task } from "../threads/task.ts";
import type { Scenario } from "./scenario.ts";

/** The scenario whose code is running on this thread. There is one `karate` object, and it acts on this scenario. */
export let active: Scenario | undefined;

export function currentScenario(): Scenario {
  if (!active) throw new KarateError("a script used `karate` after its scenario had ended");
  return active;
}

/** Runs a task with `scenario` as the current one. */
export function* asCurrent<T>(scenario: Scenario, task: Task<T>): Task<T> {
  const previous = active;
  active = scenario;
  try {
    return yield* task;
  } finally {
    active = previous;
  }
}

export function withCurrent<T>(scenario: Scenario, action: () => T): T {
  const previous = active;
  active = scenario;
  try {
    return action();
  } finally {
    active = previous;
  }
}

/**
 * Runs a task, awaiting what it yields, so that many can share a thread. A task that yields nothing is done before
 * this returns, and gives its value rather than a promise.
 */
export function runAwaited<T>(task: Task<T>): T | Promise<T> {
  const interrupted = active;
  active = undefined;
  let first;
  try {
    first = task.next();
  } catch (error) {
    active = interrupted;
    throw error;
  }
  if (!first.done) return resume(task, first);
  active = interrupted;
  return first.value;
}

async function resume<T>(task: Task<T>, next: ReturnType<Task<T>["next"]>): Promise<T> {
  while (!next.done) {
    const waiting = active;
    let value;
    try {
      value = await next.value.awaited();
    } catch (error) {
      active = waiting;
      next = task.throw(error);
      continue;
    }
    active = waiting;
    next = task.next(value);
  }
  return next.value;
}
