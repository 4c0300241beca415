// Scripts can pass anything. A wrong argument must fail its step, and not be read as "nothing to check".
import { KarateError } from "../../base/errors.ts";
import { toText } from "../../values/text.ts";

export function wrongArgument(what: string, wanted: string, value: unknown): KarateError {
  return new KarateError(
    `${what} must be ${wanted}, but is ${value === undefined ? "missing" : toText(value).slice(0, 80)}`,
  );
}

export function textArgument(what: string, value: unknown): string {
  if (value === undefined || value === null || typeof value === "function") throw wrongArgument(what, "text", value);
  return toText(value);
}

export function numberArgument(what: string, value: unknown): number {
  if (typeof value !== "number" || !Number.isFinite(value)) throw wrongArgument(what, "a number", value);
  return value;
}

/** A function goes to the browser as its text, without the variables around it. */
export function scriptArgument(value: unknown): string {
  if (typeof value === "function") return String(value).replace(/^function\s+[\w$]+/, "function");
  if (typeof value !== "string" || value.trim() === "") throw wrongArgument("a script", "text or a function", value);
  return value;
}

/** `filter` is the optional last argument of `locateAll` and `scriptAll`. */
export function filtered<T>(items: T[], filter: unknown): T[] {
  if (filter === undefined) return items;
  if (typeof filter !== "function") throw wrongArgument("a filter", "a function", filter);
  return items.filter((item) => synchronous("a filter", filter(item)));
}

/** Checks what a script's function returned. A promise is truthy, whatever it comes to. */
export function synchronous(what: string, result: unknown): unknown {
  if (result instanceof Promise) throw wrongArgument(what, "synchronous", "async");
  return result;
}
