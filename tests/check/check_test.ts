import assert from "node:assert/strict";
import { Project, ROOT } from "../support/karate.ts";

async function check(files, args = []) {
  using project = new Project(files);
  const { code, output } = await project.karate(["check", "--json", ...args]);
  const { findings } = JSON.parse(output);
  return {
    code,
    findings,
    brief: findings.map(({ file, line, severity, kind }) => `${file}:${line} ${severity} ${kind}`),
  };
}

Deno.test("check finds each kind of fault, also in the files that are called, and runs nothing", async () => {
  const { code, findings, brief } = await check({
    "karate-config.js": "function fn() {\n  Deno.exit(7);\n  return { db: Java.type('com.acme.Db') };\n}",
    "lib/helper.js": "function fn() {\n  return 1 +;\n}",
    "lib/called.feature": "@ignore\nFeature:\nScenario:\n* karate.configure('sssl', true)",
    "tests/broken.feature": "Feature:\nScenario Outline:\n* print 1",
    "tests/a.feature": `Feature:
      Scenario:
        * methd get
        * configure retyr = { count: 1 }
        * def data = read('missing.json')
        * def f =
          """
          function() {
            return java.awt.Color.RED
          }
          """
        * assert 1 >
        * call read('classpath:lib/called.feature') { id: '#(read("classpath:lib/helper.js")())' }
        * match a equals 1
        * karate.jsonpath(1)
        * def name = “Ada”`,
  }, ["tests"]);
  assert.deepEqual(brief, [
    "karate-config.js:3 error java",
    "lib/called.feature:4 error configure",
    "lib/helper.js:2 error syntax",
    "tests/a.feature:3 error keyword",
    "tests/a.feature:4 error configure",
    "tests/a.feature:5 error file",
    "tests/a.feature:9 error java",
    "tests/a.feature:12 error syntax",
    "tests/a.feature:14 error syntax",
    "tests/a.feature:15 error member",
    "tests/a.feature:16 error syntax",
    "tests/broken.feature:2 error syntax",
  ]);
  assert.match(findings[0].message, /com\/acme\/Db\.ts/);
  assert.match(findings.at(-2).hint, /curly/);
  assert.equal(code, 1);
});

Deno.test("check only warns of code that may never run, and says nothing of what works", async () => {
  const { code, brief } = await check({
    "com/acme/Db.ts": "export default class Db {}",
    "tests/near-the-caller.json": "{}",
    "lib/called.feature": "@ignore\nFeature:\nScenario:\n* read('near-the-caller.json')",
    "tests/a.feature": `Feature:
      Scenario:
        * if (karate.env == 'qa') karate.call('qa-only.feature')
        * def Db = Java.type('com.acme.Db')
        * def later = read('file:target/written.txt')
        * def own = function(read) { return read('no file') }
        * def text = "read('no file')"
        * def ids = $response[*].id
        * def body = { Content-Type: #(type), ref: read }
        * call read('../lib/called.feature')
      Scenario Outline:
        * def sum = <a> + <b>
        * read('<name>.json')
        Examples:
          | karate.setup().rows |
      @ignore
      Scenario:
        * work in progress`,
  }, ["tests"]);
  assert.deepEqual(brief, ["tests/a.feature:3 warning file", "tests/a.feature:18 warning keyword"]);
  assert.equal(code, 0);
});

Deno.test("check finds nothing in the examples", async () => {
  assert.deepEqual((await check({}, ["-w", ROOT, "examples"])).brief, []);
});

Deno.test("init writes a project that passes, also in a sandbox, and replaces nothing", async () => {
  using project = new Project();
  assert.equal((await project.karate(["init"])).code, 0);
  assert.match((await project.karate(["run", "--sandbox"])).output, /\n2 passed /);
  assert.match((await project.karate(["check"])).output, /^0 errors, 0 warnings/);
  project.write({ "karate-config.js": "mine" });
  assert.equal((await project.karate(["init"])).code, 2);
  assert.equal(project.read("karate-config.js"), "mine");
});

Deno.test("check finds a helper class beside the feature, and warns of a step that checks nothing", async () => {
  const { code, brief } = await check({
    "tests/com/acme/Db.ts": "export default class Db {}",
    "tests/a.feature": `Feature:
      Scenario Outline:
        * def Db = Java.type('com.acme.Db')
        * Db.count == 1
        * match Db.name == <blank>
        * status 200
          | a |
        Examples:
          | blank | n |
          |       | 1 |`,
  }, ["tests"]);
  assert.deepEqual(brief, ["tests/a.feature:4 warning slip", "tests/a.feature:6 error syntax"]);
  assert.equal(code, 1);
});
