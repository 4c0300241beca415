import assert from "node:assert/strict";
import { assertErrors, assertPasses, Project, runFiles } from "../support/karate.ts";

const called = (...steps) => `@ignore\nFeature:\nScenario:\n${steps.map((step) => `* ${step}\n`).join("")}`;
const rows = (count) => `Examples:\n| n! |\n${Array.from({ length: count }, (_, n) => `| ${n} |\n`).join("")}`;

Deno.test("a call shares its scope only when its result is not kept", async () => {
  await assertPasses({
    "sub/b.feature": called(
      "cart.size = 2",
      "def seen = ([__arg, __loop])",
      "def near = read('near.txt')",
      "configure retry = { count: 9 }",
    ),
    "sub/near.txt": "near",
    "a.feature": `Feature:
      Background:
        * def cart = { size: 1 }
      Scenario: isolated
        * def result = call read('sub/b.feature') { id: 1 }
        * match result == { id: 1, seen: [{ id: 1 }, -1], near: 'near' }
        * match ([cart.size, karate.config.retryCount, karate.get('seen')]) == [1, 3, null]
      Scenario: shared
        * call read('sub/b.feature')
        * match ([cart.size, karate.config.retryCount, seen, typeof __arg]) == [2, 9, [null, -1], 'undefined']
      Scenario: loops
        * def results = call read('sub/b.feature') (i => i < 2 ? { i } : null)
        * match results[*].seen == [[{ i: 0 }, 0], [{ i: 1 }, 1]]
      Scenario: by tag
        * match karate.call('@part').from == 'part'
      @ignore @part
      Scenario:
        * def from = 'part'`,
  });
});

Deno.test("a failed call names the innermost step, and a selector that finds nothing fails", async () => {
  const result = await runFiles({
    "inner.feature": called("assert 1 > 2"),
    "outer.feature": called("karate.call('inner.feature')"),
    "loop.feature": called("call read('loop.feature')"),
    "a.feature": `Feature:
      Scenario: nested
        * call read('outer.feature')
      Scenario: selector
        * call read('inner.feature@nope')
      Scenario: recursion
        * call read('loop.feature')`,
  });
  assertErrors(result, {
    nested: /1 > 2 is false/,
    selector: /no scenario tagged @nope/,
    recursion: /--limit callDepth/,
  });
  assert.match(result.output, /inner\.feature:4/);
});

for (const threads of ["1", "4"]) {
  Deno.test(`on ${threads} threads, callSingle runs once and its result keeps its functions, classes and values`, async () => {
    const { output } = await assertPasses({
      "kit.js": `function fn() {
        karate.log('making the kit');
        const prefix = 'id-';
        class Box { constructor(n) { this.n = n } label() { return prefix + this.n } }
        function factorial(n) { return n < 2 ? 1 : n * factorial(n - 1) }
        const cycle = {};
        cycle.self = cycle;
        return {
          box: new Box(1), Box, factorial, cycle, list: [], max: Math.max, when: new Date(5), lookup: new Map([['k', 1]]),
          pick({ a }, [b]) { return prefix + a + b },
          json: JSON.parse('{"2":1.0,"1":9007199254740993}'), xml: karate.fromString('<a>1</a>'), bytes: karate.toBytes('hi'),
          uuid: Java.type('java.util.UUID'), feature: read('a.feature@never'),
        };
      }`,
      "a.feature": `Feature:
        Scenario Outline:
          * def kit = karate.callSingle('kit.js')
          * kit.list.push(n)
          * match kit.list == ['#(n)']
          * match kit.box.label() + new kit.Box(2).label() + kit.pick({ a: 3 }, [4]) == 'id-1id-2id-34'
          * match ([kit.factorial(4), kit.max(1, 2), kit.when.getTime(), kit.lookup.get('k')]) == [24, 2, 5, 1]
          * assert kit.cycle.self === kit.cycle
          * match karate.toString(kit.json) == '{"2":1.0,"1":9007199254740993}'
          * match kit.xml == <a>1</a>
          * match karate.toString(kit.bytes) == 'hi'
          * match kit.uuid.randomUUID() + '' == '#uuid'
          * match karate.call(kit.feature).never == true
          ${rows(8)}
        @ignore @never
        Scenario:
          * def never = true`,
    }, ["-T", threads]);
    assert.equal(output.match(/making the kit/g).length, 1);
  });

  Deno.test(`on ${threads} threads, a counter in a shared closure and a system property are one for the run`, async () => {
    const { output } = await assertPasses({
      "counter.js": `function fn() {
        java.lang.System.setProperty('from', 'once');
        const make = () => { let count = 0; return { next: () => ++count, last: () => count } };
        return { first: make(), second: make() };
      }`,
      "a.feature": `Feature:
        Scenario Outline:
          * def counters = karate.callSingle('counter.js')
          * def mine = counters.first.next()
          * print 'count=' + mine
          * assert counters.first.last() >= mine && counters.second.last() == 0
          * match karate.properties.from == 'once'
          * java.lang.Thread.sleep(20)
          ${rows(9)}`,
    }, ["-T", threads]);
    assert.deepEqual(output.match(/(?<=count=)\d/g).sort().join(""), "123456789");
  });

  Deno.test(`on ${threads} threads, a shared callonce repeats its effects and its functions see each scenario`, async () => {
    const { output } = await assertPasses({
      "login.feature": called(
        "print 'logging in'",
        "def token = 't'",
        "def describe = () => token + n",
        "configure retry = { count: 7 }",
      ),
      "a.feature": `Feature:
        Background:
          * callonce read('login.feature')
        Scenario Outline:
          * def token = token + 'x'
          * match describe() == 'tx<n>'
          * match karate.config.retryCount == 7
          ${rows(6)}`,
    }, ["-T", threads]);
    assert.equal(output.match(/logging in/g).length, 1);
  });
}

