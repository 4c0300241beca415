import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

Deno.test("the loose forms that real suites use are read as JVM Karate reads them", async () => {
  await assertPasses({
    "echo.feature": "@ignore\nFeature:\nScenario:\n* def got = __arg",
    "spare.json": '{ "a": 1 }}\n',
    "empty.json": "\n",
    "a.feature": `Feature:
      Scenario: paths
        * def response = [{ tags: ['a'], 'first name': 'Ada' }]
        * match response.[0].tags.[0] == 'a'
        * match response.[0].['first name'] == 'Ada'
        * match response.[0].age == '#notpresent'
        * def user = { name: 'Ada', age: 36 }
        * set user address.city = 'Oslo'
        * remove user age
        * match user == { name: 'Ada', address: { city: 'Oslo' } }
      Scenario: after a literal
        * def a = { n: 1 }};
        * match a == { n: 1 } # a comment
        * match read('spare.json') == { a: 1 }
        * match read('empty.json') == null
        * def text = ' # kept' + /a # b/.source # dropped
        * match text == ' # kepta # b'
        * def size = a.n > 0
          ? 'some'
          : 'none'
        * match size == 'some'
      Scenario: in parentheses
        * def id = 7
        * def held = '#(id + 1)'
        * def body = ({ id: '#(id)', held })
        * assert body.id === 7 && body.held === held
        * def result = call read('echo.feature')({ id })
        * match result.got == { id: 7 }
      Scenario: conversions
        * json nothing = ''
        * match nothing == ''
        * def values = ['1.5', 'true', '007'].map(karate.fromString)
        * match values == [1.5, true, '007']
      Scenario: tables and tokens
        * set user
          | path | anything |
          | name | 'Ada'    |
        * match user == { name: 'Ada' }
        * table rows
          | n! |
          | 1  |
        * match rows == [{ n: 1 }]
        * def text = 'a <b>'
        * replace text.b = null
        * match text == 'a <b>'
      Scenario Outline: named \${word}
        * def value = <blank>
        * match value == <blank>
        * match word == 'plain'
        * match karate.scenario.name == 'named plain'
        Examples:
          | blank | word! |
          |       | plain |
      Scenario Outline: a cell names a later column
        * match '<route>' == 'users/7'
        Examples:
          | route      | id |
          | users/<id> | 7  |
      Scenario: a literal below its step, and an argument that stays the caller's
        * def mine = { n: 1 }
        * def result = call read('echo.feature') mine
        * set result.got.n = 2
        * match mine ==
          {
            n: 1
          }
      Scenario: what a hook reads
        * def seen = karate.scenario
        * match seen.stepResults[0].step.text == 'def seen = karate.scenario'
        * assert seen.durationMillis == seen.endTime - seen.startTime`,
  });
});

Deno.test("scripts have what Karate's engines give them", async () => {
  const result = await runFiles({
    "umd.js": ";(function(root) { root.exported = 1 })(Function('return this')());",
    "lib.js": "function fn() { var base = 2; return { add: function(code) { return base + eval(code) } } }",
    "a.feature": `Feature:
      Background:
        * def n = 5
      Scenario: eval and Function
        * def twice = function(x) { var y = 2; return eval('x * y + n') }
        * match twice(3) == 11
        * eval eval('var made = n + 1')
        * match made == 6
        * match new Function('x', 'return x + n')(1) == 6
        * assert twice instanceof Function
        * def lib = karate.callSingle('lib.js')
        * match lib.add('base + n') == 9
      Scenario: what eval declared has gone
        * assert typeof made == 'undefined'
      Scenario: globals
        * load('umd.js')
        * match exported == 1
        * match globalThis.n == 5
        * assert globalThis.missing === undefined
        * match Function('data', 'with (data) { return k }')({ k: 1 }) == 1
        * match Packages.java.lang.Math.abs(-1) == 1
        * eval [1].forEach(item => print(item))
        * def caught = function() { try { karate.fail('no') } catch (e) { return e.getMessage() } }
        * match caught() == 'no'
        * match karate.typeOf(read('a.feature')) == 'feature'
      Scenario: an object is a Java map
        * def page = { size: 10 }
        * match page.put('size', 20) == 10
        * page.putAll({ number: 1, gone: true })
        * page.remove('gone')
        * match page == { size: 20, number: 1 }
        * assert page.size() == 2 && page.size == 20 && page.containsKey('number') && !page.containsKey('toString')
        * match page.get('other') == null
        * match page.keySet() == ['size', 'number']
        * match page.get == '#notpresent'
        * def own = ({ get: key => 'own ' + key })
        * match own.get('a') == 'own a'
      Scenario: not a map
        * n.put('a', 1)`,
  });
  assertErrors(result, { "not a map": /^\(…\)\.put is not a function/ });
});
