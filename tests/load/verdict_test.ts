import assert from "node:assert/strict";
import { Project } from "../support/karate.ts";
import { countsOf, feature, get, perfFiles, startServer, summaryOf } from "./support.ts";

Deno.test("thresholds decide the exit code", async () => {
  await using server = startServer();
  const params = "{ delay: 30, status: __gatling.iteration == 0 ? 500 : 200 }";
  const files = { "a.feature": feature(server.url, ...get("a", params), "status 200") };
  const run = (code: number, ...thresholds: string[]) =>
    perfFiles(files, ["a.feature", "--users", "10", ...thresholds.flatMap((text) => ["--threshold", text])], code);
  const [held, broken] = await Promise.all([
    run(0, "failed<=10%", "GET /a: min>=30"),
    run(1, "failed<10%", "p50<30", "count>9"),
  ]);
  assert.match(held.output, /✓ failed<=10% {2}10%/);
  assert.deepEqual(broken.thresholds.map(({ passed }) => passed), [false, false, true]);
});

Deno.test("a run that measured nothing fails, and a feature that never waits still ends on time", async () => {
  const files = { "a.feature": feature("", "match 1 == 1") };
  const summary = await perfFiles(files, [
    "a.feature",
    "--users",
    "3",
    "--duration",
    "300ms",
    "--threshold",
    "failed<1%",
  ], 1);
  assert.deepEqual(summary.errors, ["nothing was measured: no request was made"]);
});

Deno.test("a run in which no request got a response fails, though that was quick", async () => {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const dropped = listener.accept().then((connection) => connection.close());
  const files = { "a.feature": feature(`http://127.0.0.1:${listener.addr.port}`, "method post") };
  const summary = await perfFiles(files, ["a.feature", "--threshold", "p95<60s"], 1);
  await dropped;
  assert.deepEqual(summary.errors, ["nothing was measured: no request got a response"]);
});

Deno.test("a script that never returns fails the run when the grace is over", async () => {
  await using server = startServer();
  const steps = [...get("a"), "eval while (true) {}"];
  const summary = await perfFiles({ "a.feature": feature(server.url, ...steps) }, ["a.feature", "--grace", "1s"], 1);
  assert.match(summary.errors[0], /1 user had not finished 1\.0 s after the last stage/);
});

Deno.test("an error that nothing catches fails the run", async () => {
  await using server = startServer();
  const files = {
    "a.feature": feature(server.url, ...get("a", "{ delay: 50 }")),
    "s.js": `const feeders = () => (Promise.reject(new Error("lost")), {});
      export default { flows: [{ features: "a.feature", feeders, open: { atOnce: 1 } }] }`,
  };
  assert.match((await perfFiles(files, ["s.js"], 1)).output, /lost/);
});

Deno.test(
  "Ctrl-C ends the run with a report of what was measured",
  { ignore: Deno.build.os === "windows" },
  async () => {
    const { promise: busy, resolve } = Promise.withResolvers<void>();
    await using server = startServer((_request, seen) => seen.length === 5 && resolve());
    using project = new Project({ "a.feature": feature(server.url, ...get("a", "{ delay: 10 }")) });
    await using running = project.spawn(["perf", "a.feature", "--users", "2", "--duration", "1m"]);
    await busy;
    assert.equal((await running.stop("SIGINT")).code, 130);
    const summary = summaryOf(project);
    assert.deepEqual(countsOf(summary), { "GET /a": [server.seen.length, 0] });
    assert.deepEqual([summary.passed, summary.errors], [false, ["the run was stopped early by SIGINT"]]);
  },
);

Deno.test("the sandbox binds the features and the simulation", async () => {
  await using server = startServer();
  const files = {
    "a.feature": feature(server.url, ...get("a")),
    "s.js":
      `export default { flows: [{ features: "a.feature", feeders: () => Deno.env.toObject(), open: { atOnce: 1 } }] }`,
  };
  const [refused, simulation] = await Promise.all([
    perfFiles(files, ["a.feature", "--sandbox"], 1),
    perfFiles(files, ["s.js", `--allow-net=${new URL(server.url).host}`], 1),
  ]);
  assert.match(refused.output, /--allow-net=127\.0\.0\.1/);
  assert.match(simulation.output, /--allow-env/);
  assert.equal(server.seen.length, 0);
});

Deno.test("secrets and confidential failures stay out of every output, and tags and -e select", async () => {
  await using server = startServer();
  const files = {
    "a.feature": [
      feature(server.url, "print 'hunter-two'", ...get("hunter-two"), "match 'hunter-two' == karate.env"),
      "@report=false\nScenario:\n* match 'private' == 1",
      "@skip\nScenario:\n* karate.fail('selected')",
    ].join("\n"),
  };
  const args = ["a.feature", "--secret", "TOKEN", "-t", "~@skip", "-e", "qa"];
  const summary = await perfFiles(files, args, 1, { env: { TOKEN: "hunter-two" } });
  assert.doesNotMatch(JSON.stringify(summary), /hunter-two|private|selected/);
  assert.deepEqual(countsOf(summary), { "GET /***": [1, 1] });
  assert.match(summary.failures[0].messages[0], /qa/);
});

Deno.test("bad usage is refused before any load", async () => {
  await using server = startServer();
  using project = new Project({
    "a.feature": feature(server.url, ...get("a")),
    "typo.ts": `export default { flows: [{ features: "a.feature", open: { atOnce: 1 } }], treshold: [] }`,
    "throws.ts": `throw new Error("no luck")`,
  });
  const cases: [string[], RegExp][] = [
    [["a.feature", "--duration", "30"], /--duration must be a time with its unit/],
    [["a.feature", "--threshold", "p95=1"], /cannot read the threshold/],
    [["a.feature", "-t", "@none"], /nothing was selected/],
    [["a.feature", "--start-at", "soon"], /2030-01-31T12:00:00Z/],
    [["typo.ts"], /typo\.ts: .*unknown key "treshold"; did you mean "thresholds"/],
    [["typo.ts", "--users", "2"], /describes its own load/],
    [["throws.ts"], /cannot load the simulation: no luck/],
  ];
  await Promise.all(cases.map(async ([args, message]) => {
    const { code, output } = await project.karate(["perf", ...args]);
    assert.match(output, message);
    assert.equal(code, 2);
  }));
  assert.equal(server.seen.length, 0);
});

Deno.test("a secret URL stays out of the name of its request", async () => {
  await using server = startServer();
  const files = { "a.feature": feature("", "url java.lang.System.getenv('HOOK')", "method post") };
  const env = { HOOK: `${server.url}/hook/T012345/unguessable` };
  const summary = await perfFiles(files, ["a.feature", "--secret", "HOOK"], 0, { env });
  assert.deepEqual(countsOf(summary), { "POST /hook/{id}/***": [1, 0] });
  assert.doesNotMatch(JSON.stringify(summary), /unguessable/);
});
