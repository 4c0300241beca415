import assert from "node:assert/strict";
import { Project, ROOT } from "../support/karate.ts";
import { countsOf, feature, get, numbers, perfFiles, sorted, startServer, summaryOf } from "./support.ts";

Deno.test("a simulation chains features, feeds them, and names their requests", async (t) => {
  await using server = startServer();
  const files = {
    "karate-config.js": `function fn() {
      return { baseUrl: '${server.url}', token: karate.callSingle('classpath:login.feature').response.token };
    }`,
    "login.feature": feature(server.url, ...get("single", "{ token: 't' }")),
    "sim/once.feature": feature(server.url, ...get("once")),
    "sim/cats.csv": "name\nAda\nBo\nCy\n",
    "sim/ages.json": '[{ "age": 1 }, { "age": 2 }]',
    "sim/shop.feature": `@ignore
      Feature:
      Background:
      * url baseUrl
      * callonce read('once.feature')
      @name=create
      Scenario:
      * path 'cats', __gatling.name
      * params ({ cookie: __gatling.userId, row: name + age + __gatling.twice })
      * method post
      * match response.sentCookie == null
      * def made = __gatling.userId
      * assert made != 6
      @name=read
      Scenario:
      * assert __karate.made == __gatling.userId && made == __gatling.userId && token == 't'
      * match __karate.response.cookie == '' + made
      * path 'orders', 1000 + made, 'lines'
      * method get
      * match response.sentCookie == 'session=' + made
      @name=named
      Scenario:
      * path 'graphql'
      * request { operationName: 'Books' }
      * method post
      * path 'anything'
      * header karate-name = 'by-header'
      * method get
      * karate.capturePerfEvent('custom', 1000, 1250)
      * karate.pause(100)
      * def pause = karate.get('__gatling.pause')
      * pause(100)
      @name=quiet
      Scenario:
      * path 'quiet'
      * method get`,
    "sim/rows.feature": `Feature:
      Scenario Outline:
      * configure afterFeature = () => karate.capturePerfEvent('after', 0, 1)
      * url baseUrl + '/rows?n=<n>'
      * method get
      Examples:
      | [{ n: 1 }, { n: 2 }] |`,
    "sim/simulation.ts": `const twice = (index: number) => ({ twice: index * 2 });
      export default {
        flows: [
          {
            name: "chain",
            features: ["shop.feature@name=create", "shop.feature@name=read"],
            feeders: ["cats.csv", { file: "ages.json", order: "circular" }, async (index) => twice(index)],
            open: [{ atOnce: 2 }, { pause: "50ms" }, { ramp: 2, during: "100ms" }, { rate: 0, to: 40, during: "100ms" }],
          },
          {
            name: "named",
            features: [{ path: "shop.feature@name=quiet", silent: true }, "shop.feature@name=named", "rows.feature"],
            closed: { users: 2 },
            iterations: 3,
          },
          { features: "shop.feature@name=quiet", open: { atOnce: 4 }, silent: true },
        ],
        patterns: ["/cats/{name}"],
        nameResolver: (request) => request.body?.operationName,
        pauseFor: { Books: { post: 300, get: 60_000 } },
        thresholds: ["failed<10%", "/cats/{name}: count>=6"],
      };`,
  };
  const summary = await perfFiles(files, ["sim/simulation.ts", "-T", "2", "--threshold", "custom: max<=250"]);

  await t.step("requests are named by resolver, header, pattern or their ids, and a failure ends the chain", () => {
    assert.deepEqual(countsOf(summary), {
      "POST /cats/{name}": [6, 1],
      "GET /orders/{id}/lines": [5, 0],
      "POST Books": [3, 0],
      "GET by-header": [3, 0],
      "GET /rows": [6, 0],
      custom: [3, 0],
      after: [3, 0],
    });
  });
  await t.step("each iteration gets the next row of every feeder", () => {
    const rows = server.seen.flatMap(({ query }) => query.row ?? []);
    assert.deepEqual(rows.sort(), ["Ada10", "Ada26", "Bo18", "Bo22", "Cy14", "Cy210"]);
  });
  await t.step("callSingle and callonce run once for all users and threads", () => {
    assert.deepEqual(["/single", "/once"].map((path) => server.values(path, "").length), [1, 1]);
  });
  await t.step("silent flows and features run unmeasured", () => {
    assert.equal(server.values("/quiet", "").length, 7);
    assert.deepEqual(summary.flows.map(({ name, count, failed }) => [name, count, failed]), [["chain", 6, 1], [
      "named",
      3,
      0,
    ]]);
  });
  await t.step("pauses lengthen the iteration, and a custom event keeps its own time", () => {
    assert.ok(summary.flows[1].min! >= 495, `${summary.flows[1].min}`);
    assert.equal(summary.requests.find(({ name }) => name === "custom")!.p50, 250);
  });
  await t.step("the command's thresholds join the simulation's", () => {
    assert.deepEqual(summary.thresholds.map(({ passed }) => passed), [true, true, true]);
  });
});

Deno.test("a chained feature cannot pass on the response of the one before", async () => {
  await using server = startServer();
  const files = {
    "a.feature": feature(server.url, ...get("a")),
    "b.feature": feature(server.url, "status 200"),
    "s.js": `export default { flows: [{ features: ["a.feature", "b.feature"], open: { atOnce: 1 } }] }`,
  };
  const { failures } = await perfFiles(files, ["s.js"], 1);
  assert.deepEqual(failures.map(({ file, messages }) => [file, messages]), [["b.feature", [
    "there is no response to check",
  ]]]);
});

Deno.test("a feeder that runs out fails the run, having given each row once", async () => {
  await using server = startServer();
  const files = {
    "a.feature": feature(server.url, ...get("a", "{ n: __gatling.n }")),
    "s.ts": `export default { flows: [{
      features: "a.feature",
      closed: { users: 4, during: "1h" },
      feeders: { rows: Array.from({ length: 9 }, (_, n) => ({ n })), order: "once" },
    }] }`,
  };
  const { errors } = await perfFiles(files, ["s.ts", "-T", "2"], 1);
  assert.deepEqual(sorted(server.values("/a", "n")), numbers(9));
  assert.match(errors.join(), /ran out after 9 rows/);
});

Deno.test("database queries are timed, and take the blame for a failed match", async () => {
  const steps = [
    "def db = karate.db('sqlite::memory:')",
    "def rows = db.query('select ? as n', [__gatling.iteration])",
    "assert rows[0].n != 1",
  ];
  const summary = await perfFiles({ "a.feature": feature("", ...steps) }, ["a.feature", "--iterations", "3"], 1);
  assert.deepEqual(Object.values(countsOf(summary)), [[3, 1]]);
  assert.match(summary.requests[0].name, /^db .*select/i);
});

Deno.test("the example passes in both forms against its own mock, also in a sandbox", async () => {
  using project = new Project();
  const runs = { quick: ["cats.feature", "--users", "5", "--iterations", "20", "--sandbox"], full: ["simulation.ts"] };
  await Promise.all(
    Object.entries(runs).map(async ([name, args]) => {
      const { code, output } = await project.karate(["perf", "-w", `${ROOT}/examples/load`, "-o", name, ...args]);
      assert.equal(code, 0, output);
    }),
  );
  assert.deepEqual(countsOf(summaryOf(project, "quick")), {
    "POST /cats": [20, 0],
    "GET /cats/{id}": [20, 0],
    "DELETE /cats/{id}": [20, 0],
  });
  assert.equal(summaryOf(project, "full").requests.length, 4);
});
