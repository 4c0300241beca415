import assert from "node:assert/strict";
import { assertErrors, assertPasses, Project } from "../support/karate.ts";

function serve(handler) {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
}

Deno.test("--allow-net lets user code reach one server and no other", async () => {
  let forbiddenHits = 0;
  await using forbidden = serve(() => new Response(`${++forbiddenHits}`));
  const other = `127.0.0.1:${forbidden.addr.port}`;
  await using allowed = serve(({ url }) =>
    url.endsWith("/away") ? Response.redirect(`http://${other}/`) : new Response("ok")
  );
  const own = `127.0.0.1:${allowed.addr.port}`;
  using project = new Project({
    "karate-config.js": `function fn() { if (karate.scenario.name == 'config') karate.http('http://${other}').get() }`,
    "get.feature": "@ignore\nFeature:\nScenario:\n* url target\n* method get",
    "a.feature": `Feature:
      Scenario: allowed
        * call read('get.feature') { target: 'http://${own}' }
        * match response == 'ok'
        * match karate.call('get.feature', { target: 'http://${own}' }).response == 'ok'
      Scenario: step
        * call read('get.feature') { target: 'http://${other}' }
      Scenario: from a script
        * karate.call('get.feature', { target: 'http://${other}' })
      Scenario: redirect
        * call read('get.feature') { target: 'http://${own}/away' }
      Scenario: fetch
        * fetch('http://${other}')
      Scenario: config
        * assert true`,
  });
  const refusal = new RegExp(`add --allow-net=${other}`);
  const result = await project.run([`--allow-net=${own}`]);
  assertErrors(result, { step: refusal, "from a script": refusal, redirect: refusal, fetch: refusal, config: refusal });
  assert.equal(forbiddenHits, 0);
  assert.equal((await project.run(["--allow-net", "a.feature"])).code, 0);
  assert.equal(forbiddenHits, 5);
});

Deno.test("a sandbox reads the project and writes the reports, and needs a flag for the rest", async () => {
  using outside = new Project({ "secret.txt": "outside" });
  using project = new Project({
    "inside.yaml": "a: 1",
    "a.feature": `Feature:
      Scenario: project
        * match read('inside.yaml') == { a: 1 }
        * karate.write('x', 'karate-reports/note.txt')
      Scenario: read
        * read('file:${outside.path("secret.txt")}')
      Scenario: write
        * karate.write('x', '${outside.path("new.txt")}')
      Scenario: env
        * match Deno.env.get('SOME_SETTING') == 'on'
      Scenario: run
        * karate.exec('git --version')`,
  });
  const env = { SOME_SETTING: "on" };
  assertErrors(await project.run(["--sandbox"], { env }), {
    read: /--allow-read=.*secret\.txt/,
    write: /--allow-write/,
    env: /--allow-env=SOME_SETTING/,
    run: /--allow-run/,
  });
  const flags = [
    `--allow-read=${outside.dir}`,
    `--allow-write=${outside.dir}`,
    "--allow-env=SOME_SETTING",
    "--allow-run=git",
  ];
  assertErrors(await project.run(flags, { env }), {});
});

Deno.test("a sandbox reaches the mocks that it starts", async () => {
  await assertPasses({
    "mock.feature": "@ignore\nFeature:\nScenario:\n* def response = 'mine'",
    "a.feature": `Feature:
      Scenario:
        * def base = 'http://localhost:' + karate.start('mock.feature').port
        * url base
        * method get
        * match response == 'mine'
        * def fetched = fetch(base).then(reply => reply.text())
        * match fetched == 'mine'`,
  }, ["--sandbox"]);
});
