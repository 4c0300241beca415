import { UsageError } from "../base/errors.ts";
import type { Packed } from "../engine/transfer/packed.ts";

export const LOOPBACK = "127.0.0.1";

/** What a mock's worker needs to start it. It is plain data, and its paths are absolute. */
export interface MockSpec {
  files: string[];
  /** 0 takes a free port. */
  port: number;
  host: string;
  /** Serve HTTPS: with these PEM files, or else with a generated certificate. */
  tls?: { cert?: string; key?: string };
  /** Variables for the Background. */
  arg?: Packed;
  pathPrefix?: string;
  /** Reload the files when they change. */
  watch?: boolean;
  /** Bytes in a request's body. Default: the limit `mockRequestSize`. */
  maxContentLength?: number;
  /** How many requests the journal keeps. */
  journalSize: number;
  /** The thread whose scenario started the mock, unless others share it. */
  owner?: number;
}

export const DEFAULT_JOURNAL_SIZE = 1000;

export function checkPort(port: unknown): number {
  const number = /^\d+$/.test(String(port)) ? Number(port) : NaN;
  if (!(number <= 65535)) throw new UsageError(`a mock's port must be a number from 0 to 65535, but got ${port}`);
  return number;
}

/** Giving a certificate implies HTTPS. */
export function tlsOf(ssl: unknown, cert: string | undefined, key: string | undefined): MockSpec["tls"] {
  if ((cert === undefined) !== (key === undefined)) {
    throw new UsageError("a mock needs both a certificate and its key, or neither");
  }
  return cert !== undefined || (ssl && ssl !== "false") ? { cert, key } : undefined;
}

/** Where a client on this machine reaches the mock. */
export function urlOf({ host, tls }: MockSpec, port: number): string {
  const name = [LOOPBACK, "0.0.0.0", "::"].includes(host) ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return `${tls ? "https" : "http"}://${name}:${port}`;
}

export interface StartedMock {
  /** Tells this mock from others that the worker serves before and after it. */
  id: string;
  port: number;
  url: string;
}
