import type { BrowserContext, CDPSession, ElementHandle, Frame, Page, Protocol } from "puppeteer-core";
import { delay } from "../../base/delay.ts";
import { KarateError, messageOf } from "../../base/errors.ts";
import type { JsonObject } from "../../values/kinds.ts";
import type {
  Backend,
  Cookie,
  DialogAnswer,
  DialogHandler,
  KeyStroke,
  MouseAction,
  PageCall,
  Rectangle,
  RequestHandler,
  RequestPattern,
  Tab,
  WindowState,
} from "../backend.ts";
import { DocumentReplaced } from "../backend.ts";
import { browserDied, cannotOpen, dialogInTheWay, frameGone, tookTooLong } from "../failures.ts";
import { DEFAULT_TIMEOUT } from "../options.ts";
import { within } from "../timing.ts";
import { moveOrPress, strike } from "./input.ts";
import { Interception } from "./interception.ts";
import { CdpTab, internalsOf } from "./tab.ts";

const UNTIL_PARSED = { waitUntil: "domcontentloaded", timeout: 0 } as const;

/** A browser context of Chrome, over the DevTools protocol. */
export class CdpBackend implements Backend {
  readonly #context: BrowserContext;
  readonly #browser: CDPSession;
  readonly #interception: Interception;
  /** In the order that they opened. */
  readonly #tabs = new Map<Page, CdpTab>();
  #tab: CdpTab;
  #frame?: Frame;
  #timeout = DEFAULT_TIMEOUT;
  #dialogHandler?: DialogHandler;
  readonly #onDisconnect = () => this.#tab.interrupt();

  static async open(context: BrowserContext, page?: Page): Promise<CdpBackend> {
    const browser = await context.browser().target().createCDPSession();
    return new CdpBackend(context, browser, page ?? await context.newPage());
  }

  private constructor(context: BrowserContext, browser: CDPSession, page: Page) {
    this.#context = context;
    this.#browser = browser;
    this.#interception = new Interception(browser);
    this.#tab = this.#tabOf(page);
    context.on("targetcreated", (target) => void target.page().then((page) => page && this.#tabOf(page), () => {}));
    context.browser().on("disconnected", this.#onDisconnect);
  }

  setTimeout(ms: number): Promise<void> {
    this.#timeout = ms;
    return Promise.resolve();
  }

  async navigate(url: string): Promise<void> {
    if (this.#tab.page.isClosed() && this.#context.browser().connected) {
      this.#tab = this.#tabOf(await this.#context.newPage());
    }
    await this.#load(url, (page) =>
      page.goto(url, UNTIL_PARSED).catch((error) => {
        const [reason = messageOf(error)] = /net::\w+/.exec(messageOf(error)) ?? [];
        // A download, or a response with no content, leaves the page as it was.
        if (reason !== "net::ERR_ABORTED") throw cannotOpen(url, reason);
      }));
  }

  traverse(direction: "back" | "forward"): Promise<void> {
    return this.#load("the page", async (page) => {
      const { currentIndex, entries } = await this.#inTime(this.#tab.client.send("Page.getNavigationHistory"));
      if (!entries[currentIndex + (direction === "back" ? -1 : 1)]) return;
      await page[direction === "back" ? "goBack" : "goForward"](UNTIL_PARSED);
    });
  }

  reload(hard: boolean): Promise<void> {
    return this.#load("the page", (page) => page.reload({ ...UNTIL_PARSED, ignoreCache: hard }));
  }

  async url(): Promise<string> {
    const url = this.#tab.dialog ? undefined : await this.#readTop("location.href");
    return url ?? this.#tab.page.url();
  }

