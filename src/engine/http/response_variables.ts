import { bodyType, parseBody } from "../../http/body.ts";
import { type Header, headerValue } from "../../http/headers.ts";
import type { Cookie, HttpResponse } from "../../http/message.ts";
import { type JsonObject, setOwn } from "../../values/kinds.ts";
import type { Scenario } from "../scenario.ts";
import { noteUntrusted } from "../untrusted.ts";
import { httpConfig } from "./config.ts";
import type { TimedResponse } from "./state.ts";

/** What JVM Karate shows as the `max-age` of a cookie that has none. */
const noMaxAge = -(2 ** 63);

export function setResponseVariables(scenario: Scenario, response: TimedResponse): void {
  const body = responseBody(scenario, response);
  scenario.set("response", body);
  scenario.set("responseType", bodyType(body));
  scenario.set("responseBytes", response.body);
  scenario.set("responseStatus", response.status);
  scenario.set("responseStatusText", response.statusText);
  scenario.set("responseHeaders", headerMap(response.headers, httpConfig(scenario).lowerCaseResponseHeaders));
  scenario.set("responseCookies", cookieMap(response.cookies ?? []));
  scenario.set("responseTime", Math.round(response.millis));
  scenario.set("requestTimeStamp", response.startTime);
}

/** Parses the body, and marks all the response's text as data. */
export function responseBody(scenario: Scenario, { body, headers, statusText, cookies }: HttpResponse): unknown {
  const { xmlNamespaceAware: namespaceAware, strictResponseParsing: strict } = httpConfig(scenario);
  const value = parseBody(body, headerValue(headers, "content-type"), { namespaceAware, strict });
  // Any `#` is written with a `#` or, in JSON, a backslash.
  if (body.includes(0x23) || body.includes(0x5c)) noteUntrusted(value);
  for (const [, text] of headers) noteUntrusted(text, text);
  noteUntrusted(statusText, statusText);
  if (cookies) noteUntrusted(cookieMap(cookies));
  return value;
}

function keyIn(map: JsonObject, name: string | symbol): string {
  if (typeof name === "symbol" || name in map) return name as string;
  return Object.keys(map).find((key) => key.toLowerCase() === name.toLowerCase()) ?? name;
}

const anyCase: ProxyHandler<JsonObject> = {
  get: (map, name) => map[keyIn(map, name)],
  has: (map, name) => keyIn(map, name) in map,
  getOwnPropertyDescriptor: (map, name) => Object.getOwnPropertyDescriptor(map, keyIn(map, name)),
  deleteProperty: (map, name) => delete map[keyIn(map, name)],
};

/** The values of each header. It lists names as they were written, and finds them in any case. */
export function headerMap(headers: Header[], lowerCase = false): JsonObject {
  const map: JsonObject = {};
  const lists = new Map<string, string[]>();
  for (const [name, value] of headers) {
    const key = name.toLowerCase();
    if (!lists.has(key)) setOwn(map, lowerCase ? key : name, lists.set(key, []).get(key));
    lists.get(key)!.push(value);
  }
  return new Proxy(map, anyCase);
}

function cookieMap(cookies: Cookie[]): JsonObject {
  const map = {};
  for (const { name, value, attributes, expires } of cookies) {
    const wrap = /^".*"$/.test(value);
    const maxAge = expires === undefined ? noMaxAge : Math.round((expires - Date.now()) / 1000);
    setOwn(map, name, {
      name,
      value: wrap ? value.slice(1, -1) : value,
      wrap,
      domain: attributes.get("domain")?.replace(/^\./, "") ?? null,
      path: attributes.get("path") ?? null,
      "max-age": /^-?\d+$/.test(attributes.get("max-age") ?? "") ? Number(attributes.get("max-age")) : maxAge,
      secure: attributes.has("secure"),
      httponly: attributes.has("httponly"),
      ...attributes.has("samesite") && { samesite: attributes.get("samesite") },
    });
  }
  return map;
}
