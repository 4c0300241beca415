import assert from "node:assert/strict";
import * as fc from "fast-check";
import { match } from "../../src/match/match.ts";
import { MATCH_OPERATORS } from "../../src/match/match_step.ts";
import { parseJson } from "../../src/values/json.ts";
import { SpeltNumber } from "../../src/values/numbers.ts";
import { parseXml } from "../../src/values/xml.ts";
import { check, withCode } from "./support.ts";

Deno.test("== ignores the order of keys, but not of items, and never converts a type", () => {
  check({ a: 1, b: [1, 2] }, "==", [{ b: [1, 2], a: 1 }], [{ a: 1, b: [2, 1] }, { a: "1", b: [1, 2] }, { a: 1 }, null]);
  check(undefined, "==", [null], [0, "", false]);
  check(1, "!=", [2, "1", "#string"], [1, "#number"]);
});

Deno.test("an optional key does not make room for an unexpected one", () => {
  check({ a: 1, b: 2 }, "==", [{ a: 1, b: 2, c: "##string" }], [{ a: 1, c: "##string" }]);
});

Deno.test("contains finds keys, items and substrings, and holds what is nested to equality", () => {
  check({ a: 1, b: { c: 2, d: 3 } }, "contains", [{}, { a: 1 }], [{ b: { c: 2 } }, { z: null }, "a"]);
  check([1, 2, [3]], "contains", [2, [2, 1], [[3]], [1, 1], "#number", []], [3, [3], "#string", [1, 1, 1, 1]]);
  check("karate", "contains", ["rat", ""], ["Rat", ["rat"]]);
  check([1, 2], "!contains", [3, [1, 3]], [1, [1, 2], []]);
  check({ a: 1 }, "!contains", [{ a: 2 }, {}], [{ a: "#number" }]);
});

Deno.test("contains only pairs each item with one of its own", () => {
  check([1, 1, 2], "contains only", [[2, 1, 1], [2, "#number", 1]], [[1, 2], [1, 2, 2], [1, 1, 2, 2]]);
  check({ a: 1 }, "contains only", [{ a: 1 }], [{}]);
});

Deno.test("contains only deep ignores order at every level, and moves a marker that took a needed item", () => {
  check({ a: [[1, 2], [3]] }, "contains only deep", [{ a: [[3], [2, 1]] }], [{ a: [[3], [1]] }]);
  check([1, 2], "contains only deep", [["#number", 1]], [[1, 1]]);
  check([{}, 2], "contains only deep", [["#notnull", 2]], [["#number", 2]]);
});

Deno.test("contains any needs one key or item", () => {
  check([1, 2], "contains any", [[9, 2], 1], [[9], []]);
  check({ a: 1 }, "contains any", [{ a: 1, b: 2 }], [{ a: 2, b: "#null" }]);
  check({ a: { b: 1, c: 2 } }, "contains any deep", [{ a: { b: 1, c: 9 } }], [{ a: { b: 9 } }]);
});

Deno.test("contains deep looks inside objects and arrays, but not inside strings", () => {
  const actual = { a: [{ b: 1, c: 2 }, { b: 3 }], s: "abc", o: {} };
  check(actual, "contains deep", [{ a: [{ c: 2 }] }, { a: { b: 3 } }, { o: "#object" }], [
    { a: [{ b: 3, c: 2 }] },
    { s: "b" },
    { o: "#notnull" },
  ]);
});

Deno.test("within is contains from the other side, with the markers still on the right", () => {
  check([1, "a"], "within", [["a", 2, 1], ["#string", "#number"]], [[1], "#string"]);
  check({ a: 1 }, "within", [{ a: "#number", b: 2 }], [{ b: 2 }, { a: 2 }]);
  check("rat", "within", ["karate", ["cat", "rat"]], ["cat"]);
  check([1, 5], "!within", [[1, 2]], [[5, 1]]);
});

Deno.test("each holds every item, and fails on an empty array unless that is allowed", () => {
  check([{ a: 1 }, { a: 2 }], "contains", [{ a: "#number" }], [{ a: 1 }], { each: true });
  check([1, 2], "!=", [3], [2], { each: true });
  check({}, "==", [], ["#ignore"], { each: true });
  check([], "==", [], [1], { each: true });
  check([], "==", [1, "#[] #number"], [], { each: true, eachEmptyAllowed: true });
});

