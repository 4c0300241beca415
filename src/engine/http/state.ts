import type { Cookie, HttpRequest, HttpResponse } from "../../http/message.ts";
import { RequestBuilder } from "../../http/request_builder.ts";
import type { StateKind } from "../capability.ts";
import type { Scenario } from "../scenario.ts";
import { httpConfig } from "./config.ts";

export interface TimedResponse extends HttpResponse {
  startTime: number;
  millis: number;
}

export interface HttpState {
  /** The request that steps are describing. Only its URL outlives `method`. A callee starts its own. */
  builder: RequestBuilder;
  retryUntil?: string;
  /** By name. A deleted cookie stays, expired, so that a callee can hand the deletion back. */
  jar: Map<string, Cookie>;
  last?: { request: HttpRequest; response?: TimedResponse };
}

export const httpState: StateKind<HttpState, Cookie[]> = {
  name: "http",
  create: (scenario) => ({
    builder: new RequestBuilder(httpConfig(scenario).url ?? undefined),
    jar: new Map(scenario.caller?.state(httpState).jar),
  }),
  snapshot: ({ jar }) => [...jar.values()],
  restore: ({ jar }, cookies) => cookies.forEach((cookie) => jar.set(cookie.name, cookie)),
};

/** Default: all of them. */
export function forgetCookies(scenario: Scenario, names?: string[]): void {
  const { jar } = scenario.state(httpState);
  for (const [name, cookie] of jar) if (names?.includes(name) ?? true) jar.set(name, { ...cookie, expires: 0 });
}
