import { KarateError, messageOf } from "../base/errors.ts";
import { ESCAPED_CLASSES, propertyClass } from "./java_regex_classes.ts";

export interface JavaRegexOptions {
  /** Match only the whole input, as Java's `matches()` does. Default: find a match anywhere. */
  whole?: boolean;
}

/**
 * Compiles a pattern in the syntax of `java.util.regex.Pattern`. `flags` takes JavaScript's `g`, `y` and `d`, and
 * Java's `i`, `m`, `s`, `x`, `u` and `U`. Groups are numbered as in Java.
 */
export function compileJavaRegex(pattern: string, flags = "", { whole }: JavaRegexOptions = {}): RegExp {
  try {
    const translator = new Translator(pattern, flags.replace(/[gyd]/g, ""));
    const body = translator.translate();
    const source = whole ? `^(?:${body})$` : body;
    const nativeFlags = `${flags.replace(/[^gyd]/g, "")}v`;
    return translator.atomicGroups > 0 ? new AtomicRegExp(source, nativeFlags) : new RegExp(source, nativeFlags);
  } catch (cause) {
    // V8's message quotes the translation, which the user never wrote.
    const reason = messageOf(cause).replace(/^Invalid regular expression: [^]*: /, "").toLowerCase();
    throw new KarateError(`invalid regular expression ${pattern}: ${reason}`, { cause });
  }
}

/** JavaScript has no atomic groups. A capture in a lookahead, then matched again, gives nothing back either. */
const ATOMIC = "$atomic";

/** Hides the captures that stand in for atomic groups, so that the others keep Java's numbers. */
class AtomicRegExp extends RegExp {
  readonly #hidden = [...this.source.matchAll(/\(\?<([^=!][^>]*)>/g)]
    .flatMap(([, name], index) => name.startsWith(ATOMIC) ? [index + 1] : []).reverse();

  override exec(input: string): RegExpExecArray | null {
    const result = super.exec(input);
    for (const index of this.#hidden) {
      result?.splice(index, 1);
      result?.indices?.splice(index, 1);
    }
    return result;
  }
}

const LINE_END = String.raw`[\n\r\x85\u2028\u2029]`;
const INPUT_END = String.raw`(?=(?:\r\n|(?<!\r)\n|[\r\x85\u2028\u2029])?$)`;
const ANCHORS = new Map([
  ["A", "^"],
  ["z", "$"],
  ["Z", INPUT_END],
  ["b", "\\b"],
  ["B", "\\B"],
  ["R", String.raw`(?:\r\n|[\n-\r\x85\u2028\u2029])`],
]);
const CONTROLS = new Map([["t", 9], ["n", 10], ["r", 13], ["f", 12], ["a", 7], ["e", 27]]);

