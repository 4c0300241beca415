import assert from "node:assert/strict";
import { Project } from "../support/karate.ts";
import { filesIn } from "./sample_run.ts";

const ALL_FORMATS = ["-f", "junit:xml,cucumber:json,karate:jsonl"];
const REPORTS = "target/karate-reports";

const rows = (count: number) => Array.from({ length: count }, (_, row) => `| ${row} |`).join("\n");
const outline = (check: string) =>
  `Feature:\nScenario Outline: row <n>\n* assert ${check}\nExamples:\n| n |\n${rows(12)}\n`;

Deno.test("--secret, masks and @report=false hold in every report of a real run", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => Response.json({ url: request.url }),
  );
  const secret = "zq9 t0ken/+&zq9";
  using project = new Project({
    "a.feature": `Feature:
      Background:
        * url 'http://127.0.0.1:${server.addr.port}'
      Scenario: uses the secret
        * def token = java.lang.System.getenv('TOKEN')
        * configure logging = { mask: { headers: ['X-Key'] } }
        * print 'token:', token
        * karate.embed(token, 'text/plain')
        * header X-Key = 'mas' + 'ked-value'
        * header Authorization = 'Basic ' + btoa('ada:' + token)
        * param token = token
        * request { token: '#(token)' }
        * method post
        * match { token: '#(token)', long: '#("x".repeat(70) + token)' } == { token: 1, long: 1 }
      @report=false
      Scenario: keeps quiet
        * match 'private-value' == 2`,
  });
  const { code, output } = await project.karate(["run", "--secret", "TOKEN", ...ALL_FORMATS], {
    env: { TOKEN: secret },
  });
  assert.equal(code, 1, output);
  assert.match(output, /token: \*\*\*[^]*\$\.token .*got "\*\*\*"[^]*private-value/);
  const files = filesIn(project.path(REPORTS));
  assert.match(files["feature-html/a.html"], /X-Key/i);
  for (const [name, text] of Object.entries({ ...files, output: output.replaceAll("private-value", "") })) {
    for (const word of ["zq9", btoa(secret), btoa(`ada:${secret}`), "masked-value", "private-value"]) {
      assert.ok(!text.includes(word), `${word} is in ${name}`);
    }
  }
});

Deno.test("a @report=false feature that fails under callSingle is withheld from every scenario that needs it", async () => {
  const call = "karate.callSingle('classpath:login.feature')";
  const layouts = [
    { "a.feature": `Feature:\nBackground:\n* ${call}\n${"Scenario:\n* assert true\n".repeat(3)}` },
    {
      "karate-config.js": `function fn() { return { login: ${call} } }`,
      "a.feature": `Feature:\n${"Scenario:\n* assert true\n".repeat(3)}`,
    },
  ];
  for (const layout of layouts) {
    using project = new Project({
      ...layout,
      "login.feature": "@ignore @report=false\nFeature:\nScenario:\n* match 'private-value' == 2",
    });
    const { output } = await project.karate(["run", ...ALL_FORMATS]);
    assert.match(output, /private-value[^]*0 passed, 3 failed/);
    for (const [name, text] of Object.entries(filesIn(project.path(REPORTS)))) {
      assert.ok(!text.includes("private-value"), name);
    }
  }
});

Deno.test("shards merge into one report, and a lost one fails the merge", async () => {
  using project = new Project({ "a.feature": outline("true") });
  const shards = await Promise.all(
    [1, 2, 3].map((n) => project.karate(["run", "--shard", `${n}/3`, "-f", "~html", "-o", `shards/${n}`])),
  );
  assert.deepEqual(shards.map(({ code }) => code), [0, 0, 0]);

  const whole = await project.karate(["merge", "shards", "-o", "all", "-f", "junit:xml"]);
  assert.equal(whole.code, 0, whole.output);
  const names = [...project.read("all/junit-xml/a.xml").matchAll(/ name="row (\d+)"/g)].map(([, row]) => Number(row));
  assert.deepEqual(names, [...Array(12).keys()]);
  assert.match(project.read("all/feature-html/a.html"), /assert true/);

  const partial = await project.karate(["merge", "shards/1", "shards/3", "-o", "all"]);
  assert.equal(partial.code, 1);
  assert.match(partial.output, /error: shard 2\/3 is missing/);

  const mistyped = await project.karate(["merge", "shrads", "-o", "all"]);
  assert.equal(mistyped.code, 1);
  assert.match(mistyped.output, /shrads has no karate-events.jsonl/);
  assert.match(project.read("all/karate-summary.html"), /shard 2\/3 is missing/);
});

