import { currentScenario } from "../../engine/current.ts";
import { sleepBlocking } from "../../threads/task.ts";
import { extended, type Query, queryFor } from "../query.ts";
import { filtered, numberArgument, scriptArgument } from "./arguments.ts";
import type { Connection } from "./connection.ts";
import type { Element } from "./element.ts";

export type MakeElement = (query: Query, absent?: boolean) => Element;

export function setRetry(connection: Connection, count?: unknown, interval?: unknown): void {
  const { retryCount, retryInterval } = currentScenario().config;
  connection.nextWait = numberArgument("the count of retry()", count ?? retryCount) *
    numberArgument("the interval of retry()", interval ?? retryInterval);
}

export function elementsOf(connection: Connection, query: Query, make: MakeElement): Element[] {
  connection.nextWait = undefined;
  const length = connection.session("count", query);
  return Array.from({ length }, (_, index) => make(extended(query, { index }, ` [${index}]`)));
}

/** What the driver and an element have in common: each is a place to look for elements in, and starts a chain. */
export class Scope {
  readonly #connection: Connection;
  readonly #make: MakeElement;
  readonly #root?: Query;

  constructor(connection: Connection, make: MakeElement, root?: Query) {
    this.#connection = connection;
    this.#make = make;
    this.#root = root;
  }

  locate(locator: unknown): Element {
    return this.#make(queryFor(locator, this.#root));
  }

  locateAll(locator: unknown, filter?: unknown): Element[] {
    return filtered(this.each(queryFor(locator, this.#root)), filter);
  }

  optional(locator: unknown): Element {
    const element = this.locate(locator);
    return element.present ? element : this.#make(queryFor(locator, this.#root), true);
  }

  scriptAll(locator: unknown, script: unknown, filter?: unknown): unknown[] {
    const query = queryFor(locator, this.#root);
    const values = this.#connection.session("scriptAll", query, scriptArgument(script), this.#connection.actionWait());
    return filtered(values, filter);
  }

  highlightAll(locator: unknown, ms: unknown = this.#connection.options.highlightDuration): void {
    const request = { operation: "highlightAll", args: [numberArgument("a duration", ms)] };
    this.#connection.session("operate", queryFor(locator, this.#root), request, 0);
  }

  retry(count?: unknown, interval?: unknown): this {
    setRetry(this.#connection, count, interval);
    return this;
  }

  submit(): this {
    this.#connection.expectsNewPage = true;
    return this;
  }

  delay(ms: unknown): this {
    sleepBlocking(numberArgument("a delay", ms));
    return this;
  }

  protected each(query: Query): Element[] {
    return elementsOf(this.#connection, query, this.#make);
  }
}
