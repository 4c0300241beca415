import { type Auth, defaultTimeout } from "../../http/message.ts";
import type { Scenario } from "../scenario.ts";

/** A key or trust store. It is read when a request first needs it. */
export interface StoreFile {
  path: string;
  type?: string;
  password?: string;
}

/** `configure logging`'s `mask`, checked. */
export interface MaskConfig {
  headers: string[];
  jsonPaths: string[];
  patterns: { regex: RegExp; replacement: string }[];
  replacement: string;
  enableForUri?: (uri: string) => unknown;
}

/** Karate 1's `HttpLogModifier`. */
export interface LogModifier {
  enableForUri?(uri: string): unknown;
  uri?(uri: string): unknown;
  header?(name: string, value: string): unknown;
  request?(uri: string, body: string): unknown;
  response?(uri: string, body: string): unknown;
}

/** HTTP's part of `karate.config`, under JVM Karate's names. */
export interface HttpConfig {
  url: string | null;
  headers: Record<string, unknown> | ((request: unknown) => unknown) | null;
  cookies: Record<string, unknown> | (() => unknown) | null;
  charset: string | null;
  connectTimeout: number;
  readTimeout: number;
  followRedirects: boolean;
  retryCount: number;
  retryInterval: number;
  httpRetryEnabled: boolean;
  httpVersion: "1.1" | "2";
  sslEnabled: boolean;
  sslTrustAll: boolean;
  sslAlgorithm: string;
  sslKeyStore?: StoreFile;
  sslTrustStore?: StoreFile;
  localAddress?: string;
  proxyUri?: string;
  proxyUsername?: string;
  proxyPassword?: string;
  nonProxyHosts?: string[];
  auth?: Auth;
  lowerCaseResponseHeaders?: boolean;
  strictResponseParsing?: boolean;
  xmlNamespaceAware?: boolean;
  logReport?: string;
  logConsole?: string;
  logPretty?: boolean;
  logMask?: MaskConfig;
  logModifier?: LogModifier | ((text: string) => unknown);
}

export const httpDefaults = {
  url: null,
  headers: null,
  cookies: null,
  charset: "UTF-8",
  connectTimeout: defaultTimeout,
  readTimeout: defaultTimeout,
  followRedirects: true,
  httpRetryEnabled: false,
  httpVersion: "1.1",
  sslEnabled: false,
  sslTrustAll: false,
  sslAlgorithm: "TLS",
} satisfies Partial<HttpConfig>;

export function httpConfig(scenario: Scenario): HttpConfig {
  return scenario.config as unknown as HttpConfig;
}
