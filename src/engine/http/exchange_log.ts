import { KarateError } from "../../base/errors.ts";
import { settings } from "../../base/settings.ts";
import { bodyText, isBinaryType } from "../../http/body.ts";
import { type Header, headerValue } from "../../http/headers.ts";
import { maskBody, maskHeaders, maskText } from "../../http/mask.ts";
import type { HttpRequest, HttpResponse } from "../../http/message.ts";
import { withoutPassword } from "../../http/url.ts";
import { fromText, toPrettyText, toText } from "../../values/text.ts";
import { logToConsole } from "../log.ts";
import { reaches } from "../log_levels.ts";
import type { HttpExchange, LoggedMessage } from "../results.ts";
import type { Scenario } from "../scenario.ts";
import { httpConfig, type LogModifier, type MaskConfig } from "./config.ts";

const longestBody = 256 * 1024;

type Outcome = Pick<HttpExchange, "error" | "startTime" | "millis"> & { response?: HttpResponse };

function consoleLevel(scenario: Scenario): string {
  return scenario.confidential ? "off" : httpConfig(scenario).logConsole ?? settings.logConsole;
}

export function isLogged(scenario: Scenario): boolean {
  return scenario.reports("info") || settings.detailEvents || reaches("debug", consoleLevel(scenario));
}

/** One exchange as people may see it: under the scenario's mask and log modifier. */
export class ExchangeLog {
  readonly url: string;
  readonly #scenario: Scenario;
  readonly #request: HttpRequest;
  readonly #mask?: MaskConfig;
  readonly #modifier?: LogModifier;

  constructor(scenario: Scenario, request: HttpRequest) {
    const { logMask, logModifier } = httpConfig(scenario);
    const modifier = typeof logModifier === "function" ? modifierOf(logModifier) : logModifier;
    this.#scenario = scenario;
    this.#request = request;
    this.#mask = appliesTo(logMask, request.url);
    this.#modifier = appliesTo(modifier, request.url);
    this.url = this.#maskUrl(withoutPassword(request.url));
  }

  opening(headers = this.#request.headers): Pick<HttpExchange, "method" | "url" | "request"> {
    return {
      method: this.#request.method,
      url: this.url,
      request: this.#message("request", headers, this.#request.body),
    };
  }

  /** An error's message has URLs, and reaches the reports too. */
  masked(error: unknown): unknown {
    if (error instanceof KarateError) {
      error.message = error.message.replace(/https?:\/\/\S+/g, (url) => this.#maskUrl(url));
    }
    return error;
  }

  /** Adds the exchange to the running step's result, and to the console if that is asked for. */
  record({ response, error, startTime, millis }: Outcome): HttpExchange {
    const scenario = this.#scenario;
    const { method, url, request } = this.opening(response?.sentHeaders);
    const exchange: HttpExchange = { method, url, request, startTime, millis: Math.round(millis) };
    if (response) {
      exchange.response = { status: response.status, ...this.#message("response", response.headers, response.body) };
    } else exchange.error = error;
    if (httpConfig(scenario).logPretty === false) exchange.pretty = false;

    if (scenario.reports("info")) (scenario.stepResult!.http ??= []).push(exchange);
    const level = consoleLevel(scenario);
    if (reaches("debug", level)) logToConsole("debug", consoleText(exchange, level === "trace"), level);
    return exchange;
  }

  #maskUrl(url: string): string {
    if (this.#mask) url = maskText(url, this.#mask);
    return this.#modifier?.uri ? toText(this.#modifier.uri(url)) : url;
  }

  #message(side: "request" | "response", headers: Header[], bytes?: Uint8Array): LoggedMessage {
    const mask = this.#mask;
    const modifier = this.#modifier;
    const contentType = headerValue(headers, "content-type");
    if (mask) headers = maskHeaders(headers, mask);
    if (modifier?.header) headers = headers.map(([name, value]) => [name, toText(modifier.header!(name, value))]);
    const message: LoggedMessage = { headers, size: bytes?.length ?? 0 };
    if (!bytes?.length || isBinaryType(contentType)) return message;

    // A mask needs the whole body: JSON that is cut short has no paths.
    const whole = mask !== undefined || modifier !== undefined || bytes.length <= longestBody;
    let body = bodyText(whole ? bytes : bytes.subarray(0, longestBody), contentType);
    if (body.includes("\0")) return message;
    if (mask) body = maskBody(body, mask);
    if (modifier?.[side]) body = toText(modifier[side](this.#request.url, body));
    message.body = body.slice(0, longestBody);
    if (!whole || body.length > longestBody) message.truncated = true;
    return message;
  }
}

function appliesTo<T extends Pick<LogModifier, "enableForUri">>(rule: T | undefined, url: string): T | undefined {
  return rule?.enableForUri && !rule.enableForUri(url) ? undefined : rule;
}

/** A function is given each piece of text that is logged: the URL, each `Name: value`, and each body. */
function modifierOf(modify: (text: string) => unknown): LogModifier {
  const body = (_uri: string, text: string) => modify(text);
  const header = (name: string, value: string) => toText(modify(`${name}: ${value}`)).replace(`${name}: `, "");
  return { uri: modify, header, request: body, response: body };
}

function consoleText(exchange: HttpExchange, withBodies: boolean): string {
  const { method, url, request, response, error, millis, pretty = true } = exchange;
  const side = (arrow: string, { headers, body, truncated }: LoggedMessage) => [
    ...headers.map(([name, value]) => `${arrow} ${name}: ${value}`),
    ...withBodies && body ? [pretty && !truncated ? toPrettyText(fromText(body)) : body] : [],
  ];
  const outcome = response ? [`< ${response.status} in ${millis} ms`, ...side("<", response)] : [`< ${error}`];
  return [`> ${method} ${url}`, ...side(">", request), ...outcome].join("\n");
}
