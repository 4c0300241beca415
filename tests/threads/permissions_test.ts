import assert from "node:assert/strict";
import { freePort } from "../http/servers.ts";
import { assertErrors, assertPasses, KARATE, Project, runFiles } from "../support/karate.ts";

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
      Scenario: getenv
        * match java.lang.System.getenv('SOME_SETTING') == 'on'
      Scenario: all variables
        * match java.lang.System.getenv().get('SOME_SETTING') == 'on'
      Scenario: sysenv
        * match karate.sysenv('SOME_SETTING', 'off') == 'on'
      Scenario: run
        * karate.exec('git --version')`,
  });
  const env = { SOME_SETTING: "on" };
  assertErrors(await project.run(["--sandbox"], { env }), {
    read: /--allow-read=.*secret\.txt/,
    write: /--allow-write/,
    env: /--allow-env=SOME_SETTING/,
    getenv: /--allow-env=SOME_SETTING/,
    "all variables": /--allow-env/,
    sysenv: /--allow-env=SOME_SETTING/,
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

Deno.test("a redirect may lead to a mock that the run started on a given port", async () => {
  await assertPasses({
    "mock.feature": "@ignore\nFeature:\nScenario:\n* def response = 'mine'",
    "away.feature": "@ignore\nFeature:\nScenario:\n* def responseStatus = 302\n* responseHeaders.Location = target",
    "a.feature": `Feature:
      Scenario:
        * def target = karate.start({ mock: 'mock.feature', port: ${freePort()} }).url
        * def away = karate.start({ mock: 'away.feature', arg: { target } }).url
        * url away
        * method post
        * match response == 'mine'
        * match karate.http(away).get().body == 'mine'`,
  }, ["--sandbox"]);
});

Deno.test("imports, workers and a change of folder get a script no more than was granted", async () => {
  using outside = new Project({ "data/secret.js": "export default 'outside'" });
  const secret = `file://${outside.path("data/secret.js")}`;
  using project = new Project({
    "via.js": `export { default } from "${secret}";`,
    "data/own.txt": "",
    "mock.feature": `@ignore\nFeature:\nBackground:\n* read('file:${outside.path("data/secret.js")}')`,
  });
  const via = `file://${project.path("via.js")}`;
  project.write({
    "a.feature": `Feature:
      Scenario: import
        * def loaded = import('${via}')
      Scenario: worker
        * def Worker = (() => {}).constructor('return Worker')()
        * eval new Promise((_, fail) => new Worker('${via}', { type: 'module' }).onerror = e => { e.preventDefault(); fail(new Error(e.message)) })
      Scenario: folder
        * Deno.chdir('${outside.dir}')
        * karate.start('mock.feature')`,
  });
  const refusal = /add --allow-read=\S*secret\.js$/;
  const result = await project.run(["--allow-read=data", "--timeout", "60000"]);
  assertErrors(result, { import: refusal, worker: refusal, folder: /--allow-read/ });
});

Deno.test("an import downloads nothing in a sandbox", { ignore: KARATE.endsWith("dev-karate") }, async () => {
  let hits = 0;
  await using registry = serve(() => new Response(`${++hits}`, { status: 404 }));
  const url = `http://127.0.0.1:${registry.addr.port}/`;
  const specifiers = ["npm:own-package", "jsr:@own/package", `${url}module.js`];
  const { errors } = await runFiles(
    {
      "a.feature": `Feature:\n${specifiers.map((name) => `Scenario: ${name}\n* def m = import('${name}')\n`).join("")}`,
    },
    ["--sandbox"],
    { env: { NPM_CONFIG_REGISTRY: url, JSR_URL: url } },
  );
  assert.deepEqual(Object.keys(errors), specifiers);
  assert.equal(hits, 0);
});

Deno.test("a mock cannot claim the port of another server, to get it granted", async () => {
  for (const hostname of ["127.0.0.1", "::1"]) {
    let listener;
    try {
      listener = Deno.listen({ hostname, port: 0 });
    } catch {
      continue; // This machine has no IPv6.
    }
    using _closing = listener;
    const result = await runFiles({
      "mock.feature": "@ignore\nFeature:\nScenario:\n* def response = 'mine'",
      "a.feature": `Feature:\nScenario: claim\n* karate.start({ mock: 'mock.feature', port: ${listener.addr.port} })`,
    }, ["--sandbox"]);
    assertErrors(result, { claim: /cannot listen on port/ });
  }
});

Deno.test("the project file cannot widen a sandbox", async () => {
  using outside = new Project();
  using project = new Project({ "a.feature": "Feature:\nScenario:\n* assert true" });
  const poms = [{ classpath: [outside.dir] }, { output: { dir: outside.dir } }, { configDir: "classpath:.." }];
  for (const pom of poms) {
    project.write({ "karate-pom.json": JSON.stringify(pom) });
    const { code, output } = await project.karate(["run", "--sandbox"]);
    assert.match(output, /outside the project/);
    assert.equal(code, 2);
  }
  assert.equal((await project.karate(["run", "--sandbox", "-g", outside.dir])).code, 0);
});
