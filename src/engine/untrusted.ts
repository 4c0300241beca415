import { isContainer, isXml } from "../values/kinds.ts";
import { xmlToJson } from "../values/xml.ts";

// A string cannot carry a mark, so the few that came from outside and look like code are remembered by their text.
const LOOKS_LIKE_CODE = /#[(?[]/;
const CAPACITY = 100_000;
const texts = new Set<string>();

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
    if (texts.size >= CAPACITY) texts.delete(texts.values().next().value!);
    texts.add(value).add(value.trim());
  } else if (isContainer(value)) {
    Object.values(value).forEach(visit);
  } else if (isXml(value)) {
    visit(xmlToJson(value));
  }
}

export function isUntrusted(text: string): boolean {
  return texts.size > 0 && texts.has(text);
}

/** Whether this code is part of a string that came from outside. */
export function isUntrustedCode(code: string): boolean {
  return texts.values().some((text) => text.includes(`#(${code})`));
}

/** Between scenarios, so that no verdict depends on what ran earlier on the thread. */
export function forgetUntrusted(): void {
  if (texts.size > 0) texts.clear();
}
