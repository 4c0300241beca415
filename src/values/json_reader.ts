import type { KarateError } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import type { JsonObject } from "./kinds.ts";
import { readNumber, SpeltNumber, store, unspelt } from "./numbers.ts";
import { characterAt, syntaxError } from "./syntax_error.ts";

const numberPattern = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const words = [["true", true], ["false", false], ["null", null]] as const;
const escapes = new Map(
  Object.entries({ b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", "/": "/", "\\": "\\", '"': '"' }),
);

/** A strict JSON parser that keeps number texts and key order, and says where an error is. */
export class JsonReader {
  protected at = 0;

  constructor(protected readonly text: string) {}

  read(): unknown {
    const value = this.value(0);
    if (this.hasRest()) throw this.expected("the end of the text");
    return unspelt(value);
  }

  /** Whether anything that matters follows the value. */
  protected hasRest(): boolean {
    return this.peek() !== undefined;
  }

  /** Skips white space, and gives the next character. */
  protected peek(): string | undefined {
    let code = this.text.charCodeAt(this.at);
    while (code === 32 || code === 10 || code === 13 || code === 9) code = this.text.charCodeAt(++this.at);
    return this.text[this.at];
  }

  protected expected(what: string): KarateError {
    return this.error(`expected ${what} but found ${characterAt(this.text, this.at)}`);
  }

  protected error(message: string, offset = this.at): KarateError {
    return syntaxError(`invalid JSON: ${message}`, this.text, offset);
  }

  private value(depth: number, closer?: string): unknown {
    const first = this.peek();
    if (first !== "{" && first !== "[") return this.scalar(closer);
    if (depth >= limits.nestingDepth) throw limitExceeded("nestingDepth", "the JSON's nesting");
    this.at++;
    return first === "{" ? this.object(depth + 1) : this.array(depth + 1);
  }

  private object(depth: number): JsonObject {
    const object: JsonObject = {};
    // Until a key or a number needs the side table, a plain assignment is enough, and much faster.
    let plain = true;
    for (let first = true; this.hasMember("}", first); first = false) {
      const key = this.key();
      if (this.peek() !== ":") throw this.expected('":"');
      this.at++;
      const value = this.value(depth, "}");
      plain &&= key.charCodeAt(0) > 57 && key !== "__proto__" && !(value instanceof SpeltNumber);
      if (plain) object[key] = value;
      else store(object, key, value);
    }
    return object;
  }

  private array(depth: number): unknown[] {
    const array: unknown[] = [];
    while (this.hasMember("]", array.length === 0)) {
      const value = this.value(depth, "]");
      if (value instanceof SpeltNumber) store(array, array.length, value);
      else array.push(value);
    }
    return array;
  }

  /** Moves past the comma before a member, or past the container's closer. */
  protected hasMember(closer: string, first: boolean): boolean {
    const next = this.peek();
    if (next === closer) {
      this.at++;
      return false;
    }
    if (first) return true;
    if (next !== ",") throw this.expected(`"," or "${closer}"`);
    this.at++;
    return true;
  }

  protected key(): string {
    if (this.peek() !== '"') throw this.expected("a key in double quotes");
    return this.string();
  }

  protected scalar(_closer?: string): unknown {
    const { text, at } = this;
    if (text[at] === '"') return this.string();
    numberPattern.lastIndex = at;
    if (numberPattern.test(text)) return readNumber(text.slice(at, this.at = numberPattern.lastIndex));
    for (const [word, value] of words) {
      if (!text.startsWith(word, at)) continue;
      this.at += word.length;
      return value;
    }
    throw this.expected("a value");
  }

  /** Reads the string whose opening quote is next. */
  protected string(): string {
    const { text, at: opening } = this;
    const quote = text.charCodeAt(opening);
    let result = "";
    let start = opening + 1;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        this.at = at + 1;
        return result + text.slice(start, at);
      }
      if (code !== 92 && code >= 32) continue;
      this.at = at;
      result += text.slice(start, at) + (code === 92 ? this.escape() : this.controlCharacter());
      start = this.at;
      at = start - 1;
    }
    throw this.error("a string is not closed", opening);
  }

  protected controlCharacter(): string {
    throw this.error(`${characterAt(this.text, this.at)} in a string must be escaped`);
  }

  protected escape(): string {
    const known = escapes.get(this.text[this.at + 1]);
    if (known === undefined) {
      if (this.text[this.at + 1] === "u") return this.hexEscape(4);
      throw this.error(`a backslash cannot be followed by ${characterAt(this.text, this.at + 1)}`);
    }
    this.at += 2;
    return known;
  }

  protected hexEscape(length: number): string {
    const digits = this.text.slice(this.at + 2, this.at + 2 + length);
    if (digits.length < length || /[^\da-f]/i.test(digits)) throw this.error(`an escape needs ${length} hex digits`);
    this.at += 2 + length;
    return String.fromCharCode(parseInt(digits, 16));
  }
}
