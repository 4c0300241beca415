import { KarateError } from "../base/errors.ts";
import { decodeCharset } from "./charset.ts";
import { parseJson, stringifyJson } from "./json.ts";
import { isContainer, isXml } from "./kinds.ts";
import { parseLenientJson } from "./lenient_json.ts";
import { parseXml, type ParseXmlOptions, stringifyXml } from "./xml.ts";

/** A value as the `string` keyword gives it: JSON and XML on one line, bytes as UTF-8. */
export function toText(value: unknown): string {
  if (typeof value === "string") return value;
  if (value instanceof Uint8Array) return decodeCharset(value, "utf-8");
  if (isContainer(value)) return stringifyJson(value);
  if (typeof value !== "object" || value === null) return String(value ?? null);
  return value.toString === Object.prototype.toString ? stringifyJson(value) : String(value);
}

/** A value as `print` shows it: JSON and XML indented. A cycle is marked, not refused. */
export function toPrettyText(value: unknown): string {
  if (isXml(value)) return stringifyXml(value, { pretty: true }).trimEnd();
  return isContainer(value) ? stringifyJson(value, { pretty: true, cycles: "mark" }) : toText(value);
}

/** Bytes as they are, and anything else as its text in UTF-8. */
export function toBytes(value: unknown): Uint8Array {
  return value instanceof Uint8Array ? value : new TextEncoder().encode(toText(value));
}

export interface FromTextOptions extends ParseXmlOptions {
  /** Accept JSON as Karate's literals may be written. Default: false, so that `[INFO]` stays text. */
  lenient?: boolean;
}

/** JSON or XML, if the text looks like it and parses; otherwise the text. Nothing in it is evaluated. */
export function fromText(text: string, options: FromTextOptions = {}): unknown {
  const first = /\S/.exec(text)?.[0];
  try {
    if (first === "<") return parseXml(text, options);
    if (first === "{" || first === "[") return (options.lenient ? parseLenientJson : parseJson)(text.trim());
  } catch (error) {
    // Only a syntax error has a line. Input past a limit is refused, not taken for text.
    if (!(error instanceof KarateError) || error.line === undefined) throw error;
  }
  return text;
}
