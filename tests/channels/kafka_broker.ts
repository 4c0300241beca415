import assert from "node:assert/strict";
import { hasKafka, KAFKA_JARS } from "../../scripts/fetch_kafka.ts";
import { certificateFolder, lacksOpenssl, pemOf } from "../http/certificates.ts";
import { lacks } from "../http/servers.ts";
import { Project } from "../support/karate.ts";
import { freePorts, startProgram } from "./support.ts";

export const lacksKafka = lacksOpenssl || lacks("java", "-version") || (!hasKafka() && Deno.env.get("CI") !== "true");

/** Options that favour a quick start. */
export const JAVA_OPTIONS = [
  "-Xmx512m",
  "-XX:TieredStopAtLevel=1",
  "-XX:+UseSerialGC",
  "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
  "-cp",
  `${KAFKA_JARS}/*`,
];

const LISTENERS = {
  plain: "PLAINTEXT",
  tls: "SSL",
  mutual: "SSL",
  elsewhere: "SSL",
  sasl: "SASL_PLAINTEXT",
  sasltls: "SASL_SSL",
};

/** One KRaft node on loopback. Topics get three partitions, and the user `ada` has the password `hush"1`. */
export async function startBroker() {
  assert.ok(hasKafka(), "run scripts/fetch_kafka.ts first");
  const [controller, ...free] = freePorts(1 + Object.keys(LISTENERS).length);
  const names = Object.keys(LISTENERS);
  const ports = Object.fromEntries(names.map((name, at) => [name, free[at]])) as Record<keyof typeof LISTENERS, number>;
  const folder = new Project({
    "server.pem": pemOf("server.key") + pemOf("server.pem"),
    "elsewhere.pem": pemOf("elsewhere.key") + pemOf("elsewhere.pem"),
  });
  const listeners = Object.entries(ports).map(([name, port]) => `${name.toUpperCase()}://127.0.0.1:${port}`);
  const protocols = Object.entries(LISTENERS).map(([name, protocol]) => `${name.toUpperCase()}:${protocol}`);
  const login = "org.apache.kafka.common.security";
  folder.write({
    "server.properties": `
      process.roles=broker,controller
      node.id=1
      controller.quorum.voters=1@127.0.0.1:${controller}
      controller.listener.names=CONTROLLER
      inter.broker.listener.name=PLAIN
      listeners=${listeners},CONTROLLER://127.0.0.1:${controller}
      advertised.listeners=${listeners}
      listener.security.protocol.map=${protocols},CONTROLLER:PLAINTEXT
      log.dirs=data
      num.partitions=3
      log.cleaner.enable=false
      offsets.topic.replication.factor=1
      transaction.state.log.replication.factor=1
      transaction.state.log.min.isr=1
      transaction.state.log.num.partitions=1
      ssl.keystore.type=PEM
      ssl.keystore.location=server.pem
      ssl.truststore.type=PEM
      ssl.truststore.location=${certificateFolder()}/ca.pem
      listener.name.elsewhere.ssl.keystore.location=elsewhere.pem
      listener.name.mutual.ssl.client.auth=required
      listener.name.sasl.sasl.enabled.mechanisms=PLAIN,OAUTHBEARER
      listener.name.sasl.plain.sasl.jaas.config=${login}.plain.PlainLoginModule required user_ada='hush"1';
      listener.name.sasl.oauthbearer.sasl.jaas.config=${login}.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker";
      listener.name.sasltls.sasl.enabled.mechanisms=SCRAM-SHA-256,SCRAM-SHA-512
      listener.name.sasltls.scram-sha-256.sasl.jaas.config=${login}.scram.ScramLoginModule required;
      listener.name.sasltls.scram-sha-512.sasl.jaas.config=${login}.scram.ScramLoginModule required;
    `,
  });
  const users = [256, 512].flatMap((bits) => ["--add-scram", `SCRAM-SHA-${bits}=[name=ada,password=hush"1]`]);
  const format = ["kafka.tools.StorageTool", "format", "-t", "a2FyYXRlLXRlc3RzLTAwMQ", "-c", "server.properties"];
  const formatted = await startProgram("java", [...JAVA_OPTIONS, ...format, ...users], folder.dir).finished;
  assert.equal(formatted.code, 0, formatted.output);

  const broker = startProgram("java", [...JAVA_OPTIONS, "kafka.Kafka", "server.properties"], folder.dir);
  let ended = false;
  broker.finished.then(() => ended = true);
  while (!await accepts(ports.plain)) {
    assert.ok(!ended, broker.output);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const kill = () => broker.stop("SIGKILL");
  return { ports, kill, [Symbol.asyncDispose]: () => kill().then(() => folder[Symbol.dispose]()) };
}

function accepts(port: number): Promise<boolean> {
  return Deno.connect({ hostname: "127.0.0.1", port }).then((socket) => (socket.close(), true), () => false);
}
