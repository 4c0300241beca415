import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { ReportEvent } from "../../../src/engine/events.ts";
import type { ScenarioResult } from "../../../src/engine/results.ts";
import { mergeRuns } from "../../../src/report/stream/merge_runs.ts";
import { scanRun } from "../../../src/report/stream/scan_run.ts";
import {
  AWKWARD,
  called,
  embed,
  eventsOf,
  exchange,
  feature,
  type SampleOptions,
  scenario,
  step,
  tempFolder,
  writeReports,
} from "../sample_run.ts";

async function streamOf(scenarios: ScenarioResult[], options?: SampleOptions): Promise<string> {
  using out = tempFolder();
  const features = scenarios.length > 0 ? [feature("a.feature")] : [];
  await writeReports(out.path, eventsOf(features.map((each) => [each, scenarios]), options), ["karate:jsonl"]);
  return Deno.readTextFileSync(`${out.path}/karate-json/karate-events.jsonl`);
}

function shard(index: number, count: number, lines: number[], selection = "same"): Promise<string> {
  return streamOf(lines.map((line) => scenario(line, `s${line}`, [])), {
    suite: { shard: { index, count, selection } },
  });
}

function merged(...streams: string[]) {
  using folder = tempFolder();
  const runs = streams.map((text, index) => {
    Deno.writeTextFileSync(`${folder.path}/${index}`, text);
    return scanRun(`${folder.path}/${index}`);
  });
  const events: ReportEvent[] = [];
  const result = mergeRuns(runs, (event) => events.push(event));
  const scenarios = events.flatMap((event) => event.type === "SCENARIO_EXIT" ? [event.result] : []);
  return { result, scenarios, names: scenarios.map(({ name }) => name), errors: result.errors.join("\n") };
}

Deno.test("a scenario comes back from the stream as it went in, however long its line", async () => {
  const steps = [
    step(4, AWKWARD, {
      http: [exchange("http://localhost/", 200, "é".repeat(400_000))],
      embeds: [embed("text/plain", "x")],
    }),
    step(5, ',"scenarioResults":[', {
      failure: { message: "no" },
      callResults: called("b.feature", scenario(2, "", [])),
    }),
  ];
  const original = scenario(3, AWKWARD, steps, { exampleData: '{"id":9007199254740993}' });
  const { scenarios, errors } = merged(await streamOf([original]));
  assert.deepEqual([scenarios, errors], [[original], ""]);
});

Deno.test("a feature split over shards becomes one, and an empty shard is no error", async () => {
  const { result, names, errors } = merged(await shard(3, 3, [3, 9]), await shard(1, 3, [6]), await shard(2, 3, []));
  assert.deepEqual([names, result.features, errors], [["s3", "s6", "s9"], { passed: 1, failed: 0 }, ""]);
});

Deno.test("a shard that is missing, repeated or from another selection is an error", async () => {
  const [one, two] = [await shard(1, 2, [3]), await shard(2, 2, [6])];
  assert.equal(merged(one).errors, "shard 2/2 is missing");
  assert.match(merged(one, two, two).errors, /^shard 2\/2 .* repeats /);
  assert.deepEqual(merged(one, two, two).names, ["s3", "s6"]);
  assert.match(merged(one, await shard(2, 2, [6], "other")).errors, /another selection.*\nshard 2\/2 is missing/);
  assert.match(merged(one, two.replace('"dryRun":false', '"dryRun":true')).errors, /another selection/);
  assert.match(merged(one, await shard(2, 3, [6])).errors, /another selection/);
  assert.match(merged(one, two, await streamOf([scenario(9, "", [])])).errors, /another selection/);
});

Deno.test("a run that stopped early, had a fault or ran nothing is an error", async () => {
  const fine = [scenario(3, "", [])];
  assert.match(merged(await streamOf(fine, { result: { stopped: "SIGTERM" } })).errors, /is unfinished: SIGTERM/);
  assert.match(merged(await streamOf(fine, { result: { errors: ["a listener threw"] } })).errors, /a listener threw/);
  assert.equal(merged(await shard(1, 1, [])).errors, "no scenario ran");
});

Deno.test("a stream cut at any byte gives the scenarios before the cut, and an error", async () => {
  const stream = await shard(1, 1, [3, 6, 9]);
  fc.assert(
    fc.property(fc.nat(stream.length - 2), (length) => {
      const { names, errors } = merged(stream.slice(0, length));
      const whole = stream.slice(0, length + 1).match(/"SCENARIO_EXIT".*\n/g) ?? [];
      assert.equal(names.length, whole.length);
      assert.match(errors, /unfinished|no events/);
      if (length > 0 && stream[length - 1] !== "\n" && stream[length] !== "\n") assert.match(errors, /is cut off/);
    }),
    { seed: 1, numRuns: 150 },
  );
});

Deno.test("a damaged, doubled, foreign or newer stream is named, not misread", async () => {
  const stream = await streamOf([scenario(3, "", []), scenario(6, "", [])]);
  assert.match(merged(stream.replace('{"type":"SCENARIO_EXIT"', "?")).errors, /:4 is not an event/);
  assert.match(merged(stream.replace(/.*SCENARIO_EXIT.*\n/, "")).errors, /has 1 of its run's 2 scenarios/);
  assert.match(merged(stream + stream).errors, /starts a second run/);
  assert.match(merged(stream.replace('"formatVersion":1,', "")).errors, /not written by this program/);
  assert.match(merged(stream.replace('"formatVersion":1', '"formatVersion":2')).errors, /format version 2/);
});
