// Free text is legal under a heading, which is where a typing mistake can hide a test. These checks tell prose
// from a heading or a step that went wrong.
import { nearest } from "../base/nearest.ts";
import { HEADINGS } from "./line_reader.ts";

/** Spellings that Cucumber accepts and Karate does not. */
const SYNONYMS = new Map([["scenario template", "Scenario Outline"], ["outline", "Scenario Outline"]]);

/** The heading that `text` is a near miss of: "Scenaro: x", "scenario: x", "Scenario : x". */
export function intendedHeading(text: string): string | undefined {
  const words = /^[^\p{L}]{0,3}?(\p{L}[\p{L}\s_-]{3,22}?)\s*(?:\d+\s*)?[:;：]/u.exec(text)?.[1].replace(
    /[\s_-]+/g,
    " ",
  );
  return words === undefined ? undefined : SYNONYMS.get(words.toLowerCase()) ?? nearest(words, HEADINGS);
}

/** The heading that `text` starts with, when its colon was forgotten. */
export function headingWithoutColon(text: string): string | undefined {
  return HEADINGS.find((heading) => text === heading || text.startsWith(`${heading} `));
}

const ANY_PREFIX = /^(?:[*•∗＊-]\s*|(?:given|when|then|and|but):?\s+)/i;

const CODE = new RegExp(
  "^(?:" + [
    String.raw`(?:def|set|text|json|xml|string|configure|header|param|cookie|form field)\s+\S+\s+=(?:\s|$)`,
    String.raw`match\s.*\s[=!]=(?:\s|$)`,
    String.raw`match\s+(?:each\s+)?\S+\s+!?contains\s+(?:(?:only|any|deep)\s+)*[[{'"\d]`,
    String.raw`assert\s.*[=<>(]`,
    String.raw`(?:url|path|request|driver)\s+(?:['"{[]|\w+Url$)`,
    String.raw`(?:call|callonce)\s+read\(`,
    String.raw`method\s+(?:get|post|put|patch|delete|head|options|GET|POST|PUT|PATCH|DELETE)$`,
    String.raw`status\s+\d{3}$`,
    String.raw`karate\.\w+\(.*\)$`,
  ].join("|") + ")",
);

/** Whether the line reads as Karate code, whatever its prefix. Bullets and sentences do not. */
export function looksLikeStep(text: string): boolean {
  return CODE.test(text.replace(/^[\u200b-\u200d\u2060]+/, "").replace(ANY_PREFIX, ""));
}
