// Karate shows tests every cookie and attribute that a server sent, valid or not. A browser's jar would drop some.
import { type Header, isNamed } from "./headers.ts";
import type { Cookie } from "./message.ts";
import type { Field, Origin, Target } from "./url.ts";

/** The cookies that a response from `origin` sets, or `undefined` if there are none. */
export function cookiesSetBy(headers: Header[], origin: Origin): Cookie[] | undefined {
  let cookies: Cookie[] | undefined;
  for (const header of headers) {
    if (!isNamed(header, "set-cookie") || !/^[^;=]+=/.test(header[1])) continue;
    const [[name, value], ...rest] = parseCookieHeader(header[1]);
    const attributes = new Map(rest.map(([name, value]) => [name.toLowerCase(), value]));
    (cookies ??= []).push({ name, value, attributes, source: origin.host, expires: expiryOf(attributes) });
  }
  return cookies;
}

function expiryOf(attributes: Map<string, string>): number | undefined {
  const maxAge = attributes.get("max-age") ?? "";
  if (/^-?\d+$/.test(maxAge)) return Date.now() + 1000 * Number(maxAge);
  const date = Date.parse(attributes.get("expires") ?? "");
  return Number.isNaN(date) ? undefined : date;
}

export function parseCookieHeader(text: string): Field[] {
  return text.split(";").filter((pair) => pair.trim() !== "").map((pair) => {
    const [name, value = ""] = pair.split(/=(.*)/s);
    return [name.trim(), value.trim()];
  });
}

export function formatCookieHeader(cookies: Iterable<Field>): string {
  return Array.from(cookies, ([name, value]) => `${name}=${value}`).join("; ");
}

export function isExpired({ expires }: Cookie): boolean {
  return expires !== undefined && expires <= Date.now();
}

/** Whether a redirect to `target` may take a cookie: it goes back to where it came from, or within its `Domain`. */
export function belongsTo({ source, attributes }: Cookie, { origin }: Target): boolean {
  if (source === origin.host) return true;
  const domain = attributes.get("domain")?.toLowerCase().replace(/^\./, "");
  if (!domain || (attributes.has("secure") && !origin.secure)) return false;
  const within = (host: string) => host === domain || (domain.includes(".") && host.endsWith(`.${domain}`));
  return within(origin.hostname) && within(source.replace(/:\d+$/, ""));
}
