import assert from "node:assert/strict";
import { describeDifferences } from "../../src/match/describe.ts";
import { match } from "../../src/match/match.ts";
import { parseXml } from "../../src/values/xml.ts";

const explain = (...args: Parameters<typeof match>) => describeDifferences(match(...args).differences).split("\n");

Deno.test("every difference gets a line, in aligned columns", () => {
  assert.deepEqual(explain({ id: "17", "x-y": [1] }, "==", { id: "#number", role: "admin" }), [
    '$.id      expected #number       got "17" (string)',
    '$.role    expected "admin"       missing',
    '$["x-y"]  expected no such key   got [1]',
  ]);
});

Deno.test("a misspelt marker and a misspelt key get hints", () => {
  assert.match(explain("a", "==", "#strnig")[1], /"#strnig" is not a marker.*did you mean "#string"\?/);
  assert.match(explain([1], "contains", "##Integer")[1], /did you mean "##number"\?/);
  assert.match(explain(1, "==", "#number > 0")[1], /a condition follows a "\?"/);
  assert.match(explain({ userId: 1 }, "contains", { userID: 1 })[1], /there is a key "userId"/);
  assert.equal(explain("#000", "==", "#ffffff").length, 1);
});

Deno.test("a failed contains shows how the nearest item differs", () => {
  const users = [{ id: 1, name: "Ada", age: 36 }, { id: 2, name: "Bo", age: 7 }];
  assert.deepEqual(explain(users, "contains", { id: 2, name: "Bo", age: 8 }), [
    "$[1].age  expected 8   got 7",
    '          no item matches {id: 2, name: "Bo", age: 8}; this one is the nearest',
  ]);
});

Deno.test("a failed contains only shows what is missing and what is left over", () => {
  assert.deepEqual(explain([1, 2], "contains only", [3, 1]), [
    "$     expected an item 3      got [1, 2]",
    "$[1]  expected no such item   got 2",
  ]);
});

Deno.test("arrays of different lengths are compared up to where they part", () => {
  assert.deepEqual(explain([1, 3, 4], "==", [1, 2, 3, 4]), [
    "$     expected 4 items   got 3 items",
    "$[1]  expected 2         got 3",
  ]);
});

Deno.test("paths in XML are XPath", () => {
  const xml = (value: number) => parseXml(`<a><b/><b k="${value}">${value}</b></a>`);
  assert.deepEqual(match(xml(1), "==", xml(2)).differences.map(({ path }) => path).sort(), ["/a/b[2]", "/a/b[2]/@k"]);
});

Deno.test("long strings are shown where they differ, and unseen characters are spelt out", () => {
  const [line, hint] = explain(`${"x".repeat(5000)}left`, "==", `${"x".repeat(5000)}right`);
  assert.match(line, /expected "…x{20}right" +got "…x{20}left"/);
  assert.match(hint, /first 5000 characters are the same/);
  assert.match(explain("a\u00a0b", "==", "a b").join(), /got "a\\u00a0b".*only in white space/);
});

Deno.test("a long list of differences is cut short, and says so", () => {
  const lines = explain(Array(10_000).fill(1), "==", "#string", { each: true });
  assert.equal(lines.length, 21);
  assert.match(lines[20], /only the first 20 differences/);
});
