import { currentScenario } from "../../engine/current.ts";
import { fileContextOf, locate } from "../../engine/files.ts";
import type { Point, Rectangle } from "../backend.ts";
import { METHODS } from "../../engine/script/support.ts";
import { extended, type Query, queryFor, type Relative } from "../query.ts";
import { numberArgument, scriptArgument, textArgument } from "./arguments.ts";
import type { Connection } from "./connection.ts";
import { Finder } from "./finder.ts";
import { addJavaGetters } from "./java_getters.ts";
import { Mouse } from "./mouse.ts";
import { Scope } from "./scope.ts";

/** An element of the page, found anew for each action. Actions return the element, so that they can be chained. */
export class Element extends Scope {
  readonly #connection: Connection;
  readonly #query: Query;
  /** From an `optional()` that found nothing: actions do nothing, and what is read is null. */
  readonly #absent: boolean;

  constructor(connection: Connection, query: Query, absent = false) {
    super(connection, (found, missing) => new Element(connection, found, absent || missing), query);
    this.#connection = connection;
    this.#query = query;
    this.#absent = absent;
  }

  get [METHODS]() {
    const both = (get: () => unknown, set: (value: unknown) => unknown) => (...args: unknown[]) =>
      args.length === 0 ? get() : set(args[0]);
    return {
      text: both(() => this.text, (text) => this.setText(text)),
      html: both(() => this.html, (html) => this.setHtml(html)),
      value: both(() => this.value, (value) => this.setValue(value)),
      innerHtml: () => this.innerHtml,
      enabled: () => this.enabled,
      exists: (locator?: unknown) => locator === undefined ? this.present : this.locate(locator).present,
      position: (relative?: unknown) => this.getPosition(relative),
    };
  }

  get locator(): string {
    return this.#query.label;
  }
  get present(): boolean {
    this.#connection.nextWait = undefined;
    return !this.#absent && this.#connection.session("count", this.#query) > 0;
  }
  get exists(): boolean {
    return this.present;
  }
  get enabled(): boolean {
    return this.#operate("enabled") === true;
  }
  get position(): Rectangle | null {
    return this.getPosition();
  }
  get innerHtml(): unknown {
    return this.property("innerHTML");
  }
  get text(): unknown {
    return this.#operate("text");
  }
  set text(text: unknown) {
    this.setText(text);
  }
  get html(): unknown {
    return this.#operate("html");
  }
  set html(html: unknown) {
    this.setHtml(html);
  }
  get value(): unknown {
    return this.property("value");
  }
  set value(value: unknown) {
    this.setValue(value);
  }

