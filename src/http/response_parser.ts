import { KarateError } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import { concat, latin1Text, noBytes } from "./bytes.ts";
import { type Header, isNamed, token } from "./headers.ts";
import type { RawResponse } from "./message.ts";

type State = "head" | "sized" | "chunk size" | "chunk" | "chunk end" | "trailer" | "until close" | "done";

const maxHeadSize = 1024 * 1024;
const CR = 13;
const LF = 10;

/** Reads one HTTP/1.x response from bytes that arrive in pieces of any size (RFC 9112). */
export class ResponseParser {
  readonly response: RawResponse = { status: 0, statusText: "", headers: [], body: noBytes };
  /** Whether the connection can carry another request. */
  reusable = false;
  /** How long the server says that it keeps an idle connection, in milliseconds. */
  keepAlive = Infinity;

  #state: State = "head";
  /** The start of a head or a line whose end has not come. */
  #partial = noBytes;
  /** Bytes still to come of the body or the chunk. */
  #remaining = 0;
  /** Has room beyond `#size`. A list of chunks would take a hundred times the memory if each were one byte. */
  #body = noBytes;
  #size = 0;
  /** Bytes of heads and trailers, of which a server could send any number. */
  #headSize = 0;
  readonly #method: string;

  constructor(method: string) {
    this.#method = method;
  }

  /** Takes the next bytes, which the caller may then overwrite. Returns whether the response is complete. */
  push(piece: Uint8Array): boolean {
    const bytes = this.#partial.length ? concat([this.#partial, piece]) : piece;
    this.#partial = noBytes;
    let offset = 0;
    while (offset < bytes.length && this.#state !== "done") {
      const inHead = this.#state === "head" || this.#state === "trailer";
      const next = this.#consume(bytes, offset);
      if (inHead && next > 0) this.#headSize += next - offset;
      if (this.#headSize + (next < 0 ? bytes.length - offset : 0) > maxHeadSize) {
        throw new KarateError("the response's headers are larger than 1 MB");
      }
      if (next < 0) {
        this.#partial = bytes.slice(offset);
        return false;
      }
      offset = next;
    }
    // Bytes past the end would be taken for the answer to the next request.
    if (offset < bytes.length) this.reusable = false;
    return this.#state === "done";
  }

  /** The server closed the connection. Throws unless that is how this response ends. */
  end(): void {
    if (this.#state === "until close") return this.#finish();
    const place = this.#state === "head"
      ? "in the middle of the headers"
      : `after ${this.#size}${this.#state === "sized" ? ` of ${this.#size + this.#remaining}` : ""} bytes of the body`;
    throw new KarateError(`the response was cut short: the server closed the connection ${place}`);
  }

  /** Returns the offset after what it read, or -1 if it needs more. */
  #consume(bytes: Uint8Array, offset: number): number {
    const state = this.#state;
    if (state === "head") return this.#consumeHead(bytes, offset);
    if (state === "sized" || state === "chunk" || state === "until close") {
      const count = Math.min(this.#remaining, bytes.length - offset);
      this.#append(bytes.subarray(offset, offset + count));
      if ((this.#remaining -= count) === 0) {
        if (state === "chunk") this.#state = "chunk end";
        else this.#finish();
      }
      return offset + count;
    }
    const end = bytes.indexOf(LF, offset);
    if (end < 0) return -1;
    const length = end - offset - (end > offset && bytes[end - 1] === CR ? 1 : 0);
    if (state === "chunk size") this.#startChunk(latin1Text(bytes.subarray(offset, offset + length)));
    else if (state === "chunk end") {
      if (length > 0) throw malformed("a chunk is longer than its size says");
      this.#state = "chunk size";
    } else if (length === 0) this.#finish();
    return end + 1;
  }

  #append(bytes: Uint8Array): void {
    const size = this.#size + bytes.length;
    if (size > this.#body.length) {
      this.#checkSize(size);
      const room = this.#state === "sized" ? this.#remaining : Math.max(size, 2 * this.#size);
      const larger = new Uint8Array(Math.min(room, limits.responseSize));
      larger.set(this.#body);
      this.#body = larger;
    }
    this.#body.set(bytes, this.#size);
    this.#size = size;
  }

  #startChunk(line: string): void {
    if (!/^[\da-f]{1,16}[ \t]*(?:;|$)/i.test(line)) throw malformed(`${excerpt(line)} is not a chunk size`);
    this.#remaining = parseInt(line, 16);
    this.#checkSize(this.#size + this.#remaining);
    this.#state = this.#remaining === 0 ? "trailer" : "chunk";
  }

  #consumeHead(bytes: Uint8Array, offset: number): number {
    if (bytes[offset] === CR || bytes[offset] === LF) return offset + 1;
    for (let end = offset; (end = bytes.indexOf(LF, end) + 1) > 0;) {
      const blank = bytes[end] === CR ? end + 1 : end;
      if (bytes[blank] !== LF) continue;
      this.#readHead(latin1Text(bytes.subarray(offset, end - 1)).split("\n"));
      return blank + 1;
    }
    // Another protocol may never send a blank line, so do not wait for one.
    const start = latin1Text(bytes.subarray(offset, offset + 80));
    if (!"HTTP/".startsWith(start.slice(0, 5))) throw notHttp(start);
    return -1;
  }

  #readHead(lines: string[]): void {
    const statusLine = /^HTTP\/1\.([01]) +([1-9]\d\d)(?: ([^\r]*))?\r?$/.exec(lines[0]);
    if (!statusLine) throw notHttp(lines[0]);
    const status = Number(statusLine[2]);
    if (status < 200 && status !== 101) return;
    this.response.status = status;
    this.response.statusText = statusLine[3] ?? "";
    this.response.headers = readHeaders(lines);
    this.#chooseFraming(statusLine[1] === "1");
  }

