import assert from "node:assert/strict";
import { KARATE, Project, runFiles } from "../support/karate.ts";

const PASSING = { "a.feature": "Feature: a\nScenario: one\n* print 'hello'\nScenario: two\n* def a = 1\n" };

const timeless = (text: string) => text.replace(/[\d.]+ m?s\b/g, "T");

Deno.test("a passing run prints a line a feature, the counts and the report's path", async () => {
  using project = new Project(PASSING);
  const { code, output } = await project.karate(["run"]);
  assert.equal(code, 0, output);
  assert.match(
    timeless(output),
    /hello\n✓ a.feature {2}2 passed {2}T\n\n2 passed {2}\(1 feature, T\)\nreport: file:.*\/karate-summary.html\n$/,
  );
});

Deno.test("a failure is followed through calls to its step, with the last request and a command", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response("unknown \x1b[2Juser", { status: 401 }),
  );
  const url = `http://127.0.0.1:${server.addr.port}/login`;
  const { code, output } = await runFiles({
    "my orders.feature": "Feature:\nScenario: Cancel\n* call read('login.feature')\n",
    "login.feature":
      `@ignore\nFeature:\nScenario: Log in\n* url '${url}'\n* method get\n# Ada is known\nThen status 200\n`,
  }, ["-e", "dev"]);
  assert.equal(code, 1);
  const lines = timeless(output).split("\n");
  assert.deepEqual(lines.slice(0, 5), [
    "my orders.feature:3  Cancel",
    "   3 | * call read('login.feature')",
    "  in login.feature:7  Log in",
    "     | # Ada is known",
    "   7 | Then status 200",
  ]);
  assert.match(lines[5], /200.*401/);
  assert.ok(lines.includes(`  last request: GET ${url} → 401 in T`), output);
  assert.ok(output.includes("unknown \\u001b[2Juser") && !output.includes("\x1b"), output);
  assert.match(output, /run it again: karate run -e dev ['"]my orders.feature:2['"]\n/);
});

Deno.test("a scenario that passes on a retry is named as flaky", async () => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response("", { status: requests++ ? 200 : 503 }),
  );
  const feature =
    `Feature:\nScenario: Wobbles\n* url 'http://127.0.0.1:${server.addr.port}'\n* method get\n* status 200\n`;
  const { code, output } = await runFiles({ "a.feature": feature }, ["--retries", "1"]);
  assert.equal(code, 0, output);
  assert.match(output, /a.feature:2 {2}Wobbles {2}is flaky: it passed on attempt 2\n {2}attempt 1: .*503/);
  assert.match(output, /\n1 passed \(1 flaky\)/);
});

Deno.test("with nobody reading standard output, the run still ends with its verdict and its report", async () => {
  using project = new Project(PASSING);
  const child = new Deno.Command(KARATE, { args: ["run"], cwd: project.dir, stdout: "piped", stderr: "piped" }).spawn();
  await child.stdout.cancel();
  assert.equal(await new Response(child.stderr).text(), "");
  assert.equal((await child.status).code, 0);
  assert.match(project.read("target/karate-reports/karate-summary.html"), /"two"/);
});

Deno.test(
  "a terminal gets a progress line, which is gone at the end",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    // The reply waits until the line has been seen.
    const seen = Promise.withResolvers<Response>();
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => seen.promise);
    using project = new Project({
      "a.feature":
        `Feature:\nScenario: quick\n* def a = 1\nScenario: waits\n* url 'http://127.0.0.1:${server.addr.port}'\n* method get\n`,
    });
    const child = new Deno.Command("script", {
      args: ["--quiet", "--command", '"$KARATE" run --no-color', "/dev/null"],
      env: { KARATE, TERM: "xterm" },
      cwd: project.dir,
      stdin: "null",
      stdout: "piped",
    }).spawn();
    let output = "";
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      output += text;
      if (/1\/2 .* waits/.test(output)) seen.resolve(new Response());
    }
    seen.resolve(new Response());
    await child.status;
    assert.match(output, /━+·+ 1\/2 .* waits/);
    assert.match(output.split("\r\x1b[K").at(-1)!, /^\s*2 passed/);
  },
);

Deno.test("no command lets a feature's or a client's text steer the terminal or GitHub's runner", async () => {
  const text = "a\x1b[2Jb\n::error::c ##[error]d";
  const env = { GITHUB_ACTIONS: "true" };
  using project = new Project({
    "text.txt": text,
    "a.feature": `Feature:\nScenario:\n* print read('text.txt')\n* read(${JSON.stringify(text)})`,
    "mock.feature": "@ignore\nFeature:\nScenario:\n* print request",
  });
  await using mock = project.spawn(["mock", "-m", "mock.feature"], { env });
  const [, url] = await mock.waitFor(/listening on (\S+)/);
  await (await fetch(url, { method: "POST", body: text })).body?.cancel();
  await mock.waitFor(/error]d/);
  const commands = [["run"], ["check"], ["perf", "a.feature", "-o", "load"], ["run", text]];
  for (const { output } of await Promise.all([mock.stop(), ...commands.map((args) => project.karate(args, { env }))])) {
    assert.ok(output.includes("a\\u001b[2Jb\n\\u003a:error::c #\\u0023[error]d"), output);
    assert.ok(!output.includes("\x1b") && !/^\s*::|##\[/m.test(output), output);
  }
});
