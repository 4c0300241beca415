import { KarateError } from "../../base/errors.ts";
import { memoize } from "../../base/memoize.ts";
import { describeDifferences } from "../../match/describe.ts";
import { misspeltMarkerHint } from "../../match/marker.ts";
import { match, type MatchOperator, type MatchResult } from "../../match/match.ts";
import { parseMatchStep } from "../../match/match_step.ts";
import { SpeltNumber } from "../../values/numbers.ts";
import { toPrettyText } from "../../values/text.ts";
import type { Keyword } from "../capability.ts";
import { evaluateExpected, expressionOf } from "../expression.ts";
import { MatchError } from "../failure.ts";
import type { Scenario } from "../scenario.ts";
import { compile } from "../script/compile.ts";
import { slipInExpected } from "../script/slips.ts";
import { NOT_PRESENT } from "../select_path.ts";
import { exactSides } from "../spelling.ts";
import { isUntrusted } from "../untrusted.ts";
import { actualOf } from "./match_actual.ts";

const SHOWN_CHARACTERS = 50_000;
const JOINS = /&&|\|\|/;
const NULL_IF_MISSING = /^(?:header\s+[^\s$/]|karate\.)/;
const parsedMatch = memoize(parseMatchStep);
const compiledMarker = memoize((code: string) => compile(code, { parameters: ["_", "$", "_$"] }));

export function matchValues(
  actual: unknown,
  operator: MatchOperator,
  expected: unknown,
  scenario: Scenario,
  each = false,
): MatchResult {
  return match(actual, operator, expected, {
    each,
    eachEmptyAllowed: !!scenario.config.matchEachEmptyAllowed,
    isData: isUntrusted,
    onText(text) {
      // Anywhere else, the match fails and says why.
      const hint = (operator[0] === "!" || text[1] === "#") && misspeltMarkerHint(text);
      if (hint) scenario.warn(hint);
    },
    compile(code) {
      const script = compiledMarker(code);
      return ({ _, $, _$ }) => script(scenario.variables, _, $, _$);
    },
  });
}

/** Evaluates the text of a `match` step. */
export function matchText(text: string, docString: string | undefined, scenario: Scenario) {
  const { each, left, operator, right } = parsedMatch(text);
  // In an outline, an empty cell leaves nothing, which is null.
  if (right === "" && docString === undefined && !scenario.row) {
    throw new KarateError(`there is nothing after "${operator}" to match against`);
  }
  let actual: unknown = actualOf(left, scenario) ?? null;
  let expected: unknown = evaluateExpected(expressionOf(right, { docString }), scenario) ?? null;
  if (typeof actual === "number" && actual === expected) [actual, expected] = exactSides(left, right, actual, scenario);
  if (JOINS.test(right) && slipInExpected(right)) scenario.warn(slipInExpected(right));
  // To Karate 2, `karate.env` is not there when it is null.
  if (actual === null && expected === NOT_PRESENT && left.startsWith("karate.")) actual = NOT_PRESENT;
  // To Karate 1, a missing header or property is null.
  if (actual === NOT_PRESENT && (expected === null || expected === "#null") && NULL_IF_MISSING.test(left)) {
    actual = null;
  }
  const shownOperator = each ? `each ${operator}` : operator;
  return { actual, expected, operator: shownOperator, ...matchValues(actual, operator, expected, scenario, each) };
}

function shown(value: unknown): string {
  if (value instanceof SpeltNumber) return value.text;
  const text = typeof value === "string" && !value.includes("\n") ? JSON.stringify(value) : toPrettyText(value);
  return text.length > SHOWN_CHARACTERS
    ? `${text.slice(0, SHOWN_CHARACTERS)}\n… (${text.length} characters in all)`
    : text;
}

export const matchKeyword: Keyword = ({ text, docString }, scenario) => {
  const { pass, differences, actual, expected, operator } = matchText(text, docString, scenario);
  if (pass) return;
  const sides = scenario.recording
    ? { actual: shown(actual), expected: shown(expected) }
    : { actual: "", expected: "" };
  throw new MatchError(describeDifferences(differences), { operator, ...sides, differences });
};
