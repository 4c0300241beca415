import assert from "node:assert/strict";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

Deno.test("rows come from tables, files, @setup and the Background", async () => {
  const { scenarios } = await assertPasses({
    "rows.csv": "name\ncsv",
    "a.feature": `Feature:
      Background:
        * def fromBackground = [{ name: 'background' }]
      @setup=people
      Scenario:
        * def rows = [{ name: 'setup', shout: '#(text => text + "!")' }]
      Scenario Outline: <name> \${__num}
        * match __row.name == '<name>'
        * if (name == 'setup') match shout(name) == 'setup!'
        * if (name == 'typed') match size == { n: 1 }
        Examples:
          | name  | size!    |
          | plain |          |
          | typed | { n: 1 } |
        Examples:
          | read('rows.csv') |
        Examples:
          | karate.setupOnce('people').rows |
        Examples:
          | fromBackground |`,
  });
  assert.deepEqual(scenarios.map(({ name }) => name), ["plain 0", "typed 1", "csv 0", "setup 0", "background 0"]);
});

Deno.test("a generator makes each row only when it is needed", async () => {
  const { output } = await assertPasses({
    "a.feature": `Feature:
      Scenario Outline:
        * print '>ran' + i
        Examples:
          | i => (karate.log('>made' + i), i < 2 ? { i } : null) |`,
  });
  assert.deepEqual(output.match(/^>\w+/gm), [">made0", ">ran0", ">made1", ">ran1", ">made2"]);
});

Deno.test("a source of rows that fails, is empty or gives no rows is a failure", async () => {
  const sources = {
    "[]": /gave no rows/,
    "() => null": /gave no rows/,
    "[1]": /row 0 .* is not an object/,
    "({})": /need a list or a generator/,
    "read('none.csv')": /file not found/,
    "karate.setup().rows": /no scenario tagged @setup/,
    "i => karate.fail('broke')": /broke/,
    "(() => { while (true); })()": /timed out after 1000 ms/,
  };
  const outlines = Object.keys(sources).map((source) =>
    `Scenario Outline: ${source}\n* assert true\nExamples:\n| ${source} |\n`
  );
  const result = await runFiles({ "a.feature": `Feature:\n${outlines.join("")}` }, ["--timeout", "1000"]);
  assertErrors(result, sources);
  assert.equal(result.code, 1);
});

Deno.test("a table whose rows are commented out adds nothing to the other tables", async () => {
  const { scenarios } = await assertPasses({
    "a.feature": `Feature:
      Scenario Outline: <a>
        * match <a> == <b>
        Examples:
          | a | b |
        # | 1 | 2 |
        Examples:
          | a | b |
          | 3 | 3 |`,
  });
  assert.deepEqual(scenarios.map(({ name }) => name), ["3"]);
});