  #chooseFraming(persistent: boolean): void {
    const { status, headers } = this.response;
    let length: string | undefined;
    let coding: string | undefined;
    let closing = status === 101;
    for (const header of headers) {
      const value = header[1];
      if (isNamed(header, "content-length")) length = length === undefined ? value : `${length},${value}`;
      else if (isNamed(header, "transfer-encoding")) coding = value;
      else if (isNamed(header, "connection")) {
        closing ||= /\bclose\b/i.test(value);
        persistent ||= /\bkeep-alive\b/i.test(value);
      } else if (isNamed(header, "keep-alive")) {
        this.keepAlive = 1000 * Number(/timeout=(\d+)/i.exec(value)?.[1] ?? Infinity);
      }
    }
    this.reusable = persistent && !closing;
    if (status === 101 || status === 204 || status === 304 || this.#method === "HEAD") return this.#finish();
    if (this.#method === "CONNECT" && status < 300) return this.#finish();
    if (coding !== undefined && /(?:^|,)\s*chunked$/i.test(coding)) {
      this.#state = "chunk size";
      if (length !== undefined) this.reusable = false;
    } else if (length !== undefined && (coding === undefined || /^identity$/i.test(coding))) {
      if (!/^(\d+)(?:\s*,\s*\1)*$/.test(length)) throw malformed(`${excerpt(length)} is not a Content-Length`);
      this.#checkSize(this.#remaining = parseInt(length, 10));
      if (this.#remaining === 0) this.#finish();
      else this.#state = "sized";
    } else {
      this.#state = "until close";
      this.#remaining = Infinity;
      this.reusable = false;
    }
  }

  #checkSize(size: number): void {
    if (size > limits.responseSize) throw limitExceeded("responseSize", "the response");
  }

  #finish(): void {
    this.#state = "done";
    this.response.body = this.#size === this.#body.length ? this.#body : this.#body.slice(0, this.#size);
  }
}

function readHeaders(lines: string[]): Header[] {
  const headers: Header[] = [];
  for (let index = 1; index < lines.length; index++) {
    const line = lines[index];
    if (headers.length > 0 && (line[0] === " " || line[0] === "\t")) {
      headers[headers.length - 1][1] += ` ${trimFrom(line, 0)}`;
      continue;
    }
    const colon = line.indexOf(":");
    const name = line.slice(0, colon).trimEnd();
    if (colon < 0 || !token.test(name)) throw malformed(`${excerpt(line)} is not a header`);
    headers.push([name, trimFrom(line, colon + 1)]);
  }
  return headers;
}

/** `trim` would also take the byte 0xA0, which can end a UTF-8 character. */
function trimFrom(line: string, start: number): string {
  let end = line.length;
  while (start < end && line.charCodeAt(start) <= 32) start++;
  while (end > start && line.charCodeAt(end - 1) <= 32) end--;
  return line.slice(start, end);
}

function excerpt(text: string): string {
  return JSON.stringify(text.slice(0, 60).trimEnd());
}

function malformed(reason: string): KarateError {
  return new KarateError(`the response is malformed: ${reason}`);
}

function notHttp(start: string): KarateError {
  const tlsAlert = start.startsWith("\x15\x03");
  return new KarateError(`the server's answer is not HTTP/1.1: it starts with ${excerpt(start)}`, {
    hint: tlsAlert ? "this port speaks TLS; use https://" : undefined,
  });
}