  async title(): Promise<string> {
    const title = this.#tab.dialog ? undefined : await this.#readTop("document.title");
    return title ?? (await this.tabs()).find(({ id }) => id === this.#tab.id)!.title;
  }

  evaluate(call: PageCall): Promise<unknown> {
    return this.#act((frame) => frame.evaluate(asFunction(call), ...call.args));
  }

  async enterFrame(element: PageCall): Promise<void> {
    const frame = await this.#withElement(element, (handle) => handle.contentFrame());
    if (!frame) throw frameGone();
    this.#frame = frame;
  }

  async upload(element: PageCall, files: string[]): Promise<void> {
    await this.#withElement(element, (handle) => {
      const { objectId } = handle.remoteObject();
      return internalsOf(handle.frame).client.send("DOM.setFileInputFiles", { objectId, files });
    });
  }

  leaveFrames(): Promise<void> {
    this.#frame = undefined;
    return Promise.resolve();
  }

  keys(strokes: KeyStroke[]): Promise<void> {
    return this.#sendInput(strokes, (frame, stroke) => strike(frame.page(), stroke));
  }

  mouse(actions: MouseAction[]): Promise<void> {
    return this.#sendInput(actions, moveOrPress);
  }

  async screenshot(of: "viewport" | "page" | PageCall): Promise<Uint8Array> {
    const png = typeof of === "string"
      ? await this.#act((frame) =>
        frame.page().screenshot({ fullPage: of === "page", captureBeyondViewport: of === "page" })
      )
      : await this.#withElement(of, (handle) => handle.screenshot());
    return new Uint8Array(this.#uninterrupted(png));
  }

  async pdf({ orientation, ...options }: JsonObject): Promise<Uint8Array> {
    const params = { landscape: orientation === "landscape", ...options };
    const printed = await this.#act(() => this.#tab.client.send("Page.printToPDF", params));
    return Uint8Array.fromBase64(this.#uninterrupted(printed).data);
  }

  async cookies(): Promise<Cookie[]> {
    await this.url();
    return (await this.#inTime(this.#tab.client.send("Network.getCookies"))).cookies as unknown as Cookie[];
  }

  async setCookie(cookie: Cookie): Promise<void> {
    const { expiry, expires = expiry, ...rest } = cookie;
    const url = await this.url();
    if (!cookie.domain && !cookie.url && !url.startsWith("http")) {
      throw new KarateError(`the cookie "${cookie.name}" needs a domain, as the browser is on ${url}`);
    }
    const params = { ...!cookie.domain && { url, path: "/" }, ...rest, ...Number(expires) > 0 && { expires } };
    await this.#inTime(this.#tab.client.send("Network.setCookie", params as Protocol.Network.SetCookieRequest));
  }

  async deleteCookie(name: string): Promise<void> {
    for (const { domain, path } of (await this.cookies()).filter((cookie) => cookie.name === name)) {
      await this.#inTime(
        this.#tab.client.send("Network.deleteCookies", { name, domain: `${domain}`, path: `${path}` }),
      );
    }
  }

  async clearCookies(): Promise<void> {
    await this.#inTime(this.#browser.send("Storage.clearCookies", { browserContextId: this.#context.id }));
  }

  async bounds(): Promise<Rectangle> {
    const { left = 0, top = 0, width = 0, height = 0 } = (await this.#window()).bounds;
    return { x: left, y: top, width, height };
  }

  setBounds({ x, y, width, height }: Partial<Rectangle>): Promise<void> {
    return this.#changeWindow({ left: x, top: y, width, height });
  }

  setWindowState(windowState: WindowState): Promise<void> {
    return this.#changeWindow({ windowState });
  }

  async tabs(): Promise<Tab[]> {
    for (const page of await this.#inTime(this.#context.pages())) this.#tabOf(page);
    const { targetInfos } = await this.#inTime(this.#browser.send("Target.getTargets"));
    return this.#openTabs().flatMap(({ id }) =>
      targetInfos.filter(({ targetId }) => targetId === id).map(({ url, title }) => ({ id, url, title }))
    );
  }

  async switchTab(id: string): Promise<void> {
    this.#tab = this.#openTabs().find((tab) => tab.id === id) ?? this.#tab;
    this.#frame = undefined;
    await this.activate();
  }

  async activate(): Promise<void> {
    await this.#inTime(this.#browser.send("Target.activateTarget", { targetId: this.#tab.id }));
  }

  async closeTab(): Promise<void> {
    this.#tab.requireAlive();
    await this.#inTime(this.#tab.page.close());
    const [other] = this.#openTabs();
    if (other) await this.switchTab(other.id);
  }

  dialogText(): Promise<string | null> {
    this.#tab.requireAlive();
    return Promise.resolve(this.#tab.dialog?.message() ?? null);
  }

  async answerDialog(answer: DialogAnswer): Promise<boolean> {
    if (await this.dialogText() === null) return false;
    await this.#tab.answer(answer);
    return true;
  }

  onDialog(handler: DialogHandler | undefined): Promise<void> {
    this.#dialogHandler = handler;
    return Promise.resolve();
  }

  intercept(patterns: RequestPattern[], handler?: RequestHandler): Promise<void> {
    const frames = this.#openTabs().flatMap(({ page }) => page.frames());
    return this.#interception.set(patterns, handler, new Set(frames.map((frame) => internalsOf(frame).client)));
  }

  devTools(method: string, params: JsonObject): Promise<unknown> {
    return this.#act(() => this.#tab.client.send(method as "Page.enable", params));
  }

  sessionId(): string {
    return this.#tab.id;
  }

  async end(): Promise<void> {
    this.#context.browser().off("disconnected", this.#onDisconnect);
    await this.#browser.detach();
    if (this.#context.id) await this.#context.close();
  }

  #tabOf(page: Page): CdpTab {
    if (!this.#tabs.has(page)) this.#tabs.set(page, new CdpTab(page, () => this.#dialogHandler));
    return this.#tabs.get(page)!;
  }

  #openTabs(): CdpTab[] {
    return [...this.#tabs.values()].filter(({ page }) => !page.isClosed());
  }

  #inTime<T>(work: Promise<T>, failure = "the page did not answer"): Promise<T> {
    return within(this.#timeout, work, () => {
      throw tookTooLong(failure, this.#timeout);
    }).catch((error) => {
      throw this.#context.browser().connected ? error : browserDied();
    });
  }

  async #load(what: string, start: (page: Page) => Promise<unknown>): Promise<void> {
    const tab = this.#tab;
    this.#frame = undefined;
    if (tab.dialog) await tab.answer({ accept: false });
    const loading = tab.run(() => start(tab.page)).then(() => tab.settle(tab.page.mainFrame(), this.#timeout));
    await this.#inTime(loading, `${what} did not load`).catch((error) => {
      // Until a navigation ends, the tab answers nothing else.
      tab.client.send("Page.stopLoading").catch(() => {});
      throw error;
    });
  }

  /** Work in a frame that has settled. */
  #act<T>(work: (frame: Frame) => Promise<T>, frame = this.#frame ?? this.#tab.page.mainFrame()): Promise<T | null> {
    const tab = this.#tab;
    return this.#inTime((async () => {
      await tab.settle(frame, this.#timeout);
      tab.requireAlive();
      if (frame.detached) throw frameGone();
      tab.disturbed = true;
      return await tab.run(() => work(frame));
    })());
  }

  async #readTop(expression: string): Promise<string | null> {
    for (let attempt = 1;; attempt++) {
      try {
        return await this.#act((top) => top.evaluate(expression) as Promise<string>, this.#tab.page.mainFrame());
      } catch (error) {
        if (!(error instanceof DocumentReplaced) || attempt === 20) throw error;
        await delay(25);
      }
    }
  }

  #withElement<T>(call: PageCall, work: (handle: ElementHandle) => Promise<T>): Promise<T | null> {
    return this.#act(async (frame) => {
      await using handle = await frame.evaluateHandle(asFunction(call), ...call.args);
      const element = handle.asElement() as ElementHandle | null;
      if (!element) throw new KarateError("the element left the page while the step was using it");
      return await work(element);
    });
  }

  /** Each event has the whole time-out. One that opens a dialog, or closes the tab, ends the sequence. */
  async #sendInput<Event>(events: Event[], send: (frame: Frame, event: Event) => Promise<void>): Promise<void> {
    const tab = this.#tab;
    const frame = this.#uninterrupted(await this.#act((frame) => Promise.resolve(frame)));
    for (const event of events) {
      if (tab.dialog || tab.page.isClosed()) break;
      await this.#inTime(tab.run(() => send(frame, event)));
    }
  }

  #uninterrupted<T>(result: T | null): T {
    if (result !== null) return result;
    this.#tab.requireAlive();
    throw dialogInTheWay(this.#tab.dialog?.message() ?? "");
  }

  #window(): Promise<Protocol.Browser.GetWindowForTargetResponse> {
    this.#tab.requireAlive();
    return this.#inTime(this.#browser.send("Browser.getWindowForTarget", { targetId: this.#tab.id }));
  }

  /** A window has to be in its normal state before it can be moved, or put in another. */
  async #changeWindow(bounds: Protocol.Browser.Bounds): Promise<void> {
    const { windowId } = await this.#window();
    await this.#inTime(this.#browser.send("Browser.setWindowBounds", { windowId, bounds: { windowState: "normal" } }));
    await this.#inTime(this.#browser.send("Browser.setWindowBounds", { windowId, bounds }));
    if (bounds.windowState === "minimized" || this.#tab.dialog) return;
    // The page learns of its new size with its next frame.
    await this.#readTop(
      "new Promise((drawn) => { requestAnimationFrame(() => requestAnimationFrame(drawn)); setTimeout(drawn, 500) })",
    );
  }
}

/** Puppeteer sends the text of the function that it is given. */
function asFunction({ source }: PageCall): (...args: unknown[]) => unknown {
  return Object.assign(() => {}, { toString: () => source });
}
