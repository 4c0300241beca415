import { KarateError } from "../base/errors.ts";
import { latin1Text, utf8 } from "./bytes.ts";

/** Lists of headers keep the order, the repeats and the case of names. */
export type Header = [name: string, value: string];

export const token = /^[!#$%&'*+.^_`|~\w-]+$/;

/** `wanted` is in lower case, here and below. */
export function isNamed(header: Header, wanted: string): boolean {
  return header[0].length === wanted.length && header[0].toLowerCase() === wanted;
}

export function headerValue(headers: Header[], wanted: string): string | undefined {
  for (const header of headers) if (isNamed(header, wanted)) return header[1];
}

export function headerValues(headers: Header[], wanted: string): string[] {
  return headers.filter((header) => isNamed(header, wanted)).map(([, value]) => value);
}

export function withoutHeader(headers: Header[], wanted: string): Header[] {
  return headers.filter((header) => !isNamed(header, wanted));
}

/** The headers with `name` set to `value` alone. */
export function withHeader(headers: Header[], name: string, value: string): Header[] {
  return [...withoutHeader(headers, name.toLowerCase()), [name, value]];
}

/** Refuses a header that would not stay one header on the wire. The value may be a secret, and is not shown. */
export function checkHeader([name, value]: Header): void {
  if (!token.test(name)) throw new KarateError(`${JSON.stringify(name)} is not a valid header name`);
  if (/[\r\n\0]/.test(value)) {
    throw new KarateError(`the value of the header ${name} has a ${/[\r\n]/.test(value) ? "line break" : "NUL"}`, {
      hint: "text read from a file often ends with a line break; remove it with .trim()",
    });
  }
}

/** One character a byte. Latin-1 is sent as such, as JVM Karate does; any other text goes as UTF-8. */
export function wireText(value: string): string {
  return /[\u0100-\uffff]/.test(value) ? latin1Text(utf8(value)) : value;
}

export function basicCredentials(username: string, password: string): string {
  return `Basic ${btoa(latin1Text(utf8(`${username}:${password}`)))}`;
}
