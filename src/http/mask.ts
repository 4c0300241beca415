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
  if (mask.jsonPaths.length === 0) return maskText(text, mask);
  const boundary = /^--.+(?=\r\n)/.exec(text)?.[0];
  if (!boundary) return maskText(maskJson(text, mask), mask);
  const parts = text.split(`\r\n${boundary}`).map((part) =>
    part.replace(/(?<=\r\n\r\n).*/s, (content) => maskJson(content, mask))
  );
  return maskText(parts.join(`\r\n${boundary}`), mask);
}

function maskJson(text: string, mask: Mask): string {
  const json = /^\s*[{[]/.test(text) ? fromText(text) : undefined;
  if (!isContainer(json)) return text;
  for (const path of mask.jsonPaths) {
    walk(
      parsePath(path).steps,
      json,
      json,
      false,
      (_value, parent, key) => parent && setOwn(parent, key!, mask.replacement),
    );
  }
  return stringifyJson(json);
}
