import { asBytes, asInt, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument } from "../lang/exceptions.ts";

type Alphabet = "base64" | "base64url";

class Encoder extends JavaObject {
  static {
    defineClass(this, "java.util.Base64$Encoder");
  }
  constructor(readonly _alphabet: Alphabet, readonly _lineLength = 0, readonly _lineEnd = "", readonly _padded = true) {
    super();
  }
  withoutPadding(): Encoder {
    return new Encoder(this._alphabet, this._lineLength, this._lineEnd, false);
  }
  encodeToString(bytes: unknown): string {
    const text = asBytes(bytes).toBase64({ alphabet: this._alphabet, omitPadding: !this._padded });
    if (this._lineLength <= 0) return text;
    return text.replace(new RegExp(`.{${this._lineLength}}(?!$)`, "g"), (line) => line + this._lineEnd);
  }
  encode(bytes: unknown): Uint8Array {
    return new TextEncoder().encode(this.encodeToString(bytes));
  }
}

class Decoder extends JavaObject {
  static {
    defineClass(this, "java.util.Base64$Decoder");
  }
  constructor(readonly _alphabet: Alphabet, readonly _skipsOthers = false) {
    super();
  }
  decode(source: unknown): Uint8Array {
    const given = source instanceof Uint8Array ? new TextDecoder().decode(source) : asText(source);
    const foreign = this._alphabet === "base64" ? /[^A-Za-z\d+/=]/g : /[^\w\-=]/g;
    const text = this._skipsOthers ? given.replace(foreign, "") : given;
    const at = text.search(foreign);
    if (at >= 0) throw illegalArgument(`Illegal base64 character ${text.charCodeAt(at).toString(16)}`);
    try {
      return Uint8Array.fromBase64(text, { alphabet: this._alphabet });
    } catch {
      throw illegalArgument("Input byte array has wrong 4-byte ending unit");
    }
  }
}

export class Base64 extends JavaObject {
  static {
    defineClass(this, "java.util.Base64");
  }
  static Encoder = Encoder;
  static Decoder = Decoder;
  static getEncoder = () => new Encoder("base64");
  static getUrlEncoder = () => new Encoder("base64url");
  static getMimeEncoder = (lineLength = 76, lineEnd: unknown = [13, 10]) =>
    new Encoder("base64", asInt(lineLength) & ~3, String.fromCharCode(...asBytes(lineEnd)));
  static getDecoder = () => new Decoder("base64");
  static getUrlDecoder = () => new Decoder("base64url");
  static getMimeDecoder = () => new Decoder("base64", true);
}
