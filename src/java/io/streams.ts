import { asBytes, asInstance, asInt, asText, concatBytes } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { lineSeparator } from "../lang/system.ts";
import { javaText } from "../semantics.ts";
import { stream } from "../util/list_methods.ts";
import { charsetName, decode, encode } from "./charset.ts";

// Readers hold their whole content and writers pass theirs on at once, so nothing is lost when one is never closed.

export class InputStream extends JavaObject {
  static {
    defineClass(this, "java.io.InputStream");
  }
  _position = 0;
  _mark = 0;

  constructor(readonly _bytes: Uint8Array) {
    super();
  }
  available(): number {
    return this._bytes.length - this._position;
  }
  readNBytes(count: unknown): Uint8Array {
    return this._bytes.slice(this._position, this._position += Math.min(Math.max(asInt(count), 0), this.available()));
  }
  readAllBytes(): Uint8Array {
    return this.readNBytes(this.available());
  }
  read(target?: unknown, offset?: unknown, length?: unknown): number {
    if (target === undefined) return this.readNBytes(1)[0] ?? -1;
    const room = asBytes(asInstance(target, Uint8Array), offset, length), bytes = this.readNBytes(room.length);
    room.set(bytes);
    return bytes.length || (room.length ? -1 : 0);
  }
  skip(count: unknown): number {
    return this.readNBytes(count).length;
  }
  transferTo(target: unknown): number {
    const bytes = this.readAllBytes();
    asInstance(target, OutputStream).write(bytes);
    return bytes.length;
  }
  mark(): void {
    this._mark = this._position;
  }
  reset(): void {
    this._position = this._mark;
  }
  close(): void {}
}

export class ByteArrayInputStream extends InputStream {
  static {
    defineClass(this, "java.io.ByteArrayInputStream", "new");
  }
  constructor(bytes: unknown, offset = 0, length = Infinity) {
    super(new Uint8Array(asBytes(bytes).subarray(offset, offset + length)));
  }
}

export class BufferedInputStream extends InputStream {
  static {
    defineClass(this, "java.io.BufferedInputStream", "new");
  }
  constructor(source: unknown) {
    super(asInstance(source, InputStream).readAllBytes());
  }
}

export abstract class OutputStream extends JavaObject {
  static {
    defineClass(this, "java.io.OutputStream");
  }
  abstract _accept(bytes: Uint8Array): void;

  write(bytes: unknown, offset?: unknown, length?: unknown): void {
    this._accept(typeof bytes === "number" ? Uint8Array.of(bytes) : asBytes(bytes, offset, length));
  }
  flush(): void {}
  close(): void {}
}

export class ByteArrayOutputStream extends OutputStream {
  static {
    defineClass(this, "java.io.ByteArrayOutputStream", "new");
  }
  _chunks: Uint8Array[] = [];

  _accept(bytes: Uint8Array): void {
    this._chunks.push(new Uint8Array(bytes));
  }
  writeBytes(bytes: unknown): void {
    this.write(asBytes(bytes));
  }
  writeTo(target: unknown): void {
    asInstance(target, OutputStream).write(this.toByteArray());
  }
  toByteArray(): Uint8Array {
    return concatBytes(this._chunks);
  }
  size(): number {
    return this._chunks.reduce((size, chunk) => size + chunk.length, 0);
  }
  reset(): void {
    this._chunks = [];
  }
  override toString(charset?: unknown): string {
    return decode(this.toByteArray(), charset);
  }
}

export class BufferedOutputStream extends OutputStream {
  static {
    defineClass(this, "java.io.BufferedOutputStream", "new");
  }
  constructor(readonly _target: OutputStream) {
    super();
  }
  _accept(bytes: Uint8Array): void {
    this._target.write(bytes);
  }
  override close(): void {
    this._target.close();
  }
}

export class Reader extends JavaObject {
  static {
    defineClass(this, "java.io.Reader");
  }
  constructor(public _rest: string) {
    super();
  }
  _take(count: number): string {
    const taken = this._rest.slice(0, count);
    this._rest = this._rest.slice(count);
    return taken;
  }
  _readRest(): string {
    return this._take(Infinity);
  }
  read(target?: string[], offset = 0, length = target?.length ?? 1): number {
    const text = this._take(length);
    if (!text || !target) return text ? text.charCodeAt(0) : -1;
    return target.splice(offset, text.length, ...text.split("")).length;
  }
  ready(): boolean {
    return this._rest !== "";
  }
  close(): void {}
}

export class StringReader extends Reader {
  static {
    defineClass(this, "java.io.StringReader", "new");
  }
  constructor(text: unknown) {
    super(asText(text));
  }
}

export class InputStreamReader extends Reader {
  static {
    defineClass(this, "java.io.InputStreamReader", "new");
  }
  constructor(source: unknown, charset?: unknown) {
    super(decode(asInstance(source, InputStream).readAllBytes(), charset));
  }
}

export function splitLines(text: string): string[] {
  return text === "" ? [] : text.replace(/(?:\r\n?|\n)$/, "").split(/\r\n?|\n/);
}

export class BufferedReader extends Reader {
  static {
    defineClass(this, "java.io.BufferedReader", "new");
  }
  constructor(source: unknown) {
    super(asInstance(source, Reader)._readRest());
  }
  readLine(): string | null {
    const [whole, line] = /^([^\r\n]*)\r?\n?/.exec(this._rest)!;
    return this._take(whole.length) ? line : null;
  }
  lines(): unknown {
    return stream(splitLines(this._readRest()));
  }
}

export abstract class Writer extends JavaObject {
  static {
    defineClass(this, "java.io.Writer");
  }
  abstract _accept(text: string): void;

  write(content: unknown, offset = 0, length?: number): void {
    const text = typeof content === "number"
      ? String.fromCharCode(content)
      : asText(Array.isArray(content) ? content.join("") : content);
    this._accept(text.substr(offset, length));
  }
  append(text: unknown): this {
    this._accept(javaText(text));
    return this;
  }
  flush(): void {}
  close(): void {}
}

export class StringWriter extends Writer {
  static {
    defineClass(this, "java.io.StringWriter", "new");
  }
  _text = "";

  _accept(text: string): void {
    this._text += text;
  }
  override toString(): string {
    return this._text;
  }
}

export class OutputStreamWriter extends Writer {
  static {
    defineClass(this, "java.io.OutputStreamWriter", "new");
  }
  _charset: string;

  constructor(readonly _target: OutputStream, charset?: unknown) {
    super();
    this._charset = charsetName(charset);
  }
  _accept(text: string): void {
    this._target.write(encode(text, this._charset));
    // Only the first write has a byte order mark.
    if (text && this._charset === "UTF-16") this._charset = "UTF-16BE";
  }
  override close(): void {
    this._target.close();
  }
}

export class BufferedWriter extends Writer {
  static {
    defineClass(this, "java.io.BufferedWriter", "new");
  }
  constructor(readonly _target: Writer) {
    super();
  }
  _accept(text: string): void {
    this._target.write(text);
  }
  override close(): void {
    this._target.close();
  }
  newLine(): void {
    this._accept(lineSeparator);
  }
}
