import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import type { Config } from "../engine/capability.ts";
import { charsetOf } from "../http/body.ts";
import { checkHeader, type Header, headerValue, wireText, withoutHeader } from "../http/headers.ts";
import { encodeText } from "../values/charset.ts";
import { isContainer, isPlainObject, isXml, type JsonObject } from "../values/kinds.ts";
import { toText } from "../values/text.ts";
import type { Turn } from "./turn.ts";

const FAULTS = ["reset", "hang", "truncate"] as const;
const JSON_TYPE = "application/json; charset=UTF-8";
/** The server frames the body itself, and these may have come from another server's response. */
const FRAMING = /^(?:content-length|transfer-encoding|keep-alive)$/i;

/** What a mock answers. It holds nothing that a later request could change. */
export interface Reply {
  status: number;
  statusText?: string;
  headers: Header[];
  body?: string | Uint8Array;
  /** Milliseconds. */
  delay?: number;
  fault?: typeof FAULTS[number];
}

export function errorReply(status: number, details: { error: string } & JsonObject): Reply {
  return { status, headers: [["Content-Type", JSON_TYPE]], body: JSON.stringify(details) };
}

/** Reads the response variables that a scenario has left. */
export function replyOf({ values, upstream }: Turn, config: Config): Reply {
  const forwarded = upstream !== undefined && values.response === upstream.view;
  const response = forwarded ? upstream.view.body : values.response;
  const status = statusOf(
    forwarded && upstream.view.status !== upstream.status ? upstream.view.status : values.responseStatus,
  );
  const configured = typeof config.responseHeaders === "function" ? config.responseHeaders() : config.responseHeaders;
  let headers = withHeaders(withHeaders([], configured), values.responseHeaders);
  // Our client has decompressed whatever the mock got from another server.
  if (values.responseBytes) headers = withoutHeader(headers, "content-encoding");

  const reply: Reply = { status, headers, delay: delayOf(values.responseDelay), fault: faultOf(values.responseFault) };
  if (values.responseStatusText !== null) reply.statusText = statusTextOf(values.responseStatusText);
  if (response === null || response === undefined || status === 204 || status === 205 || status === 304) return reply;

  const type = headerValue(headers, "content-type");
  if (type === undefined) headers.push(["Content-Type", contentTypeOf(response)]);
  if (response instanceof Uint8Array) {
    reply.body = response.slice();
  } else {
    const text = toText(response);
    const charset = type && charsetOf(type);
    reply.body = text === upstream?.text ? upstream.bytes : charset ? encodeText(text, charset) : text;
  }
  return reply;
}

function contentTypeOf(value: unknown): string {
  if (isContainer(value)) return JSON_TYPE;
  if (value instanceof Uint8Array) return "application/octet-stream";
  return isXml(value) ? "application/xml; charset=UTF-8" : "text/plain; charset=UTF-8";
}

/** A name replaces the same name in any case. A list repeats the header, and null removes it. */
function withHeaders(headers: Header[], given: unknown): Header[] {
  if (given === null || given === undefined) return headers;
  if (!isPlainObject(given)) throw new KarateError(`responseHeaders must be an object, but is ${toText(given)}`);
  for (const name of Object.keys(given)) {
    if (FRAMING.test(name)) continue;
    headers = withoutHeader(headers, name.toLowerCase());
    for (const value of [given[name] ?? []].flat()) {
      const header: Header = [name, wireText(toText(value))];
      checkHeader(header);
      headers.push(header);
    }
  }
  return headers;
}

function statusOf(value: unknown): number {
  const status = Number(value ?? 200);
  if (Number.isInteger(status) && status >= 200 && status <= 599) return status;
  throw new KarateError(`responseStatus must be a number from 200 to 599, but is ${toText(value)}`);
}

function statusTextOf(value: unknown): string {
  const text = toText(value);
  if (/[\r\n\0]/.test(text)) throw new KarateError("responseStatusText must be one line");
  return wireText(text);
}

function delayOf(value: unknown): number {
  const delay = Number(value);
  if (delay >= 0 && delay < 2 ** 31) return delay;
  throw new KarateError(`responseDelay must be a number of milliseconds, but is ${toText(value)}`);
}

function faultOf(value: unknown): Reply["fault"] {
  if (value === null) return undefined;
  const fault = FAULTS.find((each) => each === value);
  if (fault) return fault;
  const text = toText(value);
  throw new KarateError(
    `responseFault must be 'reset', 'hang' or 'truncate', but is ${text}${didYouMean(text, FAULTS)}`,
  );
}
