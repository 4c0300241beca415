// What Deno's own sockets cannot do: skip verification, replace the trusted roots, and bind a local address.
import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import type { Socket } from "./connection.ts";
import type { TlsOptions } from "./message.ts";
import type { Route } from "./route.ts";
import { openTunnel } from "./tunnel.ts";
import { authorityOf, type Origin } from "./url.ts";

const largestWrite = 256 * 1024;

export async function connectWithNode(route: Route, signal: AbortSignal): Promise<net.Socket> {
  const { origin, proxy, localAddress } = route;
  const { hostname: host, port } = proxy?.origin ?? origin;
  // Node's layer reports a refusal as a failed look-up, or throws it where nothing can catch it. Deno's names it.
  if (!isGranted(authorityOf(proxy?.origin ?? origin))) (await Deno.connect({ hostname: host, port, signal })).close();
  if (localAddress && !isGranted(authorityOf({ hostname: localAddress, port: 0 }))) {
    Deno.listen({ hostname: localAddress, port: 0 }).close();
  }
  const family = localAddress ? net.isIP(localAddress) : undefined;
  let socket = await ready(net.connect({ host, port, localAddress, family, noDelay: true }), "connect", signal);
  if (proxy?.origin.secure) {
    const { trustAll, trusted } = route.tls ?? {};
    socket = await ready(startTls(socket, proxy.origin, { trustAll, trusted }), "secureConnect", signal);
  }
  if (proxy?.tunnel) await openTunnel(adapt(socket), origin, proxy.authorization);
  if (!origin.secure) return socket;
  return ready(startTls(socket, origin, route.tls ?? {}, route.http2), "secureConnect", signal);
}

function isGranted(host: string): boolean {
  return Deno.permissions.querySync({ name: "net", host }).state === "granted";
}

async function ready(socket: net.Socket, event: string, signal: AbortSignal): Promise<net.Socket> {
  signal.addEventListener("abort", () => socket.destroy());
  // An error with no listener would end the thread. Readers find it in `errored`.
  socket.on("error", () => {});
  await once(socket, event);
  return socket;
}

function startTls(socket: net.Socket, { hostname }: Origin, options: TlsOptions, http2 = false): tls.TLSSocket {
  return tls.connect({
    socket,
    host: hostname,
    servername: net.isIP(hostname) ? undefined : hostname,
    ALPNProtocols: http2 ? ["h2", "http/1.1"] : ["http/1.1"],
    rejectUnauthorized: !options.trustAll,
    ca: options.trusted,
    key: options.key,
    cert: options.cert,
    maxVersion: options.maxVersion,
  });
}

/** Gives a Node socket the shape of Deno's. It listens only during a read, so TLS can take the socket over later. */
export function adapt(socket: net.Socket): Socket {
  const changed = () =>
    new Promise<void>((resolve) => {
      const done = () => {
        socket.off("readable", done).off("end", done).off("close", done).off("error", done);
        resolve();
      };
      socket.on("readable", done).on("end", done).on("close", done).on("error", done);
    });
  return {
    async read(buffer) {
      while (true) {
        const chunk: Uint8Array | null = socket.read(Math.min(buffer.length, socket.readableLength) || undefined);
        if (chunk) {
          buffer.set(chunk.subarray(0, buffer.length));
          if (chunk.length > buffer.length) socket.unshift(chunk.subarray(buffer.length));
          return Math.min(chunk.length, buffer.length);
        }
        if (socket.errored) throw socket.errored;
        if (socket.readableEnded || socket.destroyed) return null;
        await changed();
      }
    },
    write: (bytes) =>
      new Promise((resolve, reject) => {
        const part = bytes.subarray(0, largestWrite);
        socket.write(part, (error) => error ? reject(error) : resolve(part.length));
      }),
    close: () => void socket.destroy(),
    ref: () => void socket.ref(),
    unref: () => void socket.unref(),
  };
}
