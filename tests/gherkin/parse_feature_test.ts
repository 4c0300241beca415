import assert from "node:assert/strict";
import * as fc from "fast-check";
import { KarateError } from "../../src/base/errors.ts";
import { parseFeature } from "../../src/gherkin/parse_feature.ts";

const parse = (...lines: string[]) => parseFeature(lines.join("\n"), "x.feature");
const stepsOf = (...lines: string[]) => parse("Feature:", "Scenario:", ...lines).sections[0].steps;

function refusal(lines: string[]): KarateError {
  try {
    parse(...lines);
  } catch (error) {
    assert.ok(error instanceof KarateError);
    return error;
  }
  assert.fail(`accepted: ${lines.join("\n")}`);
}

const SHOP = [
  "@shop @env=dev,qa # not a tag",
  "Feature: Orders",
  "  Placing them.",
  "  Background: sign in",
  "    * def user = 'ada'",
  "  @slow",
  "  Scenario Outline: order <n>",
  "    Twice.",
  "    # why",
  "    Given path <n>",
  "    @few",
  "    Examples: small",
  "      | n | note   |",
  "      # skipped",
  "      | 1 | a \\| b |",
  "  Scenario:",
];

Deno.test("a feature becomes a tree with the line of every part", () => {
  assert.deepEqual(parse(...SHOP), {
    line: 2,
    name: "Orders",
    description: "Placing them.",
    tags: [
      { name: "shop", values: [], text: "shop", line: 1 },
      { name: "env", values: ["dev", "qa"], text: "env=dev,qa", line: 1 },
    ],
    background: [{ line: 5, endLine: 5, prefix: "*", text: "def user = 'ada'" }],
    sections: [{
      line: 7,
      endLine: 15,
      index: 0,
      name: "order <n>",
      description: "Twice.",
      tags: [{ name: "slow", values: [], text: "slow", line: 6 }],
      steps: [{ line: 10, endLine: 10, prefix: "Given", text: "path <n>", comments: ["# why"] }],
      examples: [{
        line: 12,
        name: "small",
        tags: [{ name: "few", values: [], text: "few", line: 11 }],
        table: { line: 13, rows: [["n", "note"], ["1", "a | b"]], rowLines: [13, 15] },
      }],
    }, { line: 16, endLine: 16, index: 1, name: "", description: "", tags: [], steps: [] }],
  });
});

Deno.test("line ends, a byte-order mark, tabs and trailing spaces change nothing", () => {
  for (const end of ["\r\n", "\r", " \t\n"]) {
    assert.deepEqual(parse(`\ufeff${SHOP.map((line) => line.replace(/^ +/, "\t")).join(end)}`), parse(...SHOP));
  }
});

Deno.test("a doc string keeps its shape and its Gherkin-like lines", () => {
  const [step] = stepsOf("* text a =", '  """', "    one", "      two", "", "    # three", "  Scenario: no", '  """');
  assert.equal(step.docString, "one\n  two\n\n# three\nScenario: no");
  assert.equal(step.endLine, 10);
});

Deno.test("a doc string may sit on one line, or open at the end of its step", () => {
  const steps = stepsOf("* text a =", '""" x """', '* text b = """', "y", '"""');
  assert.deepEqual(steps.map(({ text, docString }) => [text, docString]), [["text a =", "x"], ["text b =", "y"]]);
});

Deno.test("an unfinished expression continues over lines, without its comments", () => {
  const steps = stepsOf("* def a = {", "b: '# }', # why", "c: [1,", "2] }", "* def d = a ?", "1 :", "2", "* print d");
  assert.deepEqual(steps.map(({ text, endLine }) => [text, endLine]), [
    ["def a = {\nb: '# }',\nc: [1,\n2] }", 6],
    ["def d = a ?\n1 :\n2", 9],
    ["print d", 10],
  ]);
});

Deno.test("a stray bracket does not swallow the next step", () => {
  assert.equal(stepsOf("* def a = <b>:(</b>", "* match a == 1").length, 2);
});

Deno.test("table rows may omit the last bar, hold empty cells and end in a comment", () => {
  const [{ table }] = stepsOf("* table t", "| a | b", "|| 2 |", "| 1 || 2 |", "| #string | # | # why");
  assert.deepEqual(table?.rows, [["a", "b"], ["", "2"], ["1", "2"], ["#string", "#"]]);
});

Deno.test("prose that resembles Gherkin stays prose", () => {
  const prose = ["Background on the project", "Scenarios:", "* match results with orders", "When it rains", "| a |"];
  const feature = parse("Copyright banner", "Feature:", ...prose, "Scenario:", "Example: one order", "* print 1");
  assert.equal(feature.description, prose.join("\n"));
  assert.equal(feature.sections[0].description, "Example: one order");
});

Deno.test("an Examples table of one cell is an expression, and an emptied table may have a full sibling", () => {
  const outline = ["Scenario Outline:", "* print a", "Examples:"];
  const { sections } = parse(
    "Feature:",
    ...outline,
    "| rows |",
    ...outline,
    "| a | b |",
    "Examples:",
    "| a |",
    "| 1 |",
  );
  assert.deepEqual(sections.map(({ examples }) => examples?.map(({ table }) => table.rows.length)), [[1], [1, 2]]);
});