  get parent(): Element {
    return this.#relative("parent");
  }
  get firstChild(): Element {
    return this.#relative("firstChild");
  }
  get lastChild(): Element {
    return this.#relative("lastChild");
  }
  get previousSibling(): Element {
    return this.#relative("previousSibling");
  }
  get nextSibling(): Element {
    return this.#relative("nextSibling");
  }
  get children(): Element[] {
    this.#operate("exists");
    return this.each(extended(this.#query, { relative: "children" }, ".children"));
  }

  closest(selector: unknown): Element {
    const closest = textArgument("a selector", selector);
    return new Element(this.#connection, extended(this.#query, { closest }, `.closest(${closest})`), this.#absent);
  }
  matches(selector: unknown): boolean {
    return this.#operate("matches", textArgument("a selector", selector)) === true;
  }
  attribute(name: unknown): unknown {
    return this.#operate("attribute", textArgument("an attribute's name", name));
  }
  property(name: unknown): unknown {
    return this.#operate("property", textArgument("a property's name", name));
  }
  getPosition(relative?: unknown): Rectangle | null {
    return this.#operate("position", relative === true) as Rectangle | null;
  }

  click(): this {
    return this.#act("click");
  }
  focus(): this {
    return this.#act("focus");
  }
  scroll(): this {
    return this.#act("scroll");
  }
  clear(): this {
    return this.setValue("");
  }
  highlight(ms: unknown = this.#connection.options.highlightDuration): this {
    return this.#act("highlight", numberArgument("a duration", ms));
  }
  select(option: unknown): this {
    return this.#act("select", typeof option === "number" ? option : textArgument("the option to select", option));
  }
  setValue(value: unknown): this {
    return this.#act("setValue", textArgument("a value", value));
  }
  setText(text: unknown): this {
    return this.#act("setProperty", "textContent", textArgument("the text", text));
  }
  setHtml(html: unknown): this {
    return this.#act("setProperty", "outerHTML", textArgument("the HTML", html));
  }

  input(text: unknown, keyDelay: unknown = 0): this {
    const parts = [text].flat().map((part) => textArgument("the text to input", part));
    const delay = numberArgument("the delay between keys", keyDelay);
    const typed = this.#connection.act(() =>
      this.#ifThere((ms) => this.#connection.session("input", this.#query, parts, delay, ms, this.#flash))
    );
    return typed === false ? this.inputFile(parts) : this;
  }

  inputFile(...paths: unknown[]): this {
    const context = fileContextOf(currentScenario());
    const files = paths.flat().map((path) => locate(textArgument("a file's path", path), context));
    this.#ifThere((ms) => this.#connection.session("upload", this.#query, files, ms));
    return this;
  }

  script(script: unknown): unknown {
    return this.#ifThere((ms) => this.#connection.session("operate", this.#query, {}, ms, scriptArgument(script)));
  }

  screenshot(embed?: unknown): Uint8Array | null {
    const png = this.#ifThere((ms) => this.#connection.session("screenshotOf", this.#query, ms));
    if (png && embed !== false) currentScenario().embed(png, "image/png");
    return png;
  }

  switchFrame(): this {
    this.#ifThere((ms) => this.#connection.session("enterFrame", this.#query, ms));
    return this;
  }

  /** Moves the mouse to the element's middle. */
  mouse(): Mouse {
    const middleOf = (locator: unknown) => new Element(this.#connection, queryFor(locator)).middle();
    return new Mouse(this.#connection, middleOf).move(this.middle());
  }
  middle(): Point {
    return this.#connection.session(
      "operate",
      this.#query,
      { operation: "middle" },
      this.#connection.actionWait(),
    ) as Point;
  }

  waitFor(ms?: unknown): Element {
    if (typeof ms === "string") return this.locate(ms).waitFor();
    this.#connection.session("waitForAny", [this.#query], this.#connection.explicitWait(ms));
    return this.#found();
  }
  waitForText(text: unknown, ms?: unknown): Element {
    const expected = textArgument("the text to wait for", text);
    this.#connection.session("waitForText", this.#query, expected, this.#connection.explicitWait(ms));
    return this.#found();
  }
  waitForEnabled(ms?: unknown): Element {
    this.#connection.session("waitForEnabled", this.#query, this.#connection.explicitWait(ms));
    return this.#found();
  }
  waitUntil(script: unknown, ms?: unknown): Element {
    this.#connection.session("waitUntil", this.#query, scriptArgument(script), this.#connection.explicitWait(ms));
    return this.#found();
  }

  rightOf(): Finder {
    return this.#beside("rightOf");
  }
  leftOf(): Finder {
    return this.#beside("leftOf");
  }
  above(): Finder {
    return this.#beside("above");
  }
  below(): Finder {
    return this.#beside("below");
  }
  near(): Finder {
    return this.#beside("near");
  }

  override toString(): string {
    return this.locator;
  }
  toJSON(): string {
    return this.locator;
  }

  get #flash(): number | undefined {
    const { highlight, highlightDuration } = this.#connection.options;
    return highlight ? highlightDuration : undefined;
  }

  #found(): Element {
    return this.#absent ? new Element(this.#connection, this.#query) : this;
  }

  #beside(side: Finder["side"]): Finder {
    return new Finder(
      this.#connection,
      this.#query,
      side,
      (query) => new Element(this.#connection, query, this.#absent),
    );
  }

  #relative(relative: Relative): Element {
    return new Element(this.#connection, extended(this.#query, { relative }, `.${relative}`), this.#absent);
  }

  #ifThere<T>(work: (ms: number) => T): T | null {
    const ms = this.#connection.actionWait();
    return this.#absent ? null : work(ms);
  }

  #operate(operation: string, ...args: unknown[]): unknown {
    return this.#ifThere((ms) => this.#connection.session("operate", this.#query, { operation, args }, ms));
  }

  #act(operation: string, ...args: unknown[]): this {
    const request = { operation, args, flash: this.#flash };
    this.#connection.act(() => this.#ifThere((ms) => this.#connection.session("operate", this.#query, request, ms)));
    return this;
  }
}

addJavaGetters(
  Element.prototype,
  "locator text html innerHtml value parent children firstChild lastChild previousSibling nextSibling",
);
addJavaGetters(Element.prototype, "present enabled", "is");
