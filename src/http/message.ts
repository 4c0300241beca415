// Requests and responses are plain data, so that a blocked scenario can hand them to another thread.
import type { Header } from "./headers.ts";

export interface HttpRequest {
  method: string;
  /** Absolute. Its path and query are sent as they are. */
  url: string;
  headers: Header[];
  body?: Uint8Array;
  /** Cookies from earlier responses. A redirect to another origin takes only those that came from there. */
  jar?: Cookie[];
  options?: ClientOptions;
}

export interface HttpResponse {
  status: number;
  statusText: string;
  headers: Header[];
  /** Decompressed. */
  body: Uint8Array;
  /** The headers of the request as it left, before any redirect. */
  sentHeaders: Header[];
  /** What this response set, after what the redirects before it set. */
  cookies?: Cookie[];
}

/** A response as the server framed it. */
export type RawResponse = Pick<HttpResponse, "status" | "statusText" | "headers" | "body">;

export interface Cookie {
  name: string;
  /** As it came, with any quotes. */
  value: string;
  /** By lower-case name. A flag such as `Secure` has an empty value. */
  attributes: Map<string, string>;
  /** The host and port that set it. */
  source: string;
  /** Epoch milliseconds. */
  expires?: number;
}

export interface ClientOptions {
  /** Milliseconds; 0 waits for ever. Default: 30,000. */
  connectTimeout?: number;
  /** Milliseconds of silence; 0 waits for ever. Default: 30,000. */
  readTimeout?: number;
  /** Default: true. */
  followRedirects?: boolean;
  /** Try again when a connection fails, where that cannot repeat an action. Default: false. */
  retry?: boolean;
  /** Default: HTTP/1.1. */
  http2?: boolean;
  localAddress?: string;
  tls?: TlsOptions;
  proxy?: ProxyOptions;
  auth?: Auth;
}

export interface TlsOptions {
  /** Accept any server's certificate. Default: false. */
  trustAll?: boolean;
  /** PEM certificates to trust in place of the usual roots. */
  trusted?: string[];
  /** The client's PEM key and certificate chain. */
  key?: string;
  cert?: string;
  maxVersion?: "TLSv1.2" | "TLSv1.3";
}

export interface ProxyOptions {
  url: string;
  username?: string;
  password?: string;
  /** Hosts to reach directly. `*` stands for any text. */
  nonProxyHosts?: string[];
}

export interface OAuth2 {
  type: "oauth2";
  /** May be relative to the request's URL. */
  tokenUrl: string;
  clientId: string;
  clientSecret?: string;
  /** Where the id and the secret go. Default: "body". */
  clientAuthentication?: "body" | "basic";
  /** More fields of the token request: `scope`, `audience`. */
  fields: [name: string, value: string][];
}

export interface Ntlm {
  type: "ntlm";
  username: string;
  password: string;
  domain?: string;
  workstation?: string;
}

export type Auth =
  | { type: "basic"; username: string; password: string }
  | { type: "bearer"; token: string }
  | OAuth2
  | Ntlm;

export const defaultTimeout = 30_000;
