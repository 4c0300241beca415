import { delay } from "../base/delay.ts";
import { KarateError } from "../base/errors.ts";
import {
  type Backend,
  type Cookie,
  type DialogAnswer,
  DocumentReplaced,
  type MouseAction,
  type Point,
} from "./backend.ts";
import { hasSpecialKeys, Keyboard } from "./keys.ts";
import { pageCall, type PageReply, type PageRequest } from "./page_call.ts";
import type { Query } from "./query.ts";
import { poll, within } from "./timing.ts";

/** What a login leaves in a browser. */
export interface Visit {
  url: string;
  cookies: Cookie[];
  storage: [string, string][][];
}

/** What the condition of a wait found: its value once it holds, and until then what is wrong. */
type Finding<T> = { value: T } | { wrong: string };

const READINGS = new Set("count exists text html attribute property enabled matches position middle".split(" "));
const NOTHING_MATCHED = "no element matches";

/** Locating, waiting and acting, in terms of any back end. Every `ms` is how long to wait. */
export class Session {
  readonly #backend: Backend;
  readonly #keyboard = new Keyboard();
  #pointer: Point = { x: 0, y: 0 };
  #dragging = false;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** One of the operations in page/operations.js, as soon as there is an element to do it on. */
  operate(query: Query, request: PageRequest, ms: number, script?: string): Promise<unknown> {
    return this.#waitFor(query.label, ms, async () => findingOf(await this.#ask(request, query, script)));
  }

  /** Does not wait. */
  async count(query: Query): Promise<number> {
    return (await this.#ask({ operation: "count" }, query)).value as number;
  }

  async script(script: string, awaited: boolean): Promise<unknown> {
    return (await this.#ask({ awaited }, undefined, script)).value ?? null;
  }

  async scriptAll(query: Query, script: string, ms: number): Promise<unknown[]> {
    const values = await poll(ms, async () => (await this.#ask({ all: true }, query, script)).value);
    return values as unknown[] ?? [];
  }

  /** Gives the index of the first query that finds something. */
  waitForAny(queries: Query[], ms: number): Promise<number> {
    return this.#waitFor<number>(queries.map(({ label }) => label).join(" or "), ms, async () => {
      for (const [value, query] of queries.entries()) if (await this.count(query) > 0) return { value };
      return { wrong: NOTHING_MATCHED };
    });
  }

  async waitForText(query: Query, expected: string, ms: number): Promise<void> {
    await this.#waitFor(`${query.label} to contain ${quoted(expected)}`, ms, async () => {
      const found = findingOf(await this.#ask({ operation: "text" }, query));
      return "wrong" in found || `${found.value}`.includes(expected)
        ? found
        : { wrong: `its text is ${quoted(`${found.value}`.trim())}` };
    });
  }

  async waitForEnabled(query: Query, ms: number): Promise<void> {
    await this.#waitFor(`${query.label} to be enabled`, ms, async () => {
      const found = findingOf(await this.#ask({ operation: "enabled" }, query));
      return "wrong" in found || found.value ? found : { wrong: "it is disabled" };
    });
  }

