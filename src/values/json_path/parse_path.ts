import { KarateError, messageOf } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";
import { parseLenientJson } from "../lenient_json.ts";
import { parseNumber } from "../numbers.ts";
import { characterAt } from "../syntax_error.ts";
import { functions } from "./functions.ts";
import { operators } from "./operators.ts";
import { type Call, type Condition, namesOnePlace, type Operand, type Path, type Step } from "./syntax.ts";

/** Parses a path in Jayway's dialect. The leading `$.` may be left out. */
export function parsePath(text: string): Path {
  return new PathParser(text.trim()).parse();
}

const maximumNesting = 100;
const quoted = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/sy;
const topName = /[^.[( ]+/y;
/** Inside a filter or a call, an operator or a closing bracket ends a name too. */
const innerName = /[^.[\]()\s<>=!~&|,]+/y;

class PathParser {
  private at = 0;
  private nesting = 0;

  constructor(private readonly text: string) {}

  parse(): Path {
    const rooted = this.take(/[$@](?=[.[]|$)/y) !== undefined;
    const path = this.path(false, topName, !rooted && !/^(?:[.[]|$)/.test(this.text));
    if (this.at < this.text.length) throw this.expected('"." or "["');
    return path;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    if (match !== undefined) this.at += match.length;
    return match;
  }

  /** As `take`, after any white space. */
  private token(pattern: RegExp): string | undefined {
    this.take(/\s+/y);
    return this.take(pattern);
  }

  private close(pattern: RegExp, what: string): void {
    if (!this.token(pattern)) throw this.expected(what);
  }

  private error(cause: string): KarateError {
    return new KarateError(`invalid JsonPath ${this.text}: ${cause}, at character ${this.at + 1}`);
  }

  private expected(what: string): KarateError {
    return this.error(`expected ${what} but found ${characterAt(this.text, this.at)}`);
  }

  private nested<T>(parse: () => T): T {
    if (++this.nesting > maximumNesting) throw this.error("it is nested too deeply");
    const result = parse();
    this.nesting--;
    return result;
  }

  private path(relative: boolean, name: RegExp, startsWithName = false): Path {
    const steps: Step[] = [];
    const calls: Call[] = [];
    for (let dots; (dots = startsWithName ? "." : this.take(/\.\.?|(?=\[)/y)) !== undefined; startsWithName = false) {
      const count = steps.length;
      if (dots === "..") steps.push({ kind: "descend" });
      if (this.take(/\[/y)) steps.push(this.bracket());
      else if (this.take(/\*/y)) steps.push({ kind: "wildcard" });
      else {
        const key = this.take(name);
        if (key === undefined) throw this.expected("a name");
        if (this.take(/\(/y)) calls.push(this.call(key));
        else steps.push({ kind: "keys", keys: [key] });
      }
      if (calls.length > 0 && steps.length > count) throw this.error("a function must end the path");
    }
    // Several keys in the last step select one object.
    const merges = steps.at(-1)?.kind === "keys" && calls.length === 0;
    const definite = (merges ? steps.slice(0, -1) : steps).every(namesOnePlace);
    return { relative, steps, calls, definite };
  }

  private bracket(): Step {
    const step = this.selector();
    this.close(/\]/y, '"]"');
    return step;
  }

  private selector(): Step {
    if (this.token(/(?=\])/y) !== undefined) return { kind: "append" };
    if (this.take(/\*/y)) return { kind: "wildcard" };
    if (this.take(/\?\s*(?=\()/y)) return { kind: "filter", condition: this.term() };
    if (this.take(/(?=['"])/y) !== undefined) return { kind: "keys", keys: this.list(/,/y, () => this.string()) };
    const slice = this.take(/(?:-?\d+)?\s*:\s*(?:-?\d+)?/y);
    if (slice === undefined) return { kind: "indexes", indexes: this.list(/,/y, () => this.index()) };
    const [from, to] = slice.split(":").map((bound) => bound.trim() === "" ? undefined : Number(bound));
    // Jayway reads a slice's step and ignores it.
    this.token(/:\s*(?:-?\d+)?/y);
    return { kind: "slice", from, to };
  }

  private list<T>(separator: RegExp, item: () => T): T[] {
    const items = [item()];
    while (this.token(separator)) items.push(item());
    return items;
  }

  private index(): number {
    const digits = this.token(/-?\d+/y);
    if (digits === undefined) throw this.expected("an index, a quoted key, * or a filter");
    return Number(digits);
  }

  private string(): string {
    const text = this.token(quoted);
    if (text === undefined) throw this.expected("a closed, quoted string");
    return this.literal(text) as string;
  }

  private literal(text: string): unknown {
    try {
      return parseLenientJson(text);
    } catch (error) {
      throw this.error(messageOf(error));
    }
  }

  private call(name: string): Call {
    if (!functions.has(name)) throw this.error(`unknown function "${name}"${didYouMean(name, functions.keys())}`);
    if (this.token(/\)/y)) return { name, operands: [] };
    const operands = this.list(/,/y, () => this.operand());
    this.close(/\)/y, '")"');
    return { name, operands };
  }

  private condition(): Condition {
    const join = (kind: "and" | "or", conditions: Condition[]) =>
      conditions.length === 1 ? conditions[0] : { kind, conditions };
    return join("or", this.list(/\|\|/y, () => join("and", this.list(/&&/y, () => this.term()))));
  }

  private term(): Condition {
    if (this.token(/!/y)) return { kind: "not", condition: this.nested(() => this.term()) };
    if (this.take(/\(/y)) {
      const condition = this.nested(() => this.condition());
      this.close(/\)/y, '")"');
      return condition;
    }
    const left = this.operand();
    const operator = this.token(/[<>=!~]+|[a-z]+/iy)?.toLowerCase();
    if (operator === undefined) {
      if ("path" in left) return { kind: "exists", path: left.path };
      throw this.expected("an operator");
    }
    if (operators.has(operator)) return { kind: "compare", operator, left, right: this.operand() };
    this.at -= operator.length;
    throw this.error(`unknown operator "${operator}"${didYouMean(operator, operators.keys())}`);
  }

  private operand(): Operand {
    const root = this.token(/[$@]/y);
    if (root) return { path: this.nested(() => this.path(root === "@", innerName)) };
    const number = this.take(/-?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?|-?\.\d+/y);
    if (number) return { value: parseNumber(number) };
    const pattern = this.take(/\/(?:[^/\\]|\\.)*\/[a-zA-Z]*/y);
    if (pattern) return { value: this.regExp(pattern) };
    const text = this.take(quoted) ?? this.take(/(?:true|false|null)\b/y) ?? this.container();
    return { value: this.literal(text) };
  }

  /** The text of a JSON list or object. */
  private container(): string {
    const start = this.at;
    if (!this.take(/[[{]/y)) throw this.expected("a path or a value");
    for (let depth = 1; depth > 0;) {
      if (this.take(/[[{]/y)) depth++;
      else if (this.take(/[\]}]/y)) depth--;
      else if (!this.take(quoted) && !this.take(/[^[\]{}'"]+/y)) throw this.expected("a closing bracket");
    }
    return this.text.slice(start, this.at);
  }

  /** As in Java, the pattern must match the whole text, and may start with flags such as `(?i)`. */
  private regExp(literal: string): RegExp {
    const [, inline = "", source, trailing] = /^\/(?:\(\?([ims]+)\))?(.*)\/(\w*)$/s.exec(literal)!;
    const flags = [..."ims"].filter((flag) => (inline + trailing).includes(flag)).join("");
    try {
      return new RegExp(`(?<![^])(?:${source})(?![^])`, flags + (/\\p\{/i.test(source) ? "u" : ""));
    } catch {
      throw this.error(`${literal} is not a regular expression`);
    }
  }
}
