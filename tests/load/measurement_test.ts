// A busy machine only ever adds time, so these tests assert exact counts, lower bounds and orderings.
import assert from "node:assert/strict";
import { countsOf, feature, get, numbers, perfFiles, sleep, sorted, startServer } from "./support.ts";

Deno.test("counts are the server's, and percentiles follow its known delays, across threads", async () => {
  await using server = startServer();
  const delay = "__gatling.iteration % 10 == 0 ? 900 : 20";
  const files = { "a.feature": feature(server.url, ...get("work", `{ n: __gatling.iteration, delay: ${delay} }`)) };
  const summary = await perfFiles(files, ["a.feature", "--users", "12", "--iterations", "100", "-T", "2"]);

  assert.deepEqual(sorted(server.values("/work", "n")), numbers(100));
  assert.deepEqual(countsOf(summary), { "GET /work": [100, 0] });
  const { min, p50, p95, max, mean } = summary.total;
  assert.ok(min! >= 20 && p95! >= 900 && mean! >= 108 && max! >= p95!, JSON.stringify(summary.total));
  assert.ok(p50! < p95! && p50! < mean!, JSON.stringify(summary.total));
  assert.equal(summary.flows[0].count, 100);
  assert.ok(summary.peakUsers > 1 && summary.peakUsers <= 12);
});

Deno.test("a stalled server does not slow arrivals, and every request that it held up shows it", async () => {
  // It answers nothing until the last arrival has come, which would never happen if arrivals waited for answers.
  const { promise: allCame, resolve } = Promise.withResolvers<void>();
  await using server = startServer((_request, seen) => (seen.length === 100 && resolve(), allCame));
  const files = { "a.feature": feature(server.url, ...get("work")) };
  const summary = await perfFiles(files, ["a.feature", "--rate", "100", "--duration", "1s"]);

  assert.deepEqual(countsOf(summary), { "GET /work": [100, 0] });
  assert.equal(summary.peakUsers, 100);
  // The arrival planned for 10·n ms waited until 990 ms at least.
  const { p50, p90, max } = summary.total;
  assert.ok(p50! >= 489 && p90! >= 889 && max! >= 989, JSON.stringify(summary.total));
});

Deno.test("an arrival that has to queue is timed from its planned start", async () => {
  await using server = startServer((_request, seen) => seen.length === 1 && sleep(1000));
  const files = { "a.feature": feature(server.url, ...get("work")) };
  const summary = await perfFiles(files, ["a.feature", "--rate", "50", "--iterations", "25", "--users", "1"]);

  // Only the first request was slow, but the others were due within 480 ms and could not leave for a second.
  assert.equal(summary.total.count, 25);
  assert.ok(summary.total.min! >= 519, JSON.stringify(summary.total));
  assert.equal(summary.generator.queued, 24);
  assert.match(summary.output, /24 arrivals waited/);
});

Deno.test("a script that blocks its thread is named, and the arrivals it delayed show the delay", async () => {
  await using server = startServer();
  const block = "if (__gatling.iteration == 0) java.lang.Thread.sleep(1200)";
  const files = { "a.feature": feature(server.url, ...get("work"), block, ...get("after")) };
  const summary = await perfFiles(files, ["a.feature", "--rate", "20", "--duration", "1s"]);

  assert.deepEqual(countsOf(summary), { "GET /after": [20, 0], "GET /work": [20, 0] });
  assert.ok(summary.generator.lagged && summary.generator.longestStall >= 1150);
  assert.equal(summary.generator.blockers[0][0], "a.feature:6-10");
  assert.match(summary.output, /the load generator lagged/);
  assert.ok(Math.max(...summary.timeline.map(({ lag }) => lag)) >= 1150);
});

Deno.test("arrivals that the generator starts late are timed from their plan, and the report says so", async () => {
  await using server = startServer();
  // Each arrival keeps the thread for 60 ms, though they are due 1 ms apart.
  const files = { "a.feature": feature(server.url, "java.lang.Thread.sleep(60)", ...get("work")) };
  const { total, generator } = await perfFiles(files, ["a.feature", "--rate", "1000", "--iterations", "11"]);
  assert.equal(total.count, 11);
  assert.ok(
    total.max! >= 585 && generator.latestArrival >= 585 && generator.lagged,
    JSON.stringify([total, generator]),
  );
});

