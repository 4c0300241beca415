import { asInt, wrongArgument } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { whitespace } from "./string_methods.ts";

/** A character is a string of one, or a code point. */
function asChar(value: unknown): string {
  if (typeof value === "number") return String.fromCodePoint(asInt(value));
  if (typeof value === "string" && [...value].length === 1) return value;
  throw wrongArgument("one character", value);
}

const test = (pattern: RegExp) => (value: unknown) => pattern.test(asChar(value));

function convert(value: unknown, method: "toUpperCase" | "toLowerCase"): string | number {
  const converted = asChar(value)[method](),
    char = converted.length === asChar(value).length ? converted : asChar(value);
  return typeof value === "number" ? char.codePointAt(0)! : char;
}

function digit(value: unknown, radix: number): number {
  const parsed = parseInt(asChar(value).normalize("NFKC"), radix);
  return Number.isNaN(parsed) ? -1 : parsed;
}

export class Character extends JavaObject {
  static {
    defineClass(this, "java.lang.Character");
  }
  static MIN_RADIX = 2;
  static MAX_RADIX = 36;
  static isDigit = test(/\p{Nd}/u);
  static isLetter = test(/\p{L}/u);
  static isLetterOrDigit = test(/[\p{L}\p{Nd}]/u);
  static isAlphabetic = test(/\p{Alphabetic}/u);
  static isUpperCase = test(/\p{Uppercase}/u);
  static isLowerCase = test(/\p{Lowercase}/u);
  static isWhitespace = test(new RegExp(whitespace));
  static isSpaceChar = test(/\p{Z}/u);
  static isISOControl = test(/\p{Cc}/u);
  static toUpperCase = (value: unknown) => convert(value, "toUpperCase");
  static toLowerCase = (value: unknown) => convert(value, "toLowerCase");
  static digit = digit;
  static getNumericValue = (value: unknown) => digit(value, 36);
  static forDigit = (value: number, radix: number) => asInt(value) >= 0 && value < radix ? value.toString(radix) : "\0";
  static toChars = (codePoint: unknown) => asChar(codePoint).split("");
  static compare = (a: unknown, b: unknown) => asChar(a).charCodeAt(0) - asChar(b).charCodeAt(0);
  static override toString = (value?: unknown) => asChar(value);
  static override valueOf = (value?: unknown) => asChar(value);
}
