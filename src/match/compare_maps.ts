import { nearest } from "../base/nearest.ts";
import type { JsonObject } from "../values/kinds.ts";
import { allowsAbsence, NOT_PRESENT } from "./marker.ts";
import type { Matcher, Mode } from "./matcher.ts";
import { describeMismatch, displayActual, type Report } from "./report.ts";
import { kindOf, valueAt } from "./scalars.ts";

/** The deep operators pass down into containers, "any deep" by one level. Everything else that is nested must be equal. */
export function nestedMode(mode: Mode, actual: unknown): Mode {
  if (mode !== "contains deep" && mode !== "contains only deep" && mode !== "contains any deep") return "==";
  const kind = kindOf(actual);
  if (kind !== "map" && kind !== "list" && kind !== "xml") return "==";
  return mode === "contains any deep" ? "contains any" : mode;
}

export function compareMaps(matcher: Matcher, actual: JsonObject, mode: Mode, expected: JsonObject): boolean {
  if (mode === "contains any" || mode === "contains any deep") return hasAnyEntry(matcher, actual, mode, expected);
  const { report } = matcher;
  let pass = true;
  let shared = 0;
  // Both are plain objects, so for-in gives their own keys, without building an array of them.
  for (const key in expected) {
    const wanted = valueAt(expected, key);
    if (Object.hasOwn(actual, key)) {
      shared++;
      const value = valueAt(actual, key);
      if (matcher.compareAt(key, value, nestedMode(mode, value), wanted)) continue;
    } else {
      if (mode === "within") continue;
      if (allowsAbsence(wanted)) {
        // Only so that a misspelling is noticed.
        matcher.marker(wanted as string);
        continue;
      }
      if (report) reportMissing(report, actual, expected, key);
    }
    if (matcher.done) return false;
    pass = false;
  }
  if (mode === "contains" || mode === "contains deep") return pass;

  for (const _key in actual) shared--;
  if (shared === 0) return pass;
  if (report) reportUnexpected(report, actual, expected);
  return false;
}

function hasAnyEntry(matcher: Matcher, actual: JsonObject, mode: Mode, expected: JsonObject): boolean {
  let isEmpty = true;
  for (const key in expected) {
    isEmpty = false;
    const wanted = valueAt(expected, key);
    if (Object.hasOwn(actual, key)) {
      const value = valueAt(actual, key);
      if (matcher.test(value, nestedMode(mode, value), wanted)) return true;
    } else if (allowsAbsence(wanted)) return true;
  }
  if (isEmpty) return true;
  if (matcher.report) {
    compareMaps(matcher, actual, "contains", expected);
    matcher.report.note("one matching key would have been enough");
  }
  return false;
}

function reportMissing(report: Report, actual: JsonObject, expected: JsonObject, key: string): void {
  report.addAt(key, () => {
    const difference = describeMismatch(NOT_PRESENT, valueAt(expected, key));
    const others = Object.keys(actual).filter((other) => !Object.hasOwn(expected, other));
    const similar = key.length > 3 ? nearest(key, others) : others.find((other) => other.toLowerCase() === key);
    return similar === undefined ? difference : { ...difference, hint: `there is a key ${displayActual(similar)}` };
  });
}

function reportUnexpected(report: Report, actual: JsonObject, expected: JsonObject): void {
  for (const key in actual) {
    if (report.full) return;
    if (Object.hasOwn(expected, key)) continue;
    report.addAt(key, () => ({ expected: "no such key", actual: displayActual(valueAt(actual, key)) }));
  }
}
