import { messageOf } from "../../base/errors.ts";
import { compileJavaRegex } from "../../match/java_regex.ts";
import { asInt, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument, javaException } from "../lang/exceptions.ts";
import { stream } from "./list_methods.ts";

const flagLetters = { 2: "i", 4: "x", 8: "m", 32: "s", 64: "u", 256: "U" };
const compiled = new WeakMap<Pattern, Record<string, RegExp>>();

export class Pattern extends JavaObject {
  static {
    defineClass(this, "java.util.regex.Pattern");
  }
  static UNIX_LINES = 1;
  static CASE_INSENSITIVE = 2;
  static COMMENTS = 4;
  static MULTILINE = 8;
  static LITERAL = 16;
  static DOTALL = 32;
  static UNICODE_CASE = 64;
  static UNICODE_CHARACTER_CLASS = 256;

  constructor(readonly _source: string, readonly _flags: number) {
    super();
    this._regex("g");
  }
  static compile = (source: unknown, flags = 0) => new Pattern(asText(source), asInt(flags));
  static matches = (source: unknown, input: unknown) => Pattern.compile(source).matcher(input).matches();
  static quote = (text: unknown) => `\\Q${asText(text).replaceAll("\\E", "\\E\\\\E\\Q")}\\E`;

  _regex(mode: "g" | "y" | "whole"): RegExp {
    if (!compiled.has(this)) compiled.set(this, {});
    const letters = Object.entries(flagLetters).map(([bit, letter]) => this._flags & Number(bit) ? letter : "").join(
      "",
    );
    const source = this._flags & Pattern.LITERAL ? Pattern.quote(this._source) : this._source, whole = mode === "whole";
    try {
      return compiled.get(this)![mode] ??= compileJavaRegex(source, `${letters}d${whole ? "y" : mode}`, { whole });
    } catch (error) {
      throw javaException("PatternSyntaxException", messageOf(error));
    }
  }
  matcher(input: unknown): Matcher {
    return new Matcher(this, asText(input));
  }
  split(input: unknown, limit = 0): string[] {
    const text = asText(input), matcher = this.matcher(text), parts = [];
    let from = 0;
    while ((limit <= 0 || parts.length < limit - 1) && matcher.find()) {
      if (matcher.end() > 0) parts.push(text.slice(from, matcher.start()));
      from = matcher.end();
    }
    parts.push(text.slice(from));
    while (limit === 0 && text && parts.at(-1) === "") parts.pop();
    return parts;
  }
  splitAsStream(input: unknown): unknown {
    return stream(this.split(input));
  }
  asPredicate(): (input: unknown) => boolean {
    return (input) => this.matcher(input).find();
  }
  asMatchPredicate(): (input: unknown) => boolean {
    return (input) => this.matcher(input).matches();
  }
  pattern(): string {
    return this._source;
  }
  flags(): number {
    return this._flags;
  }
  override toString(): string {
    return this._source;
  }
}

type Span = [start: number, end: number] | undefined;
type Appendable = { append(text: string): unknown };

class Matcher extends JavaObject {
  static {
    defineClass(this, "java.util.regex.Matcher");
  }
  /** Where each group of the last match lies, by number and by name. */
  _spans: Record<string, Span> | null = null;
  _searchFrom = 0;
  _appendFrom = 0;

  constructor(readonly _pattern: Pattern, public _text: string) {
    super();
  }
  static quoteReplacement = (text: unknown) => asText(text).replace(/[\\$]/g, "\\$&");

  _search(mode: "g" | "y" | "whole", from: number): boolean {
    const regex = this._pattern._regex(mode);
    regex.lastIndex = from;
    const indices = regex.exec(this._text)?.indices;
    this._spans = indices ? { ...Array.from(indices), ...indices.groups } as unknown as Record<string, Span> : null;
    if (!indices) return false;
    const [start, end] = indices[0]!;
    // A Unicode pattern steps back from the middle of a surrogate pair, and would find the same empty match forever.
    this._searchFrom = end > start ? end : end + (this._text.codePointAt(end)! > 0xffff ? 2 : 1);
    return true;
  }
  _span(group: number | string): Span {
    if (!this._spans) throw javaException("IllegalStateException", "No match found");
    if (Object.hasOwn(this._spans, group)) return this._spans[group];
    if (typeof group === "string") throw illegalArgument(`No group with name <${group}>`);
    throw javaException("IndexOutOfBoundsException", `No group ${group}`);
  }
  matches(): boolean {
    return this._search("whole", 0);
  }
  lookingAt(): boolean {
    return this._search("y", 0);
  }
  find(from = this._searchFrom): boolean {
    return this._search("g", asInt(from));
  }
  group(group: number | string = 0): string | null {
    const span = this._span(group);
    return span ? this._text.slice(...span) : null;
  }
  start(group: number | string = 0): number {
    return this._span(group)?.[0] ?? -1;
  }
  end(group: number | string = 0): number {
    return this._span(group)?.[1] ?? -1;
  }
  groupCount(): number {
    // An empty first alternative always matches, and the result has a place for every group.
    const { _source, _flags } = this._pattern;
    return _flags & Pattern.LITERAL ? 0 : new Pattern(`|${_source}`, _flags)._regex("g").exec("")!.length - 1;
  }
  pattern(): Pattern {
    return this._pattern;
  }
  reset(input: unknown = this._text): this {
    return Object.assign(this, { _text: asText(input), _spans: null, _searchFrom: 0, _appendFrom: 0 });
  }
  toMatchResult(): Matcher {
    return Object.assign(new Matcher(this._pattern, this._text), { _spans: this._spans });
  }
  results(): unknown {
    const results = [];
    while (this.find()) results.push(this.toMatchResult());
    return stream(results);
  }
  _expand(replacement: string): string {
    return replacement.replace(/\\(.?)|\$(?:\{(\w+)\}|(\d*))/gs, (all, escaped, name, digits: string) => {
      if (all === "\\") throw illegalArgument("character to be escaped is missing");
      if (all === "$") throw illegalArgument("Illegal group reference");
      if (escaped || name) return escaped ?? this.group(name) ?? "";
      // `$12` is group 1 and a "2", unless the pattern has twelve groups.
      let length = 1;
      while (length < digits.length && Number(digits.slice(0, length + 1)) in this._spans!) length++;
      return (this.group(Number(digits.slice(0, length))) ?? "") + digits.slice(length);
    });
  }
  appendReplacement(target: Appendable, replacement: unknown): this {
    target.append(this._text.slice(this._appendFrom, this.start()) + this._expand(asText(replacement)));
    this._appendFrom = this.end();
    return this;
  }
  appendTail(target: Appendable): unknown {
    return target.append(this._text.slice(this._appendFrom));
  }
  _replace(replacement: unknown, count: number): string {
    let result = "";
    const target = { append: (text: string) => result += text };
    for (this.reset(); count-- > 0 && this.find();) {
      this.appendReplacement(
        target,
        typeof replacement === "function" ? replacement(this.toMatchResult()) : replacement,
      );
    }
    return this.appendTail(target) as string;
  }
  replaceAll(replacement: unknown): string {
    return this._replace(replacement, Infinity);
  }
  replaceFirst(replacement: unknown): string {
    return this._replace(replacement, 1);
  }
}
