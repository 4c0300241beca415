import assert from "node:assert/strict";
import { assertPasses, Project } from "../support/karate.ts";

const TAGGED = `Feature:
@smoke
Scenario: smoke
* assert true
@smoke @slow
Scenario: slow
* assert true
@env=qa
Scenario: qa
* assert true
@envnot=qa
Scenario: not qa
* assert true
@ignore
Scenario: ignored
* assert true
Scenario Outline: row <n>
* assert true
Examples:
| n |
| 1 |
| 2 |`;

const namesOf = ({ scenarios }) => scenarios.map(({ name }) => name);

Deno.test("tags, names, lines and the environment select scenarios", async () => {
  using project = new Project({ "a.feature": TAGGED });
  const selected = async (args, env) => namesOf(await project.run(args, { env }));
  assert.deepEqual(await selected([]), ["smoke", "slow", "not qa", "row 1", "row 2"]);
  assert.deepEqual(await selected(["-t", "@smoke", "-t", "~@slow"]), ["smoke"]);
  assert.deepEqual(await selected(["-t", "~@smoke"], { KARATE_ENV: "qa" }), ["qa", "row 1", "row 2"]);
  assert.deepEqual(await selected([], { KARATE_OPTIONS: "--name 'not qa'" }), ["not qa"]);
  assert.deepEqual(await selected(["-Dkarate.options=--tags @slow"]), ["slow"]);
  assert.deepEqual(await selected(["-P", "a.feature:3,a.feature:6"]), ["smoke", "slow"]);
  assert.deepEqual(await selected(["-P", "a.feature:16:22"]), ["ignored", "row 2"]);
});

Deno.test("bad usage and an empty selection exit with 2", async () => {
  using project = new Project({ "a.feature": TAGGED, "bad.json": '{ "threads": "many" }' });
  const cases = [
    [["run", "-t", "@none"], /nothing was selected/],
    [["run", "missing.feature"], /no such file/],
    [["run", "a.feature:1"], /no scenario at line 1/],
    [["run", "--treads", "2"], /--threads/],
    [["run", "-T", "0"], /threads must be/],
    [["run", "-T", "9999999999"], /at most 1000/],
    [["run", "--allow-net=http://127.0.0.1:1/"], /cannot grant the permissions/],
    [["run", "--log-mask", "EMAIL"], /did you mean "EMAILS"/],
    [["run", "--shard", "3/2"], /2\/4/],
    [["run", "--limit", "calldepth=1"], /did you mean "callDepth"/],
    [["run", "--pom", "bad.json"], /"threads" must be a number/],
    [["run", "--last-failed"], /earlier run/],
    [["run", "--last-failed", "--shard", "1/2"], /cannot go with --shard/],
    [["rnu"], /did you mean "run"/],
  ];
  for (const [args, message] of cases) {
    const { code, output } = await project.karate(args);
    assert.match(output, message);
    assert.equal(code, 2, output);
  }
});

Deno.test("a Maven project needs no flags, and its copies in target do not run", async () => {
  const { scenarios } = await assertPasses({
    "pom.xml": "<project/>",
    "src/test/java/karate-base.js": "function fn() { return { from: ['base'] } }",
    "src/test/java/karate-config.js":
      "function fn() { return { from: from.concat(karate.properties['server.port']) } }",
    "src/test/resources/karate-config-qa.js":
      "function fn() { return { from: from.concat(read('classpath:main.txt')) } }",
    "src/main/resources/main.txt": "main",
    "extra/more.txt": "more",
    "src/test/java/build/a.feature":
      "Feature:\nScenario:\n* match from == ['base', '80', 'main']\n* read('classpath:more.txt')",
    "target/test-classes/build/a.feature": "Feature:\nScenario:\n* assert false",
  }, ["-Dkarate.env=qa", "-Dserver.port=80", "--classpath", "extra", "."]);
  assert.equal(scenarios.length, 1);
});