Deno.test("a callSingle that fails runs once, and fails every scenario that waited for it", async () => {
  const { output, scenarios } = await runFiles({
    "login.feature": called("print 'trying'", "java.lang.Thread.sleep(300)", "karate.fail('no login')"),
    "karate-config.js": "function fn() { return karate.callSingle('login.feature') }",
    "a.feature": `Feature:\nScenario Outline:\n* assert true\n${rows(6)}`,
  }, ["-T", "3"]);
  assert.equal(scenarios.filter(({ error }) => /no login/.test(error)).length, 6);
  assert.equal(output.match(/^trying/gm).length, 1);
});

Deno.test("the callSingle cache outlives the run, for one environment, and reads what JVM Karate stored", async () => {
  using project = new Project({
    "karate-config.js": "function fn() { karate.configure('callSingleCache', { minutes: 5, dir: 'cache' }) }",
    "login.js": "function fn() { const id = karate.uuid(); return { id: () => id } }",
    "cache/old.js.txt": '{"token":"stored"}',
    "a.feature":
      "Feature:\nScenario:\n* print 'id=' + karate.callSingle('login.js').id()\n* match karate.callSingle('old.js') == { token: 'stored' }",
  });
  const idOf = async (...args) => {
    const { code, output } = await project.run(args);
    assert.equal(code, 0, output);
    return /id=(.*)/.exec(output)[1];
  };
  const first = await idOf();
  assert.equal(await idOf(), first);
  assert.notEqual(await idOf("-e", "other"), first);
});

Deno.test("a callSingle cache of format 1 still opens", async () => {
  const packed = {
    root: [0],
    nodes: [
      { kind: "map", keys: ["key", "greet"], values: [[1], [2]] },
      { kind: "bytes", bytes: "aGk=" },
      { kind: "function", source: "name => word + name", cells: { word: 0 } },
    ],
    cells: ["hello "],
  };
  await assertPasses({
    "target/karate-temp/cache/login.js.json": JSON.stringify({
      karateCallSingleCache: 1,
      key: "login.js",
      env: null,
      packed,
    }),
    "a.feature": `Feature:
      Scenario:
        * configure callSingleCache = { minutes: 5 }
        * def stored = karate.callSingle('login.js')
        * match stored.greet(karate.toString(stored.key)) == 'hello hi'`,
  });
});

Deno.test("Java values keep their meaning through calls, threads and JSON", async () => {
  const { output } = await assertPasses({
    "counter.js": "function fn() { return new java.util.concurrent.atomic.AtomicInteger() }",
    "put.feature": called("map.put('b', 2)", "def size = map.size()"),
    "a.feature": `Feature:
      Scenario Outline:
        * print 'count=' + karate.callSingle('counter.js').incrementAndGet()
        * def map = new java.util.HashMap()
        * match karate.call('put.feature').size == 1
        * json parsed = new java.lang.String('{"a":1}'.getBytes())
        * match parsed == { a: 1 }
        * string price = ({ p: new java.math.BigDecimal('1.50') })
        * match price == '{"p":1.50}'
        ${rows(4)}`,
  }, ["-T", "2"]);
  assert.equal(output.match(/(?<=count=)\d/g).sort().join(""), "1234");
});
