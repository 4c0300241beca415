import { KarateError } from "../base/errors.ts";
import type { Outgoing } from "./connection.ts";
import { cookiesSetBy } from "./cookies.ts";
import { NoResponseError } from "./failure.ts";
import { basicCredentials, checkHeader, type Header, headerValue, token, withoutHeader } from "./headers.ts";
import { defaultTimeout, type HttpRequest, type HttpResponse, type RawResponse } from "./message.ts";
import { exchangePooled, isSafe } from "./pool.ts";
import { type Route, routeTo } from "./route.ts";
import { type Origin, parseUrl } from "./url.ts";
import { delay } from "./watchdog.ts";

const retryDelays = [100, 400, 1000];

/** One request and its response, with no redirect followed. `authorization` replaces the request's own. */
export async function transmit(request: HttpRequest, authorization?: string): Promise<HttpResponse> {
  const { method, body, options = {} } = request;
  if (!token.test(method)) throw new KarateError(`${JSON.stringify(method)} is not a valid HTTP method`);
  const { origin, path } = parseUrl(request.url);
  const route = routeTo(origin, options);
  const sentHeaders = completeHeaders(request, origin, authorization);
  const outgoing = { method, path, headers: sentHeaders, body, readTimeout: options.readTimeout ?? defaultTimeout };
  if (route.proxy && !route.proxy.tunnel) {
    outgoing.path = origin.text + path;
    if (route.proxy.authorization) {
      outgoing.headers = [...sentHeaders, ["Proxy-Authorization", route.proxy.authorization]];
    }
  }

  const exchange = options.auth?.type === "ntlm"
    ? (await import("./ntlm.ts")).ntlmExchange(options.auth)
    : options.http2
    ? (await import("./http2.ts")).exchangeHttp2
    : exchangePooled;
  let raw = await (options.retry ? withRetries(exchange, route, outgoing) : exchange(route, outgoing));
  if (raw.body.length > 0 && headerValue(raw.headers, "content-encoding")) {
    raw = (await import("./decompress.ts")).decompress(raw);
  }
  const { status, statusText, headers } = raw;
  return { status, statusText, headers, body: raw.body, sentHeaders, cookies: cookiesSetBy(headers, origin) };
}

/** Adds what the request needs and the user did not write. */
function completeHeaders({ method, body, headers: given }: HttpRequest, origin: Origin, authorization?: string) {
  if (authorization !== undefined) given = [...withoutHeader(given, "authorization"), ["Authorization", authorization]];
  const headers: Header[] = headerValue(given, "host") === undefined ? [["Host", origin.host]] : [];
  for (const header of given) checkHeader(header);
  // A wrong length would corrupt the next request on the connection.
  headers.push(...withoutHeader(given, "content-length"));
  const hasLength = body !== undefined || method === "POST" || method === "PUT" || method === "PATCH";
  if (hasLength && !/chunked/i.test(headerValue(given, "transfer-encoding") ?? "")) {
    headers.push(["Content-Length", String(body?.length ?? 0)]);
  }
  if (origin.credentials && headerValue(given, "authorization") === undefined) {
    headers.push(["Authorization", basicCredentials(origin.credentials.username, origin.credentials.password)]);
  }
  if (headerValue(given, "user-agent") === undefined) headers.push(["User-Agent", "karate"]);
  if (headerValue(given, "accept-encoding") === undefined) headers.push(["Accept-Encoding", "gzip, deflate, br"]);
  return headers;
}

async function withRetries(exchange: typeof exchangePooled, route: Route, request: Outgoing): Promise<RawResponse> {
  const idempotent = isSafe(request.method) || request.method === "PUT" || request.method === "DELETE";
  for (const pause of retryDelays) {
    try {
      return await exchange(route, request);
    } catch (error) {
      if (!(error instanceof NoResponseError) || (error.sent && !idempotent)) throw error;
      await delay(pause);
    }
  }
  return exchange(route, request);
}