Deno.test("karate-pom.json gives defaults that flags override, and paths need no command", async () => {
  using project = new Project({
    "karate-pom.json":
      '{ "paths": ["tests"], "env": "qa", "output": { "dir": "out", "html": false, "jsonLines": true } }',
    "tests/a.feature": "Feature:\nScenario:\n* print 'env=' + karate.env + ' ' + java.lang.System.getenv('FROM_FILE')",
    "other.feature": "Feature:\nScenario:\n* assert false",
    "ci.env": "FROM_FILE='a b'\r\n",
  });
  assert.match((await project.karate(["-e", "dev", "--env-file", "ci.env"])).output, /env=dev a b\n[^]*1 passed/);
  assert.ok(project.events("out").length > 0);
  assert.equal((await project.karate(["other.feature"])).code, 1);
  assert.equal((await project.karate(["-D", "other.feature"])).code, 0);
  await project.karate(["clean"]);
  assert.throws(() => project.events("out"), Deno.errors.NotFound);
});

Deno.test("shards share out every scenario exactly once, and an empty one passes", async () => {
  const names = (file) => [1, 2, 3].map((n) => `${file}${n}`);
  const feature = (file, tag = "") =>
    `${tag}\nFeature:\n${names(file).map((name) => `Scenario: ${name}\n* assert true\n`).join("")}`;
  using project = new Project({
    "a.feature": feature("a"),
    "b.feature": feature("b"),
    "c.feature": feature("c", "@parallel=false"),
  });
  const shards = [];
  for (const index of [1, 2, 3]) shards.push(namesOf(await project.run(["--shard", `${index}/3`])));
  assert.deepEqual(shards.flat().sort(), ["a", "b", "c"].flatMap(names));
  assert.deepEqual(shards.map(({ length }) => length).sort(), [2, 2, 5]);
  const halves = [
    await project.run(["--shard", "1/2", "c.feature"]),
    await project.run(["--shard", "2/2", "c.feature"]),
  ];
  assert.deepEqual(halves.map(({ code, scenarios }) => [code, scenarios.length]).sort(), [[0, 0], [0, 3]]);
});

Deno.test("a scenario that passes on a retry is flaky", async () => {
  using project = new Project({
    "a.feature": `Feature:
      Scenario:
        * def tries = Number(karate.properties.tries || 0) + 1
        * karate.properties.tries = tries
        * match tries == 3`,
  });
  assert.equal((await project.run(["--retries", "1"])).code, 1);
  const { code, output } = await project.run(["--retries", "2"]);
  assert.equal(code, 0);
  assert.match(output, /flaky/);
  assert.equal((await project.run(["--retries", "2", "--fail-on-flaky"])).code, 1);
});

Deno.test("--bail stops at a failure, and --last-failed runs it and what never ran, wherever they have moved", async () => {
  const feature = (verdict) =>
    `Scenario: first\n* assert true\nScenario: second\n* assert ${verdict}\nScenario: third\n* assert true`;
  using project = new Project({ "a.feature": `Feature:\n${feature(false)}` });
  assert.deepEqual(namesOf(await project.run(["--bail"])), ["first", "second"]);
  project.write({ "a.feature": `Feature:\n\n\nScenario: new\n* assert true\n${feature(true)}` });
  assert.deepEqual(namesOf(await project.run(["--last-failed"])), ["second", "third"]);
  assert.match((await project.run(["--last-failed"])).output, /no scenario failed/);
});

Deno.test("--last-failed forgets no failure that a run leaves out, or whose file was renamed", async () => {
  const failing = (name, tag = "") => `${tag}\nScenario: ${name}\n* assert karate.properties.mended == 'yes'\n`;
  using project = new Project({
    "a.feature": `Feature:\n${failing("a")}${failing("slow", "@slow")}Scenario: fine\n* assert true`,
    "b.feature": `Feature:\n${failing("b")}`,
  });
  await project.run([]);
  const narrowed = await project.run(["--last-failed", "-Dmended=yes", "-t", "~@slow", "a.feature"]);
  assert.deepEqual(namesOf(narrowed), ["a"]);
  assert.match(narrowed.output, /what failed in a\.feature is outside[^]*what failed in b\.feature is outside/);
  assert.deepEqual(namesOf(await project.run(["--last-failed"])), ["slow", "b"]);

  await Deno.rename(project.path("b.feature"), project.path("c.feature"));
  assert.deepEqual(namesOf(await project.run(["--last-failed", "-Dmended=yes"])), ["a", "slow", "fine", "b"]);
  assert.match((await project.run(["--last-failed"])).output, /no scenario failed/);
});

