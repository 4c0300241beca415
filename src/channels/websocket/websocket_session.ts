import { noteUntrusted } from "../../engine/untrusted.ts";
import type { Header } from "../../http/headers.ts";
import { withoutPassword } from "../../http/url.ts";
import { isContainer } from "../../values/kinds.ts";
import { toBytes } from "../../values/text.ts";
import { type Format, format, fromPayload, type Payload, toPayload } from "../payload.ts";
import { receivingMembers, receivingRules, ReceivingSession, type ReceivingSettings } from "../receiving_session.ts";
import { httpHeaders, listOf, needs, type Rule, type Rules, text, wholeNumber } from "../rules.ts";
import { clientOptionsFor, tlsRules, type TlsSettings } from "../tls_settings.ts";
import type { CloseStatus, WebSocketConnection, WebSocketOptions } from "./websocket_connection.ts";

export interface WebSocketSettings extends ReceivingSettings, TlsSettings {
  url?: string;
  headers?: Header[];
  subProtocol?: string[];
  maxPayloadSize?: number;
  format?: Format;
}

const url: Rule<string> = (value, name) => {
  const given = text(value, name);
  if (/^(?:ws|http)s?:\/\/[^/]/i.test(given)) return given;
  throw needs(name, "a ws:// or wss:// URL", given.replace(/:[^:@]*@/, ":***@"));
};

export class WebSocketSession<Settings extends WebSocketSettings = WebSocketSettings>
  extends ReceivingSession<Settings, WebSocketConnection> {
  readonly rules = {
    url,
    headers: httpHeaders,
    subProtocol: listOf(text),
    maxPayloadSize: wholeNumber(1),
    format,
    ...receivingRules,
    ...tlsRules,
  } satisfies Rules<WebSocketSettings> as Rules<Settings>;
  readonly members = [...receivingMembers, "send", "sendBytes", "status", "protocol"];
  protected readonly transport = "websocket";

  protected get address(): string {
    return withoutPassword(this.required("url"));
  }

  protected connectOptions(): WebSocketOptions {
    const { headers = [], subProtocol = [], maxPayloadSize } = this.settings;
    return {
      url: this.required("url"),
      headers,
      protocols: subProtocol.flatMap((names) => names.split(/\s*,\s*/)),
      maxPayloadSize,
      timeout: this.timeout,
      client: clientOptionsFor(this.settings),
    };
  }

  send(message: unknown): void {
    if (message === undefined || message === null) throw needs("send", "a message", null);
    // Karate's channel gives text, and cannot send JSON. One who does send JSON expects it back.
    if (isContainer(message)) this.settings.format ??= "auto";
    this.invoke("send", toPayload(message), this.timeout);
    this.log("sent", message);
  }

  sendBytes(message: unknown): void {
    const isByte = (item: number) => Number.isInteger(item) && item >= -128 && item <= 255;
    if (message === undefined || message === null || (Array.isArray(message) && !message.every(isByte))) {
      throw needs("sendBytes", "bytes", message ?? null);
    }
    this.send(Array.isArray(message) ? Uint8Array.from(message) : toBytes(message));
  }

  /** Waits for the server to close the connection. */
  get status(): CloseStatus {
    const status = this.invoke("status", this.timeout);
    noteUntrusted(status);
    return status;
  }

  get protocol(): string | null {
    return this.invoke("protocol");
  }

  protected decode(message: unknown): unknown {
    return fromPayload(message as Payload, this.settings.format ?? "text");
  }
}
