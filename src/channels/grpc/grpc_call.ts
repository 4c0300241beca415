import { Buffer } from "node:buffer";
import { type Client, type ClientDuplexStream, Metadata, status as codes, type StatusObject } from "@grpc/grpc-js";
import { KarateError, messageOf } from "../../base/errors.ts";
import { limitExceeded, limits } from "../../base/limits.ts";
import type { Inbox } from "../inbox.ts";
import type { Field } from "../rules.ts";
import type { Server } from "./create_client.ts";
import type { Method } from "./find_method.ts";
import type { ProtoSource } from "./load_proto.ts";

export interface CallOptions {
  server: Server;
  proto: ProtoSource;
  service: string;
  method: string;
  /** Whether messages go into one call until `flush`, if the method takes a stream. */
  stream: boolean;
  metadata: Field[];
  /** Milliseconds from the start of the call. */
  deadline?: number;
}

export interface CallSummary {
  name: string;
  status: { code: number; name: string; message: string };
  trailers: Field[];
  startTime: number;
  millis: number;
  /** Whether we ended it. */
  cancelled: boolean;
  /** Whether closing the session waits for it. */
  awaited: boolean;
  hint?: string;
}

const hints: [sign: RegExp, hint: string][] = [
  [/ECONNREFUSED/, "check that the server is running, and on that port"],
  [/altnames|not valid for name/i, "the certificate is for another name; set the session's authority to that name"],
  [/certificate.?required/i, "the server wants a client certificate: set clientCert and clientKey"],
  [/self.signed|UnknownIssuer|unable to (?:verify|get)/i, "to trust the server's certificate, set trustCert"],
  [
    /^No connection established|^Connection dropped/,
    "check that tls, trustCert and clientCert are as the server wants",
  ],
];

/** One call of any of the four kinds. Its messages go to the inbox, and so does its summary, as a note. */
export class GrpcCall {
  metadata?: Field[];
  summary?: CallSummary;
  /** Whether the server has been told that no more will be sent. */
  flushed = false;
  readonly #stream: ClientDuplexStream<Buffer, Buffer>;
  readonly #inbox: Inbox;
  readonly #startTime = Date.now();
  readonly #start = performance.now();
  /** The answer of a method that gives one. It counts only if the status is OK. */
  readonly #held: Buffer[] = [];
  #cancelled = false;

  constructor(client: Client, readonly method: Method, options: CallOptions, inbox: Inbox, onEnd: () => void) {
    const same = (bytes: Buffer) => bytes;
    const deadline = options.deadline === undefined ? Infinity : Date.now() + options.deadline;
    this.#inbox = inbox;
    // The four kinds are alike on the wire.
    this.#stream = client.makeBidiStreamRequest(`/${method.name}`, same, same, toMetadata(options.metadata), {
      deadline,
    });
    this.#stream.on("metadata", (metadata: Metadata) => {
      this.metadata = fromMetadata(metadata);
      inbox.wake();
    });
    this.#stream.on("data", (bytes: Buffer) => {
      if (method.responseStream) this.#deliver(bytes);
      else if (this.#held.length < 2) this.#held.push(bytes);
    });
    // The status says all that the error does.
    this.#stream.on("error", () => {});
    this.#stream.on("status", (status: StatusObject) => {
      const millis = performance.now() - this.#start;
      // The last messages may still be in the stream's buffer.
      const finish = () => (this.#finish(status, millis), onEnd());
      if (this.#stream.readableEnded) finish();
      else this.#stream.once("end", finish);
    });
  }

  /** Whether all of it has been sent and it has one answer, so that it will end by itself. */
  get awaited(): boolean {
    return this.flushed && !this.method.responseStream;
  }

  write(bytes: Buffer): void {
    this.#stream.write(bytes);
  }

  flush(): void {
    if (!this.flushed) this.#stream.end();
    this.flushed = true;
  }

  cancel(): void {
    this.#cancelled = true;
    this.#stream.cancel();
  }

  #deliver(bytes: Buffer): void {
    try {
      this.#inbox.add(this.method.decode(bytes), bytes.length);
    } catch (error) {
      const hint = "check that the .proto file is the server's";
      this.#inbox.fail(new KarateError(`a message cannot be decoded: ${messageOf(error)}`, { hint }));
      this.cancel();
    }
  }

  #finish({ code, details, metadata }: StatusObject, millis: number): void {
    if (code === codes.OK && !this.method.responseStream && this.#held.length !== 1) {
      [code, details] = [codes.INTERNAL, `the server gave ${this.#held.length ? "several responses" : "no response"}`];
    }
    const tooLarge = code === codes.RESOURCE_EXHAUSTED && isOurSizeLimit(details);
    const message = tooLarge
      ? limitExceeded("responseSize", "a message").message
      : details.replace(/\.? Resolution note: $/, "");
    this.summary = {
      name: this.method.name,
      status: { code, name: codes[code] ?? "UNKNOWN", message },
      trailers: fromMetadata(metadata),
      startTime: this.#startTime,
      millis,
      cancelled: this.#cancelled && code === codes.CANCELLED,
      awaited: this.awaited,
      hint: code === codes.UNAVAILABLE ? hints.find(([sign]) => sign.test(details))?.[1] : undefined,
    };
    // The summary goes first, so that the step that takes the answer reports the call.
    this.#inbox.note(this.summary);
    if (code === codes.OK) this.#held.forEach((bytes) => this.#deliver(bytes));
  }
}

/** A server that uses the same library refuses a request in the same words, but with its own limit. */
function isOurSizeLimit(details: string): boolean {
  return new RegExp(`^Received message .*\\b${limits.responseSize}\\)?$`).test(details);
}

function toMetadata(fields: Field[]): Metadata {
  const metadata = new Metadata();
  for (const [name, value] of fields) {
    try {
      metadata.add(name, /-bin$/i.test(name) || typeof value !== "string" ? Buffer.from(value) : value);
    } catch {
      // The library's message quotes the value, which may be a secret.
      throw new KarateError(`the metadata ${JSON.stringify(name)} is not valid`, {
        hint: "a name has letters, digits and _.-; a value is printable ASCII, unless its name ends with -bin",
      });
    }
  }
  return metadata;
}

function fromMetadata(metadata: Metadata): Field[] {
  return Object.entries(metadata.toJSON()).flatMap(([name, values]) =>
    values.map((value): Field => [name, typeof value === "string" ? value : new Uint8Array(value)])
  );
}
