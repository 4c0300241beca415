import assert from "node:assert/strict";
import { parse, type TestSuite } from "junit2json";
import {
  AWKWARD,
  eventsOf,
  feature,
  filesIn,
  type SampleOptions,
  scenario,
  step,
  tempFolder,
  writeReports,
} from "./sample_run.ts";
import type { ScenarioResult } from "../../src/engine/results.ts";

async function readBack(scenarios: ScenarioResult[], options?: SampleOptions): Promise<TestSuite[]> {
  using out = tempFolder();
  await writeReports(out.path, eventsOf([[feature("api/users.feature"), scenarios]], options), ["junit:xml"]);
  assert.deepEqual([...Deno.readDirSync(out.path)].map(({ name }) => name).sort(), [".karate-files", "junit-xml"]);
  return await Promise.all(Object.values(filesIn(`${out.path}/junit-xml`)).map((xml) => parse(xml))) as TestSuite[];
}

Deno.test("a JUnit reader finds each scenario's verdict, in the order of the file", async () => {
  const [suite] = await readBack([
    scenario(9, "fails", [step(10, "status 200", { failure: { message: "expected 200\nbut got 500" } })]),
    scenario(3, "passes", [step(4, "def a = 1")]),
    scenario(12, "", [], { skipped: true }),
    scenario(15, "flaky", [], { earlierErrors: ["timed out"] }),
  ]);
  assert.deepEqual([suite.name, suite.tests, suite.failures, suite.skipped], ["api/users.feature", 4, 1, 1]);
  const [passes, fails, skipped, flaky] = suite.testcase!;
  assert.deepEqual([passes.classname, passes.name, passes.time, passes.failure], [
    "api.users",
    "passes",
    0.008,
    undefined,
  ]);
  assert.match(passes["system-out"]![0], /^\* def a = 1 \.+ passed/);
  assert.equal(fails.failure![0].message, "expected 200\nbut got 500");
  assert.match(fails.failure![0].inner!, /10 \| \* status 200/);
  assert.deepEqual([skipped.name, skipped.skipped?.length], ["[13:12]", 1]);
  assert.ok("flakyFailure" in flaky && !flaky.failure);
});

Deno.test("markup and control characters stay text in JUnit XML", async () => {
  const [suite] = await readBack([scenario(3, AWKWARD, [step(4, AWKWARD, { failure: { message: AWKWARD } })])]);
  const expected = AWKWARD.replace("\x1b[2J\x00\ud800", "\\u001b[2J\\u0000\ufffd");
  assert.equal(suite.testcase![0].name, expected);
  assert.ok(suite.testcase![0].failure![0].inner!.includes(expected));
});

Deno.test("a fault outside any scenario is a JUnit error", async () => {
  const [, run] = await readBack([scenario(3, "passes", [])], { result: { errors: ["shard 2/2 is missing"] } });
  assert.deepEqual([run.errors, run.testcase![0].error![0].message], [1, "shard 2/2 is missing"]);
});

Deno.test("a feature too large to hold in memory is written whole", async () => {
  const rows = Array.from(
    { length: 300 },
    (_, row) => scenario(3, `é${row}`, [step(4, "é".repeat(9000))], { exampleIndex: row }),
  );
  const [suite] = await readBack(rows);
  assert.deepEqual(suite.testcase!.map(({ name }) => name), rows.map(({ name }) => name));
});

Deno.test("a run that was stopped before anything failed is a JUnit error", async () => {
  const [, run] = await readBack([scenario(3, "passes", [])], { result: { stopped: "SIGTERM" } });
  assert.equal(run.testcase![0].error![0].message, "stopped early: SIGTERM");
});
