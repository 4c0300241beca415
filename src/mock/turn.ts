import { KarateError } from "../base/errors.ts";
import { headerMap } from "../engine/http/response_variables.ts";
import { active } from "../engine/current.ts";
import { noteUntrusted } from "../engine/untrusted.ts";
import type { JsonObject } from "../values/kinds.ts";
import type { MockRequest } from "./mock_request.ts";

/** One request while it is being answered. */
export interface Turn {
  /** Absent while the Background runs. */
  request?: MockRequest;
  /** The variables that last for this request only. */
  values: JsonObject;
  /** Where the mock itself listens. */
  ownUrls?: string[];
  /** What `karate.proceed` last received. */
  upstream?: { view: JsonObject; status: number; text: string; bytes: Uint8Array };
}

/** A worker answers one request at a time. */
let turn: Turn | undefined;

export function setTurn(next: Turn | undefined): void {
  turn = next;
}

export function currentTurn(user: string): Turn & { request: MockRequest } {
  if (!turn?.request) throw new KarateError(`${user} works only in a mock, while it answers a request`);
  return turn as Turn & { request: MockRequest };
}

const requestVariables: Record<string, (request: MockRequest) => unknown> = {
  request: (request) => request.parsedBody(!!active?.config.xmlNamespaceAware),
  requestBytes: ({ body }) => body.length === 0 ? null : body,
  requestMethod: ({ method }) => method,
  requestPath: ({ path }) => path,
  requestUri: ({ uri }) => uri,
  requestUrlBase: ({ urlBase }) => urlBase,
  requestHeaders: ({ headers }) => headerMap(headers),
  requestParams: (request) => request.params(),
  requestParts: (request) => request.files(),
  requestCookies: (request) => request.cookies(),
  pathParams: () => ({}),
};

/** What each request starts with, unless the Background says otherwise. */
export function responseDefaults(): JsonObject {
  return {
    response: null,
    responseBytes: null,
    responseStatus: 200,
    responseStatusText: null,
    responseHeaders: undefined,
    responseDelay: 0,
    responseFault: null,
  };
}

export const TURN_VARIABLES = [...Object.keys(requestVariables), ...Object.keys(responseDefaults())];

export function setTurnVariable(name: string, value: unknown): void {
  if (turn) turn.values[name] = value ?? null;
}

/** The variable's value for this request. Whatever comes from the client is marked as data as it is first read. */
export function turnVariable(name: string): unknown {
  if (!turn) return null;
  const { values, request } = turn;
  if (values[name] !== undefined) return values[name];
  if (name === "responseHeaders") return values[name] = {};
  if (!request) return null;
  noteUntrusted(values[name] = requestVariables[name](request));
  return values[name];
}
