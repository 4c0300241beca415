import { decodeCharset, encodeText } from "../../values/charset.ts";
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
  if (/^iso-8859-(?:9|11)$/i.test(name)) return name.toUpperCase();
  try {
    const { encoding } = new TextDecoder(name);
    return encoding.startsWith("windows")
      ? encoding
      : { shift_jis: "Shift_JIS", big5: "Big5" }[encoding] ?? encoding.toUpperCase();
  } catch {
    return undefined;
  }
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

/** As in Java, a character that the charset lacks becomes `?`. */
export function encode(text: string, charset?: unknown): Uint8Array {
  const name = charsetName(charset);
  if (name === "UTF-8") return new TextEncoder().encode(text.replace(/\p{Surrogate}/gu, "?"));
  if (name === "US-ASCII" || name === "ISO-8859-1") {
    const limit = name === "US-ASCII" ? 0x80 : 0x100;
    return Uint8Array.from(text, (char) => char.charCodeAt(0) < limit ? char.charCodeAt(0) : 0x3f);
  }
  if (!name.startsWith("UTF-16")) return encodeText(text, name);
  const units = (name === "UTF-16" && text ? "\ufeff" : "") + text.toWellFormed();
  const view = new DataView(new ArrayBuffer(units.length * 2));
  for (let i = 0; i < units.length; i++) view.setUint16(i * 2, units.charCodeAt(i), name === "UTF-16LE");
  return new Uint8Array(view.buffer);
}

/** As in Java, a UTF-8 byte order mark is kept. */
export function decode(bytes: Uint8Array, charset?: unknown): string {
  const name = charsetName(charset);
  if (name === "UTF-16") {
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-16be").decode(bytes);
  }
  if (name.startsWith("UTF")) return new TextDecoder(name, { ignoreBOM: true }).decode(bytes);
  if (name !== "US-ASCII" && name !== "ISO-8859-1") return decodeCharset(bytes, name);
  return Array.from(bytes, (byte) => byte > 0x7f && name === "US-ASCII" ? "\ufffd" : String.fromCharCode(byte)).join(
    "",
  );
}
