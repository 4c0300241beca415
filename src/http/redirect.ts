import { KarateError } from "../base/errors.ts";
import { belongsTo, formatCookieHeader, isExpired, parseCookieHeader } from "./cookies.ts";
import { headerValue, headerValues, withoutHeader } from "./headers.ts";
import type { Cookie, HttpRequest, RawResponse } from "./message.ts";
import { parseUrl } from "./url.ts";

/** Headers that stay with the origin they were written for. API keys go by many names. */
const originBound =
  /^host$|auth|cookie|token|key|secret|session|passw|pwd|credential|signature|jwt|bearer|hmac|[cx]srf|\b(?:t?otp|sig)\b/i;

export function redirectLocation({ status, headers }: RawResponse): string | undefined {
  const redirects = (status >= 301 && status <= 303) || status === 307 || status === 308;
  return redirects ? headerValue(headers, "location") : undefined;
}

/** The request that follows a redirect. `first` began the chain, and `gathered` has the cookies set along it. */
export function redirected(
  first: HttpRequest,
  previous: HttpRequest,
  response: RawResponse,
  gathered: Cookie[],
): HttpRequest {
  const url = resolveLocation(redirectLocation(response)!, previous.url);
  const target = parseUrl(url);
  const atHome = target.origin.text === parseUrl(first.url).origin.text;
  const { status } = response;
  const becomesGet = status === 303 ? previous.method !== "HEAD" : status < 303 && previous.method === "POST";
  const body = becomesGet ? undefined : previous.body;

  const headers = withoutHeader(first.headers, "cookie").filter(([name]) =>
    (atHome || !originBound.test(name)) && (body || !/^(?:content-|transfer-encoding$)/i.test(name))
  );
  const cookies = new Map(atHome ? headerValues(first.headers, "cookie").flatMap(parseCookieHeader) : []);
  for (const cookie of atHome ? gathered : [...first.jar ?? [], ...gathered]) {
    if (!belongsTo(cookie, target)) continue;
    if (isExpired(cookie)) cookies.delete(cookie.name);
    else cookies.set(cookie.name, cookie.value);
  }
  if (cookies.size > 0) headers.push(["Cookie", formatCookieHeader(cookies)]);

  const options = atHome ? first.options : { ...first.options, auth: undefined };
  return { method: becomesGet ? "GET" : previous.method, url, headers, body, options };
}

function resolveLocation(location: string, base: string): string {
  // A header's characters are bytes, which `URL` would encode a second time.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = URL.parse(escaped, base);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url.href;
  throw new KarateError(`it redirects to ${JSON.stringify(location)}, which is not an HTTP address`, {
    hint: "to see the redirect itself, configure followRedirects = false",
  });
}