const MISTAKES: [name: string, lines: string, line: number, message: RegExp][] = [
  ["an unclosed doc string", 'Scenario:/* text a =/"""/x/Scenario:/* print 1', 4, /never closed/],
  ["a doc string closed by the next one", 'Scenario:/* text a =/"""/x/* text b =/"""/y/"""', 4, /never closed/],
  ["a misspelt first scenario", "Scenaro: a/* login()/Scenario:/* print 1", 2, /did you mean "Scenario:"/],
  ["a misspelt later scenario", "Scenario:/* print 1/scenario: b/* print 2", 4, /did you mean "Scenario:"/],
  ["a misspelt scenario after an empty one", "Background:/Senario: a/* print 1", 3, /"Scenario:"/],
  ["a numbered scenario", "Scenario 1: a/* login()/Scenario:/* print 1", 2, /"Scenario:"/],
  ["a scenario without its colon", "Scenario a/* status 200/Scenario:/* print 1", 2, /"Scenario:"/],
  ["a misspelt background", "Backgroud:/* login()/Scenario:/* print 1", 2, /"Background:"/],
  ["a misspelt outline", "Scenario outline: a/* print a/Examples:/| a |/| 1 |", 2, /"Scenario Outline:"/],
  ["misspelt examples", "Scenario Outline:/* print a/Exampels:/| a |/| 1 |", 4, /"Examples:"/],
  ["a heading among tags", "@a Scenario: b/* print 1", 2, /share a line/],
  ["steps outside a scenario", "* def a = 1/Scenario:/* print 1", 2, /outside any scenario/],
  ["steps and no scenario", "* login()", 2, /outside any scenario/],
  ["steps after examples", "Scenario Outline:/Examples:/| a |/| 1 |/* print a", 6, /outside any scenario/],
  ["a first step without its space", "Scenario:/*match 1 == 2/* print 1", 3, /not a step/],
  ["a first step in lower case", "Scenario:/then status 200", 3, /not a step/],
  ["a first step without a prefix", "Scenario:/match a contains { b: 1 }", 3, /not a step/],
  ["text between steps", "Scenario:/* print 1/Thne status 200", 4, /not a step/],
  ["a short row", "Scenario Outline:/Examples:/| a | b |/| 1 |", 5, /1 cell, but the header on line 4 has 2/],
  ["a long row", "Scenario:/* table t/| a |/| 1 | 2 |", 5, /2 cells/],
  ["an outline without examples", "Scenario Outline:/* print a/Scenario:", 2, /no "Examples:"/],
  ["examples without a table", "Scenario Outline:/* print a/Examples:", 4, /no table/],
  ["examples without rows", "Scenario Outline:/* print a/Examples:/| a | b |", 5, /no rows/],
  ["examples under a plain scenario", "Scenario:/* print a/Examples:/| a |/| 1 |", 4, /belongs to an outline/],
  ["a late background", "Scenario:/* print 1/Background:/* print 2", 4, /before the first scenario/],
  ["a second feature", "Scenario:/* print 1/Feature:", 4, /only one/],
  ["a tag on a step", "Scenario:/* print 1/@a/* print 2", 4, /tag cannot/],
  ["an unclosed literal", "Scenario:/* def a = {/b: 1/* print a", 3, /never closed/],
];

for (const [name, lines, line, message] of MISTAKES) {
  Deno.test(`${name} is refused with its line`, () => {
    const error = refusal(["Feature:", ...lines.split("/")]);
    assert.match(error.message, message);
    assert.deepEqual([error.file, error.line], ["x.feature", line]);
  });
}

Deno.test("a file without a Feature line is refused", () => {
  assert.equal(refusal([""]).line, 1);
  assert.equal(refusal(["@a", "Feture: x", "Scenario:"]).line, 2);
});

Deno.test("any text gives a tree with all its steps, or an error with a line", () => {
  const line = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom("* match a == 1", "Scenario:", "* def b = {", "}", "@t", "# c", "") },
    { weight: 2, arbitrary: fc.constantFrom(...SHOP, '"""', "|", "Examples:", "Scenaro:", "*") },
    { weight: 1, arbitrary: fc.string({ unit: "binary" }).filter((text) => !/[\r\n]/.test(text)) },
  );
  const property = fc.property(fc.array(line, { maxLength: 12 }), (lines) => {
    let feature;
    try {
      feature = parse("Feature:", ...lines);
    } catch (error) {
      assert.ok(error instanceof KarateError && error.line! >= 1 && error.line! <= lines.length + 1, String(error));
      return;
    }
    const steps = [...feature.background, ...feature.sections.flatMap(({ steps }) => steps)];
    const kept = steps.map(({ text, docString }) => `${text} ${docString}`).join().split("match a == 1").length - 1;
    assert.equal(kept, lines.filter((text) => text === "* match a == 1").length);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
