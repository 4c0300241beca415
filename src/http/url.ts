// `URL` rewrites paths (`/a/../b`, `%2e`), and a test must be able to send those. It only reads origins here.
import { KarateError } from "../base/errors.ts";

export type Field = [name: string, value: string];

export interface Origin {
  /** `https://example.test:8443` */
  text: string;
  secure: boolean;
  /** Without the brackets of an IPv6 address. */
  hostname: string;
  port: number;
  /** The value of `Host`. */
  host: string;
  /** From `user:password@`. */
  credentials?: { username: string; password: string };
}

export interface Target {
  origin: Origin;
  /** The path and the query. */
  path: string;
}

const origins = new Map<string, Origin>();
const maxOrigins = 1000;

export function parseUrl(url: string): Target {
  const [, start, rest] = /^(https?:\/\/[^/?#\\]+)((?:[/?][^#]*)?)(?:#|$)/i.exec(url) ?? [];
  let origin = origins.get(start);
  if (!origin) {
    if (origins.size === maxOrigins) origins.clear();
    origins.set(start, origin = readOrigin(start, url));
  }
  // Only what cannot stand in a request line is escaped.
  const path = rest.replace(/[^!-~]+/g, (text) => encodeURIComponent(text.toWellFormed()));
  return { origin, path: path.startsWith("/") ? path : `/${path}` };
}

function readOrigin(start: string | undefined, url: string): Origin {
  const parsed = start === undefined || /\s/.test(start) ? null : URL.parse(start);
  if (!parsed) {
    throw new KarateError(`${JSON.stringify(withoutPassword(url))} is not a valid URL`, {
      hint: "a URL starts with http:// or https:// and a host, such as http://localhost:8080",
    });
  }
  const secure = parsed.protocol === "https:";
  const { username, password } = parsed;
  return {
    text: parsed.origin,
    secure,
    hostname: parsed.hostname.replace(/^\[|\]$/g, ""),
    port: parsed.port ? Number(parsed.port) : secure ? 443 : 80,
    host: parsed.host,
    credentials: username ? { username: percentDecode(username), password: percentDecode(password) } : undefined,
  };
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** `host:port`, with the port even when it is the default. */
export function authorityOf({ hostname, port }: Pick<Origin, "hostname" | "port">): string {
  return `${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}`;
}

/** A URL for messages and reports. */
export function withoutPassword(url: string): string {
  if (!url.includes("@")) return url;
  // In a URL that does not parse, the scheme may be missing, and the password may hold an unescaped `/`, `?` or `#`.
  const isValid = /^\w+:\/\//.test(url) && URL.canParse(url);
  return url.replace(isValid ? /^(\w+:\/\/[^/?#:]*):[^/?#]*@/ : /^((?:\s*\w+:\/+)?[^/?#:]*):(?!\/\/).*@/s, "$1:***@");
}

/** Escapes all but RFC 3986's unreserved characters. */
function encode(text: string): string {
  if (/^[\w.~-]*$/.test(text)) return text;
  const escaped = encodeURIComponent(text.toWellFormed());
  return escaped.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** A slash in a path separates segments, unless a backslash is before it. A last path of `/` ends the URL with one. */
export function buildUrl(base: string, paths: string[], params: Field[]): string {
  if (paths.length === 0 && params.length === 0) return base;
  let [, url, query = ""] = /^([^?#]*)(?:\?([^#]*))?/.exec(base)!;
  for (const path of paths) {
    for (const segment of path.includes("/") ? path.split(/(?<!\\)\//) : [path]) {
      if (segment !== "") url += (url.endsWith("/") ? "" : "/") + encode(segment.replaceAll("\\/", "/"));
    }
  }
  if (paths.at(-1) === "/" && !url.endsWith("/")) url += "/";
  for (const [name, value] of params) query += `${query && "&"}${encode(name)}=${encode(value)}`;
  return query ? `${url}?${query}` : url;
}

/** The body of an `application/x-www-form-urlencoded` request. */
export function encodeForm(fields: Field[]): string {
  return new URLSearchParams(fields).toString();
}
