import { KarateError } from "../../base/errors.ts";
import { settings } from "../../base/settings.ts";
import { currentScenario } from "../../engine/current.ts";
import type { Scenario } from "../../engine/scenario.ts";
import { noteUntrusted } from "../../engine/untrusted.ts";
import { authorityOf } from "../../http/url.ts";
import { parseJson, stringifyJson } from "../../values/json.ts";
import { isContainer, isPlainObject } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import type { Entry } from "../inbox.ts";
import { logTraffic, masked } from "../log_traffic.ts";
import { toFieldMap } from "../payload.ts";
import { receivingMembers, receivingRules, ReceivingSession, type ReceivingSettings } from "../receiving_session.ts";
import {
  type Field,
  fields,
  flag,
  listOf,
  path,
  positiveMilliseconds,
  type Rules,
  text,
  wholeNumber,
} from "../rules.ts";
import type { PackedSession } from "../session.ts";
import { clientOptionsFor, tlsRules, type TlsSettings } from "../tls_settings.ts";
import type { CallOptions, CallSummary } from "./grpc_call.ts";
import type { GrpcConnection } from "./grpc_connection.ts";

interface GrpcSettings extends ReceivingSettings, TlsSettings {
  host?: string;
  port?: number;
  proto?: string;
  protoRoots?: string[];
  service?: string;
  method?: string;
  stream?: boolean;
  metadata?: Field[];
  deadline?: number;
  tls?: boolean;
  authority?: string;
}

/** Every setting is read anew for each call, so one session can go from method to method and server to server. */
export class GrpcSession extends ReceivingSession<GrpcSettings, GrpcConnection> {
  readonly rules: Rules<GrpcSettings> = {
    host: text,
    port: wholeNumber(1, 65535),
    proto: path,
    protoRoots: listOf(path),
    service: text,
    method: text,
    stream: flag,
    metadata: fields,
    deadline: positiveMilliseconds,
    tls: flag,
    authority: text,
    ...receivingRules,
    ...tlsRules,
  };
  readonly members = [...receivingMembers, "send", "flush", "cancel", "status", "responseMetadata", "trailers"];
  protected readonly transport = "grpc";
  protected readonly address = "";
  protected override readonly readsSettingsAnew = true;

  protected override get source(): string {
    return `${this.required("service")}/${this.required("method")}`;
  }

  protected connectOptions(): void {}

  protected override opened(): void {}

  /** Checks the settings against the .proto file. With `stream` it opens the call, for a server that speaks first. */
  override start(): void {
    const options = this.#callOptions();
    if (!this.state.link) super.start();
    this.invoke("prepare", options);
  }

