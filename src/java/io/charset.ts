import { decodeCharset, encodeText, isCharset } from "../../values/charset.ts";
import { asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject, JavaValue } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";

const standardNames: [RegExp, string][] = [
  [/^utf-?8$/i, "UTF-8"],
  [/^(?:us-)?ascii$/i, "US-ASCII"],
  [/^(?:iso[-_]?8859[-_]1|8859_1|latin1|l1)$/i, "ISO-8859-1"],
  [/^utf[-_]?16$/i, "UTF-16"],
  [/^utf[-_]?16be$/i, "UTF-16BE"],
  [/^utf[-_]?16le$/i, "UTF-16LE"],
];

function canonicalName(name: string): string | undefined {
  const standard = standardNames.find(([aliases]) => aliases.test(name));
  if (standard) return standard[1];
  if (!isCharset(name)) return undefined;
  const upper = name.toUpperCase();
  return upper.replace(/^(?:CP|WINDOWS-)(?=125)/, "windows-").replace("SHIFT_JIS", "Shift_JIS").replace("BIG5", "Big5");
}

export class Charset extends JavaValue {
  static {
    defineClass(this, "java.nio.charset.Charset");
  }
  constructor(readonly _name: string) {
    super();
  }
  static forName(name: unknown): Charset {
    const canonical = canonicalName(asText(name));
    if (!canonical) throw javaException("UnsupportedCharsetException", asText(name));
    return standard.get(canonical) ?? new Charset(canonical);
  }
  static isSupported = (name: unknown) => canonicalName(asText(name)) !== undefined;
  static defaultCharset = () => Charset.forName("UTF-8");
  name(): string {
    return this._name;
  }
  displayName(): string {
    return this._name;
  }
  override toString(): string {
    return this._name;
  }
}

const standard = new Map(standardNames.map(([, name]) => [name, new Charset(name)]));

export class StandardCharsets extends JavaObject {
  static {
    Object.assign(
      this,
      Object.fromEntries([...standard].map(([name, charset]) => [name.replaceAll("-", "_"), charset])),
    );
    defineClass(this, "java.nio.charset.StandardCharsets");
  }
}

/** The name of a charset given as a `Charset` or by name. */
export function charsetName(charset: unknown = "UTF-8"): string {
  const name = charset instanceof Charset ? charset._name : canonicalName(asText(charset));
  if (!name) throw javaException("UnsupportedEncodingException", asText(charset));
  return name;
}

export function encode(text: string, charset?: unknown): Uint8Array {
  const name = charsetName(charset);
  return encodeText(name === "UTF-8" ? text.replace(/\p{Surrogate}/gu, "?") : text, name);
}

export function decode(bytes: Uint8Array, charset?: unknown): string {
  return decodeCharset(bytes, charsetName(charset));
}
