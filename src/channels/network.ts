// What the transports share in the service: permissions, deadlines, and sockets for those that start as HTTP.
import type { Socket } from "node:net";
import { KarateError } from "../base/errors.ts";
import { dial } from "../http/connect.ts";
import { isRefusedPermission, NoResponseError } from "../http/failure.ts";
import { basicCredentials, checkHeader, type Header, headerValue, wireText } from "../http/headers.ts";
import type { ClientOptions } from "../http/message.ts";
import { connectWithNode } from "../http/node_socket.ts";
import { routeTo } from "../http/route.ts";
import { authorityOf, type Origin } from "../http/url.ts";

/** Node's layer hides a refusal, or throws it where nothing can catch it. Deno's own call names it. */
export async function requirePermission(hostname: string, port: number): Promise<void> {
  const { state } = Deno.permissions.querySync({ name: "net", host: authorityOf({ hostname, port }) });
  if (state !== "granted") (await Deno.connect({ hostname, port })).close();
}

/** Rejects with "timed out after … waiting for `what`" if the work takes longer. It does not stop the work. */
export async function within<T>(millis: number, what: string, work: Promise<T>): Promise<T> {
  const { promise: expired, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(timedOut(millis, what)), millis);
  try {
    return await Promise.race([work, expired]);
  } finally {
    clearTimeout(timer);
  }
}

export function timedOut(millis: number, what: string): KarateError {
  return new KarateError(`timed out after ${millis} ms waiting for ${what}`, {
    hint: "to wait longer, set the session's timeout",
  });
}

/** Reaches a server as an HTTP request would. A proxy is always asked for a tunnel, as it may buffer anything else. */
export function openSocket(origin: Origin, options: ClientOptions): Promise<Socket> {
  const route = routeTo(origin, { ...options, http2: false });
  if (route.proxy) route.proxy.tunnel = true;
  return dial(route, connectWithNode);
}

/** Headers in the form of Node's HTTP client, with `defaults` where the user gave none of that name. */
export function nodeHeaders(
  origin: Origin,
  given: Header[],
  defaults: Header[] = [],
): Record<string, string | string[]> {
  const { credentials, host } = origin;
  const implied: Header[] = [["Host", host], ["User-Agent", "karate"], ...defaults];
  if (credentials) implied.push(["Authorization", basicCredentials(credentials.username, credentials.password)]);
  const all = [...implied.filter(([name]) => headerValue(given, name.toLowerCase()) === undefined), ...given];
  all.forEach(checkHeader);
  const groups = [...Map.groupBy(all, ([name]) => name.toLowerCase()).values()];
  return Object.fromEntries(groups.map((group) => {
    const values = group.map(([, value]) => wireText(value));
    return [group[0][0], values.length === 1 ? values[0] : values];
  }));
}

/** The start of a refusal's body, which often says why. */
export async function refusalOf(response: AsyncIterable<Uint8Array> & { statusCode?: number }): Promise<KarateError> {
  const read = async () => {
    for await (const chunk of response) return new TextDecoder().decode(chunk.subarray(0, 300)).trim();
  };
  const body = await within(1000, "the body", read()).catch(() => "");
  return new KarateError(`the server answered with status ${response.statusCode}${body ? `: ${body}` : ""}`);
}

/** A refused permission stays as it is, for the engine to name the flag. */
export function cannotConnect(address: string, error: unknown): unknown {
  if (isRefusedPermission(error)) return error;
  const { message, hint } = new NoResponseError(error, false);
  return new KarateError(`cannot connect to ${address}: ${message}`, { hint });
}
