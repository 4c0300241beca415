// The service that holds every browser of a run.
import { KarateError } from "../base/errors.ts";
import { type CallbackRef, invokeCallback } from "../threads/callback.ts";
import type { Backend, DialogAnswer, DialogInfo, InterceptedResponse, RequestPattern } from "./backend.ts";
import { forwardToMock } from "./forward_to_mock.ts";
import type { LaunchOptions } from "./options.ts";
import { type Lease, Pool } from "./pool.ts";
import { Session } from "./session.ts";

interface Entry {
  threadId: number;
  ready: Promise<Lease & { session: Session }>;
}

const pool = new Pool();
const entries = new Map<number, Entry>();
let lastId = 0;

function entryOf(id: number): Entry["ready"] {
  const entry = entries.get(id);
  if (!entry) throw new KarateError("the browser has been closed");
  return entry.ready;
}

export async function open(options: LaunchOptions, threadId: number): Promise<number> {
  const id = ++lastId;
  const ready = pool.acquire(options).then((lease) => ({ ...lease, session: new Session(lease.backend) }));
  entries.set(id, { threadId, ready });
  await ready.catch((error) => {
    entries.delete(id);
    throw error;
  });
  return id;
}

export async function callSession(id: number, method: keyof Session, args: unknown[]): Promise<unknown> {
  const { session } = await entryOf(id);
  return Reflect.apply(session[method], session, args);
}

export async function callBackend(id: number, method: keyof Backend, args: unknown[]): Promise<unknown> {
  const { backend } = await entryOf(id);
  return Reflect.apply(backend[method], backend, args);
}

export async function onDialog(id: number, handler?: CallbackRef): Promise<void> {
  const { backend } = await entryOf(id);
  // A handler's failure is its scenario's to report. The page must get an answer all the same.
  const answer = async (dialog: DialogInfo) =>
    await invokeCallback(handler!, dialog).catch(() => {}) as DialogAnswer | undefined ?? { accept: false };
  await backend.onDialog(handler && answer);
}

export async function intercept(id: number, patterns: RequestPattern[], handler?: CallbackRef): Promise<void> {
  const { backend } = await entryOf(id);
  await backend.intercept(
    patterns,
    handler && ((request) => invokeCallback(handler, request) as Promise<InterceptedResponse | null>),
  );
}

export async function interceptWithMock(id: number, patterns: RequestPattern[], port: number): Promise<void> {
  const { backend } = await entryOf(id);
  await backend.intercept(patterns, (request) => forwardToMock(port, request));
}

export async function release(id: number): Promise<void> {
  const entry = entries.get(id);
  entries.delete(id);
  await (await entry?.ready)?.release();
}

export async function clientGone(threadId: number): Promise<void> {
  const abandoned = [...entries].filter(([, entry]) => entry.threadId === threadId);
  await Promise.allSettled(abandoned.map(async ([id, { ready }]) => {
    entries.delete(id);
    await (await ready).discard();
  }));
}

export function shutdown(): Promise<void> {
  return pool.close();
}
