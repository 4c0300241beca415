import { KarateError } from "../base/errors.ts";
import { toText } from "../values/text.ts";

export type Locator =
  | { kind: "css" | "xpath" | "script"; text: string }
  | { kind: "wildcard"; text: string; tag: string; contains: boolean; position?: number };

export type Side = "rightOf" | "leftOf" | "above" | "below" | "near";
export type Relative = "parent" | "children" | "firstChild" | "lastChild" | "previousSibling" | "nextSibling";

/** Leads from the first element that the steps before it found, or from the document, to a list of elements. */
export type QueryStep =
  | { find: Locator }
  | { index: number }
  | { closest: string }
  | { relative: Relative }
  | { side: Side; find: Locator; within?: number };

/**
 * The way to some elements, as data that page/locate.js follows. It is followed anew for every action, so an element
 * that the page has redrawn never goes stale.
 */
export interface Query {
  steps: QueryStep[];
  /** As messages show it. */
  label: string;
}

const WILDCARD = /^\{(\^?)([^:}]*)(?::(\d+))?\}([^]*)$/;

export function parseLocator(text: unknown): Locator {
  if (typeof text !== "string" || text.trim() === "") {
    throw new KarateError(`a locator must be a string with some text, but got ${text === "" ? "''" : toText(text)}`);
  }
  if (/^\(*\.{0,2}\//.test(text)) return { kind: "xpath", text };
  if (text.startsWith("(")) return { kind: "script", text };
  if (!text.startsWith("{")) return { kind: "css", text };
  const [, caret, tag, position, wanted] = WILDCARD.exec(text) ?? [];
  if (wanted === undefined || position === "0") {
    throw new KarateError(`${text} is not a wildcard locator`, {
      hint: "the forms are {}text, {^}part, {tag}text, {^tag}part and {tag:2}text, which counts from 1",
    });
  }
  return {
    kind: "wildcard",
    text: wanted,
    tag: tag.trim() || "*",
    contains: caret === "^",
    ...position && { position: Number(position) },
  };
}

export function queryFor(locator: unknown, inside?: Query): Query {
  const step = { find: parseLocator(locator) };
  return inside ? extended(inside, step, ` >> ${locator}`) : { steps: [step], label: locator as string };
}

export function extended({ steps, label }: Query, step: QueryStep, suffix: string): Query {
  return { steps: [...steps, step], label: label + suffix };
}
