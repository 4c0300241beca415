// Checks for the values of `configure` keys. `what` names the key: "readTimeout", "ssl.trustAll".
import { didYouMean } from "../../base/nearest.ts";
import { isPlainObject, type JsonObject } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import type { Scenario } from "../scenario.ts";
import { wrongValue } from "../steps/configure.ts";

/** Settings often come from `karate.properties`, as text. */
export function asCount(what: string, value: unknown): number {
  const number = typeof value === "string" && value.trim() !== "" ? Number(value) : value;
  if (typeof number === "number" && number >= 0) return Math.floor(number);
  throw wrongValue(what, "a number that is 0 or more", value);
}

export function optionalText(value: unknown): string | undefined {
  return value === null || value === undefined ? undefined : toText(value);
}

export function asTexts(value: unknown): string[] {
  return [value ?? []].flat().map(toText);
}

/** JVM Karate ignores an option it does not know, so suites that work today may have one: it is only a warning. */
export function asOptions(what: string, value: unknown, known: string[], scenario: Scenario): JsonObject {
  if (!isPlainObject(value)) throw wrongValue(what, `an object with some of ${known.join(", ")}`, value);
  for (const key of Object.keys(value)) {
    if (!known.includes(key)) scenario.log("warn", `configure ${what} ignores "${key}"${didYouMean(key, known)}`);
  }
  return value;
}
