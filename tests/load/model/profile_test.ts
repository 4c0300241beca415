import assert from "node:assert/strict";
import * as fc from "fast-check";
import { shareOf } from "../../../src/load/model/load_model.ts";
import { arrivalTime, lengthOf, nextTurn, type Stage, totalArrivals } from "../../../src/load/model/profile.ts";
import { numbers } from "../support.ts";

const level = fc.integer({ min: 0, max: 40 });
const stages = fc.array(fc.record({ from: level, to: level, millis: fc.integer({ min: 1, max: 3000 }) }), {
  minLength: 1,
  maxLength: 4,
});

function levelAt(profile: Stage[], time: number): number {
  for (const { from, to, millis } of profile) {
    if (time < millis) return from + (to - from) * time / millis;
    time -= millis;
  }
  return 0;
}

Deno.test("arrivals follow their stages in turn", () => {
  const profile = [
    { from: 0, to: 0, millis: 0, atOnce: 2 },
    { from: 0, to: 0, millis: 500 },
    { from: 4, to: 4, millis: 1000 },
    { from: 0, to: 8, millis: 1000 },
  ];
  const times = numbers(11).map((index) => arrivalTime(profile, index)?.toFixed());
  assert.deepEqual(times, ["0", "0", "500", "750", "1000", "1250", "1500", "2000", "2207", "2366", undefined]);
  assert.equal(totalArrivals(profile), 10);
});

Deno.test("the arrivals before any moment are the area under the rate", async () => {
  await fc.assert(
    fc.property(stages, fc.integer({ min: 0, max: 100 }), (profile, percent) => {
      const moment = Math.floor(lengthOf(profile) * percent / 100);
      const area = numbers(moment).reduce((sum, time) => sum + levelAt(profile, time + 0.5) / 1000, 0);
      const times = numbers(totalArrivals(profile)).map((index) => arrivalTime(profile, index)!);
      assert.deepEqual(times, times.toSorted((a, b) => a - b));
      assert.ok(times.every((time) => time >= 0 && time <= lengthOf(profile)));
      assert.ok(Math.abs(times.filter((time) => time < moment).length - area) <= 1.001);
      assert.equal(arrivalTime(profile, times.length), undefined);
    }),
    { seed: 7 },
  );
});

Deno.test("a ramp of n users has exactly n, whatever its length", async () => {
  await fc.assert(
    fc.property(fc.integer({ min: 1, max: 100_000 }), fc.integer({ min: 1, max: 3_600_000 }), (users, millis) => {
      const rate = users / millis * 1000;
      assert.equal(totalArrivals([{ from: rate, to: rate, millis }]), users);
    }),
    { seed: 7 },
  );
});

Deno.test("a closed flow wants as many users as its level at that moment", async () => {
  await fc.assert(
    fc.property(stages, fc.integer({ min: 0, max: 6000 }), (profile, whole) => {
      const time = whole + 0.123;
      const wanted = numbers(41).filter((user) => nextTurn(profile, user, time) === time);
      assert.deepEqual(wanted, numbers(Math.ceil(levelAt(profile, time))));
    }),
    { seed: 7 },
  );
});

Deno.test("a user who has left comes back in a later stage", () => {
  const profile = [{ from: 4, to: 0, millis: 400 }, { from: 0, to: 4, millis: 400 }];
  assert.deepEqual([0, 250, 800].map((time) => nextTurn(profile, 2, time)), [0, 600, undefined]);
});

Deno.test("shares add up to the whole", async () => {
  await fc.assert(
    fc.property(fc.nat(1000), fc.integer({ min: 1, max: 20 }), (total, hands) => {
      assert.equal(numbers(hands + 2).reduce((sum, hand) => sum + shareOf(total, hand, hands), 0), total);
    }),
    { seed: 7 },
  );
});
