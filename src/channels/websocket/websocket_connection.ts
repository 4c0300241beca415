import type { Buffer } from "node:buffer";
import type { Socket } from "node:net";
// @ts-types="@types/ws"
import { WebSocket } from "ws";
import { KarateError, messageOf } from "../../base/errors.ts";
import { limits } from "../../base/limits.ts";
import type { Header } from "../../http/headers.ts";
import type { ClientOptions } from "../../http/message.ts";
import { parseUrl, withoutPassword } from "../../http/url.ts";
import type { Connection } from "../connection_service.ts";
import type { Inbox } from "../inbox.ts";
import { cannotConnect, nodeHeaders, openSocket, refusalOf, timedOut, within } from "../network.ts";
import type { Payload } from "../payload.ts";

export interface WebSocketOptions {
  url: string;
  headers: Header[];
  protocols: string[];
  maxPayloadSize?: number;
  timeout: number;
  client: ClientOptions;
}

export interface CloseStatus {
  code: number;
  reason: string;
}

const NORMAL_CLOSURE = 1000;
/** Never sent: it stands for a connection that ended with no close frame. */
const ABNORMAL_CLOSURE = 1006;
/** The codes that the protocol registers for faults. Those from 3000 up mean what an application says they do. */
const FAULT_CODES = new Set([1002, 1003, 1007, 1008, 1009, 1010, 1011, 1014]);
const CLOSE_WAIT_MS = 1000;

export async function connect(options: WebSocketOptions, inbox: Inbox): Promise<WebSocketConnection> {
  const address = withoutPassword(options.url);
  let socket: Socket | undefined;
  try {
    const { origin, path } = parseUrl(options.url.replace(/^ws/i, "http"));
    socket = await openSocket(origin, options.client);
    // The socket has its TLS already, so the library is told of none.
    const webSocket = new WebSocket(`ws://${origin.host}${path}`, options.protocols, {
      createConnection: () => socket!,
      finishRequest(request) {
        // The library puts no space after a comma. Browsers do, and some servers rely on it.
        if (options.protocols.length > 1) request.setHeader("Sec-WebSocket-Protocol", options.protocols.join(", "));
        request.end();
      },
      headers: nodeHeaders(origin, options.headers) as Record<string, string>,
      maxPayload: Math.min(limits.responseSize, options.maxPayloadSize ?? Infinity, 2 ** 31 - 1),
    });
    const connection = new WebSocketConnection(webSocket, address, inbox, options.maxPayloadSize);
    await within(options.timeout, "the server to accept the WebSocket", handshake(webSocket));
    return connection;
  } catch (error) {
    socket?.destroy();
    throw cannotConnect(address, error);
  }
}

function handshake(webSocket: WebSocket): Promise<unknown> {
  return new Promise((resolve, reject) =>
    webSocket.once("open", resolve).once("error", reject)
      .once("unexpected-response", (_request, response) => refusalOf(response).then(reject))
  );
}

export class WebSocketConnection implements Connection {
  readonly #webSocket: WebSocket;
  readonly #address: string;
  readonly #inbox: Inbox;
  #closed?: CloseStatus;

  constructor(webSocket: WebSocket, address: string, inbox: Inbox, maxPayloadSize = Infinity) {
    this.#webSocket = webSocket;
    this.#address = address;
    this.#inbox = inbox;
    inbox.onOverflow = () => webSocket.terminate();
    webSocket.on("message", (data: Buffer, isBinary) => {
      inbox.add(isBinary ? new Uint8Array(data) : data.toString(), data.length);
    });
    webSocket.on("error", (error: Error & { code?: string }) => {
      if (error.code !== "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH") inbox.fail(error);
      else if (maxPayloadSize >= limits.responseSize) inbox.overflow("a message");
      else inbox.fail(new KarateError(`a message is larger than maxPayloadSize, ${maxPayloadSize} bytes`));
    });
    webSocket.on("close", (code, reason) => {
      this.#closed = { code, reason: reason.toString() };
      inbox.end(
        code === ABNORMAL_CLOSURE ? { text: "the connection was lost", failed: true } : {
          text: `the server closed the connection with code ${code}${reason.length ? ` (${reason})` : ""}`,
          failed: FAULT_CODES.has(code),
        },
      );
    });
  }

  async send(payload: Payload, timeout: number): Promise<void> {
    const written = new Promise<Error | undefined>((resolve) => this.#webSocket.send(payload, resolve));
    const error = await within(timeout, `${this.#address} to take a message`, written);
    if (!error) return;
    await this.#untilClosed(CLOSE_WAIT_MS);
    throw new KarateError(`cannot send to ${this.#address}: ${this.#inbox.ending?.text ?? messageOf(error)}`);
  }

  async status(timeout: number): Promise<CloseStatus> {
    if (!await this.#untilClosed(timeout)) throw timedOut(timeout, `${this.#address} to close the connection`);
    return this.#closed!;
  }

  protocol(): string | null {
    return this.#webSocket.protocol || null;
  }

  async close(): Promise<void> {
    this.#inbox.end({ text: "the session was stopped" });
    this.#webSocket.close(NORMAL_CLOSURE);
    if (!await this.#untilClosed(CLOSE_WAIT_MS)) this.#webSocket.terminate();
  }

  #untilClosed(millis: number): Promise<boolean> {
    return this.#inbox.until(() => this.#closed !== undefined, millis);
  }
}
