import assert from "node:assert/strict";
import { join } from "../../src/base/path.ts";
import { certificateFolder, lacksOpenssl } from "../http/certificates.ts";
import { lacks } from "../http/servers.ts";
import { assertErrors, assertPasses, type Files, Project, ROOT, runFiles } from "../support/karate.ts";
import { certificateFiles, feature, freePorts, reportLog, startProgram } from "./support.ts";

const HERE = join(ROOT, "tests/channels");

Deno.test("gRPC, against a server under Node", { ignore: lacksOpenssl || lacks("node", "--version") }, async (test) => {
  await using server = startProgram("node", [join(HERE, "grpc_server.cjs"), certificateFolder()]);
  const ports = JSON.parse((await server.waitFor(/\{.*\}/))[0]);
  const config = `{ host: 'localhost', port: '${ports.plain}', proto: 'protos/shop/shop.proto', protoRoots: ['protos'],
    service: 'Shop', method: 'Greet' }`.replace("\n", "");
  const background = `def s = karate.consume('grpc')\ns.config = ${config}`;
  const project = (scenarios: Record<string, string>, more: Files = {}): Files => ({
    ...certificateFiles(),
    "protos/shop/shop.proto": Deno.readFileSync(join(HERE, "protos/shop/shop.proto")),
    "protos/common/money.proto": Deno.readFileSync(join(HERE, "protos/common/money.proto")),
    "a.feature": feature(background, scenarios),
    ...more,
  });

  await test.step("all four kinds of call work, on several threads", async () => {
    const { scenarios } = await assertPasses(
      project({
        "unary": `s.send({ text: 'Ada' })
        match s.pop() == { text: 'hello Ada' }
        s.send({ text: 'Zoë' })
        match s.collect() == [{ text: 'hello Zoë' }]
        match s.status == { code: 0, name: 'OK', message: '#string' }`,
        "by channel and full name": `def t = karate.channel('grpc')
        t.config = s.config
        t.service = 'shop.v1.Shop'
        t.start()
        t.send({ text: 'a' })
        match t.pop() == { text: 'hello a' }`,
        "server stream": `s.config = { method: 'Count', count: 3 }
        s.send({ text: '6' })
        match s.collect() == [{ text: '1' }, { text: '2' }, { text: '3' }]
        match karate.repeat(3, () => s.pop().text) == ['4', '5', '6']`,
        "a long stream is whole": `s.method = 'Count'
        s.send({ text: '2000' })
        def all = s.drain(30000)
        assert all.length == 2000 && all.every((m, i) => m.text == i + 1)`,
        "filter": `s.config = { method: 'Count', count: 2 }
        def odd = n => n % 2 == 1
        s.filter = m => odd(m.text)
        s.send({ text: '4' })
        match s.collect() == [{ text: '1' }, { text: '3' }]`,
        "client stream": `s.config = { method: 'Join', stream: true }
        ['a', 'b', 'c'].forEach(text => s.send({ text }))
        s.flush()
        match s.pop() == { text: '[a,b,c]' }
        s.send({ text: 'd' })
        s.flush()
        match s.pop() == { text: '[d]' }
        s.start()
        s.flush()
        match s.pop() == { text: '[]' }
        s.method = 'Greet'
        s.send({ text: 'e' })
        match s.pop() == { text: 'hello e' }`,
        "both ways": `s.config = { method: 'Chat', stream: true }
        s.start()
        match s.pop() == { text: 'welcome' }
        s.send({ text: 'a' })
        match s.pop() == { text: 'A' }
        s.count = 2
        s.send({ text: 'b' })
        s.send({ text: 'c' })
        match s.collect() == [{ text: 'B' }, { text: 'C' }]
        s.flush()
        match s.status.name == 'OK'`,
        "an expected status does not fail the next call": `s.method = 'Refuse'
        s.send({ text: 'cat' })
        match s.status == { code: 5, name: 'NOT_FOUND', message: 'no cat' }
        match s.trailers contains { 'retry-in': '5' }
        s.method = 'Greet'
        s.send({ text: 'dog' })
        match s.pop() == { text: 'hello dog' }`,
        "metadata": `s.method = 'Caller'
        bytes raw = 'é'
        s.metadata = { Authorization: 'Bearer hush', 'trace-bin': raw, n: 7 }
        s.send({})
        match s.responseMetadata contains { authorization: 'Bearer hush', n: '7' }
        match s.responseMetadata['trace-bin'] == raw`,
        "deadline": `s.config = { method: 'Hang', deadline: 100 }
        s.send({})
        match s.status.name == 'DEADLINE_EXCEEDED'`,
        "cancel": `s.method = 'Hang'
        s.send({})
        s.pop()
        s.cancel()
        match s.status.name == 'CANCELLED'`,
        "no server": `s.port = ${freePorts(1)}
        s.send({})
        match s.status.name == 'UNAVAILABLE'`,
        "code in a message stays text": `s.send({ text: '#' + '(karate.fail("ran"))' })
        def reply = s.pop()
        s.method = 'Echo'
        s.send({ tags: ['#' + '(karate.fail("ran"))'] })
        def order = s.pop()
        match order == order
        def copy = { order: '#(order)' }
        assert copy.order.tags[0].endsWith('(karate.fail("ran"))')`,
      }),
      ["-T", "3"],
    );
    const log = reportLog(scenarios);
    assert.match(log, /grpc Shop\/Greet sent \{"text":"Ada"\}/);
    assert.match(log, /grpc Shop\/Greet received \{"text":"hello Ada"\}/);
    assert.match(log, /grpc shop.v1.Shop\/Refuse ended in \d+ ms with NOT_FOUND: no cat/);
    assert.doesNotMatch(log, /hush/);
  });

  await test.step("messages follow protobuf's JSON mapping", () =>
    assertPasses(project({
      "round trip": `s.method = 'Echo'
        def order = read('order.json')
        s.send(order)
        match s.pop() == order`,
      "on the wire": `s.method = 'Describe'
        def order = { order_id: 18446744073709551615, state: 1, placedAt: '1970-01-01T01:01:00+01:00', note: 'n' }
        bytes receipt = 'hi'
        order.receipt = receipt
        s.send(order)
        match s.pop().text == '18446744073709551615 1 6869 60 n'`,
      "defaults are left out": `s.method = 'Echo'
        s.send({ state: 'NEW', tags: [], weight: 0, total: null })
        match s.pop() == {}`,
      "options from google/api": `s.config = { proto: 'gateway.proto', service: 'shop.v1.Shop' }
        s.send({ name: 'x' })
        match s.pop() == { name: 'hello x' }`,
    }, {
      "order.json": `{ "orderId": "9007199254740993", "state": "PAID", "receipt": "AP8=", "remark": "r", "card": "",
        "total": { "currencyCode": "EUR", "units": "-9223372036854775808" }, "counts": { "a_b": 1 }, "tags": ["x"],
        "placedAt": "2030-01-02T03:04:05.678Z", "lifetime": "1.500s", "extra": { "a": [1, null, { "b": true }] },
        "gift": false, "rank": 0, "weight": "NaN",
        "attachment": { "@type": "type.googleapis.com/common.Money", "units": "3" } }`,
      "gateway.proto": `syntax = "proto3"; package shop.v1;
        import "google/api/annotations.proto"; import "google/protobuf/descriptor.proto";
        extend google.protobuf.FieldOptions { bool secret = 50000; }
        message Name { string name = 1 [(secret) = true]; }
        service Shop { rpc Greet(Name) returns (Name) { option (google.api.http) = { get: "/v1/{name}" }; } }`,
    })).then());

  await test.step("a failure says what was awaited, and what came", async () => {
    const result = await runFiles(
      project({
        "time-out":
          `s.config = { method: 'Hang', count: 2 }\ns.send({})\ns.responseMetadata\ns.timeout = 300\ns.collect()`,
        "too few":
          `s.config = { method: 'Count', count: 3, filter: m => m.text != '2' }\ns.send({ text: '3' })\ns.pop()`,
        "status": `s.method = 'Refuse'\ns.send({ text: 'cat' })\ns.pop()`,
        "status mid-stream": `s.method = 'Count'\ns.send({ text: '2 fail' })\ns.drain(30000)`,
        "unread status": `s.method = 'Refuse'\ns.send({ text: 'cat' })`,
        "no server": `s.port = ${freePorts(1)}\ns.send({})\ns.pop()`,
        "no send": `s.pop()`,
        "no send to drain": `s.drain(1)`,
        "field": `s.send({ txet: 'a' })`,
        "type": `s.method = 'Echo'\ns.send({ orderId: -1 })`,
        "method": `s.method = 'Gret'\ns.start()`,
        "service": `s.service = 'Shp'\ns.start()`,
        "setting": `s.cuont = 2`,
        "count": `s.count = 0`,
        "no port": `s.port = null\ns.send({})`,
        "import": `s.protoRoots = null\ns.start()`,
        "syntax": `s.proto = 'bad.proto'\ns.start()`,
        "metadata": `s.metadata = { token: 'hush\\n' }\ns.send({})`,
        "size": `s.send({ text: 'x'.repeat(2000) })\ns.pop()`,
        "stopped": `s.start()\ns.stop()\ns.send({})`,
        "channel": `karate.channel('gprc')`,
      }, { "bad.proto": `syntax = "proto3";\nmessage A {\n  string a = ;\n}` }),
      ["--limit", "responseSize=1000"],
    );
    assertErrors(result, {
      "time-out": /timed out after 300 ms waiting for 2 messages from Shop\/Hang\n1 arrived:\n {2}\{"text":"waiting"\}/,
      "too few": /expected 3 messages from Shop\/Count, but the call has ended with OK\n2 arrived:[^]*1 did not pass/,
      "status": /the call to shop.v1.Shop\/Refuse ended with NOT_FOUND: no cat/,
      "status mid-stream": /ended with DATA_LOSS: disk on fire/,
      "unread status": /NOT_FOUND: no cat, and no step read its result/,
      "no server": /UNAVAILABLE.*ECONNREFUSED/,
      "no send": /nothing has been sent/,
      "no send to drain": /has made no call/,
      "field": /not a valid shop.v1.Text.*txet/,
      "type": /not a valid shop.v1.Order.*order_id/,
      "method": /no method "Gret"; did you mean "Greet"/,
      "service": /no service "Shp"; did you mean "Shop"/,
      "setting": /no setting "cuont"; did you mean "count"/,
      "count": /count needs a whole number from 1/,
      "no port": /the grpc session has no port/,
      "import": /shop.proto imports "common\/money.proto", which was not found/,
      "syntax": /bad.proto:3: /,
      "metadata": /^the metadata "token" is not valid$/,
      "size": /past the limit responseSize=1000/,
      "stopped": /has been stopped/,
      "channel": /unknown channel "gprc"/,
    });
  });

  await test.step("TLS checks the server, and can present a client's certificate", async () => {
    const call = (settings: string, caller = "nobody") =>
      `s.config = { method: 'Caller', ${settings} }\ns.send({})\nmatch s.pop().text == '${caller}'`;
    const trust = "trustCert: 'classpath:ca.pem'";
    assertErrors(
      await runFiles(project({
        "by name": call(`port: ${ports.tls}, ${trust}`),
        "by address": call(`port: ${ports.tls}, host: '127.0.0.1', ${trust}`),
        "by authority": call(`port: ${ports.elsewhere}, authority: 'elsewhere.test', ${trust}`),
        "trusting all": `configure ssl = true\n${call(`port: ${ports.elsewhere}, tls: true`)}`,
        "mutual": call(`port: ${ports.mutual}, ${trust}, clientCert: 'client.pem', clientKey: 'client.key'`, "client"),
        "no client certificate": call(`port: ${ports.mutual}, ${trust}`),
        "public roots": call(`port: ${ports.tls}, tls: true`),
        "another authority": call(`port: ${ports.tls}, trustCert: 'own.pem'`),
        "another name": call(`port: ${ports.elsewhere}, ${trust}`),
        "another address": call(`port: ${ports.elsewhere}, host: '127.0.0.1', ${trust}`),
        "plain to TLS": call(`port: ${ports.tls}`),
        "no key": call(`port: ${ports.mutual}, clientCert: 'client.pem'`),
      })),
      {
        "no client certificate": /UNAVAILABLE/,
        "public roots": /UNAVAILABLE.*(?:certificate|issuer)/i,
        "another authority": /UNAVAILABLE.*(?:certificate|issuer)/i,
        "another name": /UNAVAILABLE.*altnames/,
        "another address": /UNAVAILABLE.*127\.0\.0\.1/,
        "plain to TLS": /UNAVAILABLE/,
        "no key": /clientCert and clientKey must be set together/,
      },
    );
  });

  await test.step("--allow-net admits only the servers that it names", async () => {
    const files = project({
      "allowed": `s.send({ text: 'a' })\nmatch s.pop().text == 'hello a'`,
      "refused": `s.config = { port: ${ports.tls}, trustCert: 'ca.pem' }\ns.send({})`,
    });
    assertErrors(await runFiles(files, [`--allow-net=localhost:${ports.plain}`]), {
      "refused": new RegExp(`add --allow-net=localhost:${ports.tls}`),
    });
  });

  await test.step("a scenario's end cancels its streams, and lets an unread call finish", async () => {
    using folder = new Project(project({
      "stream": `s.method = 'Hang'\ns.send({ text: 'at the end' })\ns.pop()`,
      "unread": `s.method = 'Remember'\ns.send({ text: 'milk' })`,
      "keeps the run alive": `java.lang.Thread.sleep(60000)`,
    }));
    await using _run = folder.spawn(["run", "-f", "~html"]);
    await server.waitFor(/cancelled at the end[^]*remembered milk/);
  });

  await test.step("scenarios that share a session from callSingle each get their own answers", () =>
    assertPasses(
      project({}, {
        "a.feature": `Feature:\nScenario Outline: <n>
        * def s = karate.callSingle('login.feature').s
        * match s.method == 'Greet'
        * def ask = i => { s.send({ text: n + '.' + i }); return s.pop().text == 'hello ' + n + '.' + i }
        * match each karate.repeat(10, ask) == true
        * s.method = 'Refuse'
        Examples:\n| karate.repeat(8, n => ({ n })) |`,
        "login.feature": `@ignore\n${feature(background, { "login": "s.send({})\ns.pop()" })}`,
      }),
      ["-T", "3"],
    ).then());

  await test.step("a load test times each call, and counts a status as an error unless it was expected", async () => {
    using folder = new Project(project({
      "greet": "s.send({})\ns.pop()\ns.method = 'Refuse'\ns.send({})\nmatch s.status.code == 5",
      "broken": "s.method = 'Count'\ns.send({ text: '1 fail' })\ns.drain(30000)",
    }));
    const { output } = await folder.karate(["perf", "a.feature", "--users", "4", "--iterations", "20"]);
    const { requests } = JSON.parse(folder.read("target/karate-reports/karate-perf/summary.json"));
    const rows = requests.map(({ name, count, failed }: Record<string, unknown>) => `${name} ${count} ${failed}`);
    assert.deepEqual(
      rows.sort(),
      ["grpc shop.v1.Shop/Count 20 20", "grpc shop.v1.Shop/Greet 20 0", "grpc shop.v1.Shop/Refuse 20 0"],
      output,
    );
  });
});
