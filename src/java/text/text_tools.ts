import { asBigInt, asBytes, asInstance, asText, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { defineEnum, JavaEnum, JavaObject } from "../java_object.ts";
import { illegalArgument, javaException } from "../lang/exceptions.ts";
import { javaText } from "../semantics.ts";

class Form extends JavaEnum {}
defineEnum(Form, "java.text.Normalizer$Form", ["NFD", "NFC", "NFKD", "NFKC"]);

export class Normalizer extends JavaObject {
  static {
    defineClass(this, "java.text.Normalizer");
  }
  static Form = Form;
  static normalize = (text: unknown, form: unknown) => asText(text).normalize(asInstance(form, Form).name());
  static isNormalized = (text: unknown, form: unknown) => Normalizer.normalize(text, form) === asText(text);
}

function checkedHex(text: string): string {
  const other = /[^\da-f]/i.exec(text)?.[0];
  if (other) {
    throw javaException("NumberFormatException", `not a hexadecimal digit: "${other}" = ${other.charCodeAt(0)}`);
  }
  return text;
}

export class HexFormat extends JavaObject {
  static {
    defineClass(this, "java.util.HexFormat");
  }
  constructor(readonly _style = { delimiter: "", prefix: "", suffix: "", upperCase: false }) {
    super();
  }
  static of = () => new HexFormat();
  static ofDelimiter = (delimiter: unknown) => new HexFormat().withDelimiter(delimiter);
  static fromHexDigits = (text: unknown) => parseInt(`0${checkedHex(asText(text))}`, 16) | 0;
  static fromHexDigitsToLong = (text: unknown) => toLong(BigInt(`0x0${checkedHex(asText(text))}`));

  withDelimiter(delimiter: unknown): HexFormat {
    return new HexFormat({ ...this._style, delimiter: asText(delimiter) });
  }
  withPrefix(prefix: unknown): HexFormat {
    return new HexFormat({ ...this._style, prefix: asText(prefix) });
  }
  withSuffix(suffix: unknown): HexFormat {
    return new HexFormat({ ...this._style, suffix: asText(suffix) });
  }
  withUpperCase(): HexFormat {
    return new HexFormat({ ...this._style, upperCase: true });
  }
  withLowerCase(): HexFormat {
    return new HexFormat({ ...this._style, upperCase: false });
  }
  toHexDigits(value: unknown, digits = BigInt.asIntN(32, asBigInt(value)) === asBigInt(value) ? 8 : 16): string {
    const text = BigInt.asUintN(digits * 4, asBigInt(value)).toString(16).padStart(digits, "0");
    return this._style.upperCase ? text.toUpperCase() : text;
  }
  formatHex(bytes: unknown, from?: number, to = 0): string {
    const { delimiter, prefix, suffix } = this._style;
    return Array.from(asBytes(bytes, from, to - from!), (byte) => prefix + this.toHexDigits(byte, 2) + suffix).join(
      delimiter,
    );
  }
  parseHex(source: unknown): Uint8Array {
    const text = asText(source), { delimiter, prefix, suffix } = this._style;
    const step = prefix.length + 2 + suffix.length + delimiter.length;
    if (text && (text.length + delimiter.length) % step) {
      throw illegalArgument(`string length not even: ${text.length}`);
    }
    const bytes = Uint8Array.from(
      { length: Math.ceil(text.length / step) },
      (_, i) => parseInt(checkedHex(text.substr(i * step + prefix.length, 2)), 16),
    );
    if (this.formatHex(bytes).toLowerCase() !== text.toLowerCase()) {
      throw illegalArgument(`"${text}" is not in this format`);
    }
    return bytes;
  }
}

export class StringJoiner extends JavaObject {
  static {
    defineClass(this, "java.util.StringJoiner", "new");
  }
  readonly _parts: string[] = [];
  _whenEmpty: string | null = null;

  constructor(readonly _delimiter: string, readonly _prefix = "", readonly _suffix = "") {
    super();
  }
  add(part: unknown): this {
    this._parts.push(javaText(part));
    return this;
  }
  setEmptyValue(text: unknown): this {
    this._whenEmpty = asText(text);
    return this;
  }
  length(): number {
    return this.toString().length;
  }
  override toString(): string {
    if (this._parts.length === 0 && this._whenEmpty !== null) return this._whenEmpty;
    return this._prefix + this._parts.join(asText(this._delimiter)) + this._suffix;
  }
}

export class StringTokenizer extends JavaObject {
  static {
    defineClass(this, "java.util.StringTokenizer", "new");
  }
  _rest: string;

  constructor(text: unknown, public _delimiters = " \t\n\r\f", readonly _returnsDelimiters = false) {
    super();
    this._rest = asText(text);
  }
  _tokens(): IteratorObject<RegExpExecArray> {
    const set = Array.from(this._delimiters, (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`).join("");
    return this._rest.matchAll(new RegExp(`[^${set}]+${this._returnsDelimiters ? `|[${set}]` : ""}`, "gu"));
  }
  countTokens(): number {
    return this._tokens().toArray().length;
  }
  hasMoreTokens(): boolean {
    return !this._tokens().next().done;
  }
  nextToken(delimiters = this._delimiters): string {
    this._delimiters = delimiters;
    const [token] = this._tokens();
    if (!token) throw javaException("NoSuchElementException");
    this._rest = this._rest.slice(token.index + token[0].length);
    return token[0];
  }
  hasMoreElements(): boolean {
    return this.hasMoreTokens();
  }
  nextElement(): string {
    return this.nextToken();
  }
}
