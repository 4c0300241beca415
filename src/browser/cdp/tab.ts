import type { CDPSession, Dialog, Frame, Page } from "puppeteer-core";
import { messageOf } from "../../base/errors.ts";
import { type DialogAnswer, type DialogHandler, DocumentReplaced } from "../backend.ts";
import { browserDied, dialogInTheWay, tabClosed, tabCrashed } from "../failures.ts";
import { poll } from "../timing.ts";

/** A page may ask for a navigation that never begins, such as one to `mailto:`. */
const START_GRACE_MS = 2000;
/** How long a parsed page gets to load the rest. One stalled image must not stop a test. */
const LOAD_GRACE_MS = 3000;

const LOADED = `new Promise((resolve) => {
  const check = () => {
    if (document.readyState === "complete") resolve();
    else if (document.readyState === "interactive") setTimeout(resolve, ${LOAD_GRACE_MS});
  };
  document.addEventListener("readystatechange", check);
  check();
})`;

const DOCUMENT_REPLACED = /context was destroyed|Cannot find context|navigated or closed|Target closed|Session closed/;

/** Puppeteer keeps these two out of its types. Events are in order with replies only on the frame's own session. */
export function internalsOf(frame: Frame): { _id: string; client: CDPSession } {
  return frame as unknown as { _id: string; client: CDPSession };
}

/** A tab, and what may keep it from answering: a navigation, a dialog, a crash. */
export class CdpTab {
  dialog?: Dialog;
  /** Set by whatever may have made the page start a navigation. */
  disturbed = false;
  #crashed = false;
  /** For each frame that is on its way to another document, until when to wait for that. */
  readonly #leaving = new Map<string, number>();
  readonly #loaded = new WeakSet<Frame>();
  readonly #watched = new WeakSet<CDPSession>();
  readonly #interruptions = new Set<() => void>();

  constructor(readonly page: Page, dialogHandler: () => DialogHandler | undefined) {
    page.frames().forEach((frame) => this.#watch(frame));
    page.on("framenavigated", (frame) => {
      this.#watch(frame);
      this.#leaving.delete(internalsOf(frame)._id);
      this.#loaded.delete(frame);
    });
    page.on("dialog", (dialog) => void this.#meet(dialog, dialogHandler()).catch(() => {}));
    page.on("close", () => this.interrupt());
    page.on("error", () => {
      this.#crashed = true;
      this.interrupt();
    });
  }

  get id(): string {
    return internalsOf(this.page.mainFrame())._id;
  }

  get client(): CDPSession {
    return internalsOf(this.page.mainFrame()).client;
  }

  /** Makes the work in progress look at the tab's state again. */
  interrupt(): void {
    for (const interruption of this.#interruptions) interruption();
  }

  /** Does work that needs the page's thread. Gives `null` as soon as a dialog stops that thread. */
  async run<T>(work: () => Promise<T>): Promise<T | null> {
    this.requireAlive();
    if (this.dialog) throw dialogInTheWay(this.dialog.message());
    const { promise, resolve } = Promise.withResolvers<null>();
    const interruption = () => resolve(null);
    this.#interruptions.add(interruption);
    try {
      const result = await Promise.race([work(), promise]);
      // A click may well close its own tab.
      if (!this.page.isClosed() || !this.page.browser().connected) this.requireAlive();
      return result;
    } catch (error) {
      this.requireAlive();
      throw DOCUMENT_REPLACED.test(messageOf(error)) ? new DocumentReplaced(messageOf(error)) : error;
    } finally {
      this.#interruptions.delete(interruption);
    }
  }

  requireAlive(): void {
    if (!this.page.browser().connected) throw browserDied();
    if (this.#crashed) throw tabCrashed();
    if (this.page.isClosed()) throw tabClosed();
  }

  /** Waits for a navigation that has been asked for, so that the step after a click sees the page that it led to. */
  async settle(frame: Frame, ms: number): Promise<void> {
    if (this.disturbed) {
      this.disturbed = false;
      // By the time that this is answered, the page has reported what it is about to do.
      await this.#tolerate(() => internalsOf(frame).client.send("Page.enable"));
    }
    const frames = [this.page.mainFrame(), frame];
    const isLeaving = (each: Frame) => (this.#leaving.get(internalsOf(each)._id) ?? 0) > performance.now();
    for (let redirects = 0; redirects < 10; redirects++) {
      await poll(ms, () => (this.requireAlive(), this.dialog || !frames.some(isLeaving) || undefined));
      if (this.#loaded.has(frame) || frame.detached || this.dialog) return;
      this.#loaded.add(frame);
      await this.#tolerate(() => frame.evaluate(LOADED));
    }
  }

  async answer({ accept, text }: DialogAnswer, dialog = this.dialog!): Promise<void> {
    this.dialog = undefined;
    this.disturbed = true;
    await (accept ? dialog.accept(text ?? dialog.defaultValue()) : dialog.dismiss());
  }

  async #tolerate(work: () => Promise<unknown>): Promise<void> {
    if (!this.dialog) await this.run(work).catch(() => this.requireAlive());
  }

  async #meet(dialog: Dialog, handler?: DialogHandler): Promise<void> {
    if (handler) {
      const info = { type: dialog.type(), message: dialog.message(), defaultPrompt: dialog.defaultValue() };
      return await this.answer(await handler(info), dialog);
    }
    // The test asked to leave the page.
    if (dialog.type() === "beforeunload") return await dialog.accept();
    this.dialog = dialog;
    this.interrupt();
  }

  #watch(frame: Frame): void {
    const { client } = internalsOf(frame);
    if (this.#watched.has(client)) return;
    this.#watched.add(client);
    const stays = ({ frameId }: { frameId: string }) => void this.#leaving.delete(frameId);
    client.on("Page.frameRequestedNavigation", ({ frameId, disposition }) => {
      if (disposition === "currentTab") this.#leaving.set(frameId, performance.now() + START_GRACE_MS);
    });
    client.on("Page.frameStartedNavigating", ({ frameId, navigationType }) => {
      if (!/samedocument/i.test(navigationType)) this.#leaving.set(frameId, Infinity);
    });
    client.on("Page.frameStoppedLoading", stays);
    client.on("Page.navigatedWithinDocument", stays);
    client.on("Page.downloadWillBegin", stays);
    client.on("Page.javascriptDialogClosed", () => this.dialog = undefined);
  }
}
