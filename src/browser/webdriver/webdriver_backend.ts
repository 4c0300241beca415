import { KarateError } from "../../base/errors.ts";
import type { JsonObject } from "../../values/kinds.ts";
import type {
  Backend,
  Cookie,
  DialogAnswer,
  DialogHandler,
  KeyStroke,
  MouseAction,
  PageCall,
  Point,
  Rectangle,
  Tab,
  WindowState,
} from "../backend.ts";
import { DocumentReplaced } from "../backend.ts";
import { browserDied, cannotOpen, dialogInTheWay, frameGone, tabClosed, tabCrashed, tookTooLong } from "../failures.ts";
import { DEFAULT_TIMEOUT } from "../options.ts";
import { CONTENT_ORIGIN, keyActions, pointerActions } from "./actions.ts";
import { hasCode, UNREACHABLE, WebDriverError, type Wire } from "./wire.ts";

export interface WebDriverBackendOptions {
  devToolsPath?: string;
  /** Whether the server is someone else's. */
  remote: boolean;
  end(backend: WebDriverBackend): Promise<void>;
}

type ElementReference = Record<string, string>;

const ELEMENT_KEY = "element-6066-11e4-a52e-4f735466cecf";
const DIALOG_OPEN = "unexpected alert open";
/** The driver keeps the time-out, and needs a moment to report it. */
const REPORTING_MS = 5000;
const WINDOW_COMMANDS = { maximized: "maximize", minimized: "minimize", fullscreen: "fullscreen" };

/** A session of the W3C WebDriver protocol. */
export class WebDriverBackend implements Backend {
  readonly #wire: Wire;
  readonly #id: string;
  readonly #options: WebDriverBackendOptions;
  /** The frames that lead to the current one. */
  #frames: ElementReference[] = [];
  /** In the order first seen. A driver may list them in any. */
  #handles: string[] = [];
  #firstBounds?: Rectangle;
  #timeout = DEFAULT_TIMEOUT;
  #dialogHandler?: DialogHandler;
  /** A driver does one command at a time, so after one that got no answer, tidying up would only wait too. */
  #stuck = false;

  constructor(wire: Wire, id: string, options: WebDriverBackendOptions) {
    this.#wire = wire;
    this.#id = id;
    this.#options = options;
  }

  async ready(): Promise<this> {
    await this.setTimeout(DEFAULT_TIMEOUT);
    await this.#listHandles();
    return this;
  }

  async setTimeout(ms: number): Promise<void> {
    await this.#post("/timeouts", { pageLoad: ms, script: ms });
    this.#timeout = ms;
  }