Deno.test("a question with no answer fails when negated too", () => {
  check("#notpresent", "!=", ["#present"], [null, "x"]);
  check("#notpresent", "contains", [], ["present"]);
  for (const actual of [null, 1, { a: 1 }, "#notpresent"]) check(actual, "!contains", [], ["x"]);
  check("#notpresent", "within", [], ["#notpresent!"]);
});

Deno.test("numbers match by their exact value, however they are spelt", () => {
  check(9007199254740993n, "==", [9007199254740993n, "#number"], [9007199254740992, 9007199254740994n]);
  check(2n ** 64n, "==", [2 ** 64], []);
  const long = (digits: string) => parseJson(`[0.1234567890123456789${digits}]`);
  check(long("1"), "==", [long("1"), long("100"), ["#number? _ < 1"]], [long("2"), [0.12345678901234568]]);
  check(parseJson("[12.0, 1.5000000000000000000]"), "==", [[12, 1.5]], []);
  check(new SpeltNumber(1, "1.00000000000000000001"), "==", ["#number"], [1]);
});

Deno.test("bytes match by content, and class instances by their JSON or their equals", () => {
  check(Uint8Array.of(1, 2), "==", [Uint8Array.of(1, 2)], [Uint8Array.of(1), Uint8Array.of(1, 3), [1, 2]]);
  check([new URL("http://localhost/")], "==", [["http://localhost/"]], [[{}]]);
  class Id {
    constructor(readonly id: number) {}
    equals = (other: Id) => other.id === this.id;
  }
  check(new Id(1), "==", [new Id(1)], [new Id(2), { id: 1 }]);
  check(new Set([1]), "==", [], [new Set([2]), {}]);
});

Deno.test("XML matches by content, whatever its prefixes and layout", () => {
  const actual = parseXml('<p:a xmlns:p="urn:x">\n <b k="1">x</b>\n <c>y</c>\n</p:a>');
  const xml = (...texts: string[]) => texts.map((text) => parseXml(text));
  check(actual, "==", xml('<a><c>#string</c><b k="#ignore">x</b></a>'), xml("<a><b>x</b><c>y</c></a>"));
  check(actual, "contains deep", xml("<a><c>y</c></a>"), xml("<a><c>z</c></a>"));
});

Deno.test("__proto__ and constructor are ordinary keys", () => {
  const own = (value: number) => JSON.parse(`{"__proto__": ${value}}`);
  check(own(1), "==", [own(1)], [own(2), {}]);
  check({}, "contains", [], [{ constructor: "#present" }, own(1)]);
});

Deno.test("a value that contains itself is an error, unless the other side is finite", () => {
  const cyclic: Record<string, unknown> = { id: 1 };
  cyclic.self = [cyclic, cyclic];
  for (const operator of ["==", "!=", "contains deep"] as const) {
    assert.throws(() => match(cyclic, operator, cyclic), { hint: /contains itself/ });
  }
  assert.throws(() => match(1, "==", "#(again)", withCode({ again: "#(again)" })), /nestingDepth/);
  check(cyclic, "contains", [{ id: 1 }], [{ self: 1 }]);
});

const plain = fc.jsonValue({ maxDepth: 3 }).filter((value) => !JSON.stringify(value).includes('"#'));

Deno.test("== agrees with equality of canonical JSON, and != with its opposite", () => {
  const canonical = (value: unknown) =>
    JSON.stringify(value, (_, v) => v?.constructor === Object ? { entries: Object.entries(v).sort() } : v);
  const property = fc.property(plain, plain, fc.boolean(), (a, other, same) => {
    const b = same ? JSON.parse(JSON.stringify(a)) : other;
    const equal = canonical(a) === canonical(b);
    return match(a, "==", b).pass === equal && match(a, "!=", b).pass === !equal;
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

Deno.test("every failure has a bounded explanation", () => {
  const property = fc.property(plain, fc.constantFrom(...MATCH_OPERATORS), plain, (a, operator, b) => {
    const { pass, differences } = match(a, operator, b);
    assert.equal(differences.length === 0, pass);
    assert.ok(differences.length <= 20 && differences.every((one) => JSON.stringify(one).length < 1500));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
