// Holds every channel's connections for the whole run. Each transport's library loads when it is first used.
import { KarateError } from "../base/errors.ts";
import { type AnyFunction, type CallbackRef, invokeCallback } from "../threads/callback.ts";
import { thread } from "../threads/thread.ts";
import { type Batch, type Entry, Inbox } from "./inbox.ts";

export interface Connection {
  /** `patience` is how long it may wait for what was sent to be answered, in milliseconds. */
  close(patience: number): void | Promise<void>;
}

const transports = {
  "grpc": () => import("./grpc/grpc_connection.ts"),
  "websocket": () => import("./websocket/websocket_connection.ts"),
  "sse": () => import("./sse/sse_connection.ts"),
  "kafka consumer": () => import("./kafka/consumer_connection.ts"),
  "kafka producer": () => import("./kafka/producer_connection.ts"),
};

export type Transport = keyof typeof transports;

interface Held {
  connection: Connection;
  inbox: Inbox;
  /** The thread whose scenario opened it. Absent if it is shared, and so lasts until the run ends. */
  owner?: number;
  forwardTo?: CallbackRef;
}

const FORWARD_WAIT_MS = 60_000;
const held = new Map<string, Held>();

export async function open(transport: Transport, options: unknown, owner?: number): Promise<string> {
  const { connect } = await transports[transport]();
  const inbox = new Inbox();
  const connection: Connection = await connect(options as never, inbox);
  // Not a counter: an id from the `callSingle` cache of an earlier run must not name a connection of this one.
  const id = crypto.randomUUID();
  held.set(id, { connection, inbox, owner });
  if (owner !== undefined && !thread.clients.has(owner)) await close(id, 0);
  return id;
}

export function isOpen(id: string): boolean {
  return held.has(id) && held.get(id)!.inbox.ending === undefined;
}

export function invoke(id: string, method: string, args: unknown[]): unknown {
  return (find(id).connection as unknown as Record<string, AnyFunction>)[method](...args);
}

/** Waits for anything to arrive, and gives up to `most` messages. */
export async function take(id: string, most: number, millis: number, reader: number): Promise<Batch> {
  const { inbox } = find(id);
  await inbox.until(() => inbox.isReady, millis);
  // A scenario that was stopped as it waited must not take a shared connection's message with it.
  return thread.clients.has(reader) ? inbox.take(most) : { entries: [] };
}

/** Hands each batch to a scenario's function as it comes, until another function takes its place. */
export async function forward(id: string, to: CallbackRef): Promise<void> {
  const link = held.get(id);
  if (!link) return;
  link.forwardTo = to;
  while (true) {
    await link.inbox.until(() => link.inbox.isReady, FORWARD_WAIT_MS);
    if (link.forwardTo !== to || !held.has(id)) return;
    const batch = link.inbox.take(Infinity);
    const wantsMore = await invokeCallback(to, batch).catch(() => false);
    if (!wantsMore || batch.ending) return;
  }
}

/** Gives the notes that nobody read. */
export async function close(id: string, patience: number): Promise<Entry[]> {
  const link = held.get(id);
  if (!link) return [];
  held.delete(id);
  await link.connection.close(patience);
  link.inbox.end({ text: "the session was stopped" });
  return link.inbox.takeNotes();
}

export async function clientGone(threadId: number): Promise<void> {
  await Promise.allSettled([...held].filter(([, { owner }]) => owner === threadId).map(([id]) => close(id, 0)));
}

export async function shutdown(): Promise<void> {
  await Promise.allSettled([...held.keys()].map((id) => close(id, 0)));
}

function find(id: string): Held {
  const link = held.get(id);
  if (!link) throw new KarateError("the session has been stopped", { hint: "start() connects it again" });
  return link;
}
