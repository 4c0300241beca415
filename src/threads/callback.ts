import { KarateError } from "../base/errors.ts";
import type { Link } from "./link.ts";
import { thread } from "./thread.ts";

/** Stands for a function in another thread. It is plain data, so it can go anywhere in a service's arguments. */
export interface CallbackRef {
  callbackThread: number;
  callbackId: number;
}

// deno-lint-ignore no-explicit-any
export type AnyFunction = (...args: any[]) => unknown;

export const CALLBACK_METHOD = "$callback";

const callbacks = new Map<number, AnyFunction>();
let lastId = 0;

/** Lets services call `fn`. It runs whenever this thread waits, blocked or not, until it is released. */
export function exportCallback(fn: AnyFunction): CallbackRef {
  callbacks.set(++lastId, fn);
  return { callbackThread: thread.id, callbackId: lastId };
}

export function releaseCallback({ callbackId }: CallbackRef): void {
  callbacks.delete(callbackId);
}

/** A released callback does nothing: events may be on their way when a scenario ends. */
export function runCallback([id, args]: unknown[]): unknown {
  return callbacks.get(id as number)?.(...args as unknown[]);
}

/** In a service: calls a client's function. Rejects with what that threw. */
export async function invokeCallback(ref: CallbackRef, ...args: unknown[]): Promise<unknown> {
  return await linkOf(ref).call(CALLBACK_METHOD, [ref.callbackId, args], true);
}

/** The same, for a service that cannot await. It serves nobody meanwhile, so the function must not call back into it. */
export function invokeCallbackBlocking(ref: CallbackRef, args: unknown[], timeoutMs?: number): unknown {
  return linkOf(ref).callBlocking(CALLBACK_METHOD, [ref.callbackId, args], timeoutMs, true);
}

function linkOf({ callbackThread }: CallbackRef): Link {
  const link = thread.clients.get(callbackThread);
  if (!link) throw new KarateError("the scenario that gave this function has been stopped");
  return link;
}
