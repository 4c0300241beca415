import { asBytes, asInt, asItems, asText, checkIndex, checkRange, varargs } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { decode } from "../io/charset.ts";
import { JavaObject } from "../java_object.ts";
import { compareText, javaText } from "../semantics.ts";
import { comparator } from "../util/comparator.ts";
import { boxed } from "./boxed.ts";
import { format } from "./string_methods.ts";

/** A `char[]` is an array of one-character strings. */
function isChars(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && item.length === 1);
}

function fromChars(chars: string[], offset = 0, count = chars.length): string {
  checkRange(offset, offset + count, chars.length);
  return chars.slice(offset, offset + count).join("");
}

function construct(source: unknown = "", ...rest: unknown[]): string {
  if (isChars(source)) return fromChars(source, ...rest as number[]);
  if (!ArrayBuffer.isView(source) && !Array.isArray(source)) return asText(source);
  return rest.length < 2 ? decode(asBytes(source), rest[0]) : decode(asBytes(source, rest[0], rest[1]), rest[2]);
}

class JavaString {
  static {
    defineClass(this, "java.lang.String", "new");
  }
  constructor(...args: unknown[]) {
    return boxed("java.lang.String", construct(...args));
  }
  static CASE_INSENSITIVE_ORDER = comparator([{ ignoresCase: true }]);
  static format = format;
  static copyValueOf = fromChars;
  static valueOf = (value?: unknown, ...range: number[]) =>
    isChars(value) && value.length > 0 ? fromChars(value, ...range) : javaText(value);
  static join = (delimiter: unknown, ...parts: unknown[]) =>
    asItems(varargs(parts)).map(javaText).join(asText(delimiter));
  static [Symbol.hasInstance] = (value: unknown) => typeof value === "string" || value instanceof String;
}

class StringBuilder extends JavaObject {
  static {
    defineClass(this, "java.lang.StringBuilder", "new");
  }
  _text: string;

  constructor(initial: unknown = "") {
    super();
    this._text = typeof initial === "number" ? "" : asText(initial);
  }
  append(value: unknown, start?: number, end?: number): this {
    if (start === undefined) this._text += JavaString.valueOf(value);
    else this._text += isChars(value) ? fromChars(value, start, end) : new StringBuilder(value).substring(start, end);
    return this;
  }
  appendCodePoint(codePoint: unknown): this {
    return this.append(String.fromCodePoint(asInt(codePoint)));
  }
  repeat(text: unknown, count: unknown): this {
    return this.append(asText(text).repeat(asInt(count)));
  }
  insert(offset: number, value: unknown): this {
    return this.replace(offset, offset, JavaString.valueOf(value));
  }
  replace(start: number, end: number, text: unknown): this {
    checkRange(start, Math.min(end, this.length()), this.length());
    this._text = this._text.slice(0, start) + asText(text) + this._text.slice(end);
    return this;
  }
  delete(start: number, end: number): this {
    return this.replace(start, end, "");
  }
  deleteCharAt(index: number): this {
    return this.delete(checkIndex(index, this.length()), index + 1);
  }
  setCharAt(index: number, char: unknown): void {
    this.replace(checkIndex(index, this.length()), index + 1, char);
  }
  setLength(length: number): void {
    checkRange(0, length, Infinity);
    this._text = this._text.slice(0, length).padEnd(length, "\0");
  }
  reverse(): this {
    this._text = [...this._text].reverse().join("");
    return this;
  }
  length(): number {
    return this._text.length;
  }
  isEmpty(): boolean {
    return this._text === "";
  }
  charAt(index: unknown): string {
    return this._text[checkIndex(index, this.length())];
  }
  indexOf(text: unknown, from?: number): number {
    return this._text.indexOf(asText(text), from);
  }
  lastIndexOf(text: unknown, from?: number): number {
    return this._text.lastIndexOf(asText(text), from);
  }
  substring(start: number, end = this.length()): string {
    checkRange(start, end, this.length());
    return this._text.slice(start, end);
  }
  subSequence(start: number, end: number): string {
    return this.substring(start, end);
  }
  compareTo(other: unknown): number {
    return compareText(this._text, asText(other));
  }
  override toString(): string {
    return this._text;
  }
}

defineClass(class StringBuffer extends StringBuilder {}, "java.lang.StringBuffer", "new");
