import { Buffer } from "node:buffer";
import { type IncomingMessage, request } from "node:http";
import type { Socket } from "node:net";
import { createParser } from "eventsource-parser";
import { KarateError } from "../../base/errors.ts";
import { limits } from "../../base/limits.ts";
import type { Header } from "../../http/headers.ts";
import type { ClientOptions } from "../../http/message.ts";
import { parseUrl, type Target, withoutPassword } from "../../http/url.ts";
import type { Connection } from "../connection_service.ts";
import type { Inbox } from "../inbox.ts";
import { cannotConnect, nodeHeaders, openSocket, refusalOf, within } from "../network.ts";

export interface SseOptions {
  url: string;
  method: string;
  headers: Header[];
  body?: Uint8Array;
  timeout: number;
  client: ClientOptions;
}

export interface ServerEvent {
  event: string;
  data: string;
  /** The last id that the stream has given, if any. */
  id?: string;
}

/** Room for an event's name, id and field names, which the parser counts with its data. */
const FRAMING_BYTES = 1024;

/** It does not reconnect, as a browser would: a test should see that the stream ended. */
export async function connect(options: SseOptions, inbox: Inbox): Promise<Connection> {
  const target = parseUrl(options.url);
  let socket: Socket | undefined;
  const close = () => void socket?.destroy();
  try {
    socket = await openSocket(target.origin, options.client);
    const response = await within(options.timeout, "the response's headers", send(socket, target, options));
    await checkResponse(response);
    inbox.onOverflow = close;
    readEvents(response, inbox);
    return { close };
  } catch (error) {
    close();
    throw cannotConnect(withoutPassword(options.url), error);
  }
}

function send(socket: Socket, { origin, path }: Target, { method, headers, body }: SseOptions) {
  const implied: Header[] = [["Accept", "text/event-stream"], ["Cache-Control", "no-cache"]];
  if (body) implied.push(["Content-Length", String(body.length)]);
  const options = { createConnection: () => socket, method, path, headers: nodeHeaders(origin, headers, implied) };
  return new Promise<IncomingMessage>((resolve, reject) => request(options, resolve).on("error", reject).end(body));
}

async function checkResponse(response: IncomingMessage): Promise<void> {
  const { location, "content-type": type = "none", "content-encoding": encoding = "identity" } = response.headers;
  if (response.statusCode !== 200) {
    const refusal = await refusalOf(response);
    if (location) refusal.hint = `it redirects to ${location}; set the session's url to that`;
    throw refusal;
  }
  if (!/^text\/event-stream\b/i.test(type)) {
    throw new KarateError(`the response's Content-Type is ${type}, not text/event-stream`);
  }
  if (encoding !== "identity") {
    throw new KarateError(`the stream is compressed with ${encoding}`, { hint: "send no Accept-Encoding header" });
  }
}

function readEvents(response: IncomingMessage, inbox: Inbox): void {
  const decoder = new TextDecoder();
  let lastId: string | undefined;
  const parser = createParser({
    maxBufferSize: limits.responseSize + FRAMING_BYTES,
    onId: (id) => lastId = id,
    onEvent({ event = "message", data }) {
      inbox.add({ event, data, ...lastId && { id: lastId } } satisfies ServerEvent, Buffer.byteLength(data));
    },
    onError({ type }) {
      // The standard says to ignore other faults, such as a field with an unknown name.
      if (type === "max-buffer-size-exceeded") inbox.overflow("an event");
    },
  });
  response.on("data", (chunk) => inbox.ending || parser.feed(decoder.decode(chunk, { stream: true })));
  response.on("end", () => inbox.end({ text: "the server ended the stream" }));
  response.on("error", () => inbox.end({ text: "the connection was lost", failed: true }));
}
