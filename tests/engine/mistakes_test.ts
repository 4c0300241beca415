import assert from "node:assert/strict";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

const featureOf = (steps: string[]) =>
  `Feature:\nBackground:\n* def a = { n: 1 }\n${steps.map((step, at) => `Scenario: ${at}\n* ${step}\n`).join("")}`;

Deno.test("a step that would be only half carried out fails", async () => {
  const cases: [string, RegExp][] = [
    ["match a.n == 1\n| n |\n| 2 |", /a table cannot follow "match"/],
    ["karate.log(a)\n| n |", /a table cannot follow JavaScript/],
    ["if (true) karate.log(a)\n| n |", /a table cannot follow JavaScript/],
    ['remove a.n\n"""\nx\n"""', /a doc string cannot follow "remove"/],
    ['match a != { n: 1 }\n"""\n{ n: 2 }\n"""', /invalid JSON/],
    ["if (false) match a.n = 1", /no operator "="/],
    ["if (false) configure retyr = {}", /did you mean "retry"/],
    ["if (false) def b = 1 +", /syntax error/],
    ["if (true) assert(a.n == 2)", /is false/],
    ["assert", /needs a condition/],
    ["if (a.n == 1)", /syntax error/],
    ["configure maxConnections = 5", /reused without it/],
    ["Given def b = 1", /unknown keyword "Given"/],
  ];
  const result = await runFiles({ "a.feature": featureOf(cases.map(([step]) => step)) });
  assertErrors(result, Object.fromEntries(cases.map(([, pattern], at) => [at, pattern])));
  assert.match(result.output, /what to do follows on the same line/);
  assert.match(result.output, /either "\*" or "Given", not both/);
});

Deno.test("a mistake that JVM Karate lets pass keeps its verdict, and gets a warning with its line", async () => {
  const cases = [
    ["a.n == 2", "the result of this check is not used"],
    ["if (true) a.n.equals(2)", "the result of this check is not used"],
    ["karate.match(a, 2)", "karate.match gives"],
    ["if (true) karate.fail", "karate.fail is not called"],
    ["if (false); karate.log(1)", 'the ";" after this condition'],
    ["assert a.ok = true", "this condition assigns"],
    ["assert a.n == 2, true", "only what follows the last comma"],
    ["match a.n != 1 && a.n != 1", "a match makes one comparison"],
    ["match a == { n: 1 }, { n: 2 }", "only the first value counts"],
    ["match a.n != '#nubmer'", '"#nubmer" is not a marker'],
    ["match a == { n: 1, s: '##strnig' }", '"##strnig" is not a marker'],
    ["eval function() { karate.fail('x') }", "this function is never called"],
    ["read('empty.feature')", "reading a feature does not run it"],
    ["def f = read('empty.feature', a)", "read ignores its second argument"],
    ["call read('empty.feature')", "empty.feature has no scenario to run"],
    ["configure afterScenario = a", "configure afterScenario needs a function"],
    ["configure beforeScenario = () => karate.fail('x')", "the scenario has already begun"],
    ["configure retry = { cuont: 1 }", 'configure retry ignores "cuont"; did you mean "count"?'],
    ["karate.set('a.n', 2)", 'this sets a variable named "a.n"'],
    ["def b =", '"def b =" has no value'],
  ];
  const { output } = await assertPasses({
    "a.feature": featureOf(cases.map(([step]) => step)),
    "empty.feature": "@ignore\nFeature:",
    "b.feature": `Feature:
      Scenario: nothing
      Scenario Outline:
        * match name != '<nmae>'
        * name.length > 5
        Examples:
          | name |
          | Ada  |
          | Bo   |`,
  });
  cases.forEach(([step, text], at) => assert.ok(output.includes(`a.feature:${5 + 2 * at}: ${text}`), step + output));
  assert.match(output, /b.feature:2: this scenario has no steps/);
  assert.match(output, /b.feature:4: <nmae> stays as it is.*did you mean "name"/);
  assert.equal(output.match(/b.feature:5: /g)?.length, 1);
});

Deno.test("sound steps that look like those mistakes get no warning", async () => {
  const { output } = await assertPasses({
    "a.feature": featureOf([
      "a.n == 2 && karate.fail('x')",
      "karate.expect([1]).contains(1)",
      "def same = karate.match(a, 2).pass",
      "assert [1, 2].some(n => n == a.n)",
      "match a.n == (a.other || 1)",
      "match '#ff0000' != '#00ff00'",
      "match a == { n: '##number', s: '##string' }",
      "if (false) match a.other == missing",
    ]),
  });
  assert.doesNotMatch(output, /warning/);
});

Deno.test("no check is lost to a file's name, a tag or a misspelt function", async () => {
  const result = await runFiles({
    "check (1) (copy).feature": "@ignore\nFeature:\nScenario:\n* karate.fail('ran')",
    "prepare.feature": "@setup\nFeature:\nScenario:\n* karate.fail('ran')",
    "a.feature": featureOf([
      "call read('check (1) (copy).feature')",
      "call read('prepare.feature')",
      "match a contains { n: '##(expcted())' }",
    ]),
  });
  assertErrors(result, { 0: /ran/, 1: /ran/, 2: /expcted is not defined/ });
});

Deno.test("status checks the scenario's own response, and a missing header is null", async () => {
  const result = await runFiles({
    "mock.feature": `@ignore
      Feature:
      Scenario: pathMatches('/broken')
        * def responseStatus = 500
      Scenario:
        * def response = 'ok'`,
    "login.feature": "@ignore\nFeature:\nScenario:\n* url server.url\n* method get",
    "a.feature": `Feature:
      Background:
        * def server = karate.start('mock.feature')
        * url server.url
      Scenario: hidden by a call
        * path 'broken'
        * method get
        * call read('login.feature')
        * status 200
      Scenario: never sent
        * call read('login.feature')
        * path 'broken'
        * status 200
      Scenario: only the callee's
        * call read('login.feature')
        * status 200
      Scenario: null
        * path 'broken';
        * method get
        * status 500
        * match header Nope == null
        * match header Nope == '#notpresent'
        * match karate.properties['nope'] == null
      Scenario: not null
        * method get
        * match header Nope != '#null'`,
  });
  assertErrors(result, {
    "hidden by a call": /expected status 200 but got 500/,
    "never sent": /no response to check/,
    "not null": /anything but/,
  });
});
