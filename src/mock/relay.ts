import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import { createSecureContext, TLSSocket } from "node:tls";
import { concat, latin1Bytes } from "../http/bytes.ts";
import { host } from "../threads/host.ts";
import { LOOPBACK, type MockSpec } from "./options.ts";

interface Passage {
  /** The client's TCP socket, under any TLS. */
  outer: Socket;
  inner: Socket;
  /** For the next response. */
  statusText?: string;
}

const STATUS_CODE_END = "HTTP/1.1 200".length;

/** Passes bytes between a mock's clients and its server, so that the mock can act on a connection itself. */
export class Relay {
  /** Where the server listens. */
  innerPort = 0;
  readonly #server: Server;
  readonly #passages = new Set<Passage>();

  private constructor(tls?: Deno.TlsCertifiedKeyPem) {
    const secureContext = tls && createSecureContext({ cert: tls.cert, key: tls.key });
    this.#server = createServer({ noDelay: true }, (outer) => {
      this.#join(outer, secureContext ? new TLSSocket(outer, { isServer: true, secureContext }) : outer);
    });
  }

  static async open(spec: MockSpec, tls?: Deno.TlsCertifiedKeyPem): Promise<Relay> {
    const relay = new Relay(tls);
    await once(relay.#server.listen(spec.port, spec.host), "listening");
    relay.innerPort = await host().promise("reservePort", 0);
    return relay;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  /** `peerPort` is the port that the server sees the request come from. */
  reset(peerPort: number): void {
    this.#passageFrom(peerPort)?.outer.resetAndDestroy();
  }

  setStatusText(peerPort: number, text: string): void {
    const passage = this.#passageFrom(peerPort);
    if (passage) passage.statusText = text;
  }

  async close(): Promise<void> {
    for (const { outer } of this.#passages) outer.destroy();
    await once(this.#server.close(), "close");
    await host().promise("releasePort", this.innerPort);
  }

  #passageFrom(peerPort: number): Passage | undefined {
    return this.#passages.values().find(({ inner }) => inner.localPort === peerPort);
  }

  #join(outer: Socket, client: Socket): void {
    const inner = connect({ host: LOOPBACK, port: this.innerPort, noDelay: true });
    const passage: Passage = { outer, inner };
    this.#passages.add(passage);
    for (const socket of new Set([outer, client, inner])) socket.on("error", () => outer.destroy());
    outer.on("close", () => (this.#passages.delete(passage), inner.destroy()));
    client.pipe(inner);
    inner.on("data", (bytes: Uint8Array) => client.write(withStatusText(bytes, passage)));
    inner.on("end", () => client.end());
  }
}

/** The server writes a response's head in one piece, and only after the mock has given its reply. */
function withStatusText(bytes: Uint8Array, passage: Passage): Uint8Array {
  const { statusText } = passage;
  if (statusText === undefined || bytes[0] !== "H".charCodeAt(0)) return bytes;
  passage.statusText = undefined;
  return concat([bytes.subarray(0, STATUS_CODE_END), latin1Bytes(` ${statusText}`), bytes.subarray(bytes.indexOf(13))]);
}
