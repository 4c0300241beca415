import { KarateError, messageOf } from "../base/errors.ts";
import { loadSync } from "../base/load_sync.ts";
import { currentScenario } from "../engine/current.ts";
import { shownPath } from "../engine/files.ts";
import { clientOptions } from "../engine/http/client_options.ts";
import { httpConfig } from "../engine/http/config.ts";
import type { KeyStore, KeyStoreOptions } from "../http/key_store.ts";
import type { ClientOptions } from "../http/message.ts";
import { path, type Rules } from "./rules.ts";

export interface TlsSettings {
  trustCert?: string;
  clientCert?: string;
  clientKey?: string;
}

export const tlsRules: Rules<TlsSettings> = { trustCert: path, clientCert: path, clientKey: path };

/** What `configure ssl`, `proxy` and `connectTimeout` say, under the session's own certificates. */
export function clientOptionsFor({ trustCert, clientCert, clientKey }: TlsSettings): ClientOptions {
  const options = clientOptions(httpConfig(currentScenario()));
  if (trustCert) {
    options.tls = { ...options.tls, trustAll: false, trusted: openStore("trustCert", [trustCert]).trusted };
  }
  if (clientCert || clientKey) {
    if (!clientCert || !clientKey) throw new KarateError("clientCert and clientKey must be set together");
    options.tls = { ...options.tls, ...identityIn("clientCert and clientKey", [clientCert, clientKey]) };
  }
  return options;
}

/** The path of a file, or PEM text. */
export type StoreSource = string | { pem: string };

export function identityIn(name: string, sources: StoreSource[], options?: KeyStoreOptions) {
  const { key, cert } = openStore(name, sources, options);
  if (!key) throw new KarateError(`there is no private key in ${name}, or its password is missing`);
  return { key, cert };
}

/** Opening a store is slow by design, and a Background names it again for every scenario. */
const stores = new Map<string, KeyStore>();

/** Several sources must all be PEM, and are read as one. */
export function openStore(name: string, sources: StoreSource[], options: KeyStoreOptions = {}): KeyStore {
  const key = JSON.stringify([sources, options]);
  if (!stores.has(key)) {
    const { loadKeyStore } = loadSync<typeof import("../http/key_store.ts")>(
      import.meta.resolve("../http/key_store.ts"),
    );
    try {
      stores.set(key, loadKeyStore(bytesOf(sources), options));
    } catch (error) {
      const files = sources.filter((source) => typeof source === "string").map(shownPath).join(", ");
      throw new KarateError(`cannot use ${name}${files && ` (${files})`}: ${messageOf(error)}`);
    }
  }
  return stores.get(key)!;
}

function bytesOf(sources: StoreSource[]): Uint8Array {
  if (sources.length === 1 && typeof sources[0] === "string") return Deno.readFileSync(sources[0]);
  const texts = sources.map((source) => typeof source === "string" ? Deno.readTextFileSync(source) : source.pem);
  return new TextEncoder().encode(texts.join("\n"));
}
