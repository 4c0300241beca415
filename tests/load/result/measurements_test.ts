import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decodeFromCompressedBase64, type JsHistogram } from "hdr-histogram-js";
import { Latencies } from "../../../src/load/result/latencies.ts";
import { Measurements } from "../../../src/load/result/measurements.ts";
import { OTHER_REQUESTS } from "../../../src/load/result/request_table.ts";
import { numbers } from "../support.ts";
import { batchOf, measured } from "./sample_run.ts";

const micros = fc.oneof(fc.nat(5000), fc.nat(2_000_000), fc.nat(2_000_000_000));
const times = fc.array(micros.map((value) => value / 1000), { minLength: 1, maxLength: 200 });
const word = (index: number) => index.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[Number(digit)]);
const throughJson = (measurements: Measurements) => JSON.parse(JSON.stringify(measurements.store()));

/** Equal histograms can differ in their encodings' headers. */
function withCounts(measurements: Measurements): unknown {
  return JSON.parse(JSON.stringify(measurements.store()), (key, value) => {
    if (key !== "histogram") return value;
    const histogram = decodeFromCompressedBase64(value) as JsHistogram;
    return numbers(histogram.countsArrayLength).map((at) => [at, histogram.getCountAtIndex(at)]).filter(([, n]) => n);
  });
}

Deno.test("a percentile is never below the true one, nor 0.1% above", async () => {
  await fc.assert(
    fc.property(times, fc.integer({ min: 0, max: 100 }), (values, percent) => {
      const latencies = new Latencies();
      for (const value of values) latencies.record(value);
      const exact = values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(percent * values.length / 100) - 1)];
      const given = latencies.percentile(percent);
      assert.ok(given >= exact && given <= exact * 1.001, `${given} for ${exact}`);
    }),
    { seed: 7 },
  );
});

Deno.test("stored shards add up to the very histogram of one run", async () => {
  await fc.assert(
    fc.property(fc.array(times, { minLength: 1, maxLength: 4 }), (shards) => {
      const parts = shards.map((values) => ({
        measurements: throughJson(measured([batchOf("GET /", values)])),
        offset: 0,
      }));
      const whole = measured([batchOf("GET /", shards.flat(), { users: shards.length })]);
      assert.deepEqual(withCounts(Measurements.merge(parts)), withCounts(whole));
    }),
    { seed: 7, numRuns: 20 },
  );
});

Deno.test("a part of a path that takes many words is an id, in the rows so far and in other shards too", () => {
  const visits = (count: number) =>
    numbers(count).map((index) => batchOf(`GET /users/${word(index)}/posts/${word(index)}`, [1]));
  const many = measured([
    batchOf("GET /health", [1]),
    ...visits(300),
    batchOf("GET /health", [], { failed: [["GET /users/q/posts/q", 0]] }),
  ]);
  const merged = Measurements.merge(
    [measured(visits(3)), many].map((each) => ({ measurements: each.store(), offset: 0 })),
  );
  const counts = ({ requests }: Measurements) =>
    Object.fromEntries([...requests.rows].map(([name, row]) => [name, [row.latencies.count, row.failed]]));
  assert.deepEqual(counts(many), { "GET /health": [1, 0], "GET /users/{id}/posts/{id}": [300, 1] });
  assert.deepEqual(counts(merged), { "GET /health": [1, 0], "GET /users/{id}/posts/{id}": [303, 1] });
});

Deno.test("the table stays bounded, and loses no request, whatever the names", () => {
  const measurements = measured(
    numbers(700).map((index) => batchOf(`event ${index}`, [1], { failed: [[`event ${index}`, 0]] })),
  );
  assert.equal(measurements.requests.rows.size, 501);
  assert.equal(measurements.requests.rows.get(OTHER_REQUESTS)!.failed, 200);
  assert.equal(measurements.total().count, 700);
});

Deno.test("a long run's timeline widens its intervals, and merges with a short one's", () => {
  const run = (seconds: number) =>
    measured(numbers(seconds).map((second) => batchOf("GET /", [1], { second, users: 5 })));
  const { timeline } = Measurements.merge([
    { measurements: run(10).store(), offset: 4 },
    { measurements: run(1000).store(), offset: 0 },
  ]);
  assert.deepEqual([timeline.secondsEach, timeline.intervals.size], [4, 250]);
  const figures = [0, 4, 12, 16].map((second) => [timeline.at(second).latencies.count, timeline.at(second).users]);
  assert.deepEqual(figures, [[4, 5], [8, 10], [6, 10], [4, 5]]);
});
