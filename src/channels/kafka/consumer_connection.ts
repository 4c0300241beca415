import { Consumer, FetchIsolationLevels, ListOffsetTimestamps, type RecordsBatch } from "@platformatic/kafka";
import type { Connection } from "../connection_service.ts";
import type { Inbox } from "../inbox.ts";
import { baseOptions, closeClient, describeTopic, exactNumber, kafkaFailure, whenSettled } from "./cluster.ts";
import type { ClusterOptions } from "./cluster_options.ts";

export interface ConsumerOptions {
  cluster: ClusterOptions;
  topic: string;
  timeout: number;
}

export interface RawRecord {
  key: Uint8Array | null;
  value: Uint8Array | null;
  headers: [name: string, value: Uint8Array | null][];
  topic: string;
  partition: number;
  offset: number | bigint;
  timestamp: number;
}

const FETCH_WAIT_MS = 250;
const PARTITION_BYTES = 1024 * 1024;
/** The session's own time-out may be far shorter than a fetch. */
const LEAST_FETCH_TIMEOUT_MS = 10_000;
/** Bits of a batch's attributes. */
const LOG_APPEND_TIME = 1 << 3;
const CONTROL = 1 << 5;

/**
 * Reads every partition of a topic by offset, and joins no group. So there is no rebalance to wait for, the position is
 * fixed before this returns, and a test takes no records from the application's own consumers.
 */
export async function connect(options: ConsumerOptions, inbox: Inbox): Promise<Connection> {
  const { cluster, topic, timeout } = options;
  const consumer = new Consumer({
    ...await baseOptions(cluster, Math.max(timeout, LEAST_FETCH_TIMEOUT_MS)),
    // The library wants a name, even for a group that it will never join.
    groupId: "karate",
    maxWaitTime: FETCH_WAIT_MS,
    isolationLevel: cluster.committedOnly ? FetchIsolationLevels.READ_COMMITTED : FetchIsolationLevels.READ_UNCOMMITTED,
  });
  consumer.topics.track(topic);
  try {
    const offsets = await whenSettled(cluster, timeout, async (again) => {
      await describeTopic(consumer, topic, again);
      const timestamp = cluster.fromEarliest ? ListOffsetTimestamps.EARLIEST : ListOffsetTimestamps.LATEST;
      return (await consumer.listOffsets({ topics: [topic], timestamp })).get(topic)!;
    });
    return new TopicReader(consumer, options, offsets, inbox);
  } catch (error) {
    await closeClient(consumer);
    throw kafkaFailure(`read topic ${topic}`, cluster, error);
  }
}

class TopicReader implements Connection {
  readonly #consumer: Consumer;
  readonly #options: ConsumerOptions;
  /** The next offset of each partition. One that is added later is read from its start. */
  readonly #offsets: bigint[];
  readonly #inbox: Inbox;

  constructor(consumer: Consumer, options: ConsumerOptions, offsets: bigint[], inbox: Inbox) {
    this.#consumer = consumer;
    this.#options = options;
    this.#offsets = offsets;
    this.#inbox = inbox;
    this.#read().catch((error) => inbox.fail(kafkaFailure("go on reading", options.cluster, error)));
  }

  close(): Promise<void> {
    this.#inbox.end({ text: "the session was stopped" });
    return closeClient(this.#consumer);
  }

  async #read(): Promise<void> {
    const { cluster, timeout } = this.#options;
    while (!this.#inbox.ending) {
      await whenSettled(cluster, Math.max(timeout, LEAST_FETCH_TIMEOUT_MS), (again) => this.#fetchAll(again));
    }
  }

  async #fetchAll(again: boolean): Promise<void> {
    const { topic } = this.#options;
    const { id, partitions } = (await describeTopic(this.#consumer, topic, again)).topics.get(topic)!;
    const byLeader = Map.groupBy(partitions.keys(), (partition) => partitions[partition].leader);
    const fetches = await Promise.allSettled([...byLeader].map(([node, led]) => this.#fetch(node, id, led)));
    for (const fetch of fetches) if (fetch.status === "rejected") throw fetch.reason;
  }

  async #fetch(node: number, topicId: string, led: number[]): Promise<void> {
    if (node < 0) throw Object.assign(new Error("a partition has no leader"), { apiId: "LEADER_NOT_AVAILABLE" });
    const partitions = led.map((partition) => ({
      partition,
      fetchOffset: this.#offsets[partition] ??= 0n,
      currentLeaderEpoch: -1,
      lastFetchedEpoch: -1,
      partitionMaxBytes: PARTITION_BYTES,
    }));
    const { responses } = await this.#consumer.fetch({ node, topics: [{ topicId, partitions }] });
    for (const { partitionIndex, records } of responses.flatMap((response) => response.partitions)) {
      for (const batch of records ?? []) this.#deliver(partitionIndex, batch);
    }
  }

  #deliver(partition: number, batch: RecordsBatch): void {
    const copy = (bytes: Uint8Array | null) => bytes && new Uint8Array(bytes);
    for (
      const { key, value, headers, offsetDelta, timestampDelta } of batch.attributes & CONTROL ? [] : batch.records
    ) {
      const offset = batch.firstOffset + BigInt(offsetDelta);
      // A batch comes whole, even if the position is in the middle of it.
      if (offset < this.#offsets[partition]) continue;
      const record: RawRecord = {
        key: copy(key),
        value: copy(value),
        headers: headers.map(([name, bytes]) => [String(name), copy(bytes)]),
        topic: this.#options.topic,
        partition,
        offset: exactNumber(offset),
        timestamp: Number(
          batch.attributes & LOG_APPEND_TIME ? batch.maxTimestamp : batch.firstTimestamp + timestampDelta,
        ),
      };
      this.#inbox.add(record, [key, value, ...headers.flat()].reduce((size, part) => size + (part?.length ?? 0), 0));
    }
    const next = batch.firstOffset + BigInt(batch.lastOffsetDelta) + 1n;
    if (next > this.#offsets[partition]) this.#offsets[partition] = next;
  }
}
