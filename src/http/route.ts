import { basicCredentials } from "./headers.ts";
import { type ClientOptions, defaultTimeout, type ProxyOptions, type TlsOptions } from "./message.ts";
import { authorityOf, type Origin, parseUrl } from "./url.ts";

/** How to reach an origin. */
export interface Route {
  /** Requests with the same key may share a connection. */
  key: string;
  origin: Origin;
  /** With `tunnel`, the proxy is asked to CONNECT; without, it is sent the request. */
  proxy?: { origin: Origin; authorization?: string; tunnel: boolean };
  tls?: TlsOptions;
  localAddress?: string;
  http2?: boolean;
  connectTimeout: number;
}

export function routeTo(origin: Origin, options: ClientOptions): Route {
  const { localAddress, http2, connectTimeout = defaultTimeout } = options;
  const proxy = options.proxy && proxyFor(origin, options.proxy, origin.secure || http2 === true);
  const tls = origin.secure || proxy?.origin.secure ? options.tls : undefined;
  const key = proxy || tls || localAddress ? JSON.stringify([origin.text, proxy, tls, localAddress]) : origin.text;
  return { key, origin, proxy, tls, localAddress, http2, connectTimeout };
}

function proxyFor(target: Origin, options: ProxyOptions, tunnel: boolean): Route["proxy"] {
  if (options.nonProxyHosts?.some((pattern) => matchesHost(pattern, target))) return undefined;
  const { origin } = parseUrl(options.url.includes("://") ? options.url : `http://${options.url}`);
  const { username, password = "" } = options.username === undefined ? origin.credentials ?? options : options;
  return { origin, tunnel, authorization: username === undefined ? undefined : basicCredentials(username, password) };
}

function matchesHost(pattern: string, origin: Origin): boolean {
  const expression = new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`, "i");
  return expression.test(origin.hostname) || expression.test(authorityOf(origin));
}
