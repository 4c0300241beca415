import assert from "node:assert/strict";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

Deno.test("the data keywords build and change values", async () => {
  await assertPasses({
    "order.json": '{ "item": "#(item)", "note": "##(note)" }',
    "a.feature": `Feature:
      Scenario: literals and files
        * def item = 'lamp'
        * def note = null
        * match read('order.json') == { item: 'lamp' }
        * match read('this:order.json') == read('classpath:order.json')
        * def xml = <order><item>#(item)</item></order>
        * match xml/order/item == 'lamp'
        * json asJson = xml
        * match asJson == { order: { item: 'lamp' } }
        * string text = { b: 12.0, '2': 1, '1': 9007199254740993 }
        * match text == '{"b":12.0,"2":1,"1":9007199254740993}'
        * yaml settings = 'retries: 2'
        * match settings == { retries: 2 }
      Scenario: set, remove and replace
        * def order = { lines: [{ n: 1 }, { n: 2 }] }
        * copy original = order
        * def last = 1
        * set order.lines[last].n = 5
        * set order.lines[*].paid = true
        * set order.ship-to.city = 'Oslo'
        * set order.price = 3.50
        * remove order.lines[0]
        * string text = order
        * match text == '{"lines":[{"n":5,"paid":true}],"ship-to":{"city":"Oslo"},"price":3.50}'
        * match original == { lines: [{ n: 1 }, { n: 2 }] }
        * def letter = 'Dear <name>'
        * replace letter.name = '$& Ada'
        * match letter == 'Dear $& Ada'
      Scenario: tables
        * table people
          | name  | age    |
          | 'Ada' |        |
          | 'Bo'  | (null) |
        * match people == [{ name: 'Ada' }, { name: 'Bo', age: null }]
        * set doc /people/person
          | path | 1     | 2    |
          | name | 'Ada' | 'Bo' |
        * match doc //name == ['Ada', 'Bo']
      Scenario: paths on the left of a match
        * def response = { list: [{ 'a-b': 1 }], keys: null }
        * match response.list[0].a-b == 1
        * match response.list[-1] == { 'a-b': 1 }
        * match response.list.keys == '#notpresent'
        * match response.keys == null
        * match response.keys.deeper == '#notpresent'
        * match $.list.length() == 1
        * def found = get[0] response.list[*]['a-b']
        * match found / 2 == 0.5
        * match [found, response.keys] == [1, null]
      Scenario: scripts
        * if (false) match 1 == 2
        * if (true) def made = 'abc'.length()
        * made += 1
        * match made == 4
        * match karate.get('missing.deep', 'none') == 'none'
        * match karate.sort(karate.distinct([10, 9, 10])) == [9, 10]
        * def later = Promise.resolve(3)
        * match later == 3
        * match karate.properties['user.dir'] == '#string'`,
  });
});

Deno.test("a step that is not understood fails, and says why", async () => {
  const steps = {
    "methd get": /unknown keyword "methd"; did you mean "method"\?/,
    "form feld a = 1": /did you mean "form field"/,
    "total == 5": /unknown keyword "total"/,
    "total": /unknown keyword/,
    "def a.b = 1": /not a valid name/,
    "def a": /expected "def name = value"/,
    "def a = totl": /totl is not defined; did you mean "total"\?/,
    "assert total": /gave 4, not true/,
    "assert total > 5": /total > 5 is false\ntotal is 4/,
    "match totl.a == '#notpresent'": /totl is not defined/,
    "configure retyr = {}": /did you mean "retry"/,
    "karate.jsonpath(1, '$')": /did you mean "jsonPath"/,
    "def a = read('b.jsn')": /file not found: b.jsn; did you mean "b.json"\?/,
    "call total": /only a feature or a function/,
    "def a = { id: '#(Java.type(\"no.Such\"))' }": /no\.Such/,
  };
  const scenarios = Object.keys(steps).map((step) => `Scenario: ${step}\n* def total = 4\n* ${step}\n`);
  assertErrors(await runFiles({ "b.json": "{}", "a.feature": `Feature:\n${scenarios.join("")}` }), steps);
});

Deno.test("hooks run in order, and a failing scenario hook fails its scenario", async () => {
  const result = await runFiles({
    "karate-config.js": `function fn() {
      for (const hook of ['beforeScenario', 'afterScenario', 'afterScenarioOutline', 'afterFeature']) {
        karate.configure(hook, () => karate.log('>' + hook));
      }
    }`,
    "a.feature": `Feature:
      Scenario Outline: row
        * print '>step'
        Examples:
          | n |
          | 1 |
          | 2 |
      Scenario: hook
        * configure afterScenario = () => karate.fail('from the hook')`,
  });
  const row = [">beforeScenario", ">step", ">afterScenario"];
  assert.deepEqual(result.output.match(/^>\w+/gm), [
    ...row,
    ...row,
    ">afterScenarioOutline",
    ">beforeScenario",
    ">afterFeature",
  ]);
  assertErrors(result, { hook: /from the hook/ });
});

Deno.test("abort skips the rest, @fail turns the verdict round, and continueOnStepFailure goes on but fails", async () => {
  const result = await runFiles({
    "a.feature": `Feature:
      Scenario: abort
        * karate.abort()
        * match 1 == 2
      @fail
      Scenario: fails as expected
        * match 1 == 2
      @fail
      Scenario: passes unexpectedly
        * match 1 == 1
      Scenario: continues
        * configure continueOnStepFailure = true
        * assert 1 == 2
        * print 'went on'
        * configure continueOnStepFailure = false
        * print 'too far'`,
  });
  assertErrors(result, { "passes unexpectedly": /tagged @fail, but it passed/, continues: /1 == 2 is false/ });
  assert.match(result.output, /^went on/m);
  assert.doesNotMatch(result.output, /^too far/m);
});

Deno.test("text from a response is never run, also after callonce or as a computed row", async () => {
  const attack = "#(karate.log('RAN' + 'CODE') || 1)";
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => Response.json([{ text: attack }]),
  );
  const result = await runFiles({
    "get.feature": `@ignore\nFeature:\nScenario:\n* url 'http://127.0.0.1:${server.addr.port}'\n* method get`,
    "a.feature": `Feature:
      Background:
        * def fetched = callonce read('get.feature')
        * def text = fetched.response[0].text
      Scenario: copied
        * def copy = { text: '#(text)' }
        * match copy.text == text
        * assert copy.text.startsWith('#(')
      Scenario: expected
        * match 1 == text
      Scenario Outline: row
        * def copy = { text: "<text>" }
        * assert copy.text.startsWith('#(')
        Examples:
          | karate.call('get.feature').response |`,
  }, ["-T", "2"]);
  assertErrors(result, { expected: /expected/ });
  assert.doesNotMatch(result.output, /RANCODE/);
});
