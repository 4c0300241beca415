import { asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { charsetName, decode, encode } from "../io/charset.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument } from "../lang/exceptions.ts";

export function percentEncode(text: string, unsafe: RegExp, charset?: unknown): string {
  return text.replace(unsafe, (run) => encode(run, charset).toHex().toUpperCase().replace(/../g, "%$&"));
}

export function percentDecode(text: string, charset?: unknown): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => decode(Uint8Array.fromHex(run.replaceAll("%", "")), charset));
}

export class URLEncoder extends JavaObject {
  static {
    defineClass(this, "java.net.URLEncoder");
  }
  static encode(text: unknown, charset?: unknown): string {
    return percentEncode(asText(text), /[^\w.*\- ]+/g, charsetName(charset)).replaceAll(" ", "+");
  }
}

export class URLDecoder extends JavaObject {
  static {
    defineClass(this, "java.net.URLDecoder");
  }
  static decode(text: unknown, charset?: unknown): string {
    const broken = /%(?![\da-f]{2}).{0,2}/is.exec(asText(text));
    if (broken) throw illegalArgument(`URLDecoder: Illegal escape (%) pattern "${broken[0]}"`);
    return percentDecode(asText(text).replaceAll("+", " "), charsetName(charset));
  }
}
