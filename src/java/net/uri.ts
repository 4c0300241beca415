import { asInstance, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { illegalArgument, javaException } from "../lang/exceptions.ts";
import { compareText } from "../semantics.ts";
import { percentDecode, percentEncode } from "./url_coding.ts";

// JavaScript's URL rewrites what it parses. Java keeps the text as given, so the parts are cut by RFC 3986's pattern.
interface Parts {
  scheme?: string;
  authority?: string;
  path: string;
  query?: string;
  fragment?: string;
}

function split(text: string): Parts {
  const [, scheme, authority, path, query, fragment] =
    /^(?:([^:/?#]+):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(text)!;
  return { scheme, authority, path, query, fragment };
}

function join({ scheme, authority, path, query, fragment }: Parts): string {
  const marked = (before: string, part?: string | null, after = "") =>
    part === undefined || part === null ? "" : before + part + after;
  return marked("", scheme, ":") + marked("//", authority) + path + marked("?", query) + marked("#", fragment);
}

function normalizePath(path: string): string {
  const kept: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (segment !== "." && segment !== "") kept.push(segment);
  }
  const isFolder = /\/\.{0,2}$/.test(path) && kept.length > 0 && (kept.at(-1) !== ".." || path.endsWith("/"));
  return (path.startsWith("/") ? "/" : "") + kept.join("/") + (isFolder ? "/" : "");
}

function resolve(base: Parts, other: Parts): Parts {
  if (other.scheme) return other;
  if (other.authority !== undefined) return { ...other, scheme: base.scheme };
  if (other.path === "" && other.query === undefined && other.fragment !== undefined) {
    return { ...base, fragment: other.fragment };
  }
  const folder = base.path.replace(/[^/]*$/, "") || (base.authority && other.path ? "/" : "");
  return {
    ...other,
    scheme: base.scheme,
    authority: base.authority,
    path: other.path.startsWith("/") ? other.path : normalizePath(folder + other.path),
  };
}

/** What `URI` and `URL` share. */
abstract class Address extends JavaValue {
  constructor(readonly _text: string) {
    super();
  }
  get _parts(): Parts {
    return split(this._text);
  }
  get _server(): (string | undefined)[] {
    return /^(?:(.*)@)?(\[.*\]|[^:]*)(?::(\d*))?$/.exec(this._parts.authority ?? "")?.slice(1) ?? [];
  }
  getPort(): number {
    return Number(this._server[2] || -1);
  }
  override toString(): string {
    return this._text;
  }
}

type Component = string | null | undefined;
const quote = (text: Component, unsafe = /(?:[ "#<>\\^`{|}\p{Cc}]|%(?![\da-f]{2}))+/giu) =>
  text === null ? undefined : text && percentEncode(text, unsafe);
const decoded = (text?: string | null) => text === undefined || text === null ? null : percentDecode(text);

function fromComponents(args: Component[]): string {
  const [scheme, fragment] = [args[0] ?? undefined, quote(args.at(-1))];
  if (args.length === 3) return join({ scheme, path: quote(args[1]) ?? "", fragment });
  const [, user, host, port] = args;
  const server = host ? `${user ? `${quote(user)}@` : ""}${host}${Number(port) >= 0 ? `:${port}` : ""}` : undefined;
  const [authority, path, query] = args.length === 7
    ? [server, args[4], args[5]]
    : args.length === 5
    ? args.slice(1)
    : args.slice(1, 3);
  return join({
    scheme,
    authority: authority ?? undefined,
    path: quote(path, /[ "#%<>?[\\\]^`{|}\p{Cc}]+/gu) ?? "",
    query: quote(query),
    fragment,
  });
}

/** Java's complaint about `text`, if it has one. */
function syntaxProblem(text: string): string | undefined {
  const parts = split(text);
  if (text.startsWith(":")) return "Expected scheme name at index 0";
  if (parts.scheme && text.length === parts.scheme.length + 1) {
    return `Expected scheme-specific part at index ${text.length}`;
  }
  let at = 0;
  for (const [name, part] of Object.entries(parts)) {
    if (part === undefined) continue;
    at = text.indexOf(part, at);
    const illegal = name === "scheme"
      ? /^[^a-z]|[^a-z\d+.-]/i
      : name === "path"
      ? /[\s"<>[\\\]^`{|}\p{Cc}]/u
      : /[\s"#<>\\^`{|}\p{Cc}]/u;
    const index = part.search(illegal), escape = part.search(/%(?![\da-f]{2})/i);
    if (index >= 0) return `Illegal character in ${name === "scheme" ? "scheme name" : name} at index ${at + index}`;
    if (escape >= 0) return `Malformed escape pair at index ${at + escape}`;
    at += part.length;
  }
}

export class URI extends Address {
  static {
    defineClass(this, "java.net.URI", "new");
  }
  constructor(...args: unknown[]) {
    super(args.length > 1 ? fromComponents(args as Component[]) : asText(args[0]));
    const problem = syntaxProblem(this._text);
    if (problem) throw javaException("URISyntaxException", `${problem}: ${this._text}`);
  }
  static create(text: unknown): URI {
    const problem = syntaxProblem(asText(text));
    if (problem) throw illegalArgument(`${problem}: ${text}`);
    return new URI(text);
  }
  // An authority that is not a valid host name, such as one with an underscore, has no host or port.
  override get _server(): (string | undefined)[] {
    return /^(?:\[.*\]|[a-z\d][a-z\d.-]*)$/i.test(super._server[1] ?? "") ? super._server : [];
  }
  isAbsolute(): boolean {
    return this._parts.scheme !== undefined;
  }
  isOpaque(): boolean {
    return this.isAbsolute() && !this.getRawSchemeSpecificPart().startsWith("/");
  }
  getScheme(): string | null {
    return this._parts.scheme ?? null;
  }
  getHost(): string | null {
    return this._server[1] ?? null;
  }
  getRawSchemeSpecificPart(): string {
    return join({ ...this._parts, scheme: undefined, fragment: undefined });
  }
  getRawAuthority(): string | null {
    return this._parts.authority || null;
  }
  getRawUserInfo(): string | null {
    return this._server[0] ?? null;
  }
  getRawPath(): string | null {
    return this.isOpaque() ? null : this._parts.path;
  }
  getRawQuery(): string | null {
    return this.isOpaque() ? null : this._parts.query ?? null;
  }
  getRawFragment(): string | null {
    return this._parts.fragment ?? null;
  }
  getSchemeSpecificPart(): string | null {
    return decoded(this.getRawSchemeSpecificPart());
  }
  getAuthority(): string | null {
    return decoded(this.getRawAuthority());
  }
  getUserInfo(): string | null {
    return decoded(this.getRawUserInfo());
  }
  getPath(): string | null {
    return decoded(this.getRawPath());
  }
  getQuery(): string | null {
    return decoded(this.getRawQuery());
  }
  getFragment(): string | null {
    return decoded(this.getRawFragment());
  }
  normalize(): URI {
    return this.isOpaque() ? this : new URI(join({ ...this._parts, path: normalizePath(this._parts.path) }));
  }
  resolve(other: unknown): URI {
    const target = other instanceof URI ? other : URI.create(other);
    return this.isOpaque() ? target : new URI(join(resolve(this._parts, target._parts)));
  }
  relativize(other: unknown): URI {
    const base = this.normalize()._parts,
      { scheme, authority, path, ...rest } = asInstance(other, URI).normalize()._parts;
    const folder = path === base.path ? path : base.path.replace(/\/?$/, "/");
    if (scheme !== base.scheme || authority !== base.authority || !path.startsWith(folder)) return other as URI;
    return new URI(join({ ...rest, path: path.slice(folder.length) }));
  }
  compareTo(other: unknown): number {
    return compareText(this._text, asInstance(other, URI)._text);
  }
  toASCIIString(): string {
    return percentEncode(this._text.normalize(), /\P{ASCII}+/gu);
  }
  toURL(): JavaURL {
    if (!this.isAbsolute()) throw illegalArgument("URI is not absolute");
    return new JavaURL(this._text);
  }
}

const defaultPorts = new Map([["http", 80], ["https", 443], ["ftp", 21], ["file", -1], ["jar", -1], ["mailto", -1]]);

function urlText(args: unknown[]): string {
  if (args.length > 2) {
    return `${args[0]}://${args[1]}${args.length > 3 && args[2] !== -1 ? `:${args[2]}` : ""}${args.at(-1)}`;
  }
  const text = asText(args.at(-1)).trim();
  if (args.length < 2) return text;
  const base = asInstance(args[0], JavaURL)._parts;
  return join(text === "" ? base : resolve(base, split(text)));
}

class JavaURL extends Address {
  static {
    defineClass(this, "java.net.URL", "new");
  }
  constructor(...args: unknown[]) {
    super(urlText(args).replace(/^[a-z]+:/i, (scheme) => scheme.toLowerCase()));
    const { scheme } = this._parts;
    if (defaultPorts.has(scheme!)) return;
    throw javaException("MalformedURLException", scheme ? `unknown protocol: ${scheme}` : `no protocol: ${this._text}`);
  }
  getProtocol(): string {
    return this._parts.scheme!;
  }
  getAuthority(): string | null {
    return this._parts.authority ?? null;
  }
  getUserInfo(): string | null {
    return this._server[0] ?? null;
  }
  getHost(): string {
    return this._server[1] ?? "";
  }
  getDefaultPort(): number {
    return defaultPorts.get(this.getProtocol())!;
  }
  getPath(): string {
    return this._parts.path;
  }
  getQuery(): string | null {
    return this._parts.query ?? null;
  }
  getFile(): string {
    return join({ path: this.getPath(), query: this._parts.query });
  }
  getRef(): string | null {
    return this._parts.fragment ?? null;
  }
  toExternalForm(): string {
    return this._text;
  }
  toURI(): URI {
    return new URI(this._text);
  }
}
