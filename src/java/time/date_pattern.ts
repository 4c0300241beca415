import { illegalArgument, Throwable } from "../lang/exceptions.ts";
import type { DateTime } from "./date_time.ts";
import { type Item, letterItem, literal, specialItem } from "./pattern_items.ts";

/** A list is an optional section. */
type Node = Item | Node[];

export interface Found {
  fields: Record<string, number>;
  zone?: string;
}

const cache = new Map<string, Node[]>();

export function compilePattern(pattern: string, locale: string): Node[] {
  const key = `${locale} ${pattern}`;
  if (cache.has(key)) return cache.get(key)!;
  const open: Node[][] = [[]];
  for (const [token, letter, quoted, special] of pattern.matchAll(/([a-zA-Z])\1*|'((?:[^']|'')*)'|\{(.*?)\}|./gs)) {
    const section = open.at(-1)!;
    if (letter) section.push(letterItem(letter, token.length, locale));
    else if (quoted !== undefined) section.push(literal(quoted.replaceAll("''", "'") || "'"));
    else if (special) section.push(specialItem(...special.split(",") as [string]));
    else if (token === "'") throw illegalArgument(`Pattern ends with an incomplete string literal: ${pattern}`);
    else if (token === "[") open.push(section[section.length] = []);
    else if (token !== "]") section.push(literal(token));
    else if (open.pop() && open.length === 0) {
      throw illegalArgument("Pattern invalid as it contains ] without previous [");
    }
  }
  cache.set(key, open[0]);
  return open[0];
}

/** An optional section is left out when the value lacks one of its fields. */
export function printPattern(nodes: Node[], time: DateTime): string {
  return nodes.map((node) => {
    if (!Array.isArray(node)) return node.print(time);
    try {
      return printPattern(node, time);
    } catch (error) {
      if (error instanceof Throwable) return "";
      throw error;
    }
  }).join("");
}

const syntaxOf = (node: Node): string =>
  Array.isArray(node) ? `(?:${node.map(syntaxOf).join("")})?` : `(${node.syntax})`;
const itemsOf = (node: Node): Item[] => Array.isArray(node) ? node.flatMap(itemsOf) : [node];

/** The fields in `text`, or the end of Java's message about where it stops fitting the pattern. */
export function readPattern(nodes: Node[], text: string, ignoresCase: boolean): Found | string {
  const match = (count: number, end = "") =>
    new RegExp(`^${nodes.slice(0, count).map(syntaxOf).join("")}${end}`, ignoresCase ? "i" : "").exec(text);
  const whole = match(nodes.length, "$");
  if (whole) {
    const found = { fields: {} };
    itemsOf(nodes).forEach((item, i) => whole[i + 1] !== undefined && item.read?.(whole[i + 1], found));
    return found;
  }
  let count = nodes.length;
  while (!match(count)) count--;
  return `${count === nodes.length ? ", unparsed text found" : ""} at index ${match(count)![0].length}`;
}