Deno.test("--watch runs again when a file changes", async () => {
  using project = new Project({ "a.feature": "Feature:\nScenario:\n* print read('word.txt')", "word.txt": "before" });
  await using running = project.spawn(["run", "--watch"]);
  await running.waitFor(/before[^]*watching/);
  project.write({ "word.txt": "after" });
  await running.waitFor(/after[^]*watching/);
});

Deno.test("a listener module hears every kind of event, and skips what it refuses", async () => {
  const { output, scenarios } = await assertPasses({
    "listener.ts": `const seen = new Set<string>();
      export default (event: { type: string; step?: { text: string }; scenario?: { name: string } }) => {
        seen.add(event.type);
        if (event.type === "SUITE_EXIT") console.log([...seen].join(" "));
        return !(event.step?.text === "assert false" || event.scenario?.name === "skipped");
      };`,
    "mock.feature": "@ignore\nFeature:\nScenario:\n* def response = 1",
    "a.feature": `Feature:
      Scenario:
        * url 'http://localhost:' + karate.start('mock.feature').port
        * method get
        * assert false
      Scenario: skipped
        * match 1 == 2`,
  }, ["--listener", "listener.ts"]);
  assert.match(
    output,
    /SUITE_ENTER FEATURE_ENTER SCENARIO_ENTER STEP_ENTER STEP_EXIT HTTP_ENTER HTTP_EXIT SCENARIO_EXIT FEATURE_EXIT SUITE_EXIT/,
  );
  assert.equal(scenarios.length, 2);
});

Deno.test("a listener that throws fails the run", async () => {
  using project = new Project({
    "listener.js": "export default { SCENARIO_EXIT() { throw new Error('upload failed') } }",
    "a.feature": "Feature:\nScenario:\n* assert true",
  });
  const { code, output } = await project.run(["--listener", "listener.js"]);
  assert.match(output, /a listener failed on SCENARIO_EXIT: upload failed/);
  assert.equal(code, 1);
});

Deno.test("--watch does not run again for what a run wrote, even with the project as the output folder", async () => {
  using project = new Project({
    "a.feature": `Feature:
      Scenario:
        * Deno.writeTextFileSync('written-' + Math.random() + '.json', '{}')
        * print 'ran with', read('word.txt')`,
    "word.txt": "before",
  });
  await using running = project.spawn(["run", "--watch", "-o", "."]);
  await running.waitFor(/before[^]*watching/);
  // Long enough for a needless run to show; a slow machine can only make this test miss one.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  project.write({ "word.txt": "after" });
  await running.waitFor(/after[^]*watching/);
  assert.deepEqual(running.output.match(/ran with \w+/g), ["ran with before", "ran with after"]);
  assert.equal((await running.stop("SIGINT")).code, 130);
});

Deno.test("a promise that a listener module leaves rejected as it loads fails the run", async () => {
  using project = new Project({
    "listener.js": `Promise.reject(new Error("lost on load"));
      await new Promise((resolve) => setTimeout(resolve));
      export default () => {};`,
    "a.feature": "Feature:\nScenario:\n* assert true",
  });
  const { code, output } = await project.run(["--listener", "listener.js"]);
  assert.match(output, /lost on load/);
  assert.equal(code, 1);
});

Deno.test("the project, the output folder and the cache may have spaces and accents in their names", async () => {
  const folder = "mes tests é #1 100%";
  using project = new Project({
    [`${folder}/karate-config.js`]: "function fn() { return { data: karate.read('classpath:données/a b.yaml') } }",
    [`${folder}/données/a b.yaml`]: "word: été",
    [`${folder}/aide é.ts`]: "export const twice = (text: string) => text + text",
    [`${folder}/faux é.feature`]: "@ignore\nFeature:\nScenario:\n* def response = request",
    [`${folder}/essai é.feature`]: `Feature:
      Scenario:
        * url karate.start('faux é.feature').url
        * request karate.import('aide é.ts').twice(data.word)
        * method post
        * match response == 'étéété'
        * match <a>1</a> == <a>1</a>`,
  });
  const env = { KARATE_CACHE_DIR: project.path(".caché dir #2") };
  for (const flags of [[], ["--sandbox"]]) {
    const args = ["run", "-w", folder, "-o", "sortie é", "-f", "junit:xml", ...flags];
    const { code, output } = await project.karate(args, { env });
    assert.equal(code, 0, output);
    assert.match(project.read("sortie é/junit-xml/essai_é.xml"), /tests="1"/);
  }
});
