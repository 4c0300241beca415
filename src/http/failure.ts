import { KarateError, messageOf } from "../base/errors.ts";
import type { HttpRequest } from "./message.ts";
import { withoutPassword } from "./url.ts";

/** The connection failed before any of a response came. */
export class NoResponseError extends KarateError {
  /** Whether the server may have seen the request. */
  readonly sent: boolean;

  constructor(cause: unknown, sent: boolean) {
    const { message, hint } = explain(cause);
    super(message, { hint, cause });
    this.sent = sent;
  }
}

const trustHint = "to trust it, configure ssl = { trustStore: 'ca.pem' }; to accept any, configure ssl = true";

/** What Deno and Node say, and what it means. */
const causes: [sign: RegExp, message: string, hint?: string][] = [
  [/refused/i, "connection refused", "check that the server is running, and on that port"],
  [/failed to lookup|ENOTFOUND|EAI_AGAIN|No such host/i, "the host name is not known"],
  [/EADDRNOTAVAIL/, "localAddress is not an address of this machine"],
  [/Expired|has expired/, "the server's certificate has expired", "to accept it, configure ssl = true"],
  [/NotValidForName|not valid for name|ALTNAME/, "the server's certificate is for another host name", trustHint],
  [
    /UnknownIssuer|CaUsedAsEndEntity|UnsupportedCertVersion|BadSignature|self.signed|UNABLE_TO_(?:VERIFY|GET_ISSUER)/i,
    "the server's certificate is not trusted",
    trustHint,
  ],
  [/certificate.?required/i, "the server requires a client certificate", "configure ssl = { keyStore: '…' }"],
  [/alert.*(?:unknown.?ca|bad.?certificate)/i, "the server did not accept the client certificate"],
  [
    /HandshakeFailure|ProtocolVersion/,
    "the server refused the TLS handshake",
    "it may want a client certificate, or offer only what is not supported: TLS before 1.2, or ciphers without ECDHE",
  ],
  [/InvalidContentType|wrong version number/i, "the server does not speak TLS", "use http:// for this port"],
  [/reset|EPIPE|broken pipe|aborted/i, "the server reset the connection"],
];

function explain(error: unknown): { message: string; hint?: string } {
  if (error instanceof KarateError) return error;
  const text = `${(error as { code?: string }).code} ${messageOf(error)}`;
  const [, message = messageOf(error), hint] = causes.find(([sign]) => sign.test(text)) ?? [];
  return { message, hint };
}

export function isRefusedPermission(error: unknown): boolean {
  return error instanceof Error && (error.name === "NotCapable" || /Requires \w+ access/.test(error.message));
}

/** The error to show for a request. A refused permission stays as it is, for the engine to name the flag. */
export function requestFailure({ method, url }: HttpRequest, error: unknown): unknown {
  if (isRefusedPermission(error)) return error;
  const { message, hint } = explain(error);
  return new KarateError(`${method} ${withoutPassword(url)} failed: ${message}`, { hint });
}
