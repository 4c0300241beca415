import { JsonReader } from "./json_reader.ts";
import { parseNumber, readNumber } from "./numbers.ts";
import { endOfParentheses } from "./parentheses.ts";
import { characterAt } from "./syntax_error.ts";

/**
 * Parses JSON as Karate's literals may be written: keys and strings with single quotes or none, spare commas, and
 * bare `#(…)`. A bare word is a string, never a variable. Throws for anything else, which may be JavaScript.
 */
export function parseLenientJson(text: string): unknown {
  return new LenientReader(text).read();
}

const words = new Map<string, unknown>([["true", true], ["false", false], ["null", null], ["NaN", NaN]]);

class LenientReader extends JsonReader {
  /** Cleared when a `#(` runs to the end of the text, so that the search is not repeated for each one. */
  private parenthesesClose = true;

  /** JVM Karate ignores all that follows. Spare punctuation and a last comment can go without losing anything. */
  protected override hasRest(): boolean {
    return super.hasRest() && !/^[\s,;}\]]*(?:(?:#\s|\/\/).*\s*)?$/.test(this.text.slice(this.at));
  }

  protected override hasMember(closer: string, first: boolean): boolean {
    let separated = first;
    for (; this.peek() === ","; this.at++) separated = true;
    // Karate lets a list's comma be left out where the next item's start is plain to see.
    separated ||= closer === "]" && /["'{[]/.test(this.text.charAt(this.at));
    return super.hasMember(closer, separated);
  }

  protected override key(): string {
    const first = this.peek();
    if (first === '"' || first === "'") return this.string();
    const start = this.at;
    const key = this.bare(/[:,{}\n]|$/g);
    if (key === "" || /^(?:\[|\.\.\.|\/[/*])/.test(key)) {
      this.at = start;
      throw this.expected("a key");
    }
    return key;
  }

  protected override scalar(closer?: string): unknown {
    const { text, at: start } = this;
    if (text[start] === '"' || text[start] === "'") return this.string();
    // An outline's empty cell leaves `{ a: , b: 1 }`.
    if (text[start] === "," && closer === "}") return "";
    if (start === text.length || ",:]}".includes(text[start])) throw this.expected("a value");
    if (this.parenthesesClose && (text.startsWith("#(", start) || text.startsWith("##(", start))) {
      this.at = endOfParentheses(text, text.indexOf("(", start)) ?? start;
      this.parenthesesClose = this.at > start;
    }
    this.bare(closer === "}" ? /[,}]|$/g : closer === "]" ? /[,\]]|$/g : /$/g);
    const word = text.slice(start, this.at).trim();
    if (word[0] !== "#" && /^function\b[^(]*\(|^(?:\(.*\)|[\w$]+)\s*=>|^\.\.\.[\w$[(]/.test(word)) {
      throw this.error("this is JavaScript", start);
    }
    if (words.has(word)) return words.get(word);
    if (/^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(word)) return readNumber(word);
    return /^(?:-?\d+(?:\.\d*)?|-\.\d+)(?:[eE][+-]?\d+)?$/.test(word) ? parseNumber(word) : word;
  }

  private bare(stop: RegExp): string {
    const start = stop.lastIndex = this.at;
    this.at = stop.exec(this.text)!.index;
    // Read as part of a bare word, a character from a word processor would change the value unseen.
    const pasted = /^[‘’“”\u00a0\u200b]|[\u00a0\u200b](?=[ \t\r\n]*$)/.exec(this.text.slice(start, this.at));
    if (pasted) {
      const offset = start + pasted.index;
      throw this.error(`${characterAt(this.text, offset)} must be a plain quote or space`, offset);
    }
    return this.text.slice(start, this.at).trim();
  }

  protected override controlCharacter(): string {
    return this.text[this.at++];
  }

  protected override escape(): string {
    const letter = this.text[this.at + 1] ?? "";
    if (letter === "x") return this.hexEscape(2);
    if (/[bfnrtu]/.test(letter)) return super.escape();
    this.at += 2;
    return letter;
  }
}
