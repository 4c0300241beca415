import assert from "node:assert/strict";
import { type GeneratorHealth, healthyGenerator } from "../../../src/load/batch.ts";
import { summarize } from "../../../src/load/result/summarize.ts";
import { batchOf, factsOf, measured } from "./sample_run.ts";

const measurements = measured([
  batchOf("GET /cats", [1, 1, 1], { failed: [[undefined, 0]] }),
  batchOf("POST /cats", [500]),
]);
const judged = (...thresholds: string[]) => summarize({ facts: factsOf({ thresholds }), measurements });

Deno.test("a name without a method holds each of its requests to the threshold", () => {
  const { thresholds, passed } = judged("/cats: p50<100");
  assert.deepEqual(thresholds.map(({ request, passed }) => [request, passed]), [["GET /cats", true], [
    "POST /cats",
    false,
  ]]);
  assert.equal(passed, false);
});

Deno.test("a threshold for a request that was never made is broken", () => {
  const { thresholds: [{ finding }], passed } = judged("GET /cast: p50<100");
  assert.deepEqual([passed, finding], [false, 'no request has that name; did you mean "GET /cats"?']);
});

Deno.test("a failure with no request before it counts as a failed one", () => {
  assert.equal(judged().passed, false);
  assert.deepEqual(judged("failed<20%", "failed<=20%").thresholds.map(({ passed }) => passed), [false, true]);
});

Deno.test("failures that no threshold limits are pointed out", () => {
  const { passed, warnings } = judged("max<1s");
  assert.ok(passed);
  assert.match(warnings.join(), /1 check failed, but no threshold limits failures/);
});

Deno.test("a fault fails the run whatever its thresholds say", () => {
  assert.equal(summarize({ facts: factsOf({ thresholds: ["max<1s"], errors: ["lost"] }), measurements }).passed, false);
});

Deno.test("the generator's lag is told from its cause", () => {
  const warningsFor = (health: Partial<GeneratorHealth>) => {
    const generator = { ...healthyGenerator(), watched: 10_000, ...health };
    return summarize({ facts: factsOf(), measurements: measured([batchOf("a", [1], { generator })]) }).warnings.join();
  };
  assert.equal(warningsFor({ stalled: 60, longestStall: 30 }), "");
  assert.match(warningsFor({ stalled: 2000, longestStall: 50 }), /lagged 20% of the time.*short of CPU/);
  assert.match(
    warningsFor({ stalled: 300, longestStall: 300, blockers: [["a.feature:4", 300]] }),
    /steps at a\.feature:4/,
  );
  assert.match(warningsFor({ latestArrival: 4000 }), /arrivals started up to 4\.0 s late/);
  assert.match(warningsFor({ saturated: 9000 }), /fully busy 90% of the time/);
});

Deno.test("rates leave out the warm-up, and a second with no answers is a gap", () => {
  const batches = [batchOf("a", [1, 1], { second: 1 }), batchOf("a", [9, 9, 9, 9], { second: 3 })];
  const { total, timeline } = summarize({
    facts: factsOf({ millis: 4000, warmUp: 1000 }),
    measurements: measured(batches),
  });
  assert.equal(total.rate, 2);
  assert.deepEqual(timeline.map(({ rate, p50 }) => [rate, p50]), [[null, null], [2, 1], [0, null], [4, 9]]);
});
