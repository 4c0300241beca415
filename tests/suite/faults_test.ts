import assert from "node:assert/strict";
import { assertErrors, Project, runFiles } from "../support/karate.ts";

Deno.test("a script that misbehaves fails only its own scenario", async () => {
  const result = await runFiles({
    "a.feature": `Feature:
      @timeout=500
      Scenario: endless loop
        * def before = 1
        * eval while (true) {}
      @timeout=500
      Scenario: endless sleep
        * java.lang.Thread.sleep(600000)
      @timeout=soon
      Scenario: bad timeout
        * assert true
      Scenario: exit
        * Deno.exit(0)
      Scenario: exit through Node
        * (() => {}).constructor('return process')().exit(0)
      Scenario: rejection
        * eval void Promise.reject(new Error('nobody caught this'))
      Scenario: awaited rejection
        * Promise.reject('refused')
      Scenario: recursion
        * def f = n => f(n + 1) + 1
        * f(0)
      Scenario: cycle
        * def a = {}
        * a.self = a
        * print a
        * match a == { self: { self: 1 } }
      Scenario: the next one
        * assert true`,
  });
  assertErrors(result, {
    "endless loop": /timed out after 500 ms/,
    "endless sleep": /timed out after 500 ms/,
    "bad timeout": /@timeout=soon .* must be a number/,
    "exit": /Deno\.exit\(0\)/,
    "exit through Node": /exit/,
    "rejection": /nobody caught this/,
    "awaited rejection": /refused/,
    "recursion": /endless recursion/,
    "cycle": /self/,
  });
  assert.equal(result.scenarios.length, 10);
  assert.match(result.output, /a\.feature:5 +endless loop/);
});

Deno.test("a thread that times out inside callonce hands the work to the next", async () => {
  const result = await runFiles({
    "once.js": "function fn() { while (karate.scenario.name == 'stuck'); return { ready: true } }",
    "a.feature": `Feature:
      Background:
        * if (karate.scenario.name != 'stuck') java.lang.Thread.sleep(300)
        * callonce read('once.js')
      @timeout=1500
      Scenario: stuck
        * eval while (true) {}
      Scenario: waiting
        * match ready == true`,
  }, ["-T", "2"]);
  assertErrors(result, { stuck: /timed out/ });
});

Deno.test("a file that does not parse fails with its line, and the others run", async () => {
  const { code, output, scenarios } = await runFiles({
    "a.feature": 'Feature:\nScenario:\n* def a =\n"""\nnever closed',
    "b.feature": "Feature:\nScenario: fine\n* assert true",
  });
  assert.equal(code, 1);
  assert.match(output, /a\.feature:4/);
  assert.deepEqual(scenarios.map(({ failed }) => failed), [true, false]);
});

Deno.test("a broken config fails every scenario, with its file and line", async () => {
  const { output, scenarios } = await runFiles({
    "karate-config.js": "function fn() {\n  return { a: missing };\n}",
    "a.feature": "Feature:\nScenario:\n* assert true\nScenario:\n* assert true",
  });
  assert.deepEqual(scenarios.map(({ failed }) => failed), [true, true]);
  assert.match(output, /karate-config\.js:2/);
});

for (const [signal, expected] of [["SIGINT", 130], ["SIGTERM", 143]]) {
  Deno.test(`${signal} stops the run and reports what had finished`, async () => {
    using project = new Project({
      "a.feature":
        "Feature:\nScenario: done\n* assert true\nScenario: stuck\n* print 'waiting'\n* eval while (true) {}",
    });
    await using running = project.spawn(["run", "-f", "karate:jsonl"]);
    await running.waitFor(/waiting/);
    assert.equal((await running.stop(signal)).code, expected);
    const { data } = project.events().find(({ type }) => type === "FEATURE_EXIT");
    assert.deepEqual(data.scenarioResults.map(({ name }) => name), ["done"]);
    assert.match(project.read("target/karate-reports/karate-summary.html"), /done/);
  });
}

Deno.test("recursion between features, and Examples that fail or are empty, fail only their own scenario", async () => {
  const result = await runFiles({
    "ping.feature": "@ignore\nFeature:\nScenario:\n* call read('pong.feature')",
    "pong.feature": "@ignore\nFeature:\nScenario:\n* karate.call('ping.feature')",
    "none.json": "[]",
    "one.js": "function fn() { return 1 }",
    "a.feature": `Feature:
      Scenario: recursion
        * call read('ping.feature')
      Scenario Outline: empty
        * assert true
        Examples:
          | read('none.json') |
      Scenario Outline: missing
        * assert true
        Examples:
          | read('missing.json') |
      Scenario: a changed prototype
        * eval Object.defineProperty(Object.prototype, 'method', { value: 1, writable: true })
        * karate.callSingle('one.js')`,
  });
  assertErrors(result, { recursion: /--limit callDepth/, empty: /no rows|empty/, missing: /missing\.json/ });
  assert.match(result.output, /and through 94 more calls/);
});

