import assert from "node:assert/strict";
import { UsageError } from "../../../src/base/errors.ts";
import { parseDuration } from "../../../src/load/model/duration.ts";
import { quickModel } from "../../../src/load/model/quick_model.ts";
import { readSimulation } from "../../../src/load/model/read_simulation.ts";
import { parseThreshold } from "../../../src/load/model/threshold.ts";

function assertRefused(action: () => unknown, message: RegExp): void {
  assert.throws(action, (error) => error instanceof UsageError && (assert.match(error.message, message), true));
}

Deno.test("a time needs its unit", () => {
  assert.deepEqual(["500ms", "1.5s", "1m30s", "2h"].map((text) => parseDuration(text, "x")), [
    500,
    1500,
    90_000,
    7_200_000,
  ]);
  for (const value of [30, "30", "", "-1s", "1d", "s"]) assertRefused(() => parseDuration(value, "x"), /with its unit/);
});

Deno.test("a mistake in a simulation is named by its place", () => {
  const flow = { features: "a.feature", open: { atOnce: 1 } };
  const cases: [object, RegExp][] = [
    [{ open: undefined }, /flows\[0\] needs either open or closed/],
    [{ closed: { users: 1, during: "1s" } }, /needs either open or closed/],
    [{ features: [] }, /at least one feature/],
    [{ feeder: "a.csv" }, /did you mean "feeders"/],
    [{ open: [{ atOnce: 1 }, { rate: 5 }] }, /flows\[0\]\.open\[1\] needs during/],
    [{ open: { rate: 5, to: 9 }, iterations: 5 }, /needs during/],
    [{ open: { ramp: 5 }, iterations: 5 }, /needs during/],
    [{ open: { rate: "5", during: "1s" } }, /open\.rate must be a number from 0 up, not "5"/],
    [{ open: { rate: 5, during: 10 } }, /open\.during must be a time with its unit/],
    [{ open: { rate: 0, during: "1s" } }, /has no users/],
    [{ open: { users: 5 } }, /one of atOnce, ramp, rate and pause/],
    [{ open: undefined, closed: { users: 1.5, during: "1s" } }, /closed\.users must be a whole number/],
    [{ feeders: { rows: [] } }, /has no rows/],
    [{ feeders: { rows: [{}, 5] } }, /row 2 of .* must be an object/],
    [{ feeders: { file: "a.csv", order: "queue" } }, /one of circular, once, random/],
  ];
  for (const [change, message] of cases) {
    assertRefused(() => readSimulation({ flows: [{ ...flow, ...change }] }), message);
  }
  assertRefused(() => readSimulation(undefined), /the default export must be an object/);
  assertRefused(() => readSimulation({ flows: [flow], patterns: ["cats"] }), /patterns\[0\] must be a path/);
});

Deno.test("the quick form's ramp is part of its duration, and its warm-up is not", () => {
  const { flows: [flow] } = quickModel(["a"], { users: 8, ramp: 2000, duration: 5000 }, 1000);
  assert.deepEqual(flow.stages, [{ from: 0, to: 8, millis: 2000 }, { from: 8, to: 8, millis: 4000 }]);
  assert.equal(flow.open, false);
  assertRefused(() => quickModel(["a"], { rate: 5 }), /--rate needs --duration or --iterations/);
  assertRefused(() => quickModel(["a"], { users: 0 }), /--users must be more than 0/);
  assertRefused(() => quickModel(["a"], { ramp: 2000, duration: 1000 }), /cannot be longer/);
});

Deno.test("a threshold names a measure, a limit and perhaps a request", () => {
  const { request, metric, percentile, holds } = parseThreshold("POST /v1/cats:search: p99.9 < 1.5s");
  assert.deepEqual([request, metric, percentile], ["POST /v1/cats:search", "percentile", 99.9]);
  assert.deepEqual([1499, 1500].map(holds), [true, false]);
  assert.deepEqual(["failed<1", "failed<1%"].map((text) => parseThreshold(text).metric), ["failed", "failedPercent"]);
  assertRefused(() => parseThreshold("faild<1%"), /did you mean "failed"/);
  assertRefused(() => parseThreshold("p101<5"), /unknown measure/);
  assertRefused(() => parseThreshold("p95<5%"), /cannot be in %/);
});