  send(...given: [] | [unknown]): void {
    const message = given.length === 0 ? {} : given[0];
    if (message === undefined) this.fail("the message to send is undefined", "for an empty one, send {}");
    this.invoke("send", this.#callOptions(), toProtoJson(message));
    this.log("sent", message);
  }

  /** With no call under way, each scenario that gets the session has its own calls, and reads only its own answers. */
  override pack(): PackedSession {
    const packed = super.pack();
    return this.state.link && this.invoke("isIdle")
      ? { ...packed, state: { ...packed.state, link: undefined } }
      : packed;
  }

  override drain(time: unknown): unknown[] {
    this.invoke("requireCall");
    return super.drain(time);
  }

  flush(): void {
    this.invoke("flush");
  }

  cancel(): void {
    this.invoke("cancel");
  }

  /** Waits for the last call to end. Reading it is what makes a status other than OK expected. */
  get status(): { code: number; name: string; message: string } {
    const { summary, isNews } = this.invoke("lastSummary", this.timeout, true);
    if (isNews) this.#report(summary, currentScenario(), true);
    return untrusted(summary.status);
  }

  get trailers(): Record<string, unknown> {
    return untrusted(toFieldMap(this.invoke("lastSummary", this.timeout, false).summary.trailers));
  }

  get responseMetadata(): Record<string, unknown> {
    return untrusted(toFieldMap(this.invoke("lastMetadata", this.timeout)));
  }

  protected decode(message: unknown): unknown {
    return parseJson(message as string);
  }

  protected override log(event: string, ...content: [] | [unknown]): void {
    logTraffic(currentScenario(), `grpc ${this.source} ${event}`, ...content);
  }

  protected override noted(note: unknown): void {
    const summary = note as CallSummary;
    const failure = this.#report(summary, currentScenario(), false);
    if (failure) this.fail(failure, summary.hint ?? "if that is expected, match session.status instead");
  }

  protected override closed(unread: Entry[], scenario: Scenario): void {
    const summaries = unread.map((entry) => (entry as { note: CallSummary }).note);
    // Whether a stream's end came before the scenario's is a matter of timing, so it cannot decide the verdict.
    const [failure] = summaries.flatMap((summary) => {
      const failure = this.#report(summary, scenario, false);
      if (failure && !summary.awaited) scenario.log("warn", masked(scenario, failure));
      return failure && summary.awaited ? [failure] : [];
    });
    if (failure && !scenario.failed) {
      throw new KarateError(masked(scenario, `${failure}, and no step read its result`), {
        hint: "follow send() with pop(), collect() or a match on session.status",
      });
    }
  }

  /** Tells the report and the load test of a call that has ended. Gives what went wrong, if it was not expected. */
  #report({ name, status, startTime, millis, cancelled }: CallSummary, scenario: Scenario, expected: boolean) {
    const outcome = `${status.name}${status.code !== 0 && status.message ? `: ${status.message}` : ""}`;
    const error = status.code === 0 || expected || cancelled ? undefined : `the call to ${name} ended with ${outcome}`;
    logTraffic(scenario, `grpc ${name} ended in ${Math.round(millis)} ms with ${outcome}`);
    const operation = { kind: "grpc", name, status: status.code, startTime, millis, error };
    scenario.pendingPause += scenario.observer?.operation(operation, scenario) ?? 0;
    return error;
  }

  #callOptions(): CallOptions {
    const { protoRoots = [], stream = false, metadata = [], deadline, authority, trustCert, clientCert } =
      this.settings;
    const { tls: secure = Boolean(trustCert ?? clientCert ?? this.settings.clientKey) } = this.settings;
    const host = this.required("host").replace(/^\[|\]$/g, "");
    const port = this.required("port");
    if (!URL.canParse(`http://${authorityOf({ hostname: host, port })}`) || /[/?#@\s]/.test(host)) {
      this.fail(`host needs a name or an address alone, but got "${host}"`);
    }
    return {
      server: { host, port, authority, tls: secure ? clientOptionsFor(this.settings).tls ?? {} : undefined },
      proto: { file: this.required("proto"), roots: [...protoRoots, ...settings.classpath] },
      service: this.required("service"),
      method: this.required("method"),
      stream,
      metadata,
      deadline,
    };
  }
}

function untrusted<T>(value: T): T {
  noteUntrusted(value);
  return value;
}

/** Writes what JSON cannot hold as protobuf's mapping does: bytes in Base64, and 64-bit integers as strings. */
function toProtoJson(value: unknown): unknown {
  if (value instanceof Uint8Array) return value.toBase64();
  if (value instanceof Date) return value.toISOString();
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (Array.isArray(value)) return value.map((item) => toProtoJson(item ?? null));
  if (isPlainObject(value)) {
    const entries = Object.entries(value).filter(([, member]) => member !== undefined);
    return Object.fromEntries(entries.map(([key, member]) => [key, toProtoJson(member)]));
  }
  if (value === null || !["object", "function"].includes(typeof value)) return value;
  // A Java map or list is written as JSON, and a UUID or an Instant as its text.
  const parsed = parseJson(stringifyJson(value));
  return isContainer(parsed) ? toProtoJson(parsed) : toText(value);
}