Deno.test("two threads whose callSingle each needs the other's fail rather than wait for ever", async () => {
  const needing = (own, other) =>
    `function fn() {
      java.lang.System.setProperty('${own}', 'started');
      while (!java.lang.System.getProperty('${other}')) java.lang.Thread.sleep(5);
      return karate.callSingle('${other}.js');
    }`;
  const result = await runFiles({
    "a.js": needing("a", "b"),
    "b.js": needing("b", "a"),
    "a.feature": "Feature:\nScenario: a\n* karate.callSingle('a.js')\nScenario: b\n* karate.callSingle('b.js')",
  }, ["-T", "2", "--timeout", "30000"]);
  assertErrors(result, { a: /endless recursion/, b: /endless recursion/ });
});

Deno.test("a run that V8 ends for lack of memory does not pass, and what it left unrun counts as failed", async () => {
  using project = new Project({
    "a.feature": `Feature:
      Scenario: done
        * assert true
      Scenario: greedy
        * if (karate.env == 'greedy') for (var all = []; ;) all.push(new Array(100000).fill(0.5))`,
  });
  await project.run();
  const env = { DENO_V8_FLAGS: "--max-old-space-size=100" };
  const crashed = await project.karate(["run", "-e", "greedy", "-f", "karate:jsonl"], { env });
  assert.match(crashed.output, /memory/);
  assert.notEqual(crashed.code, 0);
  const merged = await project.karate(["merge", "target/karate-reports"]);
  assert.match(merged.output, /greedy/);
  assert.equal(merged.code, 1);
  assert.ok((await project.run(["--last-failed"])).scenarios.some(({ name }) => name === "greedy"));
});

Deno.test("a report that cannot be written is named on the console, and fails the run", async () => {
  using project = new Project({ "a.feature": "Feature:\nScenario:\n* print 'ran'", "out/junit-xml": "", "file": "" });
  const late = await project.karate(["run", "-o", "out", "-f", "junit:xml"]);
  assert.match(late.output, /could not write the junit:xml report[^]*1 passed, 1 error/);
  assert.equal(late.code, 1);
  const early = await project.karate(["run", "-o", "file/out", "-f", "~html"]);
  assert.match(early.output, /^error: cannot write reports/);
  assert.equal(early.code, 2);
});

Deno.test("a script that fills its thread's memory fails only its own scenario", async () => {
  const result = await runFiles(
    {
      "a.feature": `Feature:
      Scenario: greedy
        * eval for (var all = []; ;) { all.push(new Array(100000).fill(0.5)); for (var t = Date.now(); Date.now() == t;); }
      Scenario: the next one
        * eval for (var start = Date.now(); Date.now() < start + 600;);`,
    },
    [],
    { env: { DENO_V8_FLAGS: "--max-old-space-size=1450" } },
  );
  assertErrors(result, { greedy: /out of memory/ });
  assert.match(result.output, /a\.feature:3 +greedy/);
});

Deno.test("a script that logs without end is still stopped by its time-out", async () => {
  const result = await runFiles({
    "a.feature":
      "Feature:\n@timeout=300\nScenario: flood\n* eval while (true) karate.log('x')\nScenario:\n* assert true",
  });
  assertErrors(result, { flood: /timed out/ });
});

Deno.test("recursion that branches ends at the first call that is too deep", async () => {
  const result = await runFiles({
    "a.feature":
      "Feature:\nBackground:\n* callonce read('a.feature')\nScenario: one\n* print 1\nScenario: two\n* print 2",
  }, ["--timeout", "10000"]);
  assertErrors(result, { one: /--limit callDepth/, two: /--limit callDepth/ });
});

Deno.test("a check in asynchronous code that no step awaits still decides its scenario", async () => {
  const result = await runFiles({
    "later.karate.js":
      "async function check() { await new Promise(r => setTimeout(r, 30)); karate.fail('in a file') }\n" +
      "check(); karate.log('started')",
    "a.feature": `Feature:
      Background:
        * def soon = () => new Promise(resolve => setTimeout(resolve, 30))
      Scenario: await
        * eval [1].forEach(async id => { await soon(); await soon(); karate.fail('late ' + id) })
      Scenario: then
        * eval void soon().then(() => soon()).then(() => karate.fail('chained'))
      Scenario: never
        * configure readTimeout = 50
        * eval void new Promise(() => {}).then(() => karate.fail('unreached'))
      Scenario: sound
        * eval void soon().then(() => karate.fail('handled')).catch(() => {})
        * def twice = async n => 2 * await soon().then(() => n)
        * def four = twice(2)
        * match four == 4
        * match ('' + twice) == 'async n => 2 * await soon().then(() => n)'
        * match ({ then: n => n }).then(1) == 1
        * assert ({}).promise?.then(twice).value === undefined`,
  });
  assertErrors(result, {
    await: /late 1/,
    then: /chained/,
    never: /still waits for a promise/,
    "later.karate.js": /in a file/,
  });
});

Deno.test("a path whose tag selects nothing is refused, although other paths select something", async () => {
  const feature = "Feature:\n@smoke\nScenario:\n* assert true";
  const { code, output } = await runFiles({ "a.feature": feature, "b.feature": feature }, [
    "a.feature@smok",
    "b.feature",
  ]);
  assert.equal(code, 2);
  assert.match(output, /a.feature has no scenario tagged @smok/);
});
