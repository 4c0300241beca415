import { METHODS } from "../../engine/script/support.ts";
import { extended, parseLocator, type Query, type Side } from "../query.ts";
import { numberArgument } from "./arguments.ts";
import type { Connection } from "./connection.ts";
import type { Element } from "./element.ts";
import { elementsOf, type MakeElement, setRetry } from "./scope.ts";

const FIELDS = "input, textarea";
const NEAR_PIXELS = 150;

/** Looks for elements by where they lie in relation to another: `rightOf('{}Name').input('Ada')`. */
export class Finder {
  readonly #connection: Connection;
  readonly #anchor: Query;
  readonly #make: MakeElement;
  #within?: number;

  constructor(connection: Connection, anchor: Query, readonly side: Side, make: MakeElement) {
    this.#connection = connection;
    this.#anchor = anchor;
    this.#make = make;
    if (side === "near") this.#within = NEAR_PIXELS;
  }

  get [METHODS]() {
    return {
      exists: (locator?: unknown) => this.find(locator).present,
      value: (...value: unknown[]) => value.length === 0 ? this.value : this.find().setValue(value[0]),
    };
  }
  get exists(): boolean {
    return this.find().present;
  }
  get value(): unknown {
    return this.find().value;
  }

  within(pixels: unknown): this {
    this.#within = numberArgument("a distance", pixels);
    return this;
  }
  retry(count?: unknown, interval?: unknown): this {
    setRetry(this.#connection, count, interval);
    return this;
  }

  find(locator?: unknown): Element {
    return this.#make(this.#query(locator));
  }
  findAll(locator?: unknown): Element[] {
    return elementsOf(this.#connection, this.#query(locator), this.#make);
  }

  click(locator?: unknown): Element {
    return this.find(locator).click();
  }
  input(text: unknown, keyDelay?: unknown): Element {
    return this.find().input(text, keyDelay);
  }
  select(option: unknown): Element {
    return this.find("select").select(option);
  }
  clear(): Element {
    return this.find().clear();
  }
  highlight(): Element {
    return this.find().highlight();
  }
  waitFor(locator?: unknown): Element {
    return this.find(locator).waitFor();
  }
  getValue(): unknown {
    return this.value;
  }

  #query(locator: unknown = FIELDS): Query {
    const step = { side: this.side, find: parseLocator(locator), within: this.#within };
    return { ...extended(this.#anchor, step, ""), label: `${this.side}(${this.#anchor.label}).find(${locator})` };
  }
}
