import { KarateError } from "../base/errors.ts";
import { type PackedError, packError, unpackError } from "./packed_error.ts";

/** One end of a link, before it is opened. It can be transferred to another thread. */
export interface Wire {
  /** Read by the event loop. */
  port: MessagePort;
  /** Read by polling, so that it also works while the thread is blocked. */
  inbox: MessagePort;
  /** Wakes the thread at the other end, if known yet. */
  peerSignal?: Int32Array;
}

export type Handler = (method: string, args: unknown[]) => unknown;

interface Call {
  /** 0 when no reply is wanted. */
  id: number;
  method: string;
  args: unknown[];
  blocked?: boolean;
  signal?: Int32Array;
}

interface Reply {
  id: number;
  value?: unknown;
  error?: PackedError;
}

type Message = Call | Reply | "poll";

/** Not `in`, which a script that adds to `Object.prototype` would mislead. */
function isCall(message: Call | Reply): message is Call {
  return Object.hasOwn(message, "method");
}

const DEFAULT_DEADLINE_MS = 60 * 60_000;
const openLinks = new Set<Link>();
let signal: Int32Array = newSignal();

export function newSignal(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** A worker takes the signal that the main thread made for it. */
export function adoptSignal(given: Int32Array): void {
  signal = given;
}

/** Both ends of a new link. The first is this thread's; the second knows how to wake this thread. */
export function createWires(): [near: Wire, far: Wire] {
  const ports = new MessageChannel();
  const inboxes = new MessageChannel();
  return [{ port: ports.port1, inbox: inboxes.port1 }, { port: ports.port2, inbox: inboxes.port2, peerSignal: signal }];
}

/** Blocks until `done()` or the deadline, serving callbacks meanwhile. Gives whether `done()` came true. */
export function waitUntil(done: () => boolean, timeoutMs: number): boolean {
  const deadline = performance.now() + timeoutMs;
  while (true) {
    const seen = Atomics.load(signal, 0);
    // Polling needs Deno's Node layer, which a plain sleep should not have to start.
    if (seen !== 0) { for (const link of openLinks) link.poll(); }
    if (done()) return true;
    const left = deadline - performance.now();
    if (left <= 0) return false;
    Atomics.wait(signal, 0, seen, left);
  }
}

/** Calls in both directions between two threads. A call can be awaited, or waited for by blocking. */
export class Link {
  readonly #wire: Wire;
  readonly #handler: Handler;
  readonly #pending = new Map<number, (reply: Reply) => void>();
  #lastId = 0;
  #signalSent = false;
  #closedBy?: PackedError;

  constructor(wire: Wire, handler: Handler) {
    this.#wire = wire;
    this.#handler = handler;
    wire.port.onmessage = ({ data }) => this.#receive(data);
    openLinks.add(this);
  }

  get closed(): boolean {
    return this.#closedBy !== undefined;
  }

  /** An `urgent` call reaches the other thread even while that is blocked. */
  call(method: string, args: unknown[], urgent = false): Promise<unknown> {
    return new Promise((resolve, reject) =>
      this.#request({ id: ++this.#lastId, method, args }, urgent, ({ value, error }) => {
        if (error) reject(unpackError(error));
        else resolve(value);
      })
    );
  }

  callBlocking(method: string, args: unknown[], timeoutMs = DEFAULT_DEADLINE_MS, urgent = false): unknown {
    const id = ++this.#lastId;
    let reply = undefined as Reply | undefined;
    const call = { id, method, args, blocked: true, signal: this.#signalSent ? undefined : signal };
    this.#request(call, urgent, (answer) => reply = answer);
    this.#signalSent = true;
    if (!waitUntil(() => reply !== undefined, timeoutMs)) {
      this.#pending.delete(id);
      throw new KarateError(`"${method}" gave no answer within ${timeoutMs} ms`);
    }
    if (reply!.error) throw unpackError(reply!.error);
    return reply!.value;
  }

  notify(method: string, args: unknown[], transfer: Transferable[] = []): void {
    if (!this.closed) this.#wire.port.postMessage({ id: 0, method, args }, transfer);
  }

  /** Fails every call that waits for an answer, and every later one, with `reason`. */
  close(reason: Error): void {
    if (this.closed) return;
    this.#closedBy = packError(reason);
    openLinks.delete(this);
    this.#wire.port.close();
    this.#wire.inbox.close();
    for (const [id, settle] of this.#pending) settle({ id, error: this.#closedBy });
    this.#pending.clear();
  }

  poll(): void {
    const { receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
    const inbox = this.#wire.inbox as unknown as Parameters<typeof receiveMessageOnPort>[0];
    for (let next; !this.closed && (next = receiveMessageOnPort(inbox));) this.#receive(next.message);
  }

  #request(call: Call, urgent: boolean, settle: (reply: Reply) => void): void {
    if (this.#closedBy) return settle({ id: call.id, error: this.#closedBy });
    if (urgent) {
      this.#sendToInbox(call);
      this.#wire.port.postMessage("poll");
    } else {
      this.#wire.port.postMessage(call);
    }
    this.#pending.set(call.id, settle);
  }

  #sendToInbox(message: Message): void {
    this.#wire.inbox.postMessage(message);
    Atomics.add(this.#wire.peerSignal!, 0, 1);
    Atomics.notify(this.#wire.peerSignal!, 0);
  }

  #receive(message: Message): void {
    if (message === "poll") return this.poll();
    if (isCall(message)) return this.#answer(message);
    const settle = this.#pending.get(message.id);
    this.#pending.delete(message.id);
    settle?.(message);
  }

  #answer({ id, method, args, blocked, signal }: Call): void {
    if (signal) this.#wire.peerSignal = signal;
    // Nobody waits for a notification, so its failure is left to surface as an uncaught error.
    if (id === 0) return void this.#handler(method, args);
    const send = (reply: Reply) => {
      if (this.closed) return;
      if (blocked) this.#sendToInbox(reply);
      else this.#wire.port.postMessage(reply);
    };
    const fail = (error: unknown) => send({ id, error: packError(error) });
    try {
      const value = this.#handler(method, args);
      if (value instanceof Promise) value.then((value) => send({ id, value })).catch(fail);
      else send({ id, value });
    } catch (error) {
      fail(error);
    }
  }
}