  async waitForCount(query: Query, expected: number, ms: number): Promise<void> {
    await this.#waitFor(`${expected} of ${query.label}`, ms, async () => {
      const value = await this.count(query);
      return value === expected ? { value } : { wrong: `found ${value}` };
    });
  }

  waitForUrl(expected: string, ms: number): Promise<string> {
    return this.#waitFor<string>(`the URL to contain ${quoted(expected)}`, ms, async () => {
      const value = await this.#backend.url();
      return value.includes(expected) ? { value } : { wrong: "it does not" };
    });
  }

  /** A script that throws is tried again: what it reads may not be there yet. */
  async waitUntil(query: Query | undefined, script: string, ms: number): Promise<void> {
    await this.#waitFor(query ? `${script} on ${query.label}` : script, ms, async () => {
      const reply = await this.#send({ steps: query?.steps, truthy: true, awaited: true }, script);
      if (reply.value) return { value: true };
      return { wrong: reply.error ? `it throws ${reply.error}` : reply.missing ? NOTHING_MATCHED : "it is false" };
    });
  }

  /** Differs from one document, or one URL, to the next. */
  async documentMark(): Promise<string> {
    return `${await this.script("performance.timeOrigin", false)} ${await this.#backend.url()}`;
  }

  async waitForNewDocument(mark: string, ms: number): Promise<void> {
    await this.#waitFor("a new page after submit()", ms, async () => {
      return await this.documentMark() === mark ? { wrong: "none was loaded" } : { value: true };
    });
  }

  /** Gives false, having typed nothing, if the element takes files. */
  async input(query: Query, parts: string[], keyDelay: number, ms: number, flash?: number): Promise<boolean> {
    const whole = parts.join("");
    const request = { operation: "beginInput", args: [hasSpecialKeys(whole) ? null : whole], flash };
    const next = await this.operate(query, request, ms);
    if (next === "type") { for (const part of parts) await this.type(part, keyDelay); }
    return next !== "upload";
  }

  async type(text: string, keyDelay: number): Promise<void> {
    const strokes = this.#keyboard.type(text);
    if (keyDelay <= 0) return await this.#backend.keys(strokes);
    for (const stroke of strokes) {
      await this.#backend.keys([stroke]);
      if (stroke.type === "up") await delay(keyDelay);
    }
  }

  press(chord: string[]): Promise<void> {
    return this.#backend.keys(this.#keyboard.chord(chord));
  }

  hold(key: string, direction: "down" | "up"): Promise<void> {
    return this.#backend.keys(this.#keyboard[direction](key));
  }

  /** A drag begins only once the pointer has moved a little, and takes a further move to notice where it is. */
  mouse(actions: MouseAction[]): Promise<void> {
    return this.#backend.mouse(actions.flatMap((action): MouseAction[] => {
      if (action.type !== "move") {
        this.#dragging = action.type === "down";
        return [action];
      }
      const halfway = { ...action, x: (this.#pointer.x + action.x) / 2, y: (this.#pointer.y + action.y) / 2 };
      this.#pointer = action;
      return this.#dragging ? [halfway, { ...action, x: action.x + 1 }, action] : [action];
    }));
  }

  async upload(query: Query, paths: string[], ms: number): Promise<void> {
    if (await this.operate(query, { operation: "property", args: ["type"] }, ms) !== "file") {
      throw new KarateError(`${query.label} is not an <input type="file">`);
    }
    if (paths.length > 1 && !await this.operate(query, { operation: "property", args: ["multiple"] }, ms)) {
      throw new KarateError(`${query.label} takes one file, but got ${paths.length}`);
    }
    await this.#backend.upload(elementCall(query), paths);
  }

  async enterFrame(query: Query, ms: number): Promise<void> {
    await this.operate(query, { operation: "requireFrame" }, ms);
    await this.#backend.enterFrame(elementCall(query));
  }

  async screenshotOf(query: Query, ms: number): Promise<Uint8Array> {
    await this.operate(query, { operation: "middle" }, ms);
    return await this.#backend.screenshot(elementCall(query));
  }

  /** By index, by id, or by title or URL, where the whole of one is preferred to a part. */
  async switchTab(wanted: string | number, ms: number): Promise<void> {
    const id = await this.#waitFor<string>(
      `the tab ${typeof wanted === "number" ? wanted : quoted(wanted)}`,
      ms,
      async () => {
        const tabs = await this.#backend.tabs();
        const tab = typeof wanted === "number"
          ? tabs[wanted]
          : tabs.find(({ id, title, url }) => [id, title, url].includes(wanted)) ??
            tabs.find(({ title, url }) => title.includes(wanted) || url.includes(wanted));
        return tab ? { value: tab.id } : { wrong: `the tabs are ${tabs.map(({ title }) => quoted(title)).join(", ")}` };
      },
    );
    await this.#backend.switchTab(id);
  }

  async answerDialog(answer: DialogAnswer, ms: number): Promise<void> {
    await this.#waitFor("a dialog", ms, async () => {
      return await this.#backend.answerDialog(answer) ? { value: true } : { wrong: "none is open" };
    });
  }

  async visit(): Promise<Visit> {
    const url = await this.#backend.url();
    if (!url.startsWith("http")) return { url, cookies: [], storage: [] };
    const storage = await this.script("[localStorage, sessionStorage].map(Object.entries)", false);
    return { url, cookies: await this.#backend.cookies(), storage: storage as Visit["storage"] };
  }

  /** Cookies and storage can only be set from a page of their site, which then has to be loaded again. */
  async revisit({ url, cookies, storage }: Visit): Promise<void> {
    if (cookies.length > 0 || storage.flat().length > 0) {
      await this.#openSiteOf(url);
      for (const cookie of cookies) await this.#backend.setCookie(cookie);
      await this.#backend.evaluate({ source: RESTORE_STORAGE, args: [storage] });
    }
    await this.#backend.navigate(url);
  }

  /** For a wait that ran out. */
  async gaveUp(what: string, wrong: string, ms: number): Promise<never> {
    const url = await within(2000, this.#backend.url().catch(() => ""), () => "");
    throw new KarateError(`waited ${ms} ms for ${what}${url && ` on ${url.slice(0, 200)}`}, but ${wrong}`, {
      hint: "to wait longer, put retry(count, interval). in front of the action",
    });
  }

  /** A small file is tried first, as the page itself may send a stranger to another site to log in. */
  async #openSiteOf(url: string): Promise<void> {
    const { origin } = new URL(url);
    for (const page of [`${origin}/robots.txt`, url]) {
      await this.#backend.navigate(page);
      if (await this.script("location.origin", false) === origin) return;
    }
    throw new KarateError(`cannot give this scenario the cookies and storage that callonce left on ${origin}`, {
      hint: "log in with call instead",
    });
  }

  async #waitFor<T>(what: string, ms: number, check: () => Promise<Finding<T>>): Promise<T> {
    let wrong = "";
    const found = await poll(ms, async () => {
      const finding = await check();
      if ("value" in finding) return finding;
      wrong = finding.wrong;
    });
    return found ? found.value : await this.gaveUp(what, wrong, ms);
  }

  async #ask(request: PageRequest, query?: Query, script?: string): Promise<PageReply> {
    const reply = await this.#send({ ...request, steps: query?.steps }, script);
    if (reply.error === undefined) return reply;
    if (script !== undefined) throw new KarateError(`the script failed in the browser: ${reply.error}\n${script}`);
    throw new KarateError(`${query!.label}${reply.syntax ? " is not a valid locator" : ""}: ${reply.error}`);
  }

  async #send(request: PageRequest, script?: string): Promise<PageReply> {
    const call = pageCall(request, script);
    // An awaited script may have done part of its work by the time that its page goes.
    const repeatable = !request.awaited || request.truthy;
    for (let attempt = 1;; attempt++) {
      try {
        const reply = await this.#backend.evaluate(call) as string | null;
        if (reply !== null) return JSON.parse(reply);
        // An action may end in a dialog. A reading that one has cut short must not pass for "nothing there".
        if (!request.truthy && !READINGS.has(request.operation!)) return {};
        throw new DocumentReplaced();
      } catch (error) {
        if (!(error instanceof DocumentReplaced)) throw error;
        if (!repeatable || attempt === 20) throw new KarateError("the page was replaced while the step was using it");
        await delay(25);
      }
    }
  }
}

const RESTORE_STORAGE = `function (stores) {
  stores.forEach((items, at) => items.forEach((item) => [localStorage, sessionStorage][at].setItem(...item)));
}`;

function findingOf({ missing, notYet, value = null }: PageReply): Finding<unknown> {
  return missing || notYet ? { wrong: notYet ?? NOTHING_MATCHED } : { value };
}

function elementCall({ steps }: Query) {
  return pageCall({ steps, operation: "element" });
}

function quoted(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}
