import { UsageError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import type { Tag } from "./ast.ts";

export type TagFilter = (tags: Tag[]) => boolean;

/**
 * Compiles the values of repeated `-t` flags, all of which must hold. Each is a list (`@a,@b`, `~@slow`) or an
 * expression (`anyOf('@a') && !valuesFor('@id').isAnyOf(1, 2)`). Expressions are parsed, never evaluated as code.
 */
export function compileTagFilter(expressions: string[]): TagFilter {
  const filters = expressions.filter((text) => text.trim() !== "").map((text) => new Parser(text).parse());
  return (tags) => filters.every((filter) => filter(tags));
}

/** A selector is a tag's whole text, as in JVM Karate: `@id` does not select `@id=1`. `valuesFor` looks at values. */
function hasTag(selector: string): TagFilter {
  const text = selector.trim().replace(/^@/, "");
  return (tags) => tags.some((tag) => tag.text === text);
}

const any = (filters: TagFilter[]): TagFilter => (tags) => filters.some((filter) => filter(tags));
const all = (filters: TagFilter[]): TagFilter => (tags) => filters.every((filter) => filter(tags));
const not = (filter: TagFilter): TagFilter => (tags) => !filter(tags);

const FUNCTIONS = new Map<string, (filters: TagFilter[]) => TagFilter>([
  ["anyOf", any],
  ["allOf", all],
  ["not", (filters) => not(any(filters))],
]);

const VALUE_TESTS = new Map<string, (values: string[], wanted: string[]) => boolean>([
  ["isAnyOf", (values, wanted) => wanted.some((value) => values.includes(value))],
  ["isAllOf", (values, wanted) => wanted.every((value) => values.includes(value))],
  ["isOnly", (values, wanted) => values.length === wanted.length && wanted.every((value) => values.includes(value))],
]);

const STRING_TESTS = new Set(["startsWith", "endsWith", "includes"] as const);

const COMPARISONS = new Map<string, (order: number) => boolean>([
  ["==", (order) => order === 0],
  ["!=", (order) => order !== 0],
  ["<", (order) => order < 0],
  ["<=", (order) => order <= 0],
  [">", (order) => order > 0],
  [">=", (order) => order >= 0],
]);

const MAX_NESTING = 100;

type Test<Subject> = (subject: Subject) => boolean;

class Parser {
  #position = 0;
  #nesting = 0;

  constructor(readonly source: string) {}

  /** A list selects any of its entries, less those after a `~`: "~@a,~@b" is meant to leave out both. */
  parse(): TagFilter {
    const wanted: TagFilter[] = [];
    const exclusions: TagFilter[] = [];
    do {
      const excludes = this.#take(/(?=~)/y) !== undefined;
      (excludes ? exclusions : wanted).push(this.#or(() => this.#tagTest()));
    } while (this.#take(/,/y));
    if (this.#take(/$/y) === undefined) throw this.#error('expected ",", "&&", "||" or the end');
    return all(wanted.length > 0 ? [any(wanted), ...exclusions] : exclusions);
  }

  // The same connectives join tests of tags and, inside `isEach`, tests of one value.
  #or<Subject>(atom: () => Test<Subject>): Test<Subject> {
    const tests = [this.#and(atom)];
    while (this.#take(/\|\||or\b/y)) tests.push(this.#and(atom));
    return (subject) => tests.some((test) => test(subject));
  }

  #and<Subject>(atom: () => Test<Subject>): Test<Subject> {
    const tests = [this.#unary(atom)];
    while (this.#take(/&&|and\b/y)) tests.push(this.#unary(atom));
    return (subject) => tests.every((test) => test(subject));
  }

  #unary<Subject>(atom: () => Test<Subject>): Test<Subject> {
    if (++this.#nesting > MAX_NESTING) throw this.#error("the expression is nested too deeply");
    let test: Test<Subject>;
    if (this.#take(/[!~]|not\b(?!\s*\(\s*['"])/y)) {
      const operand = this.#unary(atom);
      test = (subject) => !operand(subject);
    } else if (this.#take(/\(/y)) {
      test = this.#or(atom);
      this.#expect(/\)/y, '")"');
    } else {
      test = atom();
    }
    this.#nesting--;
    return test;
  }

  #tagTest(): TagFilter {
    const start = this.#position;
    const name = this.#take(/\w+(?=\s*\()/y);
    if (name === undefined) {
      // In "@env=dev,qa" the comma continues the values; in "@env=dev,@smoke" it starts another tag.
      return hasTag(this.#expect(/[^\s,()&|!~='"]+(?:=[^\s,()&|]*(?:,[^\s,()&|@~!]+)*)?/y, "a tag such as @smoke"));
    }
    if (name === "valuesFor") return this.#valuesTest();
    const combine = FUNCTIONS.get(name);
    if (combine) return combine(this.#arguments().map(hasTag));
    throw this.#error(`unknown function "${name}"${didYouMean(name, [...FUNCTIONS.keys(), "valuesFor"])}`, start);
  }

  #valuesTest(): TagFilter {
    this.#expect(/\(/y, '"("');
    const name = this.#literal().replace(/^@/, "");
    this.#expect(/\)\s*\./y, '")." and a test such as isAnyOf(…)');
    const valuesOf = (tags: Tag[]) => tags.flatMap((tag) => tag.name === name ? tag.values : []);
    const start = this.#position;
    const method = this.#expect(/\w+/y, "a test such as isAnyOf(…)");
    if (method === "isPresent") {
      this.#take(/\(\s*\)/y);
      return (tags) => valuesOf(tags).length > 0;
    }
    if (method === "isEach") {
      const test = this.#valueFunction();
      return (tags) => valuesOf(tags).every(test);
    }
    const test = VALUE_TESTS.get(method);
    if (!test) {
      const suggestion = didYouMean(method, [...VALUE_TESTS.keys(), "isPresent", "isEach"]);
      throw this.#error(`unknown test "${method}"${suggestion}`, start);
    }
    const wanted = this.#arguments();
    return (tags) => test(valuesOf(tags), wanted);
  }

  /** The argument of `isEach`: `x => …` or `function (x) { return … }`. */
  #valueFunction(): Test<string> {
    const head = this.#expect(
      /\(\s*(?:function\s*\(\s*\w+\s*\)\s*\{\s*return\b|(?:\w+|\(\s*\w+\s*\))\s*=>)/y,
      "a function such as x => x.startsWith('a')",
    );
    const parameter = /(\w+)[\s)]*(?:=>|\{)/.exec(head)![1];
    const test = this.#or(() => this.#valueTest(parameter));
    this.#expect(head.endsWith("=>") ? /\)/y : /;?\s*\}\s*\)/y, "the end of the function");
    return test;
  }

  #valueTest(parameter: string): Test<string> {
    this.#expect(new RegExp(`${parameter}\\b`, "y"), `"${parameter}"`);
    for (const method of STRING_TESTS) {
      if (!this.#take(new RegExp(`\\.${method}\\b`, "y"))) continue;
      const [text] = this.#arguments();
      return (value) => value[method](text);
    }
    const ofLength = this.#take(/\.length\b/y);
    const operator = this.#expect(/[=!]==?|[<>]=?/y, "a comparison, .length, .startsWith, .endsWith or .includes");
    const holds = COMPARISONS.get(operator.slice(0, 2))!;
    const isText = this.#take(/(?=['"])/y) !== undefined;
    const operand = this.#literal();
    if (ofLength) return (value) => holds(value.length - Number(operand));
    if (isText) return (value) => holds(value < operand ? -1 : Number(value > operand));
    return (value) => holds(Number(value) - Number(operand));
  }

  #arguments(): string[] {
    this.#expect(/\(/y, '"("');
    const values = [this.#literal()];
    while (this.#take(/,/y)) values.push(this.#literal());
    this.#expect(/\)/y, '"," or ")"');
    return values;
  }

  #literal(): string {
    return this.#take(/'[^']*'|"[^"]*"/y)?.slice(1, -1) ??
      this.#expect(/-?\d+(?:\.\d+)?|@[^\s,()]+/y, "a quoted string or a number");
  }

  /** Consumes `pattern`, which must be sticky, after any spaces. */
  #take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.source[this.#position] ?? "")) this.#position++;
    pattern.lastIndex = this.#position;
    const text = pattern.exec(this.source)?.[0];
    this.#position += text?.length ?? 0;
    return text;
  }

  #expect(pattern: RegExp, description: string): string {
    const text = this.#take(pattern);
    if (text === undefined) throw this.#error(`expected ${description}`);
    return text;
  }

  #error(problem: string, position = this.#position): UsageError {
    return new UsageError(`in the tag expression "${this.source}", at column ${position + 1}: ${problem}`, {
      column: position + 1,
      hint: "write @a,@b for either tag, ~@a for its absence, and repeat -t to require several",
    });
  }
}
