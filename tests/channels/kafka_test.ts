import assert from "node:assert/strict";
import { join } from "../../src/base/path.ts";
import { bytesOf, run } from "../http/certificates.ts";
import { assertErrors, assertPasses, Project, ROOT, runFiles } from "../support/karate.ts";
import { JAVA_OPTIONS, lacksKafka, startBroker } from "./kafka_broker.ts";
import { certificateFiles, feature, freePorts, reportLog, startProgram } from "./support.ts";

Deno.test("Kafka, against a real broker", { ignore: lacksKafka }, async (test) => {
  await using broker = await startBroker();
  const { ports } = broker;
  const servers = `127.0.0.1:${ports.plain}`;
  const configure = (port: number, more = "") =>
    `configure kafka = { 'bootstrap.servers': '127.0.0.1:${port}', ${more} }`;
  const background = `${configure(ports.plain, "'group.id': 'unused'")}
    def kafka = karate.channel('kafka')
    def c = kafka.consumer()
    def p = kafka.producer()
    c.topic = p.topic = 't-' + java.util.UUID.randomUUID()`;
  const project = (scenarios: Record<string, string>) => ({ "a.feature": feature(background, scenarios) });
  const roundTrip = "c.start()\np.send('a')\nmatch c.pop().value == 'a'";

  await test.step("records keep their keys, headers and values", async () => {
    const { scenarios } = await assertPasses(
      project({
        "json": `c.start()
        def order = { id: 9007199254740993, note: 'é' }
        p.key = 'first'
        p.headers = { source: 'test', tag: ['a', 'b'] }
        p.value = order
        def sent = p.send()
        match sent == { topic: '#(p.topic)', partition: '#number', offset: 0 }
        def record = c.pop()
        match record contains sent
        match record contains { key: 'first', headers: { source: 'test', tag: ['a', 'b'] }, timestamp: '#number' }
        string value = record.value
        assert value == '{"id":9007199254740993,"note":"é"}'`,
        "text, bytes and a tombstone": `c.count = 5
        c.start()
        def raw = Uint8Array.of(255, 0)
        ['[INFO] text', '12', '', raw, null].forEach(value => p.send(value))
        def records = c.collect()
        assert records[3].value.join() == '255,0'
        match records[*].value == ['[INFO] text', '12', '', '#notnull', null]
        match each records contains { key: null, headers: {} }`,
        "only what follows start, from every partition": `p.send('before')
        def s = karate.consume('kafka')
        s.config = { topic: c.topic, count: 3, filter: r => r.value != 'noise' }
        s.start()
        p.send('noise')
        [0, 1, 2].forEach(n => { p.partition = n; p.send('to ' + n) })
        match s.collect().map(r => r.partition + ' ' + r.value) contains only ['0 to 0', '1 to 1', '2 to 2']
        match s.drain(20) == []`,
        "none is missed":
          `def race = n => { const c2 = kafka.consumer(); c2.topic = c.topic; c2.start(); p.send({ n }); return c2.pop().value.n == n }
        match each karate.repeat(15, race) == true`,
        "many": `c.count = 200
        c.start()
        karate.repeat(200, n => p.send({ n }))
        assert c.collect().every((r, n) => r.value.n == n)`,
      }),
      ["-T", "3"],
    );
    assert.match(reportLog(scenarios), /kafka producer sent \{"key":"first"[^]*kafka consumer topic \S+ received/);
  });

  await test.step("it agrees with the Java client on codecs, transactions and a key's partition", async () => {
    const java = await startProgram("java", [...JAVA_OPTIONS, join(ROOT, "tests/channels/Produce.java"), servers])
      .finished;
    assert.equal(java.code, 0, java.output);
    const codecs = "['none', 'gzip', 'snappy', 'lz4', 'zstd']";
    await assertPasses(
      project({
        "committed": `${configure(ports.plain, "'auto.offset.reset': 'earliest', 'isolation.level': 'read_committed'")}
        c.config = { topic: 'from-java', count: 5 }
        c.start()
        def records = c.collect()
        match records[*].key contains only ${codecs}
        assert records.every(r => r.value == r.key.repeat(100))
        match c.drain(300) == []
        match records.map(r => { p.key = r.key; return p.send('a').partition }) == records.map(r => r.partition)`,
        "uncommitted": `${configure(ports.plain, "'auto.offset.reset': 'earliest'")}
        c.config = { topic: 'from-java', filter: r => r.key == 'aborted' }
        c.start()
        c.pop()`,
        "compressing": `c.count = 5
        c.start()
        def send = type => { karate.configure('kafka', { 'bootstrap.servers': '${servers}', 'compression.type': type }); p.stop(); p.start(); p.send(type) }
        ${codecs}.forEach(send)
        match c.collect().map(r => r.value) contains only ${codecs}`,
      }),
      ["-T", "3"],
    );
  });

  await test.step("TLS and SASL work, and wrong credentials fail without being shown", async () => {
    run("openssl pkcs12 -export -in client.pem -inkey client.key -out kafka.p12 -passout pass:secret");
    const ssl = "'security.protocol': 'SSL'";
    const trust = "'ssl.truststore.location': 'ca.pem'";
    const store = "'ssl.keystore.location': 'client.p12', 'ssl.keystore.password': 'secret'";
    const sasl = "'security.protocol': 'SASL_PLAINTEXT'";
    const jaas = (password: string) =>
      `'sasl.jaas.config': 'x.PlainLoginModule required username="ada" password="${password}";'`;
    const scram = (bits: number, password: string) =>
      `'security.protocol': 'SASL_SSL', ${trust}, 'sasl.mechanism': 'SCRAM-SHA-${bits}', 'sasl.username': 'ada', 'sasl.password': '${password}'`;
    const part = (json: object) =>
      new TextEncoder().encode(JSON.stringify(json)).toBase64({ alphabet: "base64url", omitPadding: true });
    const token = `${part({ alg: "none" })}.${part({ sub: "ada", exp: Date.now() / 1000 + 3600 })}.`;
    const pem = (property: string, file: string) => `'ssl.${property}': '#(karate.readAsString("${file}"))'`;
    const using = (port: number, more: string) => `${configure(port, more)}\n${roundTrip}`;
    const result = await runFiles({
      ...certificateFiles(),
      "client.p12": bytesOf("kafka.p12"),
      ...project({
        "tls": using(ports.tls, `${ssl}, ${trust}`),
        "mutual": using(ports.mutual, `${ssl}, ${trust}, ${store}`),
        "plain": using(ports.sasl, `${sasl}, ${jaas('hush\\\\"1')}`),
        "scram 256": using(ports.sasltls, scram(256, 'hush"1')),
        "scram 512": using(ports.sasltls, scram(512, 'hush"1')),
        "token": using(ports.sasl, `${sasl}, 'sasl.mechanism': 'OAUTHBEARER', 'sasl.oauthbearer.token': '${token}'`),
        "pem text": using(
          ports.mutual,
          `${ssl}, ${pem("truststore.certificates", "ca.pem")}, ${pem("keystore.key", "client.key")}, ${
            pem("keystore.certificate.chain", "client.pem")
          }`,
        ),
        "any name": using(ports.elsewhere, `${ssl}, ${trust}, 'ssl.endpoint.identification.algorithm': ''`),
        "any name, untrusted": using(ports.elsewhere, `${ssl}, 'ssl.endpoint.identification.algorithm': ''`),
        "another name": using(ports.elsewhere, `${ssl}, ${trust}`),
        "untrusted": using(ports.tls, ssl),
        "no client certificate": using(ports.mutual, `${ssl}, ${trust}`),
        "plain to TLS": using(ports.tls, "'client.id': 'x'"),
        "wrong password": using(ports.sasl, `${sasl}, ${jaas("hush2")}`),
        "wrong scram password": using(ports.sasltls, scram(512, "hush2")),
      }),
    }, ["-T", "3"]);
    assertErrors(result, {
      "any name, untrusted": /certificate is not trusted/,
      "another name": /certificate is for another host name/,
      "untrusted": /certificate is not trusted/,
      "no client certificate": /cannot read topic/,
      "plain to TLS": /cannot read topic/,
      "wrong password": /SASL_AUTHENTICATION_FAILED/,
      "wrong scram password": /SASL_AUTHENTICATION_FAILED/,
    });
    assert.doesNotMatch(Object.values(result.errors).join() + reportLog(result.scenarios), /hush/);
  });

  await test.step("a failure names its cause", async () => {
    const [nobody] = freePorts(1);
    const result = await runFiles(
      project({
        "time-out": `c.config = { count: 2 }\nc.start()\np.send('a')\nc.timeout = 300\nc.collect()`,
        "not started": "c.pop()",
        "not configured": "configure kafka = null\nc.start()",
        "no broker": `${configure(nobody)}\np.send('a')`,
        "no topic": `${configure(ports.plain, "'allow.auto.create.topics': false")}\nc.start()`,
        "no partition": "p.partition = 3\np.send('a')",
        "no value": "p.send()",
        "avro": `${configure(ports.plain, "'value.serializer': 'io.confluent.KafkaAvroSerializer'")}\np.send('a')`,
        "size": "c.start()\np.send('x'.repeat(1001))\nc.drain(30000)",
        "too large for the broker": "p.send('x'.repeat(2000000))",
        "refused": `${configure(ports.tls)}\nc.start()`,
        "advertised":
          `configure kafka = { 'bootstrap.servers': 'localhost:${ports.sasl}', 'security.protocol': 'SASL_PLAINTEXT', 'sasl.username': 'ada', 'sasl.password': 'hush"1' }\nc.start()`,
      }),
      ["-T", "2", "--limit", "responseSize=1000", `--allow-net=${servers},127.0.0.1:${nobody},localhost:${ports.sasl}`],
    );
    assertErrors(result, {
      "time-out": /timed out after 300 ms waiting for 2 messages from topic t-/,
      "not started": /has not been started/,
      "not configured": /no bootstrap.servers/,
      "no broker": /cannot send to topic \S+ at 127.0.0.1:\d+: connection refused/,
      "no topic": /UNKNOWN_TOPIC_OR_PARTITION/,
      "no partition": /no partition 3; the last is 2/,
      "no value": /has no value/,
      "avro": /value.serializer cannot be/,
      "size": /past the limit responseSize=1000/,
      "too large for the broker": /MESSAGE_TOO_LARGE/,
      "refused": new RegExp(`add --allow-net=127.0.0.1:${ports.tls}`),
      "advertised": new RegExp(`add --allow-net=127.0.0.1:${ports.sasl}`),
    });
  });

  await test.step("the example passes", async () => {
    using folder = new Project();
    const { code, output, scenarios } = await folder.run([
      "-e",
      "kafka",
      `-Dkafka=${servers}`,
      join(ROOT, "examples/kafka"),
    ]);
    assert.equal(code, 0, output);
    assert.equal(scenarios.length, 2);
  });

  await test.step("a consumer whose broker dies does not report an empty topic", async () => {
    using folder = new Project(project({ "lost": "c.start()\nprint 'reading'\nmatch c.drain(60000) == []" }));
    await using running = folder.spawn(["run", "-f", "~html"]);
    await running.waitFor(/reading/);
    await broker.kill();
    assert.match((await running.finished).output, /cannot go on reading/);
  });
});
