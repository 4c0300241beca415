// Some questions have no answer: whether a number contains a key, or whether a value that is not there differs from
// another. They fail whichever way they are asked, so that a typing mistake in a path cannot pass a negated match.
import { isPlainObject, type Kind } from "../values/kinds.ts";
import { describesContainer, isMarkerText, NOT_PRESENT } from "./marker.ts";
import type { Mode } from "./matcher.ts";
import { kindOf } from "./scalars.ts";

export function canContain(kind: Kind, partKind: Kind): boolean {
  if (kind === "map") return partKind === "map" || partKind === "xml";
  return kind === "list" || ((kind === "string" || kind === "xml") && partKind === kind);
}

export function cannotContainHint(kind: Kind, expected: unknown): string | undefined {
  if (kind === "map" && isMarkerText(expected)) {
    return "after contains, and inside contains deep, this marker looks for an item of an array; use #object";
  }
  if (kind === "map") return "in an object, contains looks for keys with their values: { name: '#present' }";
  if (kind === "xml") return "in XML, contains looks for XML; to search its text, convert it with the string keyword";
  if (kind === "string") return undefined;
  return "only an array, an object, a string or XML can contain something";
}

/** Why the negation of this comparison cannot pass, if there is a reason. */
export function objectionToNegating(actual: unknown, mode: Mode, expected: unknown): string | undefined {
  const isMarker = isMarkerText(expected);
  if (actual === NOT_PRESENT && !isMarker) return "the path leads nowhere; to expect that, write == '#notpresent'";
  if (mode !== "contains" || (isMarker && describesContainer(expected))) return undefined;
  const kind = kindOf(actual);
  if (canContain(kind, kindOf(expected))) return undefined;
  return cannotContainHint(kind, expected) ?? "a string can contain only a string";
}

/** In JVM Karate an object that has keys both contains `{}` and does not, and suites rely on each. */
export function lacksEmptyObject(actual: unknown, expected: unknown): boolean {
  return isPlainObject(actual) && isPlainObject(expected) && Object.keys(expected).length === 0 &&
    Object.keys(actual).length > 0;
}
