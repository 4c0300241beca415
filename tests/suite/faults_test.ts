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
        * Function('return process')().exit(0)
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
