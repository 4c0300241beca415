import { KarateError } from "../../base/errors.ts";
import { memoize } from "../../base/memoize.ts";
import { describeDifferences } from "../../match/describe.ts";
import { match, type MatchOperator, type MatchResult } from "../../match/match.ts";
import { parseMatchStep } from "../../match/match_step.ts";
import { toPrettyText } from "../../values/text.ts";
import type { Keyword } from "../capability.ts";
import { evaluateExpected, expressionOf } from "../expression.ts";
import { MatchError } from "../failure.ts";
import type { Scenario } from "../scenario.ts";
import { compile } from "../script/compile.ts";
import { NOT_PRESENT } from "../select_path.ts";
import { isUntrusted } from "../untrusted.ts";
import { actualOf } from "./match_actual.ts";

const SHOWN_CHARACTERS = 50_000;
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
    compile(code) {
      const script = compiledMarker(code);
      return ({ _, $, _$ }) => script(scenario.variables, _, $, _$);
    },
  });
}

/** Evaluates the text of a `match` step. */
export function matchText(text: string, docString: string | undefined, scenario: Scenario) {
  const { each, left, operator, right } = parsedMatch(text);
  if (right === "" && docString === undefined) {
    throw new KarateError(`there is nothing after "${operator}" to match against`);
  }
  let actual = actualOf(left, scenario) ?? null;
  const expected = expectedOf(right, docString, scenario) ?? null;
  // To Karate 2, `karate.env` is not there when it is null.
  if (actual === null && expected === NOT_PRESENT && left.startsWith("karate.")) actual = NOT_PRESENT;
  const shownOperator = each ? `each ${operator}` : operator;
  return { actual, expected, operator: shownOperator, ...matchValues(actual, operator, expected, scenario, each) };
}

function expectedOf(right: string, docString: string | undefined, scenario: Scenario): unknown {
  return evaluateExpected(expressionOf(right, { docString }), scenario);
}

function shown(value: unknown): string {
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
