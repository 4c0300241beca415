import { isCharset } from "../values/charset.ts";
import { decodeText } from "../values/decode.ts";
import { isContainer, isXml } from "../values/kinds.ts";
import { fromText } from "../values/text.ts";
import type { ParseXmlOptions } from "../values/xml.ts";

export type BodyType = "json" | "xml" | "string" | "binary";

const binary = /^\s*(?:image\/(?!svg)|audio\/|video\/|application\/(?:octet-stream|pdf))/i;
/** Markup under these types stays text, even if it happens to be well-formed. */
const neverXml = /^\s*(?:text\/(?:html|css)|[^;]*(?:json|javascript))/i;

/** The charset that a `Content-Type` declares, if it is one we know. */
export function charsetOf(contentType: string | undefined): string | undefined {
  const charset = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType ?? "")?.[1];
  return charset !== undefined && isCharset(charset) ? charset : undefined;
}

/** A body as text. With no declared charset it is UTF-8, unless it is XML that names its own. */
export function bodyText(bytes: Uint8Array, contentType?: string): string {
  const startsAsXml = bytes[0] === 0x3c && bytes[1] === 0x3f;
  try {
    return decodeText(bytes, { charset: charsetOf(contentType) ?? (startsAsXml ? undefined : "utf-8") });
  } catch {
    // A test must be able to look at a response that is wrongly encoded.
    return decodeText(bytes, { charset: "utf-8" });
  }
}

export interface ParseBodyOptions extends ParseXmlOptions {
  /** Text is read as JSON or XML only if its `Content-Type` says that it is that. */
  strict?: boolean;
}

/** A body as Karate gives it to a test: bytes, JSON, XML, or else text. Nothing in it is evaluated. */
export function parseBody(bytes: Uint8Array, contentType?: string, options?: ParseBodyOptions): unknown {
  if (bytes.length === 0) return "";
  if (isBinaryType(contentType)) return bytes;
  const text = bodyText(bytes, contentType);
  const isMarkup = /^\s*</.test(text);
  if (options?.strict && !(isMarkup ? /^[^;]*xml/i : /^[^;]*json/i).test(contentType ?? "")) return text;
  return isMarkup && neverXml.test(contentType ?? "") ? text : fromText(text, options);
}

export function isBinaryType(contentType: string | undefined): boolean {
  return contentType !== undefined && binary.test(contentType);
}

/** The `responseType` of what `parseBody` gave. */
export function bodyType(value: unknown): BodyType {
  return isContainer(value) ? "json" : isXml(value) ? "xml" : value instanceof Uint8Array ? "binary" : "string";
}

/** The `Content-Type` of a value that is sent with none. */
export function defaultContentType(value: unknown): string {
  if (typeof value === "string") return "text/plain";
  return isContainer(value) ? "application/json" : isXml(value) ? "application/xml" : "application/octet-stream";
}
