import type { CDPSession, Protocol } from "puppeteer-core";
import type { RequestHandler, RequestPattern } from "../backend.ts";

/** Pauses the whole browser's requests, so that frames of other sites, new tabs and workers are covered too. */
export class Interception {
  readonly #browser: CDPSession;
  #handler?: RequestHandler;

  constructor(browser: CDPSession) {
    this.#browser = browser;
    // The page may be gone by the time that its request is answered.
    browser.on("Fetch.requestPaused", (event) => void this.#answer(event).catch(() => {}));
  }

  async set(patterns: RequestPattern[], handler: RequestHandler | undefined, pages: Set<CDPSession>): Promise<void> {
    this.#handler = handler;
    if (!handler) return void await this.#browser.send("Fetch.disable");
    await this.#browser.send("Fetch.enable", { patterns: patterns as Protocol.Fetch.RequestPattern[] });
    // A page that has loaded goes on using its old route to the network, until its own session asks for a new one.
    for (const page of pages) {
      await page.send("Fetch.enable", { patterns: [{ urlPattern: "none:" }] });
      await page.send("Fetch.disable");
    }
  }

  async #answer({ requestId, request, resourceType }: Protocol.Fetch.RequestPausedEvent): Promise<void> {
    const { url, method, headers, postDataEntries } = request;
    const parts = postDataEntries?.map(({ bytes = "" }) => Uint8Array.fromBase64(bytes));
    const body = parts && await new Blob(parts).bytes();
    const response = await (this.#handler?.({ url, method, headers, body, resourceType }).catch(() => {}) ?? null);
    if (response === null) return void await this.#browser.send("Fetch.continueRequest", { requestId });
    const fail = () => this.#browser.send("Fetch.failRequest", { requestId, errorReason: "Failed" });
    if (!response) return void await fail();
    await this.#browser.send("Fetch.fulfillRequest", {
      requestId,
      responseCode: response.status,
      responseHeaders: response.headers.map(([name, value]) => ({ name, value })),
      body: response.body.toBase64(),
    }).catch(fail);
  }
}
