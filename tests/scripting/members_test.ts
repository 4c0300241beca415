import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { assertErrors, assertPasses, Project, ROOT, runFiles } from "../support/karate.ts";

/** A feature with one scenario for each expression, named for it. */
function scenariosOf(expressions: string[]): string {
  return `Feature:\n${expressions.map((text) => `Scenario: ${text}\n* ${text}\n`).join("")}`;
}

Deno.test("expect passes what is true and fails what is false, misspelt or unfinished", async () => {
  const passing = [
    "karate.expect({ a: [1] }).to.equal({ a: [1] })",
    "karate.expect([{ a: 1 }]).to.include({ a: 1 }).and.have.length(1)",
    "karate.expect({ a: 1, b: 2 }).to.have.all.keys('b')",
    "karate.expect([1, 2]).to.have.length.above(1).and.not.be.empty",
    "karate.expect({ a: 1 }).to.not.equal({ a: 1, b: null })",
    "karate.expect(2n ** 64n).to.eql(18446744073709551616n)",
    "karate.expect(new java.math.BigDecimal('1.5')).to.equal(new java.math.BigDecimal('1.5'))",
    "karate.expect(() => karate.fail('x')).to.throw('x')",
    "karate.expect(new Date(1)).to.equal(new Date(1))",
    "var saved = karate.expect(1); saved.to.be.a('number'); saved.to.be.ok",
    "karate.expect({ size: 1 }).to.have.property('size', 1).that.is.a('number')",
    "karate.expect([1]).to.have.property('length', 1)",
    "karate.expect([1]).to.not.have.property('size')",
    "karate.expect(1).to.satisfy(x => karate.match(x, '#number'))",
    "karate.expect(karate.fromJson('[0.10000000000000001]')).to.equal([0.1])",
    "try { karate.expect(1).to.equal(2) } catch (e) {}",
  ];
  const failing = {
    "karate.expect({ a: 1 }).to.equal({ a: '1' })": /expected \{ a: 1 \} to deeply equal \{ a: '1' \}/,
    "karate.expect({ a: 1 }).to.not.equal({ a: 1 })": /to not deeply equal/,
    "karate.expect(new Date(1)).to.equal(new Date(2))": /to deeply equal/,
    "karate.expect({ a: 1 }).to.have.all.keys('a', 'b')": /keys 'a', and 'b'/,
    "karate.expect({ a: 1, b: 2 }).to.have.keys('a')": /key 'a'/,
    "karate.expect(1, 'the count').to.be.above(1)": /the count: expected 1 to be above 1/,
    "karate.expect(false).to.be.ture": /ture.*"true"/,
    "karate.expect(1).to.equal": /line \d+: "expect\(…\).to.equal" checks nothing/,
    "karate.expect([]).to.have.property('size')": /property 'size'/,
    "karate.expect('text').to.have.property('bytes')": /property 'bytes'/,
    "karate.expect(1).to.satisfy(x => karate.match(x, 2))": /to satisfy/,
    "karate.expect(1).to.satisfy(async x => false)": /async function/,
    "karate.fork('git --version').waitForOutput(async x => false)": /async function/,
    "karate.expect(Promise.resolve(false)).to.be.ok": /got a promise/,
    "karate.expect(karate.fromJson('[0.12345678901234567891]')).to.equal(karate.fromJson('[0.12345678901234567892]'))":
      /to deeply equal/,
    "karate.expect(1 == 2)": /checks nothing/,
    "karate.expect([]).to.be.an('array').and.have.length": /"and.have.length" checks nothing/,
  };
  assertErrors(await runFiles({ "a.feature": scenariosOf([...passing, ...Object.keys(failing)]) }), failing);
});

Deno.test("faker makes values of the right shape, and refuses what it lacks", async () => {
  const texts = "firstName lastName userName phoneNumber streetAddress city state country word sentence paragraph " +
    "companyName jobTitle";
  const failing = {
    "karate.faker.emial()": /has no member "emial"; did you mean "email"/,
    "karate.faker.randomInt(2, 1)": /a minimum up to a maximum/,
  };
  const steps = [
    ...texts.split(" ").map((name) => `match karate.faker.${name}() == '#regex .+'`),
    "match karate.faker.email() == '#regex .+@example[.](com|net|org)'",
    "match karate.faker.zipCode() == '#regex [0-9]{5}'",
    "match karate.faker.hexColor() == '#regex #[0-9a-f]{6}'",
    "match karate.faker.creditCardNumber() == '#regex 4[0-9]{15}'",
    "match karate.distinct(karate.repeat(300, () => karate.faker.randomInt(4, 6))) contains only [4, 5, 6]",
    "match karate.faker.randomFloat(2, 3) == '#? _ >= 2 && _ <= 3'",
    "assert karate.faker.timestamp() * 1000 <= karate.faker.timestampMs()",
  ];
  assertErrors(await runFiles({ "a.feature": scenariosOf([...steps, ...Object.keys(failing)]) }), failing);
});

