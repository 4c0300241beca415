// The library, with Deno's sanitizers on: a run must leave no worker, port or timer behind.
import assert from "node:assert/strict";
import { match, run, UsageError } from "../../mod.ts";
import { Project } from "../support/karate.ts";

const SANITIZED = { sanitizeOps: true, sanitizeResources: true, sanitizeExit: true };

function optionsFor(project) {
  return { workingDir: project.dir, outputDir: project.path("out"), console: false };
}

Deno.test("run gives the verdicts and leaves nothing open, whatever its scenarios did", SANITIZED, async () => {
  using project = new Project({
    "mock.feature": "@ignore\nFeature:\nScenario:\n* def response = 'hello'",
    "a.feature": `Feature:
      Scenario: passes
        * url karate.start('mock.feature').url
        * method post
        * match response == 'hello'
      Scenario: fails
        * match 'hunter2' == 'other'
      @timeout=200
      Scenario: hangs
        * eval while (true) {}`,
  });
  const options = { ...optionsFor(project), threads: 2, secrets: ["hunter2"], formats: ["html", "karate:jsonl"] };
  const { passed, scenarios, failures } = await run({ ...options, sandbox: {}, signal: new AbortController().signal });
  assert.deepEqual([passed, scenarios.passed, scenarios.failed], [false, 1, 2]);
  assert.match(failures.find(({ scenario }) => scenario === "fails").message, /\*\*\*/);
  await assert.rejects(run({ ...options, tags: ["@none"] }), UsageError);
});

Deno.test("a signal ends a run whose listener never answers, and no scenario starts after it", SANITIZED, async () => {
  using project = new Project({ "a.feature": "Feature:\nScenario:\n* karate.write('ran', 'ran.txt')" });
  const controller = new AbortController();
  const stuck = () => (controller.abort(), new Promise(() => {}));
  const listeners = [{ SCENARIO_ENTER: stuck, FEATURE_EXIT: stuck, SUITE_EXIT: stuck }];
  const { passed, stopped } = await run({ ...optionsFor(project), listeners, signal: controller.signal });
  assert.deepEqual([passed, stopped], [false, "interrupted"]);
  assert.match(project.read("out/karate-summary.html"), /interrupted/);
  assert.throws(() => project.read("target/ran.txt"), Deno.errors.NotFound);
});

Deno.test("match gives the differences", () => {
  assert.equal(match({ id: 1, more: 2 }, { id: "#number" }, { operator: "contains" }).pass, true);
  assert.deepEqual(match({ id: "1" }, { id: "#number" }).differences.map(({ path }) => path), ["$.id"]);
});