Deno.test("merge explains a failed scenario and exits with 1", async () => {
  using project = new Project({ "a.feature": outline("<n> != 7") });
  await project.run();
  const { code, output } = await project.karate(["merge", REPORTS, "-o", "all"]);
  assert.equal(code, 1);
  assert.match(output, /a.feature:3 {2}row 7[^]*run it again: karate run a.feature:13\n[^]*11 passed, 1 failed/);
});

Deno.test("after kill -9, merge builds the report of what had finished, beside its events", async () => {
  using project = new Project({
    "a.feature":
      "Feature:\nScenario: done\n* def a = 1\nScenario: stuck\n* print 'waiting'\n* java.lang.Thread.sleep(60000)\n",
  });
  await using running = project.spawn(["run", "-f", "karate:jsonl"]);
  await running.waitFor(/waiting/);
  await running.stop("SIGKILL");

  const { code, output } = await project.karate(["merge", REPORTS]);
  assert.equal(code, 1);
  assert.match(output, /is unfinished: it ends after 1 scenario, during a.feature:4/);
  assert.match(project.read(`${REPORTS}/feature-html/a.html`), /"name":"done"/);
  assert.equal(project.events()[0].type, "SUITE_ENTER");
  assert.equal((await project.karate(["merge", REPORTS, "-f", "karate:jsonl"])).code, 2);
});

Deno.test("clean and -C spare a project that is its own output folder", async () => {
  const files = { "a.feature": outline("true"), "junit-xml/unit.xml": "<testsuite/>" };
  using project = new Project(files);
  assert.equal((await project.karate(["run", "-C", "-o", ".", ...ALL_FORMATS])).code, 0);
  assert.ok("karate-summary.html" in filesIn(project.dir));
  assert.equal((await project.karate(["clean", "-o", "."])).code, 0);
  assert.deepEqual(filesIn(project.dir), files);
});

Deno.test("an output folder that cannot be written is reported before any step runs", async () => {
  using project = new Project({ "a.feature": "Feature:\nScenario:\n* print 'it ran'\n", "taken": "" });
  const { code, output } = await project.karate(["run", "-o", "taken/reports"]);
  assert.equal(code, 2);
  assert.match(output, /cannot write reports to .*taken\/reports/);
  assert.doesNotMatch(output, /it ran/);
});

Deno.test("merge overlooks no run in a folder: neither one below an old stream, nor one that wrote none", async () => {
  using project = new Project({ "good.feature": outline("true"), "bad.feature": outline("false") });
  await Promise.all([
    project.karate(["run", "good.feature", "-f", "karate:jsonl", "-o", "old"]),
    project.karate(["run", "bad.feature", "--shard", "1/1", "-o", "old/1"]),
    project.karate(["run", "good.feature", "-f", "karate:jsonl", "-o", "runs/good"]),
    project.karate(["run", "bad.feature", "-o", "runs/bad"]),
  ]);
  const [below, without] = await Promise.all(
    ["old", "runs"].map((folder) => project.karate(["merge", folder, "-o", `${folder}-merged`])),
  );
  assert.deepEqual([below.code, without.code], [1, 1]);
  assert.match(below.output, /0 passed, 12 failed/);
  assert.match(without.output, /bad has no karate-events.jsonl/);
});
