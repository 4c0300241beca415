import { KarateError, messageOf } from "../../base/errors.ts";
import { isExpired } from "../../http/cookies.ts";
import { headerValue } from "../../http/headers.ts";
import type { HttpRequest } from "../../http/message.ts";
import { cookieFields, RequestBuilder } from "../../http/request_builder.ts";
import { sleep, type Task } from "../../threads/task.ts";
import { toText } from "../../values/text.ts";
import type { Keyword } from "../capability.ts";
import type { Scenario } from "../scenario.ts";
import { httpConfig } from "./config.ts";
import { exchange } from "./exchange.ts";
import { setResponseVariables } from "./response_variables.ts";
import { httpState } from "./state.ts";
import { entriesOf, valueOf } from "./step_values.ts";
import { requestView } from "./views.ts";

const usualMethod = /^(?:get|post|put|delete|patch|head|options|trace|connect)$/i;

/** The steps that send a request and check its status. */
export const sendSteps: Record<string, Keyword> = {
  method({ text }, scenario) {
    if (!text) throw new KarateError("method needs a name", { hint: "for example: method get" });
    const isLiteral = usualMethod.test(text) || (/^[a-z-]+$/i.test(text) && !scenario.has(text));
    return sendDescribed(toText(isLiteral ? text : scenario.evaluate(text)).toUpperCase(), scenario);
  },

  *"soap action"(step, scenario) {
    const action = step.text ? yield* valueOf(step, scenario, "soap action 'GetUser'") : "";
    const { builder } = scenario.state(httpState);
    builder.header("SOAPAction", action ?? "");
    // SOAP 1.2 has a type of its own.
    if (!headerValue(builder.headers, "content-type")?.includes("soap+xml")) builder.header("Content-Type", "text/xml");
    yield* sendDescribed("POST", scenario);
  },

  "retry until"({ text }, scenario) {
    if (!text) {
      throw new KarateError("retry until needs a condition", { hint: "for example: retry until response.done" });
    }
    scenario.state(httpState).retryUntil = text;
  },

  status({ text }, scenario) {
    const expected = /^\d+$/.test(text) ? text : text && toText(scenario.evaluate(text));
    if (!/^\d+$/.test(expected)) throw new KarateError(`status takes a number, but got "${expected}"`);
    const { builder, retryUntil, last } = scenario.state(httpState);
    const isUnsent = builder.isStarted || retryUntil !== undefined;
    // A call in shared scope overwrites the variable, and its response must not pass for this scenario's.
    const actual = last || isUnsent ? last?.response?.status : scenario.get("responseStatus");
    if (actual === undefined || actual === null) {
      throw new KarateError("there is no response to check", { hint: "send the request first: * method get" });
    }
    if (isUnsent) {
      scenario.warn("status checks the previous response: the request described since has no method step yet");
    }
    if (Number(expected) !== actual) throw new KarateError(`expected status ${expected} but got ${toText(actual)}`);
  },
};

/** Sends what the steps before have described, until any `retry until` holds. */
function* sendDescribed(method: string, scenario: Scenario): Task {
  const state = scenario.state(httpState);
  const { builder, retryUntil } = state;
  state.builder = new RequestBuilder(builder.url);
  state.retryUntil = undefined;
  if (retryUntil === undefined) return yield* sendOnce(builder, method, scenario);

  const { retryCount, retryInterval } = httpConfig(scenario);
  for (let attempt = 1;; attempt++) {
    yield* sendOnce(builder, method, scenario);
    let outcome = "is still false";
    try {
      const value = scenario.evaluate(retryUntil);
      if (value === true) return;
      if (value !== false) outcome = `gives ${toText(value).slice(0, 100)} rather than true`;
    } catch (error) {
      // An early response often lacks what the condition reads.
      outcome = `still fails (${messageOf(error)})`;
    }
    if (attempt >= retryCount) {
      throw new KarateError(`too many retry attempts: ${attempt}; \`${retryUntil}\` ${outcome}`, {
        hint: "to try longer, configure retry = { count: 10, interval: 3000 }",
      });
    }
    yield* sleep(retryInterval);
  }
}

function* sendOnce(builder: RequestBuilder, method: string, scenario: Scenario): Task {
  const state = scenario.state(httpState);
  const request = build(builder, method, scenario);
  state.last = { request };
  const response = yield* exchange(scenario, request);
  state.last = { request: { ...request, headers: response.sentHeaders }, response };
  for (const cookie of response.cookies ?? []) state.jar.set(cookie.name, cookie);
  setResponseVariables(scenario, response);
}

/** Adds the configured headers, cookies and auth. Their functions run again for each attempt. */
function build(builder: RequestBuilder, method: string, scenario: Scenario): HttpRequest {
  const { url, headers, cookies: configured, charset, auth } = httpConfig(scenario);
  builder.url ??= url ?? undefined;
  const jar = [...scenario.state(httpState).jar.values()].filter((cookie) => !isExpired(cookie));
  const cookies = entriesOf("configure cookies", typeof configured === "function" ? configured() : configured)
    .flatMap(([name, value]) => cookieFields(name, value));
  for (const { name, value } of jar) cookies.push([name, value]);

  const buildWith = (extra: unknown) =>
    builder.build(method, { charset, cookies, headers: entriesOf("configure headers", extra) });
  const request = buildWith(typeof headers === "function" ? headers(requestView(buildWith(null))) : headers);
  request.jar = jar;
  request.options = { auth };
  return request;
}
