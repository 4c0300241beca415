import { KarateError } from "../base/errors.ts";
import { encodeText } from "../values/charset.ts";
import { isContainer } from "../values/kinds.ts";
import { speltMember } from "../values/members.ts";
import { SpeltNumber } from "../values/numbers.ts";
import { toText } from "../values/text.ts";
import { charsetOf, defaultContentType, isBinaryType } from "./body.ts";
import { utf8 } from "./bytes.ts";
import { formatCookieHeader, parseCookieHeader } from "./cookies.ts";
import { checkHeader, type Header, headerValue, headerValues, withHeader, withoutHeader } from "./headers.ts";
import type { HttpRequest } from "./message.ts";
import { buildMultipart, type Part, randomBoundary } from "./multipart.ts";
import { buildUrl, encodeForm, type Field } from "./url.ts";

/** A part whose value is not encoded yet. */
export interface PartDraft extends Omit<Part, "body"> {
  value: unknown;
  charset?: string;
}

export interface BuildOptions {
  /** For text whose `Content-Type` names none; it is added there. `null` adds nothing, and sends UTF-8. */
  charset: string | null;
  /** These replace the request's own of the same name. */
  headers?: [name: string, value: unknown][];
  /** The request's own replace these. */
  cookies?: Field[];
}

/** Collects the pieces of one request. Wherever a value may be a list, a `null` is left out. */
export class RequestBuilder {
  url?: string;
  body: unknown;
  readonly paths: string[] = [];
  readonly parts: PartDraft[] = [];
  headers: Header[] = [];
  #params: Field[] = [];
  #form: Field[] = [];
  #cookies: Field[] = [];
  /** Kept, so that the body that a script signs is the body that is sent. */
  #boundary?: string;

  constructor(url?: string) {
    this.url = url;
  }

  /** Whether steps have said where a request goes or what it holds. Headers alone are often set well ahead. */
  get isStarted(): boolean {
    return this.body !== undefined ||
      [this.paths, this.parts, this.#params, this.#form].some(({ length }) => length > 0);
  }

  path(value: unknown): void {
    this.paths.push(...textsOf(value));
  }

  param(name: string, value: unknown): void {
    const fields = fieldsOf(name, value);
    if (fields.length > 0) this.#params = this.#params.filter(([other]) => other !== name).concat(fields);
  }

  header(name: string, value: unknown): void {
    this.headers = replaceHeader(this.headers, name, value);
  }

  /** Takes a cookie of `responseCookies` too. */
  cookie(name: string, value: unknown): void {
    this.#cookies.push(...cookieFields(name, value));
  }

  formField(name: string, value: unknown): void {
    this.#form.push(...fieldsOf(name, value));
  }

  build(method: string, options: BuildOptions): HttpRequest {
    if (this.url === undefined) {
      throw new KarateError("the request has no URL", { hint: "set one first: * url 'http://…'" });
    }
    let { headers } = this;
    for (const [name, value] of options.headers ?? []) headers = replaceHeader(headers, name, value);
    if (this.#cookies.length > 0 || options.cookies?.length) {
      const written = headerValues(headers, "cookie").flatMap(parseCookieHeader);
      const cookies = new Map([...options.cookies ?? [], ...written, ...this.#cookies]);
      headers = withHeader(headers, "Cookie", formatCookieHeader(cookies));
    }
    const formInQuery = method === "GET" && this.#form.length > 0;
    const url = buildUrl(this.url, this.paths, formInQuery ? [...this.#params, ...this.#form] : this.#params);
    const given = headerValue(headers, "content-type");
    const content = this.#content(given, formInQuery ? [] : this.#form, options.charset);
    if (content && content.contentType !== given) {
      const name = headers.find(([name]) => name.toLowerCase() === "content-type")?.[0] ?? "Content-Type";
      headers = content.contentType ? withHeader(headers, name, content.contentType) : headers;
    }
    return { method, url, headers, body: content?.body };
  }

  #content(contentType: string | undefined, form: Field[], charset: string | null): Content | undefined {
    if (this.body !== undefined && this.body !== null) return encodeContent(this.body, contentType, charset);
    if (this.parts.length > 0) {
      const drafts: PartDraft[] = [...form.map(([name, value]) => ({ name, value })), ...this.parts];
      const parts = drafts.map((part) => ({
        ...part,
        ...encodeContent(part.value, part.contentType, part.charset ?? charset),
      }));
      const unnamed = parts.every(({ name }) => name === undefined);
      return buildMultipart(
        parts,
        contentType ?? (unnamed ? "multipart/mixed" : undefined),
        this.#boundary ??= randomBoundary(),
      );
    }
    if (form.length === 0) return undefined;
    return { contentType: contentType ?? "application/x-www-form-urlencoded", body: utf8(encodeForm(form)) };
  }
}

interface Content {
  contentType: string;
  body: Uint8Array;
}

function encodeContent(value: unknown, given: string | undefined, defaultCharset: string | null): Content {
  if (typeof value === "function") throw new KarateError("a function cannot be sent; did you mean to call it?");
  let contentType = given ?? defaultContentType(value);
  const isBytes = value instanceof Uint8Array;
  const isText = isBytes ? /^text\/|json|[/+]xml/i.test(contentType) : contentType !== "" && !isBinaryType(contentType);
  if (isText && defaultCharset && !/;\s*charset\s*=/i.test(contentType)) contentType += `; charset=${defaultCharset}`;
  return { contentType, body: isBytes ? value : encodeText(sentText(value), charsetOf(contentType) ?? "utf-8") };
}

function replaceHeader(headers: Header[], name: string, value: unknown): Header[] {
  const added = fieldsOf(name, value);
  added.forEach(checkHeader);
  return added.length === 0 ? headers : withoutHeader(headers, name.toLowerCase()).concat(added);
}

export function cookieFields(name: string, cookie: unknown): Field[] {
  if (!isContainer(cookie) || !("value" in cookie)) return fieldsOf(name, cookie);
  return fieldsOf(name, cookie.wrap === true ? `"${cookie.value}"` : cookie.value);
}

function fieldsOf(name: string, value: unknown): Field[] {
  return textsOf(value).map((text) => [name, text]);
}

function textsOf(value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (typeof value === "function") throw new KarateError("a function cannot be sent; did you mean to call it?");
  const items = Array.isArray(value) ? value.map((_item, index) => speltMember(value, index)) : [value];
  return items.filter((item) => item !== null && item !== undefined).map(sentText);
}

function sentText(value: unknown): string {
  return value instanceof SpeltNumber ? value.text : toText(value);
}
