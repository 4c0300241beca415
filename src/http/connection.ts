import { KarateError } from "../base/errors.ts";
import { concat, latin1Bytes, noBytes } from "./bytes.ts";
import { NoResponseError } from "./failure.ts";
import { type Header, headerValue, wireText } from "./headers.ts";
import type { RawResponse } from "./message.ts";
import { ReadTimer } from "./read_timer.ts";
import { ResponseParser } from "./response_parser.ts";

/** The part of `Deno.Conn` that HTTP/1.1 needs. */
export type Socket = Pick<Deno.Conn, "read" | "write" | "close" | "ref" | "unref">;

/** A request with all its headers, ready for the wire. */
export interface Outgoing {
  method: string;
  path: string;
  headers: Header[];
  body?: Uint8Array;
  readTimeout: number;
}

interface Waiter {
  parser: ResponseParser;
  resolve(response: RawResponse): void;
  reject(error: unknown): void;
}

const smallBuffer = 8 * 1024;
const largeBuffer = 128 * 1024;

/** One HTTP/1.1 connection. It reads even while idle, which is how it learns that the server has closed it. */
export class Connection {
  closed = false;
  /** When the last response ended, on the clock of `performance.now()`. */
  idleSince = 0;
  /** How long the server says that it keeps an idle connection, in milliseconds. */
  keepAlive = Infinity;
  /** Called when the server ends the connection between requests. */
  onDropped?: () => void;

  readonly #socket: Socket;
  readonly #timer = new ReadTimer((error) => this.#fail(error));
  #waiter?: Waiter;
  #writing = false;

  constructor(socket: Socket) {
    this.#socket = socket;
    this.#readAll();
  }

  exchange(request: Outgoing): Promise<RawResponse> {
    return new Promise((resolve, reject) => {
      if (this.closed) return reject(new NoResponseError(new KarateError("the server closed the connection"), false));
      this.#waiter = { parser: new ResponseParser(request.method), resolve, reject };
      this.#socket.ref();
      this.#timer.start(request.readTimeout);
      this.#writeAll(serialize(request));
    });
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.#timer.stop();
    try {
      this.#socket.close();
    } catch {
      // A failed socket may have closed itself.
    }
  }

  async #writeAll(bytes: Uint8Array): Promise<void> {
    try {
      let offset = 0;
      // A small write is whole at once, though the answer may be heard before its promise settles.
      this.#writing = bytes.length > smallBuffer;
      while ((offset += await this.#socket.write(offset ? bytes.subarray(offset) : bytes)) < bytes.length) {
        this.#writing = true;
        this.#timer.noteSent();
      }
      this.#writing = false;
    } catch {
      // A server may answer and close before it has read a large body. The reader has the answer, or the fault.
    }
  }

  async #readAll(): Promise<void> {
    let buffer = new Uint8Array(smallBuffer);
    try {
      while (!this.closed) {
        const count = await this.#socket.read(buffer);
        const waiter = this.#waiter;
        if (!waiter) return this.#fail(undefined);
        if (count === null) return this.#end(waiter);
        this.#timer.noteReceived(count);
        if (waiter.parser.push(buffer.subarray(0, count))) this.#succeed(waiter);
        if (count === smallBuffer && buffer.length === smallBuffer) buffer = new Uint8Array(largeBuffer);
      }
    } catch (error) {
      // Many servers close a TLS connection without saying so first.
      if (error instanceof Deno.errors.UnexpectedEof && this.#waiter) this.#end(this.#waiter);
      else this.#fail(this.#timer.received === 0 ? new NoResponseError(error, true) : error);
    }
  }

  #end(waiter: Waiter): void {
    try {
      if (this.#timer.received === 0) {
        throw new NoResponseError(new KarateError("the server closed the connection without a response"), true);
      }
      waiter.parser.end();
      this.#succeed(waiter);
    } catch (error) {
      this.#fail(error);
    }
  }

  #succeed({ parser, resolve }: Waiter): void {
    this.#waiter = undefined;
    this.#timer.stop();
    this.idleSince = performance.now();
    this.keepAlive = parser.keepAlive;
    if (parser.reusable && !this.#writing) this.#socket.unref();
    else this.close();
    resolve(parser.response);
  }

  #fail(error: unknown): void {
    if (this.closed) return;
    this.close();
    if (this.#waiter) this.#waiter.reject(error);
    else this.onDropped?.();
    this.#waiter = undefined;
  }
}

export function serialize({ method, path, headers, body }: Omit<Outgoing, "readTimeout">): Uint8Array {
  let head = `${method} ${path} HTTP/1.1\r\n`;
  for (const [name, value] of headers) head += `${name}: ${wireText(value)}\r\n`;
  const chunked = /chunked/i.test(headerValue(headers, "transfer-encoding") ?? "");
  return latin1Bytes(`${head}\r\n`, chunked ? asChunks(body ?? noBytes) : body);
}

function asChunks(body: Uint8Array): Uint8Array {
  if (body.length === 0) return latin1Bytes("0\r\n\r\n");
  return concat([latin1Bytes(`${body.length.toString(16)}\r\n`), body, latin1Bytes("\r\n0\r\n\r\n")]);
}
