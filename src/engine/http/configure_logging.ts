import { compileJavaRegex } from "../../match/java_regex.ts";
import { isDefinitePath } from "../../values/json_path.ts";
import { toText } from "../../values/text.ts";
import type { ConfigKey } from "../capability.ts";
import { LOG_LEVELS } from "../log_levels.ts";
import type { Scenario } from "../scenario.ts";
import { toBoolean, wrongValue } from "../steps/configure.ts";
import { httpConfig, type MaskConfig } from "./config.ts";
import { asOptions, asTexts } from "./config_values.ts";
import { simple } from "./configure.ts";

const pretty: ConfigKey = (value, scenario) => void (httpConfig(scenario).logPretty = toBoolean("pretty", value));

export const configureLogging: Record<string, ConfigKey> = {
  /** What is left out stays as it was. */
  logging(value, scenario) {
    const options = asOptions("logging", value, ["report", "console", "pretty", "mask"], scenario);
    const config = httpConfig(scenario);
    if ("report" in options) config.logReport = asLevel("logging.report", options.report);
    if ("console" in options) config.logConsole = asLevel("logging.console", options.console);
    if ("pretty" in options) pretty(options.pretty, scenario);
    if ("mask" in options) config.logMask = options.mask ? merged(config.logMask, options.mask, scenario) : undefined;
  },
  logPrettyRequest: pretty,
  logPrettyResponse: pretty,
  ...simple("logModifier", (what, value) => {
    if (typeof value === "function" || typeof value === "object") return value ?? undefined;
    throw wrongValue(what, "a function, an object or null", value);
  }),
};

function asLevel(what: string, value: unknown): string | undefined {
  if (value === null) return undefined;
  const level = toText(value).toLowerCase();
  if (!LOG_LEVELS.includes(level)) throw wrongValue(what, `one of ${LOG_LEVELS.join(", ")}`, value);
  return level;
}

function merged(earlier: MaskConfig | undefined, value: unknown, scenario: Scenario): MaskConfig {
  const known = ["headers", "jsonPaths", "patterns", "replacement", "enableForUri"];
  const options = { ...earlier, ...asOptions("logging.mask", value, known, scenario) };
  const replacement = toText(options.replacement ?? "***");
  const jsonPaths = asTexts(options.jsonPaths).map((path) => path.startsWith("$") ? path : `$.${path}`);
  // A path that does not parse is refused now, before a secret is logged.
  jsonPaths.forEach(isDefinitePath);
  const patterns = [options.patterns ?? []].flat().map((pattern: unknown) => {
    const given = asOptions("logging.mask.patterns", pattern, ["regex", "replacement"], scenario);
    if (!given.regex) throw wrongValue("logging.mask.patterns", "objects with a regex", pattern);
    const { source, flags } = given.regex instanceof RegExp ? given.regex : compileJavaRegex(toText(given.regex));
    return {
      regex: new RegExp(source, `${flags.replace("g", "")}g`),
      replacement: toText(given.replacement ?? replacement),
    };
  });
  const { enableForUri } = options;
  if (enableForUri && typeof enableForUri !== "function") {
    throw wrongValue("logging.mask.enableForUri", "a function", enableForUri);
  }
  const headers = asTexts(options.headers).map((name) => name.toLowerCase());
  return { headers, jsonPaths, patterns, replacement, enableForUri };
}