Deno.test("a failure counts against the request before it, grouped by file and line", async () => {
  await using server = startServer();
  const files = {
    "a.feature": [
      feature(server.url, ...get("first", "{ n: __gatling.iteration % 4 }"), "match response.n != '0'"),
      "* call read('inner.feature')",
      "Scenario: fails before any request\n* assert __gatling.iteration != 5",
      `Scenario: goes on\n* configure continueOnStepFailure = true\n* url '${server.url}/x'\n* method get\n* status 201`,
      `* status 202\n* url '${server.url}/y'\n* method get\n* status 203\n* url '${server.url}/z'\n* method get`,
      `@fail\nScenario: is meant to fail\n* url '${server.url}/expected'\n* method get\n* status 500`,
    ].join("\n"),
    "inner.feature": [
      feature(server.url, ...get("second", "{ status: __gatling.iteration % 4 == 1 ? 500 : 200 }"), "status 200"),
      `Scenario:\n* url '${server.url}/third'\n* method get\n* assert __gatling.iteration != 1`,
    ].join("\n"),
  };
  const summary = await perfFiles(files, ["a.feature", "--users", "4", "--iterations", "20"], 1);

  assert.deepEqual(countsOf(summary), {
    "GET /expected": [20, 0],
    "GET /first": [20, 5],
    "GET /second": [15, 5],
    "GET /third": [15, 1],
    "GET /x": [20, 20],
    "GET /y": [20, 20],
    "GET /z": [20, 0],
  });
  assert.deepEqual(
    summary.failures.map(({ file, line, count, request }) => [`${file}:${line}`, count, request]).sort(),
    [
      ["a.feature:10", 1, undefined],
      ["a.feature:15", 20, "GET /x"],
      ["a.feature:16", 20, "GET /x"],
      ["a.feature:19", 20, "GET /y"],
      ["a.feature:7", 5, "GET /first"],
      ["inner.feature:11", 1, "GET /third"],
      ["inner.feature:7", 5, "GET /second"],
    ],
  );
  assert.equal(summary.total.failed, 52);
  assert.match(summary.output, /inner\.feature:7 {2}5 failed, after GET \/second\n {2}expected status 200 but got 500/);
});

Deno.test("a request with no response fails once, even if a script catches the error", async () => {
  const { promise: over, resolve } = Promise.withResolvers<void>();
  await using server = startServer(({ path }) => path !== "/ok" && over);
  const files = {
    "a.feature": [
      feature(server.url, ...get("ok"), "configure readTimeout = 1", ...get("slow")),
      "Scenario:\n* eval try { karate.call('inner.feature') } catch (ignored) {}",
    ].join("\n"),
    "inner.feature": feature(server.url, "configure readTimeout = 1", ...get("caught")),
  };
  const summary = await perfFiles(files, ["a.feature", "--iterations", "2"], 1).finally(resolve);
  assert.deepEqual(countsOf(summary), { "GET /caught": [2, 2], "GET /ok": [2, 0], "GET /slow": [2, 2] });
  assert.deepEqual(summary.failures.map(({ count }) => count), [2, 2]);
});

Deno.test("the warm-up makes load but is not measured", async () => {
  await using server = startServer();
  const params = "{ status: __gatling.iteration == 0 ? 500 : 200 }";
  const files = { "a.feature": feature(server.url, ...get("work", params), "status 200") };
  const summary = await perfFiles(files, ["a.feature", "--rate", "1", "--warm-up", "990ms", "--duration", "100ms"]);
  assert.equal(server.seen.length, 2);
  assert.deepEqual(countsOf(summary), { "GET /work": [1, 0] });
  assert.match(summary.output, /1 failure in the warm-up/);
});

Deno.test("1,000 users are all in flight at once on one thread, each with its own cookies and variables", async () => {
  const { promise: allCame, resolve } = Promise.withResolvers<void>();
  await using server = startServer((_request, seen) => (seen.length === 1000 && resolve(), allCame));
  const steps = [
    "def me = `${__gatling.userId}`",
    ...get("login", "{ cookie: me }"),
    "match response.sentCookie == null",
    ...get("me"),
    "match response.sentCookie == 'session=' + me",
  ];
  const files = { "a.feature": feature(server.url, ...steps) };
  // The ramp keeps the connections within the listener's backlog.
  const summary = await perfFiles(files, ["a.feature", "--users", "1000", "--ramp", "1s"]);
  assert.deepEqual(countsOf(summary), { "GET /login": [1000, 0], "GET /me": [1000, 0] });
  assert.deepEqual(sorted(server.values("/login", "cookie")), numbers(1000, 1));
  assert.equal(summary.peakUsers, 1000);
});
