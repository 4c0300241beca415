import type { Client } from "@grpc/grpc-js";
import { KarateError } from "../../base/errors.ts";
import type { Connection } from "../connection_service.ts";
import type { Inbox } from "../inbox.ts";
import { requirePermission, timedOut } from "../network.ts";
import type { Field } from "../rules.ts";
import { createClient } from "./create_client.ts";
import { findMethod, type Method } from "./find_method.ts";
import { type CallOptions, type CallSummary, GrpcCall } from "./grpc_call.ts";

const CANCEL_WAIT_MS = 1000;

export function connect(_options: void, inbox: Inbox): GrpcConnection {
  return new GrpcConnection(inbox);
}

/** A session's calls. Several may be open at once, and their messages arrive in one inbox. */
export class GrpcConnection implements Connection {
  readonly #inbox: Inbox;
  readonly #clients = new Map<string, Client>();
  readonly #open = new Set<GrpcCall>();
  #last?: { call: GrpcCall; destination: string };

  constructor(inbox: Inbox) {
    this.#inbox = inbox;
    inbox.onOverflow = () => this.cancel();
    inbox.end({ text: "nothing has been sent", hint: "call send() first" });
  }

  async prepare(options: CallOptions): Promise<void> {
    const method = await this.#methodFor(options);
    if (options.stream && method.requestStream) this.#callFor(method, options);
  }

  async send(options: CallOptions, json: unknown): Promise<void> {
    const method = await this.#methodFor(options);
    const bytes = method.encode(json);
    const call = this.#callFor(method, options);
    call.write(bytes);
    if (!options.stream || !method.requestStream) call.flush();
  }

  flush(): void {
    this.#lastCall().flush();
  }

  cancel(): void {
    for (const call of this.#open) call.cancel();
  }

  isIdle(): boolean {
    return this.#open.size === 0 && !this.#inbox.hasMessages;
  }

  requireCall(): void {
    this.#lastCall();
  }

  /** With `claim`, the summary leaves the inbox, so that no later wait fails on it. */
  async lastSummary(timeout: number, claim: boolean): Promise<{ summary: CallSummary; isNews: boolean }> {
    const call = this.#lastCall();
    if (!await this.#inbox.until(() => call.summary !== undefined, timeout)) {
      const error = timedOut(timeout, `the call to ${call.method.name} to end`);
      if (!call.flushed) error.hint = "the server may be waiting for flush()";
      throw error;
    }
    return { summary: call.summary!, isNews: claim && this.#inbox.withdraw(call.summary) };
  }

  async lastMetadata(timeout: number): Promise<Field[]> {
    const call = this.#lastCall();
    if (!await this.#inbox.until(() => (call.metadata ?? call.summary) !== undefined, timeout)) {
      throw timedOut(timeout, `the metadata of ${call.method.name}`);
    }
    return call.metadata ?? [];
  }

  /** A call that was sent and never read still happens: it is not cut off by the end of its scenario. */
  async close(patience: number): Promise<void> {
    await this.#inbox.until(() => ![...this.#open].some((call) => call.awaited), patience);
    this.cancel();
    await this.#inbox.until(() => this.#open.size === 0, CANCEL_WAIT_MS);
    for (const client of this.#clients.values()) client.close();
  }

  async #methodFor({ proto, service, method, server }: CallOptions): Promise<Method> {
    const found = findMethod(proto, service, method);
    await requirePermission(server.host, server.port);
    return found;
  }

  /** The stream that is open to the same method, or else a new call. */
  #callFor(method: Method, options: CallOptions): GrpcCall {
    const server = JSON.stringify(options.server);
    const destination = `${server} ${method.name}`;
    const last = this.#last;
    if (last?.destination === destination && !last.call.flushed && !last.call.summary) return last.call;
    last?.call.flush();
    if (!this.#clients.has(server)) this.#clients.set(server, createClient(options.server));
    const call = new GrpcCall(this.#clients.get(server)!, method, options, this.#inbox, () => this.#ended(call));
    this.#open.add(call);
    this.#last = { call, destination };
    this.#inbox.reopen();
    return call;
  }

  #ended(call: GrpcCall): void {
    this.#open.delete(call);
    if (this.#open.size === 0) this.#inbox.end({ text: `the call has ended with ${call.summary!.status.name}` });
    else this.#inbox.wake();
  }

  #lastCall(): GrpcCall {
    if (!this.#last) throw new KarateError("the grpc session has made no call", { hint: "call send() first" });
    return this.#last.call;
  }
}