Deno.test("signals reach listen in order, from timers and called features", async () => {
  const result = await runFiles({
    "called.feature": "@ignore\nFeature:\nScenario:\n* karate.signal('called')",
    "a.feature": `Feature:
Scenario: in order
* karate.signal(1)
* call read('called.feature')
* listen 0
* match listenResult == 1
* def second = listen 0
* match second == 'called'
* setTimeout(() => karate.signal({ late: true }), 1)
* listen 60000
* match listenResult == { late: true }
* match karate.listen(0, () => karate.signal('triggered')) == 'triggered'
* karate.signal('left over')
Scenario: none
* listen 1
* match listenResult == null
Scenario: no time
* listen 'soon'
`,
  });
  assertErrors(result, { "no time": /listen needs a time in milliseconds, but got soon/ });
});

Deno.test("the small members read the system and convert values", async () => {
  using project = new Project({
    "a.feature": `Feature:
Scenario:
* match karate.sysenv('GREETING') == 'hi'
* match karate.sysenv('BLANK', 'default') == 'default'
* match karate.sysenv('NEVER_SET') == null
* match karate.sysprop('region', 'eu') == 'us'
* match karate.sysprop('zone', 'a') == 'a'
* match karate.getEnv() == 'qa'
* match karate.suite contains { env: 'qa', threadCount: 1 }
* match karate.toStringPretty({ a: 1 }) == '{\\n  "a": 1\\n}'
* match karate.toMap(new Map([['a', 1]])) == { a: 1 }
* match karate.toList(new Set([1])) == [1]
* match karate.toBean({ time: 5 }, 'java.util.Date').getTime() == 5
* match karate.toBean({ a: 1 }, 'java.util.HashMap') == { a: 1 }
* karate.write(karate.compress({ a: 1 }), 'a.gz')
# Outside a load test it does not wait, or the scenario would time out.
* karate.pause(3600000)
* configure pauseIfNotPerf = true
* def before = Date.now()
* karate.pause(20)
* assert Date.now() > before
`,
  });
  const args = ["-e", "qa", "-Dregion=us", "--timeout", "60000"];
  const { code, output } = await project.run(args, { env: { GREETING: "hi", BLANK: "" } });
  assert.equal(code, 0, output);
  assert.equal(String(gunzipSync(Deno.readFileSync(project.path("target/a.gz")))), '{"a":1}');
});

Deno.test("waitForHttp and waitForPort poll until the server is ready, and say when it never is", async () => {
  let requests = 0;
  const respond = ({ url }: Request) =>
    new Response(null, { status: url.endsWith("/up") && ++requests > 2 ? 204 : 503 });
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, respond);
  const { port } = server.addr;
  const feature = {
    "a.feature": `Feature:
Scenario: http
* assert karate.waitForHttp('http://127.0.0.1:${port}/up', 5, 1)
* assert !karate.waitForHttp('http://127.0.0.1:${port}/down', { attempts: 2, interval: 1 })
Scenario: port
* assert karate.waitForPort('127.0.0.1', ${port})
`,
  };
  assert.match((await assertPasses(feature)).output, /gave up waiting .* at attempt 2: status 503/);
  assert.equal(requests, 3);
  assertErrors(await runFiles(feature, ["--sandbox"]), { http: /--allow-net/, port: /--allow-net/ });
});

Deno.test("stop holds a scenario until its port is visited", async () => {
  using project = new Project({ "a.feature": "Feature:\nScenario:\n* karate.stop(0)\n* print 'went on'" });
  await using running = project.spawn(["run", "-f", "~html"]);
  const [url] = await running.waitFor(/http:\/\/127.0.0.1:\d+/);
  assert.doesNotMatch(running.output, /went on/);
  assert.equal((await fetch(url)).status, 204);
  assert.match((await running.finished).output, /went on/);
});

Deno.test("a .karate.js script is a test, and passes or fails as a whole", async () => {
  const { code, scenarios } = await runFiles({
    "karate-config.js": "function fn() { return { base: 40 } }",
    "add.ts": "export const add = async (a: number, b: number) => a + b;",
    "good.karate.js": "const { add } = karate.import('add.ts');\nkarate.expect(add(base, 2)).to.equal(42);",
    "wrong.karate.js": "karate.expect(base).to.equal(42);",
  });
  assert.equal(code, 1);
  assert.deepEqual(scenarios.map(({ failed }) => failed), [false, true]);
  assert.match(scenarios[1].error, /expected 40 to .*equal 42/);
});

Deno.test("the reference names every member of karate", async () => {
  const { output } = await assertPasses({
    "a.feature": "Feature:\nScenario:\n* print 'members:', Object.getOwnPropertyNames(karate).join(' ')",
  });
  const members = /members: (.*)/.exec(output)![1].split(" ").filter((name) => !name.startsWith("_"));
  const page = Deno.readTextFileSync(`${ROOT}/docs/karate-object.md`);
  assert.deepEqual(members.filter((name) => !new RegExp(`\`${name}[(\`]`).test(page)), []);
});
