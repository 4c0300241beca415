// What Kafka's consumers and producers have in common.
import { gunzipSync, zstdDecompressSync } from "node:zlib";
import { type Base, type BaseOptions, type ClusterMetadata, compressionsAlgorithms } from "@platformatic/kafka";
import { delay } from "../../base/delay.ts";
import { KarateError, messageOf } from "../../base/errors.ts";
import { limits } from "../../base/limits.ts";
import { isRefusedPermission, NoResponseError } from "../../http/failure.ts";
import { authorityOf } from "../../http/url.ts";
import { parseNumber } from "../../values/numbers.ts";
import { requirePermission, within } from "../network.ts";
import type { ClusterOptions } from "./cluster_options.ts";

const RETRY_MS = 50;
const CLOSE_WAIT_MS = 1000;
/** A batch holds many records, each of which may be as large as the limit on one. */
const LEAST_BATCH_BOUND = 256 * 1024 * 1024;

// The library decompresses without a bound.
for (const [name, decompress] of [["gzip", gunzipSync], ["zstd", zstdDecompressSync]] as const) {
  const maxOutputLength = Math.max(limits.responseSize, LEAST_BATCH_BOUND);
  Object.assign(compressionsAlgorithms[name], {
    decompressSync: (bytes: Uint8Array) => decompress(bytes, { maxOutputLength }),
  });
}

export async function baseOptions(cluster: ClusterOptions, timeout: number): Promise<BaseOptions> {
  const { brokers, clientId, tls, sasl, createTopics } = cluster;
  for (const { host, port } of brokers) await requirePermission(host, port);
  return {
    clientId,
    bootstrapBrokers: brokers,
    autocreateTopics: createTopics,
    connectTimeout: timeout,
    timeout,
    // Retries are ours, so that they end at the session's time-out.
    retries: 0,
    ...sasl && { sasl },
    ...tls && {
      tls: {
        ca: tls.trusted,
        key: tls.key,
        cert: tls.cert,
        ...tls.anyHostName && { checkServerIdentity() {} } as object,
      },
    },
  };
}

/** A topic's partitions and their leaders. The brokers may be elsewhere than the bootstrap servers. */
export async function describeTopic(client: Base, topic: string, forceUpdate: boolean): Promise<ClusterMetadata> {
  const metadata = await client.metadata({ topics: [topic], forceUpdate }).catch((error) => {
    // The library drops the broker's code here. A broker says this even of a topic that it has begun to create.
    if (!messageOf(error).startsWith("Unknown topic ")) throw error;
    throw Object.assign(new Error("the topic does not exist"), { apiId: "UNKNOWN_TOPIC_OR_PARTITION" });
  });
  for (const { host, port } of metadata.brokers.values()) await requirePermission(host, port);
  return metadata;
}

/** What a broker says while a topic is being made or its leader is moving. It has done nothing with the request. */
const SETTLING = [
  "UNKNOWN_TOPIC_OR_PARTITION",
  "UNKNOWN_TOPIC_ID",
  "LEADER_NOT_AVAILABLE",
  "NOT_LEADER_OR_FOLLOWER",
  "FENCED_LEADER_EPOCH",
  "UNKNOWN_LEADER_EPOCH",
  "OFFSET_NOT_AVAILABLE",
];

/** Tries until the topic is ready or the time is up. `attempt` is told whether it must look at the topic afresh. */
export async function whenSettled<T>(
  cluster: ClusterOptions,
  timeout: number,
  attempt: (again: boolean) => Promise<T>,
) {
  const deadline = performance.now() + timeout;
  for (let again = false;; again = true) {
    try {
      return await within(timeout, "the broker to answer", attempt(again));
    } catch (error) {
      const { apiId = "" } = rootCause(error);
      const isMissing = !cluster.createTopics && apiId === "UNKNOWN_TOPIC_OR_PARTITION";
      if (isMissing || !SETTLING.includes(apiId) || performance.now() + RETRY_MS > deadline) throw error;
      await delay(RETRY_MS);
    }
  }
}

interface Cause extends Error {
  apiId?: string;
  serverErrorMessage?: string | null;
  errors?: unknown[];
}

/** The library wraps what happened in several errors that say only that something failed. */
export function rootCause(error: unknown): Cause {
  const { errors, cause, apiId } = error as Cause;
  const inner = errors?.at(-1) ?? cause;
  return inner instanceof Error && !apiId ? rootCause(inner) : error as Cause;
}

/** `action` completes "cannot …". */
export function kafkaFailure(action: string, { brokers }: ClusterOptions, error: unknown): unknown {
  const cause = rootCause(error);
  if (isRefusedPermission(cause)) return cause;
  const servers = brokers.map(({ host, port }) => authorityOf({ hostname: host, port })).join(",");
  const reason = cause.apiId
    ? `${cause.apiId}: ${cause.serverErrorMessage ?? messageOf(cause)}`
    : new NoResponseError(cause, false).message;
  return new KarateError(`cannot ${action} at ${servers}: ${reason}`, { hint: hintFor(reason) });
}

function hintFor(reason: string): string | undefined {
  if (/not trusted/.test(reason)) return "to trust it, set ssl.truststore.location in configure kafka";
  if (/refused$|not known/.test(reason)) return "check bootstrap.servers, and the broker's advertised.listeners";
  if (/closed|reset|TLS|timed out/i.test(reason)) return "check that security.protocol is the listener's";
}

export async function closeClient(client: Base): Promise<void> {
  await within(CLOSE_WAIT_MS, "the connection to close", client.close()).catch(() => {});
}

export function exactNumber(value: bigint): number | bigint {
  return parseNumber(String(value));
}
