import assert from "node:assert/strict";
import { Project } from "../support/karate.ts";
import { countsOf, feature, get, numbers, sorted, startServer, summaryOf } from "./support.ts";

Deno.test("shards in several processes share the load, and merge adds them exactly", async (t) => {
  let firstRequestAt = Infinity;
  await using server = startServer(() => firstRequestAt = Math.min(firstRequestAt, Date.now()));
  using project = new Project({
    "rows.csv": `row\n${numbers(100).join("\n")}`,
    "open.feature": feature(
      server.url,
      ...get("open", "{ row, user: __gatling.userId }"),
      "karate.capturePerfEvent('known', 0, Number(row) + 1)",
      "assert row != '7'",
    ),
    "closed.feature": feature(server.url, ...get("closed", "{ n: __gatling.iteration }")),
    "s.ts": `export default {
      flows: [
        { features: "open.feature", open: { rate: 200, during: "500ms" }, feeders: { file: "rows.csv", order: "once" } },
        { features: "closed.feature", closed: { users: 2 }, iterations: 11 },
      ],
      thresholds: ["count>=211", "failed<5%"],
    }`,
  });
  const startAt = Date.now() + 2000;
  await Promise.all([1, 2, 3].map(async (index) => {
    const args = ["--shard", `${index}/3`, "-T", `${index % 2 + 1}`, "--start-at", new Date(startAt).toISOString()];
    const { code, output } = await project.karate(["perf", "s.ts", ...args, "-o", `shards/${index}`]);
    assert.equal(code, 0, output);
  }));
  const merge = (...args: string[]) => project.karate(["merge", ...args]);

  await t.step("every user, row and iteration is used once, and none before --start-at", () => {
    assert.deepEqual(sorted(server.values("/open", "row")), numbers(100));
    assert.deepEqual(sorted(server.values("/open", "user")), numbers(100, 1));
    assert.deepEqual(sorted(server.values("/closed", "n")), numbers(11));
    assert.ok(firstRequestAt >= startAt);
  });

  await t.step("the merged percentiles are those of all the values", async () => {
    const { code, output } = await merge("shards", "-o", "shards/all");
    assert.equal(code, 0, output);
    const summary = summaryOf(project, "shards/all");
    assert.deepEqual(countsOf(summary), { "GET /open": [100, 0], "GET /closed": [11, 0], known: [100, 1] });
    const { min, p50, p90, p99, max, mean } = summary.requests.find(({ name }) => name === "known")!;
    assert.deepEqual([min, p50, p90, p99, max].map((time) => Math.floor(time!)), [1, 50, 90, 99, 100]);
    assert.equal(mean, 50.5);
    assert.deepEqual(summary.thresholds.map(({ passed }) => passed), [true, true]);
    assert.equal(summaryOf(project, "shards/1").thresholds[0].passed, null);
  });

  await t.step("a lost, doubled, foreign or damaged shard fails the merge", async () => {
    const third = project.read("shards/3/karate-perf/result.json");
    project.write({
      "killed/karate-perf/other.txt": "",
      "cut/karate-perf/result.json": third.slice(0, 200),
      "newer/karate-perf/result.json": third.replace('"karatePerfResult":1', '"karatePerfResult":2'),
      "foreign/karate-perf/result.json": third.replace('"fingerprint":"', '"fingerprint":"x'),
      "staging/karate-perf/result.json": third.replace('"facts":{', '"facts":{"env":"staging",'),
      "merged/karate-perf/result.json": third.replace(/"startTime":\d+/, '"merged":2,"startTime":1'),
      "damaged/karate-perf/result.json": third.replace('"histogram":"', '"histogram":"AAAA'),
    });
    const others = ["killed", "cut", "newer", "foreign", "staging", "merged", "damaged", "shards/2", "nowhere"];
    const { code, output } = await merge("shards/1", "shards/2", ...others, "-o", "bad");
    assert.equal(code, 1);
    for (
      const fault of [
        /killed.* did not run to its end/,
        /cannot read cut/,
        /newer.* has format 2/,
        /foreign.* ran other features/,
        /staging.* had another env/,
        /merged.* is an earlier merge of other runs/,
        /damaged.* is damaged/,
        /it is the same shard/,
        /nowhere has no result/,
        /shard 3 of 3 is missing/,
      ]
    ) assert.match(output, fault);
  });

  await t.step("a merge does not overwrite a shard, nor count an earlier merge", async () => {
    const [inPlace, again] = await Promise.all([merge("shards", "-o", "shards/1"), merge("shards", "-o", "again")]);
    assert.deepEqual([inPlace.code, again.code], [2, 0]);
    assert.equal(summaryOf(project, "again").total.count, 211);
  });

  await t.step("a folder's own result does not hide the shards below it", async () => {
    project.write({ "shards/karate-perf/result.json": project.read("again/karate-perf/result.json") });
    const { code, output } = await merge("shards", "-o", "shards");
    assert.equal(code, 0, output);
    assert.equal(summaryOf(project, "shards").merged, 3);
  });
});
