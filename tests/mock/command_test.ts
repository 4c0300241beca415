import assert from "node:assert/strict";
import { certificateFolder, lacksOpenssl, pemOf } from "../http/certificates.ts";
import { Project, type Running } from "../support/karate.ts";

const answering = (text: string) => `Feature:\nScenario:\n* def response = '${text}'\n`;
const urlOf = async (mock: Running) => (await mock.waitFor(/listening on (\S+)/))[1];
const textOf = async (url: string, init?: RequestInit) => await (await fetch(url, init)).text();

Deno.test("karate mock serves several features under a prefix, hides secrets, and ends on a signal", async () => {
  using project = new Project({
    "a.feature": "Feature:\nScenario: pathMatches('/a')\n* print paramValue('token')\n* def response = karate.env",
    "b.feature": answering("b"),
  });
  const args = "mock -m a.feature -m classpath:b.feature --path-prefix /v1 -e qa --secret TOKEN --log-console debug";
  await using mock = project.spawn(args.split(" "), { env: { TOKEN: "very-secret" } });
  const url = await urlOf(mock);
  assert.equal(await textOf(`${url}/v1/a?token=very-secret`), "qa");
  assert.equal(await textOf(`${url}/v1/other`), "b");
  await mock.waitFor(/GET \/other → 200/);
  const { code, output } = await mock.stop();
  assert.equal(code, 0);
  assert.match(output, /^\*\*\*\s*$/m);
  assert.doesNotMatch(output, /very-secret/);
});

Deno.test("karate mock listens on 127.0.0.1 alone unless --host says otherwise", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  using project = new Project({ "a.feature": answering("a") });
  await using local = project.spawn(["mock", "-m", "a.feature"]);
  await using other = project.spawn(["mock", "-m", "a.feature", "--host", "127.0.0.2", "--sandbox"]);
  await assert.rejects(fetch((await urlOf(local)).replace("localhost", "127.0.0.2")));
  assert.match(await urlOf(other), /127\.0\.0\.2/);
  assert.equal(await textOf(await urlOf(other)), "a");
});

Deno.test("-W reloads a mock, and a broken edit keeps the last good one", async () => {
  using project = new Project({ "a.feature": answering("first") });
  await using mock = project.spawn(["mock", "-m", "a.feature", "-W"]);
  const url = await urlOf(mock);
  project.write({ "a.feature": `${answering("syntax")}Scenaro: x\n* def a = 1` });
  await mock.waitFor(/last good version.*a\.feature:4/);
  project.write({ "a.feature": "Feature:\nBackground:\n* def a = nothing" });
  await mock.waitFor(/last good version.*nothing is not defined/);
  project.write({ "a.feature": "Feature:\nScenario: pathMatches('/a' &&\n* def response = 'title'" });
  await mock.waitFor(/last good version.*a\.feature:2/);
  project.write({ "a.feature": "" });
  await mock.waitFor(/(last good version[^]*){4}/);
  assert.equal(await textOf(url), "first");
  project.write({ "a.feature": answering("second") });
  await mock.waitFor(/reloaded/);
  assert.equal(await textOf(url), "second");
});

Deno.test("--cert and --key serve the given certificate", { ignore: lacksOpenssl }, async () => {
  using project = new Project({ "a.feature": answering("secure") });
  const [cert, key] = ["pem", "key"].map((extension) => `${certificateFolder()}/server.${extension}`);
  await using mock = project.spawn(["mock", "-m", "a.feature", "--ssl", "--cert", cert, "--key", key, "--sandbox"]);
  using client = Deno.createHttpClient({ caCerts: [pemOf("ca.pem")] });
  assert.equal(await textOf(await urlOf(mock), { client } as RequestInit), "secure");
});

Deno.test("a sandboxed mock reaches only the hosts that it was allowed", async () => {
  const serve = (text: string) =>
    Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => new Response(text));
  await using allowed = serve("allowed");
  await using other = serve("other");
  using project = new Project({
    "a.feature": "Feature:\nScenario:\n* karate.proceed('http://127.0.0.1:' + paramValue('to'))",
  });
  await using mock = project.spawn(["mock", "-m", "a.feature", `--allow-net=127.0.0.1:${allowed.addr.port}`]);
  const url = await urlOf(mock);
  assert.equal(await textOf(`${url}?to=${allowed.addr.port}`), "allowed");
  assert.match(
    await textOf(`${url}?to=${other.addr.port}`),
    new RegExp(`add --allow-net=127.0.0.1:${other.addr.port}`),
  );
});

Deno.test("karate mock explains bad usage and a mock that does not load", async () => {
  using project = new Project({ "a.feature": answering("a"), "bad.feature": "Feature:\nBackground:\n* assert false" });
  for (
    const [args, code, message] of [
      ["mock", 2, /needs a feature/],
      ["mock -m none.feature", 2, /file not found: none\.feature/],
      ["mock -m a.feature -p 99999", 2, /from 0 to 65535/],
      ["mock -m a.feature --cert a.feature", 2, /both a certificate and its key/],
      ["-m bad.feature", 1, /Background failed at bad\.feature:3/],
    ] as const
  ) {
    const outcome = await project.karate(args.split(" "));
    assert.match(outcome.output, message);
    assert.equal(outcome.code, code, args);
  }
});

Deno.test("a body past mockRequestSize gets a 413 that names the limit, whether or not it is announced", async () => {
  using project = new Project({ "a.feature": "Feature:\nScenario:\n* def response = requestBytes.length" });
  await using mock = project.spawn(["mock", "-m", "a.feature", "--limit", "mockRequestSize=100"]);
  const url = await urlOf(mock);
  const streamed = (size: number) => ReadableStream.from([new Uint8Array(50), new Uint8Array(size - 50)]);
  for (const bodyOf of [(size: number) => new Uint8Array(size), streamed]) {
    const refused = await fetch(url, { method: "POST", body: bodyOf(101) });
    assert.equal(refused.status, 413);
    assert.match(await refused.text(), /mockRequestSize=100/);
    assert.equal(await textOf(url, { method: "POST", body: bodyOf(100) }), "100");
  }
});

Deno.test("state stays consistent under concurrent requests, and a delayed response holds up no other", async () => {
  await using backend = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => new Response());
  using project = new Project({
    "a.feature": `Feature:
      Background:
        * def count = 0
      Scenario: pathMatches('/slow')
        * print 'delaying'
        * def responseDelay = 3600000
      Scenario: pathMatches('/{name}')
        * def before = count
        * url 'http://127.0.0.1:${backend.addr.port}'
        * method get
        * def count = before + 1
        * def response = ([pathParams.name, count])`,
  });
  await using mock = project.spawn(["mock", "-m", "a.feature"]);
  const url = await urlOf(mock);
  const slow = assert.rejects(fetch(`${url}/slow`));
  await mock.waitFor(/delaying/);
  const names = Array.from({ length: 50 }, (_, index) => `n${index}`);
  const answers = await Promise.all(names.map(async (name) => JSON.parse(await textOf(`${url}/${name}`))));
  assert.deepEqual(answers.map(([name]) => name), names);
  assert.equal(new Set(answers.map(([, count]) => count)).size, 50);
  assert.equal((await mock.stop()).code, 0);
  await slow;
});
