import assert from "node:assert/strict";
import { match } from "../../src/match/match.ts";
import { check, withCode } from "./support.ts";

Deno.test("each type marker accepts its own type only", () => {
  const samples = { null: null, string: "", number: 0, boolean: false, array: [], object: {} };
  for (const [type, value] of Object.entries(samples)) {
    const others = Object.keys(samples).filter((other) => other !== type).map((other) => `#${other}`);
    check(value, "==", [`#${type}`, `##${type}`, "#present", "#ignore"], [...others, "#notpresent", "#uuid"]);
  }
  check("0B9F6C1E-57a4-4d0e-8c35-6f2a91d7e4b8", "==", ["#uuid"], []);
  check("0b9f6c1e57a44d0e8c356f2a91d7e4b8", "==", [], ["#uuid"]);
});

Deno.test("null and absence are different things", () => {
  const at = (...markers: unknown[]) => markers.map((a) => ({ a }));
  check({ a: null }, "==", at("#null", "#present", "##string"), at("#notnull", "#notpresent", "#string"));
  check({}, "==", at("#notpresent", "#ignore", "##null", "##[]"), at(null, "#null", "#present", "#notnull"));
  check("#notpresent", "==", ["#notpresent", "##number", "##[]"], ["#string", "#notnull", "#regex .*", null]);
});

Deno.test("#regex must match the whole string", () => {
  check("ab1", "==", ["#regex [a-z]+\\d?", "#regex(?i)AB.", "#regex x|ab1"], ["#regex ab", "#regex a|1"]);
  check(1, "==", [], ["#regex 1"]);
  assert.throws(() => match("a", "!=", "#regex ("), /invalid regular expression \(: unclosed group/);
});

Deno.test("a condition sees the value, the root and the current item, and must give true", () => {
  check({ a: 2, b: 4 }, "contains", [{ b: "#number? _ == $.a * 2" }], [{ b: "#string? true" }, { b: "#? _" }]);
  const rows = [{ n: 1, twice: 2, l: [0] }, { n: 2, twice: 4, l: [0] }];
  check(rows, "contains", [{ l: "#[] #number", twice: "#(_$.n * 2)" }], [{ twice: "#? _ == _$.n + 1" }], {
    ...withCode(),
    each: true,
  });
});

Deno.test("an array marker checks the length and the items", () => {
  check(
    [{ a: 1, b: 1 }, { a: 2, b: 1 }],
    "==",
    ["#[]", "#[2]", "#[_ > 1]", "#[max_size[0]]", "#[] #object", "#[]? _.a > 0", "#[2] row", "#[] ^{ b: 1 }"],
    ["#[1]", "#[_ > 2]", "#[] #string", "#[]? _.a > 1", "#[] ({ b: 1 })"],
    withCode({ max_size: [2], row: { a: "#number", b: 1 } }),
  );
  check([], "==", ["#[]", "#[0]"], ["#[] #number"]);
});

Deno.test("shortcuts choose the operator for a referenced value", () => {
  const options = withCode({ some: { a: 1 }, mixed: { a: 1, b: 9 }, nested: { c: {} }, pair: [2, 1] });
  const actual = { a: 1, b: 2, c: { d: 3 } };
  const passing = ["#(^some)", "#(^*mixed)", "#(!^mixed)", "#(^+nested)"];
  check(actual, "==", passing, ["#(some)", "#(^^some)", "#(^nested)", "#(!^some)"], options);
  check([actual, 5], "contains", ["#(^some)"], ["#(^mixed)"], options);
  check([5, [2, 1], { a: 1 }], "contains", ["#(some)", "#(pair)", "#(^^[1, 2])"], ["#(mixed)"], options);
  check([5, { a: 1 }], "!contains", ["#(mixed)"], ["#(some)"], options);
  check([1, 2], "==", ["#(^^pair)", "#(<pair)"], ["#(pair)", "#(!<pair)"], options);
});

Deno.test("other text that starts with # is only text", () => {
  check("#fff", "==", ["#fff"], ["#ff", "#f", "#", "#[", "#(fff"]);
  check(["#a", "#objective"], "contains", ["#a", "#objective"], ["#b"]);
});

Deno.test("an error in a marker's code is thrown, so that a negation cannot pass by it", () => {
  assert.throws(() => match(null, "!=", "#? _.length > 0", withCode()), TypeError);
  assert.throws(() => match([1], "!contains", "#(unknown)", withCode()), ReferenceError);
});

Deno.test("code in a string from a response is compared as text and never compiled", () => {
  const options = { compile: () => assert.fail("compiled"), isData: () => true };
  for (const text of ["#? true", "#(1)", "#number? true", "#[1 + 1]", "#[] #? true", "#[] row"]) {
    check(text, "==", [text], [], options);
    check([text, 2], "contains", [text], [], options);
    check([1, 1], "==", [], [text], options);
  }
});