const NUMERIC_ESCAPE =
  /0([0-3][0-7]{2}|[0-7]{1,2})|x\{([\da-f]+)\}|x([\da-f]{2})|u(d[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|[\da-f]{4})/iy;

/** A code point, or the source of a class. */
type Member = number | string;

/** Rewrites a Java pattern for the `v` flag. Java's flags can change midway, so they are applied to each atom. */
class Translator {
  atomicGroups = 0;
  #position = 0;
  /** The name that each of Java's groups has in the translation, where it has one. */
  #groups: string[] = [];
  readonly #pattern: string;
  /** Atomic groups shift the numbers, so then every group gets a name to be referred to by. */
  readonly #namesGroups: boolean;

  constructor(pattern: string, private flags: string) {
    this.#pattern = pattern.replace(
      /\\Q([^]*?)(?:\\E|$)|\\[^]/g,
      (escape, quoted?: string) => quoted?.replace(/[^]/gu, (c) => `\\x{${c.codePointAt(0)!.toString(16)}}`) ?? escape,
    );
    this.#namesGroups = /\(\?>|[*+?}]\+/.test(pattern);
  }

  translate(): string {
    const source = this.#alternatives();
    if (this.#position < this.#pattern.length) throw new Error("unmatched ')'");
    return source;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const found = pattern.exec(this.#pattern);
    if (found) this.#position = pattern.lastIndex;
    return found;
  }

  #skipComments(): void {
    if (this.flags.includes("x")) this.#take(/(?:\s|#.*)*/y);
  }

  #alternatives(): string {
    let source = "";
    for (this.#skipComments(); !this.#take(/$|(?=\))/y); this.#skipComments()) {
      const setting = this.#take(/\(\?([idmsuxU]*)(?:-([idmsuxU]*))?\)/y);
      if (setting) this.#setFlags(setting[1], setting[2]);
      else source += this.#take(/\|/y) ? "|" : this.#quantified(this.#atom());
    }
    return source;
  }

  #setFlags(on = "", off = ""): void {
    this.flags = [...this.flags + on].filter((flag) => !off.includes(flag)).join("");
  }

  #quantified(atom: string): string {
    this.#skipComments();
    const found = this.#take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y);
    if (!found) return atom;
    const repeated = `(?:${atom})${found[1]}`;
    return found[2] === "+" ? this.#atomic(repeated) : repeated + found[2];
  }

  #atomic(source: string): string {
    const name = ATOMIC + this.atomicGroups++;
    return `(?:(?=(?<${name}>${source}))\\k<${name}>)`;
  }

  #atom(): string {
    const [character] = this.#take(/[^]/uy)!;
    const multiline = this.flags.includes("m");
    switch (character) {
      case "(":
        return this.#group();
      case "[":
        return this.#unicodeCased(this.#characterClass());
      case "\\":
        return this.#reference() ?? this.#single(this.#escape());
      case ".":
        return this.flags.includes("s") ? "\\p{Any}" : `[^${LINE_END}]`;
      case "^":
        return multiline ? `(?:^|(?<=${LINE_END})(?!(?<=\\r)\\n))(?!$)` : "^";
      case "$":
        return multiline ? `(?=${LINE_END}|$)(?!(?<=\\r)\\n)` : INPUT_END;
      case "{":
        this.#position--;
        // Java lets a count follow nothing, or another count, and it then repeats nothing.
        if (this.#take(/(?=\{\d+(?:,\d*)?\})/y)) return "";
        throw new Error("a '{' starts a count such as {2}; write the character as \\{");
      case "*":
      case "+":
      case "?":
        throw new Error(`nothing to repeat before '${character}'`);
      default:
        return this.#single(character.codePointAt(0)!);
    }
  }

  #single(member: Member): string {
    return this.#unicodeCased(typeof member === "string" ? member : `[${this.#span(member, member)}]`);
  }

  /** Java's flag `i` covers only ASCII letters, unless `u` is set too. JavaScript's covers every script. */
  #span(low: number, high: number): string {
    if (low > high) throw new Error("range out of order in character class");
    const range = (from: number, to: number) => from > to ? "" : `${literal(from)}-${literal(to)}`;
    if (!this.flags.includes("i")) return range(low, high);
    return range(low, high) + range(Math.max(low, 65) + 32, Math.min(high, 90) + 32) +
      range(Math.max(low, 97) - 32, Math.min(high, 122) - 32);
  }

  #unicodeCased(source: string): string {
    return /[uU]/.test(this.flags) ? this.#cased(source) : source;
  }

  #cased(source: string): string {
    return this.flags.includes("i") ? `(?i:${source})` : source;
  }

  #group(): string {
    const outerFlags = this.flags;
    let opening = this.#take(/\?(?:<?[=!]|>)/y)?.[0];
    const setting = opening ? null : this.#take(/\?([idmsuxU]*)(?:-([idmsuxU]*))?:/y);
    if (setting) {
      this.#setFlags(setting[1], setting[2]);
      opening = "?:";
    } else if (!opening) {
      const name = this.#take(/\?<([a-z][a-z\d]*)>/iy)?.[1] ?? (this.#namesGroups ? `$${this.#groups.length + 1}` : "");
      this.#groups.push(name);
      opening = name && `?<${name}>`;
    }
    const body = this.#alternatives();
    if (!this.#take(/\)/y)) throw new Error("unclosed group");
    this.flags = outerFlags;
    return opening === "?>" ? this.#atomic(body) : `(${opening}${body})`;
  }

  /** The escapes that have a meaning only outside a class: anchors and back references. */
  #reference(): string | undefined {
    const anchor = this.#take(/[AzZbBR]/y)?.[0];
    if (anchor) return ANCHORS.get(anchor);
    const named = this.#take(/k<\w+>/y)?.[0];
    if (named) return this.#cased(`\\${named}`);
    let number = this.#take(/[1-9]/y)?.[0];
    if (!number) return undefined;
    // Java takes further digits only while such a group exists.
    while (
      /\d/.test(this.#pattern[this.#position]) && +(number + this.#pattern[this.#position]) <= this.#groups.length
    ) {
      number += this.#pattern[this.#position++];
    }
    const name = this.#groups[Number(number) - 1];
    return this.#cased(name ? `\\k<${name}>` : `(?:\\${number})`);
  }

  #escape(): Member {
    const property = this.#take(/([pP])(?:\{([^}]*)\}|([A-Z]))/y);
    if (property) {
      return `[${property[1] === "P" ? "^" : ""}${propertyClass(property[2] ?? property[3], this.flags)}]`;
    }
    const numeric = this.#take(NUMERIC_ESCAPE);
    if (numeric) {
      const [, octal, braced, short, units] = numeric;
      if (!units) return octal ? parseInt(octal, 8) : parseInt(braced ?? short, 16);
      return String.fromCharCode(...units.split("\\u").map((unit) => parseInt(unit, 16))).codePointAt(0)!;
    }
    const control = this.#take(/c([^])/y);
    if (control) return control[1].charCodeAt(0) ^ 64;
    const character = this.#take(/[^]/uy)?.[0];
    if (character === undefined) throw new Error("it ends with a backslash");
    const members = ESCAPED_CLASSES.get(character.toLowerCase())?.[Number(this.flags.includes("U"))];
    if (members) return `[${character < "a" ? "^" : ""}${members}]`;
    if (/[a-z\d]/i.test(character) && !CONTROLS.has(character)) throw new Error(`unsupported escape \\${character}`);
    return CONTROLS.get(character) ?? character.codePointAt(0)!;
  }

  /** After the `[`. Java nests classes, intersects them with `&&`, and reads a leading `]` as itself. */
  #characterClass(): string {
    const negation = this.#take(/\^/y) ? "^" : "";
    const operands = [""];
    for (let first = true; this.#skipComments(), first || !this.#take(/\]/y); first = false) {
      if (this.#take(/&&/y)) operands.push("");
      else operands[operands.length - 1] += this.#take(/\[/y) ? this.#characterClass() : this.#range();
    }
    const members = operands.filter(Boolean);
    return `[${negation}${members.length === 1 ? members[0] : members.map((member) => `[${member}]`).join("&&")}]`;
  }

  #range(): string {
    const low = this.#member();
    if (typeof low === "string") return low;
    const high = this.#take(/-(?![\][])/y) ? this.#member() : low;
    if (typeof high === "string") throw new Error("a range cannot end in a class");
    return this.#span(low, high);
  }

  #member(): Member {
    const character = this.#take(/[^]/uy)?.[0];
    if (character === undefined) throw new Error("unclosed character class");
    return character === "\\" ? this.#escape() : character.codePointAt(0)!;
  }
}

function literal(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}
