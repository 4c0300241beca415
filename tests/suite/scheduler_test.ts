import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Scheduler } from "../../src/suite/scheduler.ts";
import { assertPasses } from "../support/karate.ts";

const jobs = fc.array(fc.record({ locks: fc.subarray(["a", "b", "*"], { maxLength: 2 }), turns: fc.nat(6) }), {
  maxLength: 30,
});

Deno.test("every job runs once, in order within a lock, and never beside one that it excludes", async () => {
  await fc.assert(
    fc.asyncProperty(jobs, fc.integer({ min: 1, max: 5 }), async (list, lanes) => {
      const scheduler = new Scheduler((async function* () {
        yield* list;
      })());
      const running = new Set();
      const started = [];
      await Promise.all(Array.from({ length: lanes }, async () => {
        for (let job; (job = await scheduler.take());) {
          for (const other of running) {
            assert.ok(![...job.locks, ...other.locks].includes("*"));
            assert.ok(!job.locks.some((lock) => other.locks.includes(lock)));
          }
          running.add(job);
          started.push(list.indexOf(job));
          for (let turn = 0; turn < job.turns; turn++) await null;
          running.delete(job);
          scheduler.finish(job);
        }
      }));
      const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
      assert.deepEqual(ascending(started), [...list.keys()]);
      const inLock = started.filter((at) => list[at].locks.includes("a"));
      assert.deepEqual(inLock, ascending(inLock));
    }),
    { seed: 3, numRuns: 300 },
  );
});

Deno.test("threads run scenarios together, unless their tags forbid it", async () => {
  const inside = { free: 0, lock: 0, ordered: 0 };
  const most = { ...inside };
  const allArrived = Promise.withResolvers();
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const kind = url.split("/").at(-1);
    most[kind] = Math.max(most[kind], ++inside[kind]);
    if (inside.free === 3) allArrived.resolve();
    await (kind === "free" ? allArrived.promise : new Promise((resolve) => setTimeout(resolve, 30)));
    inside[kind]--;
    return new Response();
  });
  const feature = (tag, kind) =>
    `${tag}\nFeature:\n${`Scenario:\n* url 'http://127.0.0.1:${server.addr.port}/${kind}'\n* method get\n`.repeat(3)}`;
  await assertPasses({
    "a.feature": feature("", "free"),
    "b.feature": feature("@lock=till", "lock"),
    "c.feature": feature("@lock=till", "lock"),
    "d.feature": feature("@parallel=false", "ordered"),
  }, ["-T", "3"]);
  assert.deepEqual(most, { free: 3, lock: 1, ordered: 1 });
});
