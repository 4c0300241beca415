import { KarateError, messageOf } from "../../base/errors.ts";
import { loadSync } from "../../base/load_sync.ts";
import type { KeyStore } from "../../http/key_store.ts";
import type { ClientOptions, TlsOptions } from "../../http/message.ts";
import type { HttpConfig, StoreFile } from "./config.ts";

/** How to send a request under this configuration. It has no credentials for the server. */
export function clientOptions(config: HttpConfig): ClientOptions {
  const { connectTimeout, readTimeout, followRedirects, localAddress, proxyUri: url, nonProxyHosts } = config;
  return {
    connectTimeout,
    readTimeout,
    followRedirects,
    localAddress,
    retry: config.httpRetryEnabled,
    http2: config.httpVersion === "2",
    tls: config.sslEnabled ? tlsOptions(config) : undefined,
    proxy: url ? { url, username: config.proxyUsername, password: config.proxyPassword, nonProxyHosts } : undefined,
  };
}

function tlsOptions({ sslTrustAll, sslAlgorithm, sslKeyStore, sslTrustStore }: HttpConfig): TlsOptions {
  const identity = sslKeyStore && openStore("key store", sslKeyStore);
  if (identity && !identity.key) {
    throw new KarateError(`the key store ${sslKeyStore.path} has no private key, or needs a keyStorePassword`);
  }
  return {
    trustAll: sslTrustAll,
    trusted: sslTrustStore && openStore("trust store", sslTrustStore).trusted,
    key: identity?.key,
    cert: identity?.cert,
    maxVersion: /^TLSv1(?:\.[012])?$/i.test(sslAlgorithm) ? "TLSv1.2" : undefined,
  };
}

/** Opening a store is slow by design, and karate-config.js names it again for every scenario. */
const stores = new Map<string, KeyStore>();

function openStore(kind: string, file: StoreFile): KeyStore {
  const key = JSON.stringify(file);
  if (!stores.has(key)) {
    const { loadKeyStore } = loadSync<typeof import("../../http/key_store.ts")>(
      import.meta.resolve("../../http/key_store.ts"),
    );
    try {
      stores.set(key, loadKeyStore(Deno.readFileSync(file.path), file));
    } catch (error) {
      throw new KarateError(`cannot read the ${kind} ${file.path}: ${messageOf(error)}`);
    }
  }
  return stores.get(key)!;
}
