import { memoize } from "../base/memoize.ts";
import { nearest } from "../base/nearest.ts";
import { isPlainObject } from "../values/kinds.ts";
import { compileJavaRegex } from "./java_regex.ts";
import type { MatchOperator } from "./match_step.ts";

/** What a path that leads nowhere evaluates to. */
export const NOT_PRESENT = "#notpresent";

/** `^schema` in `#(^schema)`: JavaScript that yields an expected value, and how to compare with it. */
export interface Reference {
  operator: MatchOperator;
  code: string;
}

/** A parsed string that starts with `#`. */
export type Marker =
  & {
    /** Written with `##`: null or absence passes too. */
    optional: boolean;
    runsCode: boolean;
  }
  & (
    /** `#string`, `#regex …`, `#? predicate`, `#number? predicate`. */
    | { kind: "check"; test?: (value: unknown) => boolean; predicate?: string }
    | { kind: "reference"; reference: Reference }
    /** `#[size] items`, where the items are held to another marker or to a reference. */
    | { kind: "array"; size?: number | string; items?: string | Reference }
    /** Not a marker after all: `#ff0000`. */
    | { kind: "text" }
  );

// As lenient as java.util.UUID, which JVM Karate uses: groups may be short.
const UUID = /^(?=.{9,36}$)[\da-f]{1,15}(?:-[\da-f]{1,15}){4}$/i;

const TESTS = new Map<string, (value: unknown) => boolean>([
  ["ignore", () => true],
  ["present", (value) => value !== NOT_PRESENT],
  ["notpresent", (value) => value === NOT_PRESENT],
  ["null", (value) => value === null],
  ["notnull", (value) => value !== null && value !== NOT_PRESENT],
  ["string", (value) => typeof value === "string" && value !== NOT_PRESENT],
  ["number", (value) => typeof value === "number" || typeof value === "bigint"],
  ["boolean", (value) => typeof value === "boolean"],
  ["array", Array.isArray],
  ["object", isPlainObject],
  ["uuid", (value) => typeof value === "string" && UUID.test(value)],
]);

/** Longest first, so that `^^` is not read as `^`. */
const SHORTCUTS: [string, MatchOperator][] = [
  ["^^", "contains only"],
  ["^+", "contains deep"],
  ["^*", "contains any"],
  ["!^", "!contains"],
  ["!<", "!within"],
  ["^", "contains"],
  ["<", "within"],
];

export function isMarkerText(value: unknown): value is string {
  return typeof value === "string" && value[0] === "#";
}

/** Parses a string that starts with `#`. */
export const parseMarker: (text: string) => Marker = memoize(parse);

function parse(text: string): Marker {
  const optional = text[1] === "#";
  const body = text.slice(optional ? 2 : 1);
  if (body[0] === "(" && body.endsWith(")")) {
    return { kind: "reference", optional, runsCode: true, reference: parseReference(body.slice(1, -1)) };
  }
  if (body[0] === "[") return parseArray(body, optional);
  if (body.startsWith("regex")) {
    return { kind: "check", optional, runsCode: false, test: regexTest(body.slice("regex".length).trim()) };
  }
  const question = body.indexOf("?");
  const name = (question < 0 ? body : body.slice(0, question)).trim();
  const predicate = question < 0 ? undefined : body.slice(question + 1).trim() || undefined;
  const test = TESTS.get(name);
  if (!test && (name !== "" || !predicate)) return { kind: "text", optional, runsCode: false };
  return { kind: "check", optional, runsCode: predicate !== undefined, test, predicate };
}

function regexTest(pattern: string): (value: unknown) => boolean {
  let regex: RegExp | undefined;
  return (value) =>
    typeof value === "string" && value !== NOT_PRESENT &&
    (regex ??= compileJavaRegex(pattern, "", { whole: true })).test(value);
}

function parseReference(text: string): Reference {
  const [shortcut, operator] = SHORTCUTS.find(([shortcut]) => text.startsWith(shortcut)) ?? ["", "=="];
  return { operator, code: text.slice(shortcut.length) };
}

function parseArray(body: string, optional: boolean): Marker {
  let close = 0;
  for (let depth = 1; depth > 0;) {
    if (++close === body.length) return { kind: "text", optional, runsCode: false };
    if (body[close] === "[") depth++;
    else if (body[close] === "]") depth--;
  }
  const inside = body.slice(1, close).trim();
  const rest = body.slice(close + 1).trim();
  const size = inside === "" ? undefined : /^\d+$/.test(inside) ? Number(inside) : inside;
  const items = rest === "" ? undefined : rest[0] === "#" ? rest : rest[0] === "?" ? `#${rest}` : parseReference(rest);
  const itemsRunCode = typeof items === "string" ? parseMarker(items).runsCode : items !== undefined;
  return { kind: "array", optional, runsCode: typeof size === "string" || itemsRunCode, size, items };
}

/** Whether an object may lack the key that this value is expected at. */
export function allowsAbsence(expected: unknown): boolean {
  return typeof expected === "string" &&
    (expected.startsWith("##") || expected === "#ignore" || expected === NOT_PRESENT);
}

/** After `contains`, these markers describe the container. Any other describes one of its items. */
export function describesContainer(text: string): boolean {
  return /^##?(?:[[(]|array|object)/.test(text);
}

const FOREIGN_NAMES = new Map([
  ["int", "number"],
  ["integer", "number"],
  ["long", "number"],
  ["float", "number"],
  ["double", "number"],
  ["bool", "boolean"],
  ["str", "string"],
  ["list", "array"],
  ["map", "object"],
  ["any", "present"],
  ["guid", "uuid"],
]);

/** Advice for text that was probably meant as a marker. */
export function misspeltMarkerHint(text: string): string | undefined {
  const [, hashes, name] = /^\s*(##?)\s*([a-z][a-z_-]*)/i.exec(text) ?? [];
  if (!name) return;
  const meant = FOREIGN_NAMES.get(name.toLowerCase()) ?? nearest(name, [...TESTS.keys(), "regex"]);
  if (!meant) return;
  const remedy = text.startsWith(hashes + meant) ? `a condition follows a "?": ${hashes}${meant}? _ != null` : "";
  return `${JSON.stringify(text.slice(0, 40))} is not a marker, so it was compared as text; ` +
    (remedy || `did you mean "${hashes}${meant}"?`);
}
