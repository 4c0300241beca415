// Reads `configure kafka`, which has the property names of Kafka's Java client.
import { KarateError } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";
import type { Scenario } from "../../engine/scenario.ts";
import type { TlsOptions } from "../../http/message.ts";
import type { JsonObject } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import { logTraffic } from "../log_traffic.ts";
import { flag, listOf, needs, oneOf, path, type Rule, text } from "../rules.ts";
import { identityIn, openStore, type StoreSource } from "../tls_settings.ts";

export interface Broker {
  host: string;
  port: number;
}

export interface ClusterOptions {
  brokers: Broker[];
  clientId: string;
  tls?: TlsOptions & { anyHostName: boolean };
  sasl?: { mechanism: SaslMechanism; username?: string; password?: string; token?: string };
  createTopics: boolean;
  fromEarliest: boolean;
  committedOnly: boolean;
  acks: number;
  compression: "none" | "gzip" | "snappy" | "lz4" | "zstd";
}

const mechanism = oneOf("PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512", "OAUTHBEARER");
type SaslMechanism = ReturnType<typeof mechanism>;

const secret: Rule<string> = toText;

const brokers: Rule<Broker[]> = (value, name) =>
  listOf(text)(value, name).flatMap((list) => list.split(",")).map((address) => {
    const [, bracketed, plain, port] = /^(?:\w+:\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)$/i.exec(address.trim()) ??
      [];
    if (!(Number(port) > 0 && Number(port) < 65536)) throw needs(name, "host:port, or several with commas", value);
    return { host: bracketed ?? plain, port: Number(port) };
  });

const rules = {
  "bootstrap.servers": brokers,
  "client.id": text,
  "allow.auto.create.topics": flag,
  "auto.offset.reset": oneOf("latest", "earliest"),
  "isolation.level": oneOf("read_uncommitted", "read_committed"),
  "acks": oneOf("all", "-1", "1"),
  "compression.type": oneOf("none", "gzip", "snappy", "lz4", "zstd"),
  "security.protocol": oneOf("PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"),
  "sasl.mechanism": mechanism,
  "sasl.jaas.config": secret,
  "sasl.username": secret,
  "sasl.password": secret,
  "sasl.oauthbearer.token": secret,
  "ssl.endpoint.identification.algorithm": oneOf("https", "", "none"),
  "ssl.truststore.location": path,
  "ssl.truststore.password": secret,
  "ssl.truststore.type": text,
  "ssl.truststore.certificates": text,
  "ssl.keystore.location": path,
  "ssl.keystore.password": secret,
  "ssl.keystore.type": text,
  "ssl.keystore.key": secret,
  "ssl.keystore.certificate.chain": text,
  "ssl.key.password": secret,
};

type Properties = { [Name in keyof typeof rules]?: ReturnType<(typeof rules)[Name]> };

export function clusterOptions(scenario: Scenario): ClusterOptions {
  const properties = readProperties(scenario.config.kafka as JsonObject ?? {}, scenario);
  if (!properties["bootstrap.servers"]) {
    throw new KarateError("Kafka has no bootstrap.servers", {
      hint: "configure kafka = { 'bootstrap.servers': 'localhost:9092' }",
    });
  }
  const protocol = properties["security.protocol"] ?? "PLAINTEXT";
  return {
    brokers: properties["bootstrap.servers"],
    clientId: properties["client.id"] ?? "karate",
    tls: protocol.endsWith("SSL") ? tlsOptions(properties) : undefined,
    sasl: protocol.startsWith("SASL") ? saslOptions(properties) : undefined,
    createTopics: properties["allow.auto.create.topics"] ?? true,
    fromEarliest: properties["auto.offset.reset"] === "earliest",
    committedOnly: properties["isolation.level"] === "read_committed",
    acks: properties.acks === "1" ? 1 : -1,
    compression: properties["compression.type"] ?? "none",
  };
}

/** The Java client has hundreds of properties. Those that only tune it are passed over, so that suites run as they are. */
function readProperties(given: JsonObject, scenario: Scenario): Properties {
  const properties: JsonObject = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === null || value === undefined) continue;
    if (Object.hasOwn(rules, name)) {
      properties[name] = rules[name as keyof typeof rules](value, `configure kafka: ${name}`);
    } else if (
      /serializer$/.test(name) && !/\.(?:String|ByteArray|Bytes|\w*Json)(?:Des|S)erializer$/.test(toText(value))
    ) {
      throw new KarateError(`configure kafka: ${name} cannot be ${toText(value)}`, {
        hint: "keys and values are JSON, text or bytes",
      });
    } else {
      const suggestion = didYouMean(
        name,
        Object.keys(rules).filter((known) => Math.abs(known.length - name.length) < 3),
      );
      if (suggestion) scenario.log("warn", `configure kafka: "${name}" has no effect${suggestion}`);
      else logTraffic(scenario, `configure kafka: "${name}" has no effect`);
    }
  }
  return properties;
}

function tlsOptions(properties: Properties): ClusterOptions["tls"] {
  const sources = (location: string | undefined, ...pems: (string | undefined)[]): StoreSource[] =>
    location ? [location] : pems.flatMap((pem) => pem ? [{ pem }] : []);
  const trust = sources(properties["ssl.truststore.location"], properties["ssl.truststore.certificates"]);
  const identity = sources(
    properties["ssl.keystore.location"],
    properties["ssl.keystore.key"],
    properties["ssl.keystore.certificate.chain"],
  );
  const trustOptions = { type: properties["ssl.truststore.type"], password: properties["ssl.truststore.password"] };
  const password = properties["ssl.keystore.password"] ?? properties["ssl.key.password"];
  return {
    anyHostName: (properties["ssl.endpoint.identification.algorithm"] ?? "https") !== "https",
    trusted: trust.length > 0 ? openStore("Kafka's trust store", trust, trustOptions).trusted : undefined,
    ...identity.length > 0 &&
      identityIn("Kafka's key store", identity, { type: properties["ssl.keystore.type"], password }),
  };
}

function saslOptions(properties: Properties): ClusterOptions["sasl"] {
  const mechanism = properties["sasl.mechanism"] ?? "PLAIN";
  if (mechanism === "OAUTHBEARER") {
    const token = properties["sasl.oauthbearer.token"];
    if (!token) throw new KarateError("configure kafka: OAUTHBEARER needs a token in sasl.oauthbearer.token");
    return { mechanism, token };
  }
  const jaas = jaasOptions(properties["sasl.jaas.config"] ?? "");
  const username = properties["sasl.username"] ?? jaas.get("username");
  const password = properties["sasl.password"] ?? jaas.get("password");
  if (username === undefined || password === undefined) {
    throw new KarateError(`configure kafka: ${mechanism} needs a user name and a password`, {
      hint: "give them in sasl.jaas.config, or as sasl.username and sasl.password",
    });
  }
  return { mechanism, username, password };
}

/** The options of `…LoginModule required username="a" password="b";`. */
export function jaasOptions(config: string): Map<string, string> {
  const options = config.matchAll(/([\w.]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|([^\s;]+))/g);
  return new Map(
    options.map(([, name, double, single, bare]) => [name, (double ?? single ?? bare).replace(/\\(.)/g, "$1")]),
  );
}
