// Requests and responses as scripts see them.
import { bodyText, parseBody } from "../../http/body.ts";
import { noBytes } from "../../http/bytes.ts";
import { type Header, headerValue, headerValues } from "../../http/headers.ts";
import type { HttpRequest } from "../../http/message.ts";
import { parseUrl } from "../../http/url.ts";
import type { Scenario } from "../scenario.ts";
import { headerMap, responseBody } from "./response_variables.ts";
import type { TimedResponse } from "./state.ts";

/** `karate.prevRequest` */
export function sentRequest({ method, url, headers, body }: HttpRequest) {
  return { method, url, uri: url, headers: headerMap(headers), body: body ?? null };
}

function messageView(headers: Header[], bodyBytes: Uint8Array) {
  const text = bodyText(bodyBytes, headerValue(headers, "content-type"));
  const first = headerMap(headers);
  for (const name of Object.keys(first)) first[name] = headerValue(headers, name.toLowerCase());
  return {
    headers: first,
    header: (name: string) => headerValue(headers, name.toLowerCase()) ?? null,
    headerValues(name: string) {
      const values = headerValues(headers, name.toLowerCase());
      return values.length > 0 ? values : null;
    },
    bodyBytes,
    bodyString: text,
    bodyAsString: text,
  };
}

/** `karate.request`, and the argument of a `configure headers` function. */
export function requestView({ method, url, headers, body }: HttpRequest) {
  const { origin, path: target } = parseUrl(url);
  const [path, query] = target.split(/\?(.*)/);
  const fields = new URLSearchParams(query);
  return {
    method,
    url,
    urlBase: origin.text,
    path,
    params: Object.fromEntries(fields.keys().map((name) => [name, fields.getAll(name)])),
    param: (name: string) => fields.get(name),
    body: body ? parseBody(body, headerValue(headers, "content-type")) : null,
    ...messageView(headers, body ?? noBytes),
  };
}

/** `karate.response`, and what `karate.http()` gives. */
export function responseView(scenario: Scenario, response: TimedResponse) {
  return {
    status: response.status,
    statusText: response.statusText,
    responseTime: Math.round(response.millis),
    body: responseBody(scenario, response),
    ...messageView(response.headers, response.body),
  };
}