  async navigate(url: string): Promise<void> {
    await this.answerDialog({ accept: false });
    this.#frames = [];
    await this.#post("/url", { url }).catch((error) => {
      if (error.message.startsWith("the page did not")) throw tookTooLong(`${url} did not load`, this.#timeout);
      throw error instanceof WebDriverError
        ? cannotOpen(url, /net::\w+/.exec(error.message)?.[0] ?? error.message)
        : error;
    });
  }

  async traverse(direction: "back" | "forward"): Promise<void> {
    this.#frames = [];
    await this.#post(`/${direction}`);
  }

  async reload(): Promise<void> {
    this.#frames = [];
    await this.#post("/refresh");
  }

  url(): Promise<string> {
    return this.#command("GET", "/url");
  }

  title(): Promise<string> {
    return this.#command("GET", "/title");
  }

  evaluate({ source, args }: PageCall): Promise<unknown> {
    return this.#post("/execute/sync", { script: `return (${source}).apply(null, arguments);`, args });
  }

  async enterFrame(element: PageCall): Promise<void> {
    const id = await this.#element(element);
    await this.#post("/frame", { id });
    this.#frames.push(id);
  }

  async upload(element: PageCall, paths: string[]): Promise<void> {
    const { [ELEMENT_KEY]: id } = await this.#element(element);
    await this.#post(`/element/${id}/value`, { text: paths.join("\n") });
  }

  async leaveFrames(): Promise<void> {
    this.#frames = [];
    await this.#post("/frame", { id: null });
  }

  async keys(strokes: KeyStroke[]): Promise<void> {
    if (strokes.length > 0) await this.#post("/actions", keyActions(strokes));
  }

  /** Drivers disagree on where a frame's viewport is, so the pointer is moved in that of the tab. */
  async mouse(actions: MouseAction[]): Promise<void> {
    const origin = { x: 0, y: 0 };
    if (this.#frames.length === 0) return await this.#post("/actions", pointerActions(actions, origin));
    await this.#post("/frame", { id: null });
    for (const id of this.#frames) {
      const { x, y } = await this.evaluate({ source: CONTENT_ORIGIN, args: [id] }) as Point;
      origin.x += x;
      origin.y += y;
      await this.#post("/frame", { id });
    }
    await this.#post("/frame", { id: null });
    await this.#post("/actions", pointerActions(actions, origin));
    await this.#reenterFrames();
  }

  async screenshot(of: "viewport" | "page" | PageCall): Promise<Uint8Array> {
    if (this.#stuck) throw browserStuck();
    if (of === "page") throw needsCdp("screenshotFull()");
    const path = of === "viewport" ? "" : `/element/${(await this.#element(of))[ELEMENT_KEY]}`;
    return Uint8Array.fromBase64(await this.#command("GET", `${path}/screenshot`));
  }

  async pdf({ landscape, printBackground, ...options }: JsonObject): Promise<Uint8Array> {
    const request = { orientation: landscape ? "landscape" : "portrait", background: printBackground, ...options };
    return Uint8Array.fromBase64(await this.#post("/print", request));
  }

  cookies(): Promise<Cookie[]> {
    return this.#command("GET", "/cookie");
  }

  async setCookie({ name, value, path, domain, secure, httpOnly, sameSite, expires, expiry = expires }: Cookie) {
    const lifetime = Number(expiry) > 0 && { expiry: Math.floor(Number(expiry)) };
    await this.#post("/cookie", { cookie: { name, value, path, domain, secure, httpOnly, sameSite, ...lifetime } });
  }

  async deleteCookie(name: string): Promise<void> {
    await this.#command("DELETE", `/cookie/${encodeURIComponent(name)}`);
  }

  async clearCookies(): Promise<void> {
    await this.#command("DELETE", "/cookie");
  }

  async bounds(): Promise<Rectangle> {
    const { x, y, width, height } = await this.#command<Rectangle>("GET", "/window/rect");
    return { x, y, width, height };
  }

  async setBounds(bounds: Partial<Rectangle>): Promise<void> {
    const current = await this.bounds();
    this.#firstBounds ??= current;
    await this.#post("/window/rect", { ...current, ...bounds });
  }

  async setWindowState(state: WindowState): Promise<void> {
    this.#firstBounds ??= await this.bounds();
    await this.#post(`/window/${WINDOW_COMMANDS[state]}`);
  }

  /** The protocol tells the title of the current tab only, so each is visited. */
  async tabs(): Promise<Tab[]> {
    const current = await this.#command<string>("GET", "/window").catch(() => undefined);
    const tabs = [];
    for (const id of await this.#listHandles()) {
      try {
        await this.#post("/window", { handle: id });
        tabs.push({ id, url: await this.url(), title: await this.title() });
      } catch (error) {
        if ((await this.#listHandles()).includes(id)) throw error;
      }
    }
    if (current) await this.#post("/window", { handle: current });
    await this.#reenterFrames();
    return tabs;
  }

  async switchTab(handle: string): Promise<void> {
    this.#frames = [];
    await this.#post("/window", { handle });
  }

  async activate(): Promise<void> {
    await this.switchTab(await this.#command("GET", "/window"));
  }

  /** Closing the last tab would end the session, so a blank one takes its place. */
  async closeTab(): Promise<void> {
    await this.answerDialog({ accept: false });
    if ((await this.#listHandles()).length === 1) await this.#post("/window/new", { type: "tab" });
    await this.#command("DELETE", "/window");
    await this.switchTab((await this.#listHandles())[0]);
  }

  dialogText(): Promise<string | null> {
    return this.#command<string>("GET", "/alert/text").catch((error) => {
      if (hasCode(error, "no such alert")) return null;
      throw error;
    });
  }

  async answerDialog({ accept, text }: DialogAnswer): Promise<boolean> {
    if (await this.dialogText() === null) return false;
    if (accept && text !== undefined) await this.#post("/alert/text", { text });
    await this.#post(`/alert/${accept ? "accept" : "dismiss"}`);
    return true;
  }

  async onDialog(handler: DialogHandler | undefined): Promise<void> {
    // A dialog that is open belongs to the old handler, and a command makes that answer it.
    if (this.#dialogHandler) await this.title();
    this.#dialogHandler = handler;
  }

  intercept(): Promise<void> {
    return Promise.reject(needsCdp("intercept()"));
  }

  devTools(cmd: string, params: JsonObject): Promise<unknown> {
    const { devToolsPath } = this.#options;
    return devToolsPath ? this.#post(devToolsPath, { cmd, params }) : Promise.reject(needsCdp(cmd));
  }

  sessionId(): string {
    return this.#id;
  }

  end(): Promise<void> {
    if (this.#stuck) return Promise.reject(browserStuck());
    this.#dialogHandler = () => Promise.resolve({ accept: true });
    return this.#options.end(this);
  }

  /** Leaves one new tab, with no history, and no site's data. */
  async wipe(): Promise<void> {
    const used = await this.#listHandles();
    await this.switchTab(used[0]);
    await this.#command("DELETE", "/actions");
    const { handle } = await this.#post<{ handle: string }>("/window/new", { type: "tab" });
    for (const old of used) {
      await this.switchTab(old);
      await this.#command("DELETE", "/window");
    }
    await this.switchTab(handle);
    await this.devTools("Storage.clearDataForOrigin", { origin: "*", storageTypes: "all" });
    await this.devTools("Network.clearBrowserCookies", {});
    await this.devTools("Network.clearBrowserCache", {});
    if (this.#firstBounds) await this.#post("/window/rect", this.#firstBounds);
  }

  async #reenterFrames(): Promise<void> {
    for (const id of this.#frames) await this.#post("/frame", { id });
  }

  async #listHandles(): Promise<string[]> {
    const open = await this.#command<string[]>("GET", "/window/handles");
    return this.#handles = [...new Set([...this.#handles, ...open])].filter((handle) => open.includes(handle));
  }

  async #element(call: PageCall): Promise<ElementReference> {
    const element = await this.evaluate(call);
    if (!element) throw new KarateError("the element left the page while the step was using it");
    return element as ElementReference;
  }

  #post<T>(path: string, body?: unknown): Promise<T> {
    return this.#command("POST", path, body);
  }

  /** The protocol has no events: a dialog comes to light when it stops the next command. */
  async #command<T>(method: string, path: string, body?: unknown): Promise<T> {
    while (true) {
      try {
        return await this.#wire.command(method, `/session/${this.#id}${path}`, body, this.#timeout + REPORTING_MS);
      } catch (error) {
        if (!hasCode(error, DIALOG_OPEN)) throw this.#explained(error);
        const message = await this.dialogText();
        if (message === null || !this.#dialogHandler) throw dialogInTheWay(message ?? error.message);
        await this.answerDialog(await this.#dialogHandler({ type: "unknown", message, defaultPrompt: "" }));
      }
    }
  }

  #explained(error: unknown): unknown {
    if (!(error instanceof WebDriverError)) return error;
    const { code, message } = error;
    this.#stuck ||= code === UNREACHABLE;
    if (code.endsWith("timeout") || (code === UNREACHABLE && /time|within/.test(message))) {
      return tookTooLong("the page did not answer", this.#timeout);
    }
    if (code === UNREACHABLE) return this.#options.remote ? error : browserDied();
    if (code === "invalid session id" || /not reachable|not connected to DevTools/.test(message)) return browserDied();
    if (/tab crashed|page crash/.test(message)) return tabCrashed();
    if (code === "no such window") return tabClosed();
    if (code === "no such frame") return frameGone();
    const replaced = /document (was )?unloaded|execution context|aborted by navigation/i.test(`${code} ${message}`);
    return replaced ? new DocumentReplaced(message) : error;
  }
}

function browserStuck(): KarateError {
  return new KarateError("the browser has stopped answering");
}

function needsCdp(what: string): KarateError {
  return new KarateError(`${what} is not possible over WebDriver`, { hint: "use the driver type 'chrome'" });
}
