import { KarateError } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import type { Backend, Browser } from "./backend.ts";
import { type LaunchOptions, usesWebDriver } from "./options.ts";
import { within } from "./timing.ts";

export interface Lease {
  backend: Backend;
  /** Cleans the browser and gives it back. */
  release(): Promise<void>;
  /** Ends the browser, whatever it is doing. */
  discard(): Promise<void>;
}

const CLEANING_DEADLINE_MS = 10_000;

/** Keeps browsers between scenarios: at most one for each thread. */
export class Pool {
  readonly #idle: { key: string; browser: Browser }[] = [];
  /** Includes those still starting, and those still closing. */
  readonly #all = new Set<Promise<Browser | undefined>>();
  #closed = false;

  async acquire(options: LaunchOptions): Promise<Lease> {
    const key = JSON.stringify(options);
    const at = this.#idle.findLastIndex((idle) => idle.key === key);
    if (at < 0) return await this.#lease(key, await this.#launch(options));
    // It may have died while it was idle.
    return await this.#lease(key, this.#idle.splice(at, 1)[0].browser).catch(() => this.acquire(options));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled([...this.#all].map(async (browser) => (await browser)?.close()));
  }

  async #launch(options: LaunchOptions): Promise<Browser> {
    const { launch } = await (usesWebDriver(options) ? import("./webdriver/launch.ts") : import("./cdp/launch.ts"));
    if (this.#closed) throw new KarateError("the run has ended");
    const starting = launch(options);
    this.#all.add(starting.catch(() => undefined));
    return await starting;
  }

  async #lease(key: string, browser: Browser): Promise<Lease> {
    const discard = () => browser.close();
    const backend = await browser.begin().catch(async (error) => {
      await discard();
      throw error;
    });
    const release = async () => {
      const clean = await within(CLEANING_DEADLINE_MS, backend.end().then(() => true, () => false), () => false);
      if (!clean || !browser.reusable) return await discard();
      this.#idle.push({ key, browser });
      if (this.#idle.length > settings.threads) await this.#idle.shift()!.browser.close();
    };
    return { backend, release, discard };
  }
}
