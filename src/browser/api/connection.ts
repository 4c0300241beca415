import { KarateError, messageOf } from "../../base/errors.ts";
import { currentScenario } from "../../engine/current.ts";
import type { Scenario } from "../../engine/scenario.ts";
import { coreConfigDefaults } from "../../engine/steps/configure.ts";
import { noteUntrusted } from "../../engine/untrusted.ts";
import { service } from "../../threads/service.ts";
import { thread } from "../../threads/thread.ts";
import type { Backend } from "../backend.ts";
import { DEFAULT_TIMEOUT, type DriverOptions } from "../options.ts";
import type { Session, Visit } from "../session.ts";

export const browsers = service<typeof import("../browser_service.ts")>(import.meta.resolve("../browser_service.ts"));

const FAILURE_SCREENSHOT_MS = 5000;

interface ConnectionOptions {
  /** Where the browser is to start from. */
  visit?: Visit;
  /** Called once the browser has been given back. */
  stop(): void;
}

/** A scenario's line to its browser, and the settings that decide how long it waits. */
export class Connection {
  readonly options: DriverOptions;
  ended = false;
  /** Set by `retry()`, for the next action. */
  nextWait?: number;
  /** Set by `submit()`, for the next action. */
  expectsNewPage = false;
  readonly #hooks: ConnectionOptions;
  #id?: number;

  constructor(options: DriverOptions, hooks: ConnectionOptions) {
    this.options = options;
    this.#hooks = hooks;
  }

  get isOpen(): boolean {
    return this.#id !== undefined && !this.ended;
  }

  /** Gives the browser's id in the service. */
  open(): number {
    if (this.ended) {
      throw new KarateError("this driver has quit", { hint: "a driver step, or karate.driver, starts another" });
    }
    if (this.#id !== undefined) return this.#id;
    this.#id = browsers.call("open", this.options.launch, thread.id);
    if (this.options.timeout) this.backend("setTimeout", this.options.timeout);
    if (this.#hooks.visit) this.session("revisit", this.#hooks.visit);
    return this.#id;
  }

  session<M extends keyof Session>(method: M, ...args: Parameters<Session[M]>): Awaited<ReturnType<Session[M]>> {
    return fromPage(browsers.call("callSession", this.open(), method, args));
  }

  backend<M extends keyof Backend>(method: M, ...args: Parameters<Backend[M]>): Awaited<ReturnType<Backend[M]>> {
    return fromPage(browsers.call("callBackend", this.open(), method, args));
  }

  /** How long the action that is about to start waits for its element. */
  actionWait(): number {
    return this.#takeNextWait() ?? this.options.autoWait;
  }

  /** How long a `waitFor…` waits. Karate 1 goes by `configure retry`, and Karate 2 by the driver's `timeout`. */
  explicitWait(given?: unknown): number {
    const next = this.#takeNextWait();
    if (typeof given === "number") return given;
    const { retryCount, retryInterval } = currentScenario().config;
    const isSet = retryCount !== coreConfigDefaults.retryCount || retryInterval !== coreConfigDefaults.retryInterval;
    const configured = isSet ? Number(retryCount) * Number(retryInterval) : 0;
    return next ?? (Math.max(configured, this.options.timeout ?? 0) || DEFAULT_TIMEOUT);
  }

  /** Runs an action, and after `submit()` waits for the page that it leads to. */
  act<T>(action: () => T): T {
    if (!this.expectsNewPage) return action();
    this.expectsNewPage = false;
    const mark = this.session("documentMark");
    const result = action();
    this.session("waitForNewDocument", mark, this.explicitWait());
    return result;
  }

  embedFailureScreenshot(scenario: Scenario): void {
    if (!this.isOpen || !this.options.screenshotOnFailure || !scenario.stepResult) return;
    try {
      const png = browsers.within(FAILURE_SCREENSHOT_MS).call("callBackend", this.#id!, "screenshot", ["viewport"]);
      scenario.embed(png, "image/png", "The page when the step failed");
    } catch (error) {
      scenario.log("debug", `there is no screenshot of the failure: ${messageOf(error)}`);
    }
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    try {
      if (this.#id !== undefined) browsers.call("release", this.#id);
    } finally {
      this.#hooks.stop();
    }
  }

  #takeNextWait(): number | undefined {
    const wait = this.nextWait;
    this.nextWait = undefined;
    return wait;
  }
}

function fromPage<T>(value: unknown): T {
  noteUntrusted(value);
  return value as T;
}
