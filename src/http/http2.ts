import http2 from "node:http2";
import type { TLSSocket } from "node:tls";
import { KarateError } from "../base/errors.ts";
import { guardHttp2Sessions } from "../base/http2_guard.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import { quietTime } from "./attention.ts";
import { concat } from "./bytes.ts";
import { dial } from "./connect.ts";
import type { Outgoing } from "./connection.ts";
import { NoResponseError } from "./failure.ts";
import { type Header, headerValue, wireText } from "./headers.ts";
import type { RawResponse } from "./message.ts";
import { connectWithNode } from "./node_socket.ts";
import { isSafe } from "./pool.ts";
import { ReadTimer } from "./read_timer.ts";
import type { Route } from "./route.ts";
import { delay } from "./watchdog.ts";

interface Shared {
  session: http2.ClientHttp2Session;
  streams: number;
  idleSince: number;
}

guardHttp2Sessions();

const sessions = new Map<string, Promise<Shared>>();
const notInHttp2 = new Set(["host", "connection", "keep-alive", "proxy-connection", "transfer-encoding", "upgrade"]);

/** Sends a request over HTTP/2: agreed through ALPN for `https`, and with prior knowledge for `http`. */
export async function exchangeHttp2(route: Route, request: Outgoing): Promise<RawResponse> {
  const known = sessions.get(route.key);
  if (known) {
    const shared = await known;
    // A script may have kept this thread from hearing that the server has closed the session.
    if (shared.streams === 0 && performance.now() - shared.idleSince > quietTime) await delay(1);
    try {
      if (!shared.session.closed && !shared.session.destroyed) return await exchange(shared, request);
    } catch (error) {
      if (!(error instanceof NoResponseError) || (error.sent && !isSafe(request.method))) throw error;
    }
    if (sessions.get(route.key) === known) sessions.delete(route.key);
  }
  let opening = sessions.get(route.key);
  if (!opening) {
    sessions.set(route.key, opening = dial(route, openSession));
    opening.catch(() => sessions.delete(route.key));
  }
  return exchange(await opening, request);
}

async function openSession(route: Route, signal: AbortSignal): Promise<Shared> {
  const socket = await connectWithNode(route, signal);
  if (route.origin.secure && (socket as TLSSocket).alpnProtocol !== "h2") {
    throw new KarateError("the server does not offer HTTP/2", { hint: "configure httpVersion = '1.1'" });
  }
  const session = http2.connect(route.origin.text, { createConnection: () => socket });
  // Each open stream is told of the error too.
  session.on("error", () => {});
  return { session, streams: 0, idleSince: performance.now() };
}

async function exchange(shared: Shared, request: Outgoing): Promise<RawResponse> {
  const { promise, resolve, reject } = Promise.withResolvers<RawResponse>();
  const stream = shared.session.request(headerBlock(request), { endStream: !request.body?.length });
  const timer = new ReadTimer(reject);
  const isWhole = watchForEnd(stream);
  const chunks: Uint8Array[] = [];
  let head: Pick<RawResponse, "status" | "headers"> | undefined;
  const broken = (cause: unknown) =>
    reject(head ? cause : new NoResponseError(cause, stream.rstCode !== http2.constants.NGHTTP2_REFUSED_STREAM));

  stream.on("response", (block) => {
    timer.noteReceived(1);
    head = { status: Number(block[":status"]), headers: headerList(block) };
  });
  stream.on("data", (chunk: Uint8Array) => {
    timer.noteReceived(chunk.length);
    chunks.push(chunk);
    if (timer.received - 1 > limits.responseSize) reject(limitExceeded("responseSize", "the response"));
  });
  stream.on("error", broken);
  stream.on("close", () => {
    if (head && isWhole()) resolve({ ...head, statusText: "", body: concat(chunks) });
    else broken(new KarateError(`the server ended the stream ${head ? "in the middle of" : "without"} a response`));
  });
  if (request.body?.length) stream.end(request.body, () => timer.noteSent());

  timer.start(request.readTimeout);
  if (shared.streams++ === 0) shared.session.ref();
  try {
    return await promise;
  } finally {
    timer.stop();
    if (!stream.closed) stream.close(http2.constants.NGHTTP2_CANCEL);
    shared.idleSince = performance.now();
    if (--shared.streams === 0) shared.session.unref();
  }
}

/**
 * Tells whether the server has marked the end of its response. Node's events are the same for a stream that was reset
 * without an error code, but it ends that one's data only after closing it.
 */
function watchForEnd(stream: http2.ClientHttp2Stream): () => boolean {
  const push = stream.push.bind(stream);
  let ended = false;
  stream.push = (chunk, encoding) => {
    ended ||= chunk === null && !stream.closed;
    return push(chunk, encoding);
  };
  return () => ended;
}

function headerBlock({ method, path, headers }: Outgoing): http2.OutgoingHttpHeaders {
  const block = new Map<string, string | string[]>([[":method", method], [":path", path]]);
  block.set(":authority", headerValue(headers, "host")!);
  for (const [written, value] of headers) {
    const name = written.toLowerCase();
    if (notInHttp2.has(name)) continue;
    const earlier = block.get(name);
    block.set(name, earlier === undefined ? wireText(value) : [earlier, wireText(value)].flat());
  }
  return Object.fromEntries(block);
}

function headerList(block: http2.IncomingHttpHeaders): Header[] {
  return Object.entries(block)
    .filter(([name]) => !name.startsWith(":"))
    .flatMap(([name, values]) => [values ?? []].flat().map((value): Header => [name, value]));
}
