import { sleepBlocking } from "../../threads/task.ts";
import { queryFor } from "../query.ts";
import { numberArgument, scriptArgument, synchronous, textArgument, wrongArgument } from "./arguments.ts";
import type { Connection } from "./connection.ts";
import { Element } from "./element.ts";
import type { Finder } from "./finder.ts";
import { Scope } from "./scope.ts";

const POLL_INTERVAL_MS = 100;

/** The half of the driver whose methods take a locator, or wait. */
export class ElementCommands extends Scope {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    super(connection, (query, absent) => new Element(connection, query, absent));
    this.#connection = connection;
  }

  click(locator: unknown): Element {
    return this.locate(locator).click();
  }
  input(locator: unknown, text: unknown, keyDelay?: unknown): Element {
    return this.locate(locator).input(text, keyDelay);
  }
  inputFile(locator: unknown, ...paths: unknown[]): Element {
    return this.locate(locator).inputFile(...paths);
  }
  select(locator: unknown, option: unknown): Element {
    return this.locate(locator).select(option);
  }
  focus(locator: unknown): Element {
    return this.locate(locator).focus();
  }
  clear(locator: unknown): Element {
    return this.locate(locator).clear();
  }
  scroll(locator: unknown): Element {
    return this.locate(locator).scroll();
  }
  highlight(locator: unknown, ms?: unknown): Element {
    return this.locate(locator).highlight(ms);
  }

  exists(locator: unknown): boolean {
    return this.locate(locator).present;
  }
  enabled(locator: unknown): boolean {
    return this.locate(locator).enabled;
  }
  text(locator: unknown): unknown {
    return this.locate(locator).text;
  }
  html(locator: unknown): unknown {
    return this.locate(locator).html;
  }
  value(locator: unknown, ...value: unknown[]): unknown {
    return value.length === 0 ? this.locate(locator).value : this.locate(locator).setValue(value[0]);
  }
  attribute(locator: unknown, name: unknown): unknown {
    return this.locate(locator).attribute(name);
  }
  property(locator: unknown, name: unknown): unknown {
    return this.locate(locator).property(name);
  }
  position(locator: unknown, relative?: unknown): unknown {
    return this.locate(locator).getPosition(relative);
  }

  /** `script(code)`, or `script(locator, code)`. */
  script(...args: unknown[]): unknown {
    if (args.length > 1) return this.locate(args[0]).script(args[1]);
    return this.#connection.act(() => this.#connection.session("script", scriptArgument(args[0]), false));
  }
  scriptAwait(script: unknown): unknown {
    return this.#connection.session("script", scriptArgument(script), true);
  }

  rightOf(locator: unknown): Finder {
    return this.locate(locator).rightOf();
  }
  leftOf(locator: unknown): Finder {
    return this.locate(locator).leftOf();
  }
  above(locator: unknown): Finder {
    return this.locate(locator).above();
  }
  below(locator: unknown): Finder {
    return this.locate(locator).below();
  }
  near(locator: unknown): Finder {
    return this.locate(locator).near();
  }

  waitFor(locator: unknown, ms?: unknown): Element {
    return this.waitForAny([locator], ms);
  }
  waitForText(locator: unknown, text: unknown, ms?: unknown): Element {
    return this.locate(locator).waitForText(text, ms);
  }
  waitForEnabled(locator: unknown, ms?: unknown): Element {
    return this.locate(locator).waitForEnabled(ms);
  }
  waitForUrl(part: unknown, ms?: unknown): string {
    const expected = textArgument("the URL to wait for", part);
    return this.#connection.session("waitForUrl", expected, this.#connection.explicitWait(ms));
  }

  waitForAny(...args: unknown[]): Element {
    const [locators, ms] = Array.isArray(args[0]) ? [args[0], args[1]] : [args];
    if (locators.length === 0) throw wrongArgument("the argument of waitForAny()", "one or more locators", undefined);
    const queries = locators.map((locator) => queryFor(locator));
    return this.locate(locators[this.#connection.session("waitForAny", queries, this.#connection.explicitWait(ms))]);
  }

  /** Gives the elements or, if there is a script, its value for each. */
  waitForResultCount(locator: unknown, count: unknown, scriptOrMs?: unknown): unknown[] {
    const ms = this.#connection.explicitWait(scriptOrMs);
    this.#connection.session("waitForCount", queryFor(locator), numberArgument("the count", count), ms);
    const hasScript = scriptOrMs !== undefined && typeof scriptOrMs !== "number" && count !== 0;
    return hasScript ? this.scriptAll(locator, scriptOrMs) : this.locateAll(locator);
  }

  /** `waitUntil(code)` and `waitUntil(locator, code)` run in the browser, and `waitUntil(function)` here. */
  waitUntil(...args: unknown[]): unknown {
    const [first, second, third] = args;
    if (args.length > 1 && typeof second !== "number") return this.locate(first).waitUntil(second, third);
    const ms = this.#connection.explicitWait(second);
    if (typeof first === "function") return this.#repeat(first as () => unknown, ms);
    this.#connection.session("waitUntil", undefined, scriptArgument(first), ms);
    return true;
  }

  #repeat(condition: () => unknown, ms: number): unknown {
    const deadline = performance.now() + ms;
    while (true) {
      const isLast = performance.now() >= deadline;
      const result = synchronous("the function of waitUntil()", condition());
      if (result) return result;
      if (isLast) this.#connection.session("gaveUp", "a function to return true", `it returned ${result}`, ms);
      sleepBlocking(POLL_INTERVAL_MS);
    }
  }
}
