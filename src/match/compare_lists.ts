import { nestedMode } from "./compare_maps.ts";
import { count } from "./display.ts";
import { ItemFinder } from "./item_finder.ts";
import { LeafIndex } from "./leaf_index.ts";
import { misspeltMarkerHint } from "./marker.ts";
import type { Matcher, Mode } from "./matcher.ts";
import { Pairing } from "./pairing.ts";
import { displayActual, displayExpected, Report } from "./report.ts";
import { kindOf, valueAt } from "./scalars.ts";

export function compareLists(matcher: Matcher, actual: unknown[], mode: Mode, expected: unknown[]): boolean {
  switch (mode) {
    case "==":
      return sameItems(matcher, actual, expected);
    case "contains any":
    case "contains any deep":
      return hasAnyItem(matcher, actual, mode, expected);
    case "within":
      return allItemsWithin(matcher, actual, expected);
    default:
      return hasAllItems(matcher, actual, mode, expected);
  }
}

function sameItems(matcher: Matcher, actual: unknown[], expected: unknown[]): boolean {
  let pass = actual.length === expected.length;
  if (!pass) {
    reportLength(matcher, actual, count(expected.length, "item"));
    if (!matcher.report?.describes) return false;
  }
  const sameLength = pass;
  const length = Math.max(actual.length, expected.length);
  for (let index = 0; index < length; index++) {
    if (index >= expected.length) {
      matcher.report?.addAt(index, () => ({ expected: "no such item", actual: displayActual(valueAt(actual, index)) }));
    } else if (index >= actual.length) {
      matcher.report?.addAt(index, () => ({ expected: displayExpected(valueAt(expected, index)), actual: "missing" }));
    } else if (matcher.compareAt(index, valueAt(actual, index), "==", valueAt(expected, index))) continue;
    // After an added or a lost item every later one differs, which would tell the reader nothing.
    if (matcher.done || !sameLength) return false;
    pass = false;
  }
  return pass;
}

function hasAllItems(matcher: Matcher, actual: unknown[], mode: Mode, expected: unknown[]): boolean {
  const only = mode === "contains only" || mode === "contains only deep";
  let pass = only ? actual.length === expected.length : actual.length >= expected.length;
  if (!pass) {
    reportLength(matcher, actual, `${only ? "" : "at least "}${count(expected.length, "item")}`);
    if (!matcher.report?.describes) return false;
  }
  const finder = new ItemFinder(matcher, actual, mode, expected.length);
  const pairing = mode === "contains only deep" ? new Pairing(finder, expected) : undefined;
  let missing: unknown[] | undefined;
  for (let index = 0; index < expected.length; index++) {
    const wanted = valueAt(expected, index);
    const found = pairing ? pairing.pair(index) : finder.find(wanted);
    if (found >= 0) {
      if (only) finder.take(found);
      continue;
    }
    if (!matcher.report) return false;
    pass = false;
    if ((missing ??= []).push(wanted) === MAX_EXPLAINED) break;
  }
  if (pass) return true;

  for (const wanted of missing ?? []) reportMissingItem(matcher, actual, mode, wanted, finder);
  if (missing?.length === MAX_EXPLAINED) matcher.report!.note("more items may be missing");
  else if (only) reportLeftOver(matcher.report!, actual, finder);
  return false;
}

function hasAnyItem(matcher: Matcher, actual: unknown[], mode: Mode, expected: unknown[]): boolean {
  const finder = new ItemFinder(matcher, actual, mode, expected.length);
  for (let index = 0; index < expected.length; index++) {
    if (finder.find(valueAt(expected, index)) >= 0) return true;
  }
  matcher.report?.unmet(actual, () => `any of ${displayExpected(expected)}`);
  return false;
}

function allItemsWithin(matcher: Matcher, actual: unknown[], expected: unknown[]): boolean {
  // Without markers, equality runs both ways, so the actual items can be looked up among the expected ones.
  const leaves = LeafIndex.of(expected, actual.length);
  const everyPosition = [...expected.keys()];
  let pass = true;
  for (let index = 0; index < actual.length && (pass || !matcher.done); index++) {
    const item = valueAt(actual, index);
    const positions = (leaves?.holdsMarkers ? undefined : leaves?.candidates(item))?.positions ?? everyPosition;
    if (positions.some((position) => matcher.test(item, "==", valueAt(expected, position)))) continue;
    pass = false;
    matcher.report?.addAt(index, () => ({
      expected: `one of ${displayExpected(expected)}`,
      actual: displayActual(item),
    }));
  }
  return pass;
}

/** Each missing item costs a search of the whole list for the one most like it. */
const MAX_EXPLAINED = 5;

function reportLength(matcher: Matcher, actual: unknown[], expected: string): void {
  matcher.report?.add(() => ({ expected, actual: count(actual.length, "item") }));
}

function reportMissingItem(matcher: Matcher, actual: unknown[], mode: Mode, wanted: unknown, finder: ItemFinder): void {
  const report = matcher.report!;
  if (report.describes && finder.isTakenUp(wanted)) {
    const hint = "the items that match it are already paired with earlier expected items";
    return report.unmet(actual, () => `another item ${displayExpected(wanted)}`, hint);
  }
  const index = report.describes ? nearestItem(matcher, actual, mode, wanted, finder) : -1;
  if (index < 0) {
    const hint = typeof wanted === "string" ? misspeltMarkerHint(wanted) : undefined;
    return report.unmet(actual, () => `an item ${displayExpected(wanted)}`, hint);
  }
  const item = valueAt(actual, index);
  matcher.compareAt(index, item, nestedMode(mode, item), wanted);
  report.note(`no item matches ${displayExpected(wanted)}; this one is the nearest`);
  if (mode === "contains only" || mode === "contains only deep") finder.take(index);
}

/** The free item of the same kind with the fewest differences, if `wanted` is an object or an array. */
function nearestItem(matcher: Matcher, actual: unknown[], mode: Mode, wanted: unknown, finder: ItemFinder): number {
  const kind = kindOf(wanted);
  if (kind !== "map" && kind !== "list" && kind !== "xml") return -1;
  let nearest = -1;
  let fewest = 100;
  for (let index = 0; index < actual.length && fewest > 1; index++) {
    const item = actual[index];
    if (finder.isTaken(index) || kindOf(item) !== kind) continue;
    const tally = new Report(false, fewest);
    matcher.test(item, nestedMode(mode, item), wanted, tally);
    if (tally.total < fewest) [nearest, fewest] = [index, tally.total];
  }
  return nearest;
}

function reportLeftOver(report: Report, actual: unknown[], finder: ItemFinder): void {
  for (let index = 0; index < actual.length && !report.full; index++) {
    if (finder.isTaken(index)) continue;
    report.addAt(index, () => ({ expected: "no such item", actual: displayActual(valueAt(actual, index)) }));
  }
}
