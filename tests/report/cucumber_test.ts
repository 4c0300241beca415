import assert from "node:assert/strict";
import cucumberToJunit from "cucumber-junit";
import { parse, type TestSuites } from "junit2json";
import type { ScenarioResult } from "../../src/engine/results.ts";
import {
  AWKWARD,
  called,
  embed,
  eventsOf,
  exchange,
  feature,
  filesIn,
  scenario,
  step,
  tempFolder,
  writeReports,
} from "./sample_run.ts";

async function cucumberJson(...scenarios: ScenarioResult[]): Promise<string> {
  using out = tempFolder();
  await writeReports(out.path, eventsOf([[feature("a.feature", { name: "My API" }), scenarios]]), ["cucumber:json"]);
  return filesIn(out.path)["cucumber-json/a.json"];
}

const background = { step: { index: 0, line: 3, prefix: "*", text: "url base", background: true } };
const failure = { message: "no" };

Deno.test("a Cucumber reader reaches our verdict on each kind of scenario", async () => {
  const json = await cucumberJson(
    scenario(5, "passes", [step(6, "def a = 1")]),
    scenario(7, "fails", [step(8, "status 200", { failure })]),
    scenario(9, "fails as asked", [step(10, "status 200", { failure })], { failed: false }),
    scenario(11, "does not fail as asked", [step(12, "def a = 1")], { failed: true, error: "expected to fail" }),
    scenario(13, "withheld", [step(14, "status 200", { failure })], { confidential: true }),
    scenario(15, "background fails", [step(3, "", { ...background, failure })]),
  );
  const { testsuite } = await parse(cucumberToJunit(json)) as TestSuites;
  assert.deepEqual(Object.fromEntries(testsuite!.map(({ name, failures }) => [name, failures])), {
    "passes": 0,
    "fails": 1,
    "fails-as-asked": 0,
    "does-not-fail-as-asked": 1,
    "withheld": 1,
    "background-fails": 1,
  });
});

Deno.test("Cucumber JSON has JVM Karate's backgrounds, called steps, logs and embeddings", async () => {
  const [{ elements: [before, row], ...head }] = JSON.parse(
    await cucumberJson(scenario(9, AWKWARD, [
      step(3, "", background),
      step(6, "call read('b.feature')", { callResults: called("b.feature", scenario(2, "", [step(4, "def y = 2")])) }),
      step(7, "method get", { http: [exchange("http://localhost/a", 200, "{}")], embeds: [embed("text/plain", "hi")] }),
    ], { exampleIndex: 0, rerunLine: 11 })),
  );
  assert.deepEqual([head.id, head.name, head.uri, head.description], ["my-api", "a.feature", "a.feature", "My API"]);
  assert.deepEqual([before.type, before.steps[0].name], ["background", "url base"]);
  assert.deepEqual([row.keyword, row.line, row.name], ["Scenario Outline", 11, AWKWARD]);
  assert.deepEqual(
    row.steps.map(({ keyword, name }: Record<string, string>) => `${keyword}|${name}`),
    ["*|call read('b.feature')", "|b.feature", "> *|def y = 2", "*|method get"],
  );
  assert.deepEqual(row.steps[3].result, { status: "passed", duration: 2_000_000 });
  assert.match(
    row.steps[3].doc_string.value,
    /GET http:\/\/localhost\/a → 200.*\n< Content-Type: application\/json\n\{\}/,
  );
  assert.deepEqual(row.steps[3].embeddings, [{ mime_type: "text/plain", data: "aGk=" }]);
});
