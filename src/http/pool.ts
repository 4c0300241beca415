import { mayHaveMissedAClose, noteResponse, quietTime } from "./attention.ts";
import { connect } from "./connect.ts";
import { Connection, type Outgoing } from "./connection.ts";
import { NoResponseError } from "./failure.ts";
import type { RawResponse } from "./message.ts";
import type { Route } from "./route.ts";
import { delay } from "./watchdog.ts";

// A server can close an idle connection just as a request leaves, and nobody can tell whether it acted on it. A safe
// request is then sent again. Any other is sent once, so it takes only a connection that is unlikely to close.
const longestIdle = 30_000;
const longestIdleIfUnsafe = 900;

interface Pool {
  /** The most recently used is last. */
  idle: Connection[];
  /** Whether the server really keeps connections open; not known until one is used twice or dropped at once. */
  keepsAlive?: boolean;
}

const pools = new Map<string, Pool>();
let lastSweep = 0;
let sendsUnsafe = false;

/** Whether sending a request twice does no more than sending it once, and gets the same answer. */
export function isSafe(method: string): boolean {
  return method === "GET" || method === "HEAD" || method === "OPTIONS" || method === "TRACE";
}

/** Sends a request over HTTP/1.1, on an idle connection of the route if there is one. */
export async function exchangePooled(route: Route, request: Outgoing): Promise<RawResponse> {
  const pool = poolOf(route.key);
  const safe = isSafe(request.method);
  sendsUnsafe ||= !safe;
  const reused = safe || pool.keepsAlive !== false ? takeIdle(pool, safe) : undefined;
  if (reused) {
    if (!safe && (!pool.keepsAlive || mayHaveMissedAClose())) await delay(1);
    try {
      const response = await reused.exchange(request);
      pool.keepsAlive = true;
      release(route.key, reused);
      return response;
    } catch (error) {
      if (!(error instanceof NoResponseError) || (error.sent && !safe)) throw error;
    }
  }
  if (performance.now() - lastSweep > longestIdle) sweep();
  const connection = new Connection(await connect(route));
  connection.onDropped = () => {
    if (performance.now() - connection.idleSince < quietTime) pool.keepsAlive = false;
  };
  const response = await connection.exchange(request);
  release(route.key, connection);
  return response;
}

function poolOf(key: string): Pool {
  let pool = pools.get(key);
  if (!pool) pools.set(key, pool = { idle: [] });
  return pool;
}

function takeIdle({ idle }: Pool, safe: boolean): Connection | undefined {
  for (let connection; (connection = idle.pop());) {
    const limit = Math.min(safe ? longestIdle : longestIdleIfUnsafe, connection.keepAlive / 2);
    if (!connection.closed && performance.now() - connection.idleSince < limit) return connection;
    connection.close();
  }
}

function release(key: string, connection: Connection): void {
  noteResponse(connection.idleSince, sendsUnsafe && !connection.closed ? longestIdleIfUnsafe : 0);
  if (!connection.closed) poolOf(key).idle.push(connection);
}

/** Closes what has been idle for long, so that a run against many short-lived servers does not pile up sockets. */
function sweep(): void {
  lastSweep = performance.now();
  for (const [key, pool] of pools) {
    for (const connection of pool.idle) if (performance.now() - connection.idleSince > longestIdle) connection.close();
    pool.idle = pool.idle.filter((connection) => !connection.closed);
    if (pool.idle.length === 0) pools.delete(key);
  }
}
