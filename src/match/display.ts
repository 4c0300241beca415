import { isPlainObject, isXml, keysOf } from "../values/kinds.ts";
import { SpeltNumber } from "../values/numbers.ts";
import { valueAt } from "./scalars.ts";

const WIDTH = 80;

export function clip(text: string, width = WIDTH): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

/** JSON quoting, which also spells out the characters that cannot be seen. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u007f-\u00a0\u00ad\u2000-\u200f\u2028-\u202f\u2060\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** One short line for any value. It reads only as much as it shows, so size and cycles do not matter. */
export function display(value: unknown): string {
  return clip(render(value, WIDTH + 1));
}

function render(value: unknown, room: number): string {
  if (typeof value === "string") return quote(value.slice(0, WIDTH));
  if (value === null || value === undefined) return "null";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object") return String(value);
  if (value instanceof SpeltNumber) return value.text;
  if (value instanceof Uint8Array) return count(value.length, "byte");
  if (isXml(value)) return String(value).replace(/\s*\n\s*/g, "");
  const isList = Array.isArray(value);
  if (!isList && !isPlainObject(value)) return renderInstance(value);

  let text = isList ? "[" : "{";
  for (const key of isList ? value.keys() : keysOf(value)) {
    if (text.length >= room) return `${text}…`;
    if (text.length > 1) text += ", ";
    if (typeof key === "string") text += `${/^[\w$]+$/.test(key) ? key : quote(key)}: `;
    text += render(valueAt(value, key), room - text.length);
  }
  return text + (isList ? "]" : "}");
}

function renderInstance(value: object): string {
  const hasText = typeof value.toString === "function" && value.toString !== Object.prototype.toString;
  return hasText ? String(value).replace(/\s+/g, " ") : `a ${value.constructor?.name ?? "object"}`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
