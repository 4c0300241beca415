import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

Deno.test("a number keeps its spelling through variables, paths, tables, rows and calls", async () => {
  await assertPasses({
    "echo.feature":
      "@ignore\nFeature:\nScenario:\n* def body = { given: '#(given)', seen: '#(n)' }\n* def kept = given",
    "a.feature": `Feature:
      Background:
        * def n = 12.0
        * def response = { lines: [{ price: 1.50 }] }
      Scenario: variables and paths
        * def price = $.lines[0].price
        * def order = { n: '#(n)', price: '#(price)', again: '#(response.lines[0]["price"])', sum: '#(n + 0)' }
        * set order.tax = n
        * match karate.toString(order) == '{"n":12.0,"price":1.50,"again":1.50,"sum":12,"tax":12.0}'
        * def n = 12
        * string text = ['#(n)']
        * match text == '[12]'
      Scenario: text and scripts see the number
        * def xml = <a b="#(n)">#(n)</a>
        * match xml == <a b="12">12</a>
        * assert n === 12
      Scenario: tables and calls
        * table rows
          | given |
          | 2.50  |
        * def results = call read('echo.feature') rows
        * string text = ['#(results[0].body)', '#(results[0].kept)']
        * match text == '[{"given":2.50,"seen":12.0},2.50]'
      Scenario Outline: a typed column
        * string text = ['#(rate)']
        * match text == '[<rate>]'
        Examples:
          | rate! |
          | 0.10  |
      Scenario: NaN does not turn into null
        * string text = { n: '#(parseInt("x"))', far: ['#(1 / 0)'] }
        * match text == '{"n":NaN,"far":[Infinity]}'`,
  });
});

Deno.test("match tells apart decimals that are one double", async () => {
  const result = await runFiles({
    "a.feature": `Feature:
      Background:
        * def a = { n: 0.12345678901234567891, other: 0.12345678901234567892, rounded: 0.12345678901234568 }
      Scenario: alike
        * def n = a.n
        * match a.n == 0.123456789012345678910
        * match n == a.n
        * match a contains { n: '#(n)' }
        * match a.n != a.other
        * match a.n == Number(a.n)
        * match Math.PI == 3.1415926535897931
      Scenario: literal
        * match a.n == 0.12345678901234567892
      Scenario: path
        * match a.n == a.other
      Scenario: embedded
        * match a contains { n: '#(a.other)' }
      Scenario: rounded
        * match a.rounded == 0.12345678901234567891`,
  });
  assertErrors(result, { literal: /892.*891/, path: /892.*891/, embedded: /892.*891/, rounded: /891.*568/ });
});
