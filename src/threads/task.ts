import { delay } from "../base/delay.ts";
import { waitUntil } from "./link.ts";

/** Something to wait for, with one way to wait for a step and another for synchronous JavaScript. */
export interface Effect<T = unknown> {
  awaited(): Promise<T>;
  blocking(): T;
}

/** Work that yields each thing it waits for, so that the same code can be awaited or run blocking. */
export type Task<T = void> = Generator<Effect, T, unknown>;

export function* perform<T>(effect: Effect<T>): Task<T> {
  return (yield effect) as T;
}

export function sleepBlocking(ms: number): void {
  waitUntil(() => false, ms);
}

export function sleep(ms: number): Task {
  return perform<void>({
    awaited: () => delay(ms),
    blocking: () => sleepBlocking(ms),
  });
}

/** Runs a task to its end without leaving the caller's stack. Callbacks are served while it waits. */
export function runBlocking<T>(task: Task<T>): T {
  let next = task.next();
  while (!next.done) {
    let value;
    try {
      value = next.value.blocking();
    } catch (error) {
      next = task.throw(error);
      continue;
    }
    next = task.next(value);
  }
  return next.value;
}
