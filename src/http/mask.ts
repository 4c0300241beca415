import { stringifyJson } from "../values/json.ts";
import { walk } from "../values/json_path/evaluate.ts";
import { parsePath } from "../values/json_path/parse_path.ts";
import { isContainer, setOwn } from "../values/kinds.ts";
import { fromText } from "../values/text.ts";
import type { Header } from "./headers.ts";

/** What to hide in logged requests and responses. */
export interface Mask {
  /** In lower case. */
  headers: string[];
  jsonPaths: string[];
  /** Global expressions, applied last to URLs, header values and bodies. */
  patterns: { regex: RegExp; replacement: string }[];
  replacement: string;
}

export function maskText(text: string, { patterns }: Mask): string {
  return patterns.reduce((masked, { regex, replacement }) => masked.replace(regex, replacement), text);
}

export function maskHeaders(headers: Header[], mask: Mask): Header[] {
  return headers.map(([name, value]) => [
    name,
    mask.headers.includes(name.toLowerCase()) ? mask.replacement : maskText(value, mask),
  ]);
}

export function maskBody(text: string, mask: Mask): string {
  const json = mask.jsonPaths.length > 0 && /^\s*[{[]/.test(text) ? fromText(text) : undefined;
  if (!isContainer(json)) return maskText(text, mask);
  for (const path of mask.jsonPaths) {
    walk(
      parsePath(path).steps,
      json,
      json,
      false,
      (_value, parent, key) => parent && setOwn(parent, key!, mask.replacement),
    );
  }
  return maskText(stringifyJson(json), mask);
}
