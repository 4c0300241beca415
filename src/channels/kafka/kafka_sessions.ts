import { currentScenario } from "../../engine/current.ts";
import { toBytes } from "../../values/text.ts";
import { type Format, format, fromPayload, textOrBytes, toFieldMap } from "../payload.ts";
import { receivingMembers, receivingRules, ReceivingSession, type ReceivingSettings } from "../receiving_session.ts";
import {
  anything,
  type Field,
  fields,
  needs,
  positiveMilliseconds,
  type Rule,
  type Rules,
  wholeNumber,
} from "../rules.ts";
import { type CommonSettings, Session } from "../session.ts";
import { clusterOptions } from "./cluster_options.ts";
import type { ConsumerOptions, RawRecord } from "./consumer_connection.ts";
import type { Placement, ProducerConnection } from "./producer_connection.ts";

const topic: Rule<string> = (value, name) => {
  if (typeof value !== "string" || !/^[\w.-]{1,249}$/.test(value)) {
    throw needs(name, "a name of up to 249 letters, digits and _.-", value);
  }
  return value;
};

interface ConsumerSettings extends ReceivingSettings {
  topic?: string;
  format?: Format;
}

export class ConsumerSession extends ReceivingSession<ConsumerSettings, unknown> {
  readonly rules: Rules<ConsumerSettings> = { topic, format, ...receivingRules };
  readonly members = receivingMembers;
  protected readonly transport = "kafka consumer";

  protected get address(): string {
    return `topic ${this.required("topic")}`;
  }

  protected connectOptions(): ConsumerOptions {
    return { cluster: clusterOptions(currentScenario()), topic: this.required("topic"), timeout: this.timeout };
  }

  /** Starting at the first wait would miss the very record that the step waits for. */
  protected override connectionId(): string {
    const { link, stopped } = this.state;
    if (!link && !stopped) this.fail("the consumer has not been started", "call start() before the record is sent");
    return super.connectionId();
  }

  protected decode(message: unknown): unknown {
    const { key, value, headers, ...place } = message as RawRecord;
    const { format = "auto" } = this.settings;
    return {
      key: key && textOrBytes(key),
      value: value && fromPayload(format === "bytes" ? value : textOrBytes(value), format),
      headers: toFieldMap(headers.map(([name, bytes]) => [name, bytes && textOrBytes(bytes)])),
      ...place,
    };
  }
}

interface ProducerSettings extends CommonSettings {
  topic?: string;
  key?: unknown;
  value?: unknown;
  headers?: Field[];
  partition?: number;
}

export class ProducerSession extends Session<ProducerSettings, ProducerConnection> {
  readonly rules: Rules<ProducerSettings> = {
    topic,
    key: anything,
    value: anything,
    headers: fields,
    partition: wholeNumber(0),
    timeout: positiveMilliseconds,
  };
  readonly members = ["config", "start", "stop", "close", "send"];
  protected readonly transport = "kafka producer";
  protected readonly address = "";
  protected override readonly readsSettingsAnew = true;

  protected connectOptions(): unknown {
    return { cluster: clusterOptions(currentScenario()), timeout: this.timeout };
  }

  protected override opened(): void {}

  /** Returns when the broker has the record. A value of null is a tombstone. */
  send(...given: unknown[]): Placement {
    if (given.length > 1) this.fail("send takes only the value", "set producer.topic and producer.key first");
    if (given.length === 1 && given[0] === undefined) {
      this.fail("the value is undefined", "for a tombstone, send null");
    }
    const { key, headers = [], partition } = this.settings;
    if (given.length === 0 && !Object.hasOwn(this.state.given, "value")) {
      this.fail("the producer has no value", "set producer.value, to null for a tombstone");
    }
    const value = given.length > 0 ? given[0] : this.settings.value;
    const bytes = (content: unknown) => content === undefined || content === null ? undefined : toBytes(content);
    const placement = this.invoke("send", {
      topic: this.required("topic"),
      key: bytes(key),
      value: bytes(value),
      headers: headers.map(([name, content]) => [name, toBytes(content)]),
      partition,
    }, this.timeout);
    this.log("sent", { key: key ?? null, value: value ?? null, ...placement });
    return placement;
  }
}
