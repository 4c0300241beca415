// The functions of a script that the browser calls: for dialogs, and for intercepted requests.
import { loadSync } from "../../base/load_sync.ts";
import { currentScenario } from "../../engine/current.ts";
import { noteUntrusted } from "../../engine/untrusted.ts";
import { defaultContentType } from "../../http/body.ts";
import { type Header, headerValue } from "../../http/headers.ts";
import type { AnyFunction, CallbackRef } from "../../threads/callback.ts";
import { isPlainObject, type JsonObject } from "../../values/kinds.ts";
import { toBytes, toText } from "../../values/text.ts";
import type { DialogAnswer, DialogInfo, InterceptedRequest, InterceptedResponse, RequestPattern } from "../backend.ts";
import { synchronous, textArgument, wrongArgument } from "./arguments.ts";
import { browsers, type Connection } from "./connection.ts";
import { addJavaGetters } from "./java_getters.ts";

/** No step waits for a handler, so its failure is kept to fail the scenario with. */
function callback(handler: AnyFunction): CallbackRef {
  const scenario = currentScenario();
  return scenario.callback((event) => {
    try {
      noteUntrusted(event);
      return handler(event);
    } catch (error) {
      scenario.root.strayErrors.push(error);
      throw error;
    }
  });
}

export function onDialog(connection: Connection, handler: unknown): void {
  if (handler === null) return browsers.call("onDialog", connection.open());
  if (typeof handler !== "function") throw wrongArgument("a dialog's handler", "a function or null", handler);
  const answerTo = (info: DialogInfo) => {
    let answer: DialogAnswer = { accept: false };
    const dialog = {
      ...info,
      accept: (text?: unknown) => void (answer = { accept: true, text: text === undefined ? text : toText(text) }),
      dismiss: () => void (answer = { accept: false }),
    };
    addJavaGetters(dialog, "type message defaultPrompt");
    synchronous("a dialog's handler", handler(dialog));
    return answer;
  };
  browsers.call("onDialog", connection.open(), callback(answerTo));
}

/** `intercept({ patterns, mock })`, `intercept({ patterns, handler })`, `intercept(patterns, handler)` or `intercept(handler)`. */
export function intercept(connection: Connection, first: unknown, second: unknown): unknown {
  const given = typeof first === "function" ? { handler: first } : { patterns: first, handler: second };
  const { patterns = "*", handler, mock, arg }: JsonObject = isPlainObject(first) ? first : given;
  const wanted = [patterns].flat().map(toPattern);
  if (typeof handler === "function") {
    const respond = (request: InterceptedRequest) => toResponse(handler(viewOf(request)));
    return browsers.call("intercept", connection.open(), wanted, callback(respond));
  }
  if (mock === undefined) {
    throw wrongArgument("the argument of intercept()", "an object with a mock or a handler", first);
  }
  const server = loadSync<typeof import("../../mock/start_in_scenario.ts")>(
    import.meta.resolve("../../mock/start_in_scenario.ts"),
  ).startInScenario({ mock, arg }, currentScenario());
  browsers.call("interceptWithMock", connection.open(), wanted, server.port);
  return server;
}

function toPattern(pattern: unknown): RequestPattern {
  if (!isPlainObject(pattern)) return { urlPattern: textArgument("a pattern", pattern) };
  const keys = Object.keys(pattern);
  if (keys.length > 0 && !keys.some((key) => ["urlPattern", "resourceType", "requestStage"].includes(key))) {
    throw wrongArgument("a pattern", "text or { urlPattern, resourceType }", pattern);
  }
  const { urlPattern = "*", resourceType } = pattern;
  return { urlPattern: textArgument("a urlPattern", urlPattern), resourceType: resourceType as string | undefined };
}

function viewOf({ body, ...request }: InterceptedRequest): object {
  const postData = body ? toText(body) : null;
  noteUntrusted(postData);
  const view = { ...request, postData, urlContains: (part: string) => request.url.includes(part) };
  addJavaGetters(view, "url method headers postData resourceType");
  return view;
}

function toResponse(result: unknown): InterceptedResponse | null {
  if (result === null || result === undefined) return null;
  if (!isPlainObject(result)) throw wrongArgument("a handler's result", "{ status, headers, body } or null", result);
  const { status = 200, body = "" } = result;
  const headers = Object.entries(result.headers ?? {}).flatMap(([name, values]) =>
    [values].flat().map((value): Header => [name, toText(value)])
  );
  if (body && !headerValue(headers, "content-type")) headers.push(["Content-Type", defaultContentType(body)]);
  return { status: Number(status), headers, body: toBytes(body ?? "") };
}
