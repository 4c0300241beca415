import assert from "node:assert/strict";
import { called, eventsOf, feature, filesIn, scenario, step, tempFolder, writeReports } from "../sample_run.ts";

Deno.test("the event stream has JVM Karate's envelope, and each feature's scenarios in its FEATURE_EXIT", async () => {
  using out = tempFolder();
  const callResults = called(
    "b.feature",
    scenario(2, "inner", [step(3, "print 1", { logs: [{ level: "info", text: "1" }] })]),
  );
  const scenarios = [
    scenario(9, "second", [step(10, "status 200", { failure: { message: "no" } })], { exampleData: '{"a":1}' }),
    scenario(3, "first", [step(4, "call read('b.feature')", { callResults })]),
  ];
  await writeReports(out.path, eventsOf([[feature("api/a.feature"), scenarios]]), ["karate:jsonl"]);
  const events = filesIn(out.path)["karate-json/karate-events.jsonl"].trimEnd().split("\n").map((line) =>
    JSON.parse(line)
  );

  for (const event of events) assert.deepEqual(Object.keys(event), ["type", "ts", "threadId", "data"]);
  assert.equal(
    events.map(({ type }) => type).join(" "),
    "SUITE_ENTER FEATURE_ENTER SCENARIO_ENTER SCENARIO_EXIT SCENARIO_ENTER SCENARIO_EXIT FEATURE_EXIT SUITE_EXIT",
  );
  const { scenarioResults: [first, second], ...exit } = events[6].data;
  assert.deepEqual([exit.callDepth, exit.packageQualifiedName, exit.passedCount, exit.failedCount], [0, "api.a", 1, 1]);
  const [call] = first.stepResults[0].callResults;
  assert.deepEqual([call.callDepth, call.scenarioResults[0].stepResults[0].stepLog], [1, "1\n"]);
  assert.deepEqual([second.failed, second.exampleData, second.stepResults[0].result.errorMessage], [
    true,
    { a: 1 },
    "no",
  ]);
  assert.deepEqual([events[7].data.scenariosFailed, events[7].data.featureSummary[0].scenarioCount], [1, 2]);
});
