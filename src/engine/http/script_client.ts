import { RequestBuilder } from "../../http/request_builder.ts";
import { runBlocking } from "../../threads/task.ts";
import { keysOf } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import { currentScenario } from "../current.ts";
import { httpConfig } from "./config.ts";
import { exchange } from "./exchange.ts";
import { responseView } from "./views.ts";

type Adder = "param" | "header" | "cookie" | "formField";

/** What `karate.http(url)` gives. It shares a scenario's TLS, proxy and time-outs, but no headers, cookies or auth. */
export class ScriptClient {
  #builder: RequestBuilder;
  #method = "GET";

  constructor(url?: string) {
    this.#builder = new RequestBuilder(url);
  }

  url(url: unknown): this {
    this.#builder.url = toText(url);
    return this;
  }

  path(...paths: unknown[]): this {
    this.#builder.path(paths.flat());
    return this;
  }

  param = this.#one("param");
  params = this.#many("param");
  header = this.#one("header");
  headers = this.#many("header");
  cookie = this.#one("cookie");
  cookies = this.#many("cookie");
  formField = this.#one("formField");
  formFields = this.#many("formField");

  contentType(type: string): this {
    return this.header("Content-Type", type);
  }

  body(body: unknown): this {
    this.#builder.body = body;
    return this;
  }

  /** For the next `invoke()`. */
  method(method: string): this {
    this.#method = method;
    return this;
  }

  /** Sends the request. Only the URL is kept for the next one. */
  invoke(method = this.#method, body?: unknown) {
    const scenario = currentScenario();
    const builder = this.#builder;
    this.#builder = new RequestBuilder(builder.url);
    this.#method = "GET";
    builder.body = body ?? builder.body;
    const request = builder.build(method.toUpperCase(), { charset: httpConfig(scenario).charset });
    return responseView(scenario, runBlocking(exchange(scenario, request)));
  }

  get = this.#sender("GET");
  head = this.#sender("HEAD");
  options = this.#sender("OPTIONS");
  trace = this.#sender("TRACE");
  post = this.#sender("POST");
  put = this.#sender("PUT");
  patch = this.#sender("PATCH");
  delete = this.#sender("DELETE");

  #sender(method: string) {
    return (body?: unknown) => this.invoke(method, body);
  }

  #one(adder: Adder) {
    return (name: string, ...values: unknown[]): this => {
      this.#builder[adder](name, values.length === 1 ? values[0] : values);
      return this;
    };
  }

  #many(adder: Adder) {
    return (values: Record<string, unknown>): this => {
      for (const name of keysOf(values)) this.#builder[adder](name, values[name]);
      return this;
    };
  }
}
