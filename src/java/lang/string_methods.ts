// Java's methods for ordinary strings. `installJavaMethods` passes the string as the first argument.
import { loadSync } from "../../base/load_sync.ts";
import { asText, checkRange } from "../arguments.ts";
import { encode } from "../io/charset.ts";
import { compareText, foldCase, stringHash, unboxed } from "../semantics.ts";

const regex = () => loadSync<typeof import("../util/regex.ts")>(import.meta.resolve("../util/regex.ts"));
const formatter = () => loadSync<typeof import("./format.ts")>(import.meta.resolve("./format.ts"));

/** What `Character.isWhitespace` accepts; no-break spaces are not among them. */
export const whitespace = "[\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000]";
const isWhitespace = new RegExp(whitespace);

export const getBytes = (text: string, charset?: unknown) => encode(String(text), charset);
export const contains = (text: string, part: unknown) => text.includes(asText(part));
export const compareTo = (text: string, other: unknown) => compareText(text, asText(other));
export const compareToIgnoreCase = (text: string, other: unknown) =>
  compareText(foldCase(text), foldCase(asText(other)));
export const contentEquals = (text: string, other: unknown) => String(text) === asText(other);
export const equalsIgnoreCase = (text: string, other: unknown) =>
  typeof unboxed(other) === "string" && compareToIgnoreCase(text, other) === 0;
export const hashCode = stringHash;
export const intern = (text: string) => String(text);
export const toCharArray = (text: string) => text.split("");
export const strip = (text: string) => stripLeading(stripTrailing(text));
export const isBlank = (text: string) => stripLeading(text) === "";
export const stripLeading = (text: string) => text.replace(new RegExp(`^${whitespace}+`), "");

export function stripTrailing(text: string): string {
  let end = text.length;
  while (end > 0 && isWhitespace.test(text[end - 1])) end--;
  return text.slice(0, end);
}

export function subSequence(text: string, start: number, end: number): string {
  checkRange(start, end, text.length);
  return text.slice(start, end);
}

export const matches = (text: string, pattern: unknown) => regex().Pattern.matches(pattern, text);
export const replaceFirst = (text: string, pattern: unknown, replacement: unknown) =>
  regex().Pattern.compile(pattern).matcher(text).replaceFirst(replacement);
export const format = (...args: unknown[]) => formatter().format(...args);
export const formatted = format;
