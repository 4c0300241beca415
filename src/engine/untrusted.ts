import { isContainer, isXml } from "../values/kinds.ts";
import { xmlToJson } from "../values/xml.ts";

// A string cannot carry a mark, so the few that came from outside and look like code are remembered: by digest, as
// they may be huge. Two texts with one digest are both taken for data, which is the safe mistake.
const LOOKS_LIKE_CODE = /#[(?[]/;
const CODE_START = /#\((?=([^)]{0,64}))/g;
const CAPACITY = 500_000;
let recent = new Set<number>();
let older = new Set<number>();

/**
 * Marks the strings in a response, a mock's request or a message as data, so that `#(…)` and `#? …` in them never run.
 * Pass the text that the value was parsed from, if there is one: nearly always that spares the walk.
 */
export function noteUntrusted(value: unknown, parsedFrom?: string): void {
  if (parsedFrom === undefined || /#|\\u0023/.test(parsedFrom)) visit(value);
}

function visit(value: unknown): void {
  if (typeof value === "string") {
    if (!LOOKS_LIKE_CODE.test(value)) return;
    if (value.trimStart().startsWith("#")) remember(value.trim());
    for (const [, start] of value.matchAll(CODE_START)) remember(start);
  } else if (isContainer(value)) {
    Object.values(value).forEach(visit);
  } else if (isXml(value)) {
    visit(xmlToJson(value));
  }
}

function remember(text: string): void {
  if (recent.size >= CAPACITY) [older, recent] = [recent, new Set()];
  recent.add(digestOf(text));
}

function remembers(text: string): boolean {
  const digest = digestOf(text);
  return recent.has(digest) || older.has(digest);
}

/** 53 bits, from two multiplicative hashes. */
function digestOf(text: string): number {
  let high = 0x811c9dc5;
  let low = text.length;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    high = Math.imul(high ^ code, 0x01000193);
    low = Math.imul(low ^ code, 0x9e3779b1) ^ (low >>> 15);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** Whether a marker came from outside. */
export function isUntrusted(marker: string): boolean {
  return recent.size > 0 && remembers(marker.trim());
}

/** Whether this code starts as some `#(…)` in a string from outside did. */
export function isUntrustedCode(code: string): boolean {
  return recent.size > 0 && remembers(code.slice(0, 64).split(")")[0]);
}

/** Between scenarios, so that no verdict depends on what ran earlier on the thread. */
export function forgetUntrusted(): void {
  if (recent.size > 0) [older, recent] = [new Set(), new Set()];
}
