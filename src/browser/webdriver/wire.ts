import { KarateError, messageOf } from "../../base/errors.ts";
import type { Header } from "../../http/headers.ts";
import { send } from "../../http/send.ts";
import { isRefusal } from "../../threads/permissions.ts";
import type { JsonObject } from "../../values/kinds.ts";

/** A failure that the server reported. `code` is one of the standard's, such as "no such alert". */
export class WebDriverError extends KarateError {
  constructor(readonly code: string, message: string) {
    super(message);
  }
}

export const UNREACHABLE = "unreachable";

export function hasCode(error: unknown, ...codes: string[]): error is WebDriverError {
  return error instanceof WebDriverError && codes.includes(error.code);
}

/** Commands to a WebDriver server. */
export class Wire {
  readonly #base: string;
  readonly #headers: Header[];

  constructor(address: string, headers: JsonObject = {}) {
    const url = URL.parse(address);
    if (!url?.protocol.startsWith("http")) throw new KarateError("the driver's webDriverUrl must be an http(s) URL");
    this.#headers = Object.entries(headers).map(([name, value]) => [name, `${value}`]);
    // Cloud grids take their key in the URL. It is kept out of messages.
    if (url.username) {
      const credentials = new TextEncoder().encode(decodeURIComponent(`${url.username}:${url.password}`));
      this.#headers.push(["Authorization", `Basic ${credentials.toBase64()}`]);
    }
    this.#base = url.origin + url.pathname.replace(/\/$/, "");
  }

  async command<T>(method: string, path: string, body: unknown, readTimeout: number): Promise<T> {
    const response = await send({
      method,
      url: this.#base + path,
      headers: [["Content-Type", "application/json; charset=utf-8"], ...this.#headers],
      body: method === "POST" ? new TextEncoder().encode(JSON.stringify(body ?? {})) : undefined,
      options: { readTimeout },
    }).catch((error) => {
      throw isRefusal(messageOf(error)) ? error : new WebDriverError(UNREACHABLE, messageOf(error));
    });
    const text = new TextDecoder().decode(response.body);
    let value;
    try {
      value = JSON.parse(text).value;
    } catch {
      throw new KarateError(
        `${this.#base} is no WebDriver server: it answered ${response.status} ${text.slice(0, 200)}`,
      );
    }
    if (response.status < 400) return value;
    const message = `${value?.message || value?.error || text}`.replace(/\s*\(Session info:[^]*/, "");
    throw new WebDriverError(value?.error ?? "unknown error", message);
  }
}
