import { KarateError } from "../base/errors.ts";
import { serialize, type Socket } from "./connection.ts";
import type { Header } from "./headers.ts";
import { ResponseParser } from "./response_parser.ts";
import { authorityOf, type Origin } from "./url.ts";

/** Asks the proxy at the other end of `socket` to join it to `origin`. */
export async function openTunnel(socket: Socket, origin: Origin, authorization?: string): Promise<void> {
  const path = authorityOf(origin);
  const headers: Header[] = [["Host", path]];
  if (authorization) headers.push(["Proxy-Authorization", authorization]);
  const request = serialize({ method: "CONNECT", path, headers });
  for (let offset = 0; offset < request.length;) offset += await socket.write(request.subarray(offset));

  const parser = new ResponseParser("CONNECT");
  // A byte at a time, as what follows the proxy's answer belongs to the server.
  const byte = new Uint8Array(1);
  while (parser.response.status === 0) {
    if (await socket.read(byte) === null) throw new KarateError("the connection closed before a tunnel was open");
    parser.push(byte);
  }
  const { status, statusText } = parser.response;
  if (status >= 200 && status < 300) return;
  throw new KarateError(`CONNECT was answered with ${status} ${statusText}`, {
    hint: status === 407 || status === 401 ? "check the username and password in configure proxy" : undefined,
  });
}
