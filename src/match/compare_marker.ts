import { unspelt } from "../values/numbers.ts";
import { clip, count, display } from "./display.ts";
import { type Marker, NOT_PRESENT, type Reference } from "./marker.ts";
import type { MatchOperator } from "./match_step.ts";
import type { Matcher, Mode } from "./matcher.ts";

/** Holds `actual` to a string that starts with `#`. */
export function compareMarker(matcher: Matcher, actual: unknown, mode: Mode, text: string): boolean {
  const marker = matcher.marker(text);
  if (marker.optional && (actual === null || actual === NOT_PRESENT)) return true;
  switch (marker.kind) {
    case "check":
      return passesCheck(matcher, actual, marker, text);
    case "reference":
      return matchesReference(matcher, actual, mode, marker.reference);
    case "array":
      return matchesArray(matcher, actual, marker, text);
    case "text":
      if (typeof actual === "string") return matcher.compareText(actual, mode, text);
      matcher.report?.mismatch(actual, text);
      return false;
  }
}

function passesCheck(matcher: Matcher, actual: unknown, marker: Marker & { kind: "check" }, text: string): boolean {
  const value = unspelt(actual);
  const result = marker.test?.(value) !== false &&
    (marker.predicate === undefined || matcher.evaluate(marker.predicate, value));
  if (result === true) return true;
  matcher.report?.mismatch(actual, text);
  if (result !== false) matcher.report?.note(`the condition must give true or false, but gave ${display(result)}`);
  return false;
}

/** On an array, the shortcuts look for partial items: `list contains '#(^part)'`. */
const ON_ARRAYS = new Map<MatchOperator, MatchOperator>([
  ["contains", "contains deep"],
  ["contains only", "contains only deep"],
  ["contains any", "contains any deep"],
]);

function matchesReference(matcher: Matcher, actual: unknown, mode: Mode, { operator, code }: Reference): boolean {
  const expected = matcher.evaluate(code, unspelt(actual));
  if (!Array.isArray(actual)) return matcher.apply(actual, operator, expected);
  // After contains, some versions of JVM Karate take the reference for the whole array and others for one item.
  if (mode === "contains" && operator === "==") {
    return matcher.test(actual, "==", expected) || matcher.compare(actual, "contains", [expected]);
  }
  if (mode === "contains" && operator === "contains only") {
    if (actual.some((item) => matcher.test(item, operator, expected))) return true;
  }
  return matcher.apply(actual, ON_ARRAYS.get(operator) ?? operator, expected);
}

function matchesArray(matcher: Matcher, actual: unknown, marker: Marker & { kind: "array" }, text: string): boolean {
  if (!Array.isArray(actual)) {
    matcher.report?.mismatch(actual, text);
    return false;
  }
  const { size, items } = marker;
  // The code gives either the length or a verdict on it: #[limit], #[_ > 0].
  const wanted = typeof size === "string" ? matcher.evaluate(size, actual.length) : size ?? true;
  if (wanted !== true && wanted !== actual.length && wanted !== String(actual.length)) {
    matcher.report?.add(() => ({
      expected: typeof size === "string" && typeof wanted === "number" ? count(wanted, "item") : clip(text),
      actual: count(actual.length, "item"),
    }));
    return false;
  }
  if (items === undefined) return true;
  if (typeof items === "string") return matcher.each(actual, "==", items);
  return matcher.each(actual, items.operator, matcher.evaluate(items.code, actual));
}
