import { type Header, headerValue } from "../../http/headers.ts";
import { withoutPassword } from "../../http/url.ts";
import { isContainer } from "../../values/kinds.ts";
import { toBytes } from "../../values/text.ts";
import { type Format, format, fromPayload } from "../payload.ts";
import { receivingMembers, receivingRules, ReceivingSession, type ReceivingSettings } from "../receiving_session.ts";
import { anything, httpHeaders, oneOf, type Rules, text } from "../rules.ts";
import { clientOptionsFor, tlsRules, type TlsSettings } from "../tls_settings.ts";
import type { ServerEvent, SseOptions } from "./sse_connection.ts";

interface SseSettings extends ReceivingSettings, TlsSettings {
  url?: string;
  headers?: Header[];
  method?: string;
  body?: unknown;
  format?: Format;
}

export class SseSession extends ReceivingSession<SseSettings, unknown> {
  readonly rules: Rules<SseSettings> = {
    url: text,
    headers: httpHeaders,
    method: oneOf("GET", "POST", "PUT", "PATCH", "DELETE"),
    body: anything,
    format,
    ...receivingRules,
    ...tlsRules,
  };
  readonly members = receivingMembers;
  protected readonly transport = "sse";

  protected get address(): string {
    return withoutPassword(this.required("url"));
  }

  protected connectOptions(): SseOptions {
    const { headers = [], body, method = body === undefined ? "GET" : "POST" } = this.settings;
    const untyped = isContainer(body) && headerValue(headers, "content-type") === undefined;
    return {
      url: this.required("url"),
      method,
      headers: untyped ? [...headers, ["Content-Type", "application/json"]] : headers,
      body: body === undefined ? undefined : toBytes(body),
      timeout: this.timeout,
      client: clientOptionsFor(this.settings),
    };
  }

  protected decode(message: unknown): unknown {
    const event = message as ServerEvent;
    return { ...event, data: fromPayload(event.data, this.settings.format ?? "auto") };
  }
}
