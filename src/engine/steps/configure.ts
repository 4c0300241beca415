import { KarateError } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";
import { isPlainObject, type JsonObject } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import { type Config, type ConfigKey, type Keyword, registry } from "../capability.ts";
import { awaitExpression, splitAssignment } from "../expression.ts";
import type { Scenario } from "../scenario.ts";

export function unknownConfigureKey(key: string): string {
  // Karate's manual shows these, and no version has them.
  if (/^(?:reuse|max)Connections$/.test(key)) {
    return `unknown configure key "${key}"; connections are reused without it`;
  }
  return `unknown configure key "${key}"${didYouMean(key, registry.configure.keys())}`;
}

export function configure(key: string, value: unknown, scenario: Scenario): void {
  const apply = registry.configure.get(key);
  if (!apply) throw new KarateError(unknownConfigureKey(key));
  apply(value ?? null, scenario);
}

export const configureKeyword: Keyword = function* (step, scenario) {
  const [key, expression] = splitAssignment(step, "configure");
  configure(key, yield* awaitExpression(expression, scenario), scenario);
};

export function wrongValue(key: string, wanted: string, value: unknown): KarateError {
  return new KarateError(`configure ${key} needs ${wanted}, but got ${toText(value).slice(0, 80)}`);
}

export function toBoolean(key: string, value: unknown): boolean {
  if (value === true || value === "true") return true;
  if (value === false || value === "false" || value === null) return false;
  throw wrongValue(key, "true or false", value);
}

export function toObject(key: string, value: unknown): JsonObject {
  if (!isPlainObject(value)) throw wrongValue(key, "an object", value);
  return value;
}

/** Keys that are true or false, stored under their own names. */
export function flags(...keys: string[]): Record<string, ConfigKey> {
  return Object.fromEntries(
    keys.map((key): [string, ConfigKey] => [key, (value, { config }) => void (config[key] = toBoolean(key, value))]),
  );
}

/** Keys that hold a function or null, stored under their own names. */
function hooks(...keys: string[]): Record<string, ConfigKey> {
  return Object.fromEntries(keys.map((key): [string, ConfigKey] => [key, (value, scenario) => {
    scenario.config[key] = typeof value === "function" ? value : null;
    if (value !== null && typeof value !== "function") {
      scenario.warn(`configure ${key} needs a function, so this does nothing; write function(){ karate.call(…) }`);
    } else if (value && key === "beforeScenario" && scenario.plan && scenario.step) {
      scenario.warn("the scenario has already begun; configure beforeScenario in karate-config.js");
    }
  }]));
}

function warnOfUnknownOptions(key: string, value: unknown, known: string[], scenario: Scenario): void {
  for (const name of isPlainObject(value) ? Object.keys(value) : []) {
    if (!known.includes(name)) scenario.warn(`configure ${key} ignores "${name}"${didYouMean(name, known)}`);
  }
}

export const coreConfigDefaults: Config = {
  showLog: true,
  showAllSteps: true,
  printEnabled: true,
  retryCount: 3,
  retryInterval: 3000,
  abortedStepsShouldPass: false,
  abortSuiteOnFailure: false,
  matchEachEmptyAllowed: false,
  xmlNamespaceAware: false,
  continueOnStepFailure: false,
  callSingleCacheMinutes: 0,
};

export const coreConfigKeys: Record<string, ConfigKey> = {
  ...flags(
    "abortedStepsShouldPass",
    "abortSuiteOnFailure",
    "matchEachEmptyAllowed",
    "xmlNamespaceAware",
    "printEnabled",
  ),
  ...hooks("beforeScenario", "afterScenario", "afterScenarioOutline", "afterFeature", "onStepFailure"),

  report(value, { config }) {
    const { showLog = config.showLog, showAllSteps = config.showAllSteps } = isPlainObject(value)
      ? value
      : { showLog: value, showAllSteps: value };
    config.showLog = toBoolean("report", showLog);
    config.showAllSteps = toBoolean("report", showAllSteps);
  },

  retry(value, scenario) {
    warnOfUnknownOptions("retry", value, ["count", "interval"], scenario);
    const { config } = scenario;
    const { count = config.retryCount, interval = config.retryInterval } = toObject("retry", value);
    if (!(Number(count) >= 0 && Number(interval) >= 0)) {
      throw wrongValue("retry", "a count and an interval from 0 up", value);
    }
    config.retryCount = Number(count);
    config.retryInterval = Number(interval);
  },

  continueOnStepFailure(value, scenario) {
    warnOfUnknownOptions("continueOnStepFailure", value, ["enabled", "continueAfter", "keywords"], scenario);
    const { config } = scenario;
    const { enabled = true, continueAfter = false, keywords } = isPlainObject(value)
      ? value
      : { enabled: value } as JsonObject;
    config.continueOnStepFailure = toBoolean("continueOnStepFailure", enabled);
    if (config.continueOnStepFailure || continueAfter) config.continueAfter = continueAfter;
    config.continueKeywords = keywords;
  },

  callSingleCache(value, scenario) {
    warnOfUnknownOptions("callSingleCache", value, ["minutes", "dir"], scenario);
    const { config } = scenario;
    const { minutes = 0, dir } = toObject("callSingleCache", value);
    if (!(Number(minutes) >= 0)) throw wrongValue("callSingleCache", "minutes from 0 up", value);
    config.callSingleCacheMinutes = Number(minutes);
    config.callSingleCacheDir = dir ?? undefined;
  },
};
