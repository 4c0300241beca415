import { KarateError } from "../../base/errors.ts";
import { isCharset } from "../../values/charset.ts";
import { isPlainObject, type JsonObject } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import type { ConfigKey } from "../capability.ts";
import { fileContextOf, locate } from "../files.ts";
import type { Scenario } from "../scenario.ts";
import { flags, toBoolean, wrongValue } from "../steps/configure.ts";
import { httpConfig, type StoreFile } from "./config.ts";
import { asCount, asOptions, asTexts, optionalText } from "./config_values.ts";
import { forgetCookies, httpState } from "./state.ts";

/** A key that is stored under its own name. */
export function simple(key: string, check: (what: string, value: unknown) => unknown): Record<string, ConfigKey> {
  return { [key]: (value, scenario) => void (scenario.config[key] = check(key, value)) };
}

function asMapOrFunction(what: string, value: unknown): unknown {
  if (value === null || value === undefined) return null;
  if (isPlainObject(value) || typeof value === "function") return value;
  throw wrongValue(what, "an object, a function or null", value);
}

const storeOptions = ["keyStore", "trustStore"].flatMap((store) => [store, `${store}Password`, `${store}Type`]);

function storeFile(options: JsonObject, store: string, scenario: Scenario): StoreFile | undefined {
  const [file, password, type] = ["", "Password", "Type"].map((suffix) => optionalText(options[store + suffix]));
  return file === undefined ? undefined : { path: locate(file, fileContextOf(scenario)), password, type };
}

export const configureClient: Record<string, ConfigKey> = {
  ...simple("headers", asMapOrFunction),
  ...simple("connectTimeout", asCount),
  ...simple("readTimeout", asCount),
  ...flags("followRedirects", "httpRetryEnabled", "lowerCaseResponseHeaders", "strictResponseParsing"),
  ...simple("localAddress", (_what, value) => optionalText(value)),
  ...simple("charset", (what, value) => {
    if (value === null) return null;
    if (typeof value === "string" && isCharset(value)) return value.toUpperCase().replace(/^UTF8$/, "UTF-8");
    throw wrongValue(what, "the name of a charset, or null", value);
  }),
  ...simple("httpVersion", (what, value) => {
    const version = /^(?:HTTP\/)?(1\.1|2)(?:\.0)?$/i.exec(toText(value ?? "1.1"))?.[1];
    if (!version) throw wrongValue(what, "'1.1' or '2'", value);
    return version;
  }),

  url(value, scenario) {
    httpConfig(scenario).url = optionalText(value) ?? null;
    scenario.state(httpState).builder.url = optionalText(value);
  },

  cookies(value, scenario) {
    // The manual shows `true` for what is the default.
    if (value === true) return;
    const cookies = scenario.config.cookies = asMapOrFunction("cookies", value);
    forgetCookies(scenario, cookies === null ? undefined : Object.keys(cookies as object));
  },

  ssl(value, scenario) {
    const off = value === false || value === "false" || value === null;
    const short = off || value === true || typeof value === "string";
    const options = short
      ? { trustAll: !off, algorithm: off || String(value) === "true" ? undefined : value }
      : asOptions("ssl", value, ["trustAll", "algorithm", ...storeOptions], scenario);
    const algorithm = toText(options.algorithm ?? "TLS");
    if (!/^(?:TLS|SSL|Default)(?:v[\d.]+)?$/i.test(algorithm)) {
      throw wrongValue("ssl", "true, false, a protocol such as 'TLSv1.2', or an object", algorithm);
    }
    const config = httpConfig(scenario);
    config.sslTrustAll = toBoolean("ssl.trustAll", options.trustAll ?? false);
    config.sslEnabled = !off;
    config.sslAlgorithm = algorithm;
    config.sslKeyStore = storeFile(options, "keyStore", scenario);
    config.sslTrustStore = storeFile(options, "trustStore", scenario);
  },

  proxy(value, scenario) {
    const { uri, username, password, nonProxyHosts } = value === null || typeof value === "string"
      ? { uri: value } as JsonObject
      : asOptions("proxy", value, ["uri", "username", "password", "nonProxyHosts"], scenario);
    if (uri === undefined) throw new KarateError("configure proxy needs a uri, such as 'http://proxy:8080'");
    const config = httpConfig(scenario);
    config.proxyUri = optionalText(uri) || undefined;
    config.proxyUsername = optionalText(username);
    config.proxyPassword = optionalText(password);
    config.nonProxyHosts = asTexts(nonProxyHosts).flatMap((hosts) => hosts.split(/\s*[|,]\s*/));
  },
};
