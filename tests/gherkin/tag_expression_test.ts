import assert from "node:assert/strict";
import * as fc from "fast-check";
import { UsageError } from "../../src/base/errors.ts";
import { parseFeature } from "../../src/gherkin/parse_feature.ts";
import { compileTagFilter } from "../../src/gherkin/tag_expression.ts";

const { tags } = parseFeature("@smoke @api @id=1,20 @team=core\nFeature:", "x.feature");

function check(selected: string[], passedOver: string[]): void {
  for (const text of selected) assert.equal(compileTagFilter([text])(tags), true, text);
  for (const text of passedOver) assert.equal(compileTagFilter([text])(tags), false, text);
}

Deno.test("a list selects any of its tags, and ~ a tag's absence", () => {
  check(["@smoke", "smoke", "@x,@api", "@x, @api", "~@slow", ""], ["@slow", "~@smoke", "@x,@y", "@Smoke"]);
});

Deno.test("each ~ in a list leaves its tag out", () => {
  check(["~@x,~@y", "@x,@smoke,~@y"], ["~@x,~@smoke", "@smoke,~@api", "@x,~@y"]);
});

Deno.test("a tag with values is selected by its whole text", () => {
  check(["@team=core", "@id=1,20", "@id=3,@api", "~@id"], ["@team", "@team=co", "@id=1", "@smoke=1"]);
});

Deno.test("repeated flags must all hold", () => {
  assert.equal(compileTagFilter(["@smoke", "~@slow"])(tags), true);
  assert.equal(compileTagFilter(["@smoke", "@slow"])(tags), false);
});

Deno.test("functions combine with JavaScript's operators and precedence", () => {
  check(
    ["anyOf('@x', '@api')", 'allOf("@api", "@smoke") && not("@x")', "@api || @x && @y", "(@x or @api) and not @y"],
    ["allOf('@api', '@x')", "not('@x', '@api')", "!anyOf('@api')", "(@api || @x) && @y", "not (@x or @api)"],
  );
});

Deno.test("valuesFor tests a tag's values", () => {
  const on = (tests: string[]) => tests.map((test) => `valuesFor('@id').${test}`);
  check(
    on(["isPresent", "isAnyOf(1, 5)", "isAllOf('20')", "isOnly(20, 1)", "isEach(x => x > 0 && x.length < 3)"]),
    on(["isAnyOf(2)", "isAllOf(1, 5)", "isOnly(1)", "isEach(function (v) { return v.startsWith('1') })"]),
  );
  check(["valuesFor('@x').isEach(x => x == 1)"], ["valuesFor('@x').isPresent", "valuesFor('@smoke').isPresent"]);
});

Deno.test("a mistake is a usage error with its column, and code is never run", () => {
  const mistakes: [string, number, RegExp][] = [
    ["@a && anyof('@b')", 7, /did you mean "anyOf"/],
    ["anyOf('@a'", 11, /expected "," or "\)"/],
    ["@a @b", 4, /expected ","/],
    ["Deno.exit(3)", 10, /expected/],
    ["(".repeat(50_000), 101, /too deeply/],
  ];
  for (const [text, column, message] of mistakes) {
    assert.throws(() => compileTagFilter([text]), { constructor: UsageError, column, message });
  }
});

Deno.test("any text gives a filter, or an error with a column", () => {
  const piece = fc.oneof(
    fc.constantFrom("@a", "~", ",", "(", ")", "&&", "||", "!", "not", "anyOf(", "'@a'", "valuesFor('@id').", "isEach("),
    fc.constantFrom("x =>", "x", "==", "1", "isOnly(", " ", "="),
    fc.string({ maxLength: 2 }),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    try {
      return typeof compileTagFilter([pieces.join("")])(tags) === "boolean";
    } catch (error) {
      return error instanceof UsageError && error.column! >= 1;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
