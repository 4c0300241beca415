import assert from "node:assert/strict";
import * as fc from "fast-check";
import { KarateError } from "../../src/base/errors.ts";
import { compileJavaRegex } from "../../src/match/java_regex.ts";

const { raw } = String;

const SYNTAX: [pattern: string, matching: string, other: string][] = [
  [raw`\p{Alpha}+\p{Punct}\P{Digit}`, "ab!x", "é!x"],
  [raw`\p{IsLatin}\p{Lu}\pL\p{javaLowerCase}`, "éÉжé", "жÉжé"],
  [raw`\Qa.b*\E+`, "a.b**", "axb*"],
  [raw`a(?i)b(?-i)c`, "aBc", "aBC"],
  [raw`(?i)[a-c]é`, "Bé", "BÉ"],
  [raw`(?iu)é`, "É", "e"],
  [raw`(?s:.).`, "\na", "\n\n"],
  ["(?x) a b # comment\n c", "abc", "a b c"],
  [raw`[a-z&&[^aeiou]][a[0-9]]`, "b7", "e7"],
  [raw`[]a][\w-.][+-]`, "].-", "]/-"],
  [raw`a*+b|x++x`, "aab", "xx"],
  [raw`(?>a|ab)c`, "ac", "abc"],
  [raw`\d++(a)(?<n>b)\1\k<n>`, "1abab", "1abba"],
  [raw`\A\h\R\z`, "\u00a0\r\n", "\n\n"],
  [raw`\s`, "\t", "\u00a0"],
  [raw`(?U)\w\d`, "é٣", "-3"],
  [raw`\_\-\:\x{1F600}\uD83D\uDE00\0101\e}]`, "_-:😀😀A\x1b}]", ""],
  [raw`\c@.`, "\0😀", "\0\x85"],
];

Deno.test("Java's syntax means what it does in Java", () => {
  for (const [pattern, matching, other] of SYNTAX) {
    const regex = compileJavaRegex(pattern, "", { whole: true });
    assert.deepEqual([regex.test(matching), regex.test(other)], [true, false], pattern);
  }
});

Deno.test("$ also matches before a final line break, and at each one under the flag m", () => {
  assert.equal("a\nb\n".replace(compileJavaRegex("$", "g"), "!"), "a\nb!\n!");
  assert.equal("a\r\nb".replace(compileJavaRegex("$", "gm"), "!"), "a!\r\nb!");
});

Deno.test("groups keep their numbers around possessive quantifiers", () => {
  const regex = compileJavaRegex(raw`(\w++)-(\d++)`, "g");
  assert.equal("a-1 b-2".replace(regex, "$2$1"), "1a 2b");
  assert.deepEqual([..."a-1".matchAll(regex)].map((found) => [...found]), [["a-1", "a", "1"]]);
});

Deno.test("a pattern that Java refuses is refused, in the user's own words", () => {
  for (const pattern of ["(a", "a)", "[a", "*a", "a{", "[b-a]", raw`\y`, raw`\p{Nope}`, "\\"]) {
    const quotesPattern = (error: unknown) => error instanceof KarateError && error.message.includes(` ${pattern}: `);
    assert.throws(() => compileJavaRegex(pattern), quotesPattern, pattern);
  }
});

Deno.test("on the syntax that both share, a pattern matches as it does in JavaScript", () => {
  const atom = fc.constantFrom("a", "b", ".", raw`\d`, "[ab]", "[^a]", "(a|b1)", "(?:ab)");
  const term = fc.tuple(atom, fc.constantFrom("", "", "*", "+?", "{1,2}", "|")).map((parts) => parts.join(""));
  const property = fc.property(fc.array(term), fc.string({ unit: fc.constantFrom("a", "b", "1") }), (terms, text) => {
    assert.deepEqual(compileJavaRegex(terms.join("")).exec(text), new RegExp(terms.join("")).exec(text));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
