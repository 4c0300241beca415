import { KarateError } from "../../base/errors.ts";
import { currentScenario } from "../../engine/current.ts";
import { isPlainObject, type JsonObject } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import type { Cookie, Rectangle } from "../backend.ts";
import { DEFAULT_TIMEOUT } from "../options.ts";
import { numberArgument, textArgument, wrongArgument } from "./arguments.ts";
import { browsers, type Connection } from "./connection.ts";
import { ElementCommands } from "./element_commands.ts";
import { intercept, onDialog } from "./handlers.ts";
import { addJavaGetters } from "./java_getters.ts";
import { Keys } from "./keys.ts";
import { Mouse } from "./mouse.ts";

/** The `driver` of scripts. */
export class Driver extends ElementCommands {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    super(connection);
    this.#connection = connection;
  }

  get url(): string {
    return this.#connection.backend("url");
  }
  set url(url: unknown) {
    this.setUrl(url);
  }
  get title(): string {
    return this.#connection.backend("title");
  }
  setUrl(url: unknown): void {
    if (typeof url !== "string" || !URL.canParse(url)) throw wrongArgument("the driver's URL", "an absolute URL", url);
    this.#connection.backend("navigate", url);
  }
  back(): void {
    this.#connection.backend("traverse", "back");
  }
  forward(): void {
    this.#connection.backend("traverse", "forward");
  }
  refresh(): void {
    this.#connection.backend("reload", false);
  }
  reload(): void {
    this.#connection.backend("reload", true);
  }

  waitForPageLoad(): void {
    this.waitUntil("document.readyState === 'complete'");
  }

  /** `mouse()`, `mouse(locator)` or `mouse(x, y)`. */
  mouse(...to: unknown[]): Mouse {
    const mouse = new Mouse(this.#connection, (locator) => this.locate(locator).middle());
    return to.length === 0 ? mouse : mouse.move(to[0] ?? null, to[1]);
  }
  keys(): Keys {
    return new Keys(this.#connection);
  }

  /** By locator or by index, inside the current frame. `null` and -1 lead back to the top. */
  switchFrame(frame: unknown): void {
    if (frame === null || frame === -1) this.#connection.backend("leaveFrames");
    else this.locate(typeof frame === "number" ? frameAt(frame) : frame).switchFrame();
  }
  get currentFrame(): unknown {
    return this.script("window === top ? null : { name, url: location.href }");
  }
  get pages(): string[] {
    return this.#connection.backend("tabs").map(({ id }) => id);
  }
  switchPage(tab: unknown): void {
    const wanted = typeof tab === "number" ? tab : textArgument("the tab to switch to", tab);
    this.#connection.session("switchTab", wanted, this.#connection.explicitWait());
  }
  activate(): void {
    this.#connection.backend("activate");
  }
  close(): void {
    this.#connection.backend("closeTab");
  }

  get dialogText(): string | null {
    return this.#connection.backend("dialogText");
  }
  dialog(accept: unknown, text?: unknown): void {
    if (typeof accept !== "boolean") throw wrongArgument("the answer to a dialog", "true or false", accept);
    const answer = { accept, text: text === undefined || text === null ? undefined : toText(text) };
    this.#connection.session("answerDialog", answer, this.#connection.actionWait());
  }
  onDialog(handler: unknown): void {
    onDialog(this.#connection, handler);
  }

  get cookies(): Cookie[] {
    return this.#connection.backend("cookies");
  }
  set cookies(cookies: unknown) {
    this.setCookies(cookies);
  }
  /** Reads a cookie by its name, or sets one. */
  cookie(cookie: unknown): Cookie | null | void {
    if (typeof cookie === "string") return this.cookies.find(({ name }) => name === cookie) ?? null;
    this.#connection.backend("setCookie", toCookie(cookie));
  }
  /** A list of cookies, or a map of them such as `responseCookies`. */
  setCookies(cookies: unknown): void {
    const list = isPlainObject(cookies) ? Object.values(cookies) : [cookies].flat();
    for (const cookie of list) this.#connection.backend("setCookie", toCookie(cookie));
  }
  deleteCookie(name: unknown): void {
    this.#connection.backend("deleteCookie", textArgument("a cookie's name", name));
  }
  clearCookies(): void {
    this.#connection.backend("clearCookies");
  }

  get dimensions(): Rectangle {
    return this.#connection.backend("bounds");
  }
  set dimensions(dimensions: unknown) {
    this.setDimensions(dimensions);
  }
  setDimensions(dimensions: unknown): void {
    const { left, top, x = left, y = top, width, height } = objectArgument("the dimensions", dimensions);
    const given = Object.entries({ x, y, width, height }).filter(([, value]) => value !== undefined);
    if (given.length === 0) throw wrongArgument("the dimensions", "some of x, y, width and height", dimensions);
    const bounds = given.map(([name, value]) => [name, Math.round(numberArgument(`the window's ${name}`, value))]);
    this.#connection.backend("setBounds", Object.fromEntries(bounds));
  }
  maximize(): void {
    this.#connection.backend("setWindowState", "maximized");
  }
  minimize(): void {
    this.#connection.backend("setWindowState", "minimized");
  }
  fullscreen(): void {
    this.#connection.backend("setWindowState", "fullscreen");
  }
  emulateDevice(width: unknown, height: unknown, userAgent?: unknown): void {
    const size = { width: numberArgument("the width", width), height: numberArgument("the height", height) };
    this.send("Emulation.setDeviceMetricsOverride", { ...size, deviceScaleFactor: 1, mobile: true });
    if (userAgent) this.send("Emulation.setUserAgentOverride", { userAgent });
  }

  /** `screenshot([locator], [embed])` */
  screenshot(first?: unknown, embed?: unknown): Uint8Array | null {
    if (first !== undefined && typeof first !== "boolean") return this.locate(first).screenshot(embed);
    return this.#capture("viewport", first);
  }
  screenshotFull(embed?: unknown): Uint8Array {
    return this.#capture("page", embed);
  }
  pdf(options: unknown = {}): Uint8Array {
    return this.#connection.backend("pdf", objectArgument("the options of pdf()", options));
  }

  intercept(first: unknown, second?: unknown): unknown {
    return intercept(this.#connection, first, second);
  }
  stopIntercept(): void {
    browsers.call("intercept", this.#connection.open(), []);
  }

  /** A DevTools command: `send({ method, params })` or `send(method, params)`. */
  send(command: unknown, parameters?: unknown): unknown {
    const { method, params = {} } = isPlainObject(command) ? command : { method: command, params: parameters };
    return this.#connection.backend("devTools", textArgument("the method", method), objectArgument("params", params));
  }
  get sessionId(): string {
    return this.#connection.backend("sessionId");
  }

  /** Reads the time-out, or sets it. */
  timeout(ms?: unknown): number | this {
    if (ms === undefined) return this.#connection.options.timeout ?? DEFAULT_TIMEOUT;
    this.#connection.options.timeout = ms === null ? undefined : numberArgument("a time-out", ms);
    this.#connection.backend("setTimeout", this.#connection.options.timeout || DEFAULT_TIMEOUT);
    return this;
  }

  get terminated(): boolean {
    return this.#connection.ended;
  }
  quit(): void {
    this.#connection.end();
  }

  override toString(): string {
    return `${this.#connection.options.launch.type} driver`;
  }
  toJSON(): string {
    return this.toString();
  }

  #capture(of: "viewport" | "page", embed: unknown): Uint8Array {
    const png = this.#connection.backend("screenshot", of);
    if (embed !== false) currentScenario().embed(png, "image/png");
    return png;
  }
}

addJavaGetters(Driver.prototype, "url title currentFrame pages dialogText cookies dimensions sessionId");
addJavaGetters(Driver.prototype, "terminated", "is");

function frameAt(index: number): string {
  if (!Number.isInteger(index) || index < 0) throw new KarateError(`there is no frame ${index}: they count from 0`);
  return `(//iframe | //frame)[${index + 1}]`;
}

function objectArgument(what: string, value: unknown): JsonObject {
  if (!isPlainObject(value)) throw wrongArgument(what, "an object", value);
  return JSON.parse(toText(value));
}

/** Takes the browser's own form, and that of `responseCookies`, which has lower-case names and nulls. */
function toCookie(given: unknown): Cookie {
  const fields = new Map(
    Object.entries(objectArgument("a cookie", given)).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const field = (name: string) => fields.get(name) ?? undefined;
  const maxAge = Number(field("max-age") ?? -1);
  const expires = field("expires") ?? field("expiry");
  const sameSite = field("samesite") as string | undefined;
  return {
    name: textArgument("a cookie's name", field("name")),
    value: textArgument("a cookie's value", field("value")),
    ...Object.fromEntries(
      Object.entries({
        url: field("url"),
        domain: field("domain"),
        path: field("path"),
        secure: field("secure"),
        httpOnly: field("httponly"),
        sameSite: sameSite && sameSite[0].toUpperCase() + sameSite.slice(1).toLowerCase(),
        expires: maxAge >= 0
          ? Date.now() / 1000 + maxAge
          : typeof expires === "string"
          ? Date.parse(expires) / 1000
          : expires,
      }).filter(([, value]) => value !== undefined),
    ),
  };
}
