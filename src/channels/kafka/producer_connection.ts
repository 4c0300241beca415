import { Buffer } from "node:buffer";
import { compatibilityPartitioner, Producer } from "@platformatic/kafka";
import { KarateError } from "../../base/errors.ts";
import type { Connection } from "../connection_service.ts";
import { baseOptions, closeClient, describeTopic, exactNumber, kafkaFailure, whenSettled } from "./cluster.ts";
import type { ClusterOptions } from "./cluster_options.ts";

export interface OutgoingRecord {
  topic: string;
  key?: Uint8Array;
  value?: Uint8Array;
  headers: [name: string, value: Uint8Array][];
  partition?: number;
}

export interface Placement {
  topic: string;
  partition: number;
  offset: number | bigint;
}

export async function connect({ cluster, timeout }: { cluster: ClusterOptions; timeout: number }) {
  const { acks, compression } = cluster;
  const options = { ...await baseOptions(cluster, timeout), acks, compression, repeatOnStaleMetadata: false };
  return new ProducerConnection(new Producer(options), cluster);
}

export class ProducerConnection implements Connection {
  readonly #producer: Producer;
  readonly #cluster: ClusterOptions;
  /** Where records without a key go. One partition keeps them in order, as the Java client nearly does. */
  readonly #stickyNumber = Math.floor(Math.random() * 2 ** 30);

  constructor(producer: Producer, cluster: ClusterOptions) {
    this.#producer = producer;
    this.#cluster = cluster;
  }

  async send(record: OutgoingRecord, timeout: number): Promise<Placement> {
    try {
      return await whenSettled(this.#cluster, timeout, (again) => this.#attempt(record, again));
    } catch (error) {
      throw kafkaFailure(`send to topic ${record.topic}`, this.#cluster, error);
    }
  }

  close(): Promise<void> {
    return closeClient(this.#producer);
  }

  async #attempt(record: OutgoingRecord, again: boolean): Promise<Placement> {
    const { topic } = record;
    const { partitionsCount } = (await describeTopic(this.#producer, topic, again)).topics.get(topic)!;
    const key = record.key && Buffer.from(record.key);
    const message = {
      topic,
      key,
      value: record.value && Buffer.from(record.value),
      headers: new Map(record.headers.map(([name, value]) => [Buffer.from(name), Buffer.from(value)])),
    };
    // A key goes to the partition that the Java client would choose for it.
    const partition = record.partition ??
      (key ? compatibilityPartitioner(message, key) : this.#stickyNumber) % partitionsCount;
    if (partition >= partitionsCount) {
      throw new KarateError(`there is no partition ${partition}; the last is ${partitionsCount - 1}`);
    }
    const { offsets } = await this.#producer.send({ messages: [{ ...message, partition }] });
    return { topic, partition, offset: exactNumber(offsets![0].offset) };
  }
}
