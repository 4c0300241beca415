import { KarateError, messageOf } from "../base/errors.ts";
import type { Socket } from "./connection.ts";
import { isRefusedPermission, NoResponseError } from "./failure.ts";
import type { Route } from "./route.ts";
import { openTunnel } from "./tunnel.ts";
import { authorityOf } from "./url.ts";
import { unwatch, watch } from "./watchdog.ts";

/** Opens a socket with Deno's own API where that is enough, as Node's costs a thread 30 ms to load. */
export async function connect(route: Route): Promise<Socket> {
  if (!route.tls && !route.localAddress && !route.proxy?.origin.secure) return await dial(route, connectWithDeno);
  const { connectWithNode, adapt } = await import("./node_socket.ts");
  return adapt(await dial(route, connectWithNode));
}

/** Runs `open` within the route's time limit, which covers the proxy's and TLS's handshakes too. */
export async function dial<T>(route: Route, open: (route: Route, signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const { promise: expired, reject } = Promise.withResolvers<never>();
  const deadline = performance.now() + route.connectTimeout;
  const hint = "to wait longer, configure connectTimeout";
  const limit = {
    deadline: () => deadline,
    expire: () => reject(new KarateError(`connect timed out after ${route.connectTimeout} ms`, { hint })),
  };
  if (route.connectTimeout > 0) watch(limit);
  try {
    return await Promise.race([open(route, controller.signal), expired]);
  } catch (error) {
    controller.abort();
    if (isRefusedPermission(error)) throw error;
    const failure = new NoResponseError(error, false);
    if (route.proxy) failure.message = `${messageOf(failure)} (through the proxy ${authorityOf(route.proxy.origin)})`;
    throw failure;
  } finally {
    unwatch(limit);
  }
}

async function connectWithDeno({ origin, proxy }: Route, signal: AbortSignal): Promise<Socket> {
  const { hostname, port } = proxy?.origin ?? origin;
  const tcp = await Deno.connect({ hostname, port, signal });
  let socket: Deno.Conn = tcp;
  signal.onabort = () => socket[Symbol.dispose]();
  tcp.setNoDelay(true);
  if (proxy?.tunnel) await openTunnel(tcp, origin, proxy.authorization);
  if (!origin.secure) return tcp;
  const tls = socket = await Deno.startTls(tcp, { hostname: origin.hostname, alpnProtocols: ["http/1.1"] });
  await tls.handshake();
  return tls;
}
