import { concat, latin1Bytes, latin1Text } from "../../src/http/bytes.ts";
import type { HttpRequest, HttpResponse } from "../../src/http/message.ts";
import { send } from "../../src/http/send.ts";

export function get(url: string, request: Partial<HttpRequest> = {}): Promise<HttpResponse> {
  return send({ method: "GET", url, headers: [], ...request });
}

export function textOf({ body }: HttpResponse): string {
  return new TextDecoder().decode(body);
}

export function serve(handler: Deno.ServeHandler<Deno.NetAddr>, tls?: Deno.TlsCertifiedKeyPem) {
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {}, ...tls },
    handler,
  );
  const { port } = server.addr;
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${port}`, port, [Symbol.dispose]: () => void server.shutdown() };
}

export interface Peer {
  /** The request as it arrived, one character a byte. */
  request: string;
  /** Which connection it came on, and which request on that connection it is, from 1. */
  connection: number;
  turn: number;
  write(text: string): Promise<void>;
  close(): void;
}

export const ok = (body = "") => `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

/** A server that sends exactly the bytes it is told to, and keeps each request. */
export function serveRaw(answer: (peer: Peer) => unknown = (peer) => peer.write(ok())) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const sockets: Deno.Conn[] = [];
  const seen: Peer[] = [];

  async function converse(socket: Deno.Conn, connection: number) {
    const buffer = new Uint8Array(65536);
    const close = () => socket[Symbol.dispose]();
    async function write(text: string) {
      for (let bytes = latin1Bytes(text); bytes.length > 0;) bytes = bytes.subarray(await socket.write(bytes));
    }
    for (let turn = 1;; turn++) {
      const pieces: Uint8Array[] = [];
      let request = "";
      while (!isWhole(request)) {
        const count = await socket.read(buffer);
        if (count === null) return close();
        pieces.push(buffer.slice(0, count));
        request = latin1Text(concat(pieces));
      }
      const peer = { request, connection, turn, write, close };
      seen.push(peer);
      await answer(peer);
    }
  }

  (async () => {
    // A client that hangs up is part of many tests.
    for await (const socket of listener) converse(socket, sockets.push(socket)).catch(() => {});
  })();
  return {
    url: `http://127.0.0.1:${listener.addr.port}`,
    seen,
    [Symbol.dispose]() {
      listener.close();
      for (const socket of sockets) socket[Symbol.dispose]();
    },
  };
}

function isWhole(request: string): boolean {
  const end = request.indexOf("\r\n\r\n");
  if (end < 0) return false;
  if (/^transfer-encoding: chunked/im.test(request)) return request.endsWith("\r\n0\r\n\r\n");
  return request.length >= end + 4 + Number(/^content-length: (\d+)/im.exec(request)?.[1] ?? 0);
}

/** A port that nothing listens on. */
export function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

export const delay = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Whether tests that need `program` are skipped. On CI they run, and fail, without it. */
export function lacks(program: string, versionFlag: string): boolean {
  try {
    new Deno.Command(program, { args: [versionFlag], stdin: "null" }).outputSync();
    return false;
  } catch {
    return Deno.env.get("CI") !== "true";
  }
}
