import { KarateError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";

export const MATCH_OPERATORS = [
  "==",
  "!=",
  "contains",
  "!contains",
  "contains only",
  "contains any",
  "contains deep",
  "contains only deep",
  "contains any deep",
  "within",
  "!within",
] as const;

export type MatchOperator = (typeof MATCH_OPERATORS)[number];

export interface MatchStep {
  each: boolean;
  left: string;
  operator: MatchOperator;
  /** Empty when the expected value is in a doc string. */
  right: string;
}

const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|`(?:[^`\\]|\\[^])*`/.source;
/** Passing these over keeps the scan of an unclosed string linear. */
const ESCAPE = /\\['"`]/.source;
/** A slash after one of these starts a regular expression, where quotes and brackets mean nothing. */
const REGEX_ARGUMENT = /(?<=\.(?:replace|replaceAll|split|match|search)\(\s*)\/(?:[^/\\]|\\.)+\//.source;
const XML_TEXT = />[^<>]*<\//.source;
const WORDS = /(?<=\s)(?:!?within|!contains|contains(?:\s+(?:only|any))?(?:\s+deep)?)(?=[\s'"[{(]|$)/.source;
const TOKEN = new RegExp(String.raw`${QUOTED}|${REGEX_ARGUMENT}|${ESCAPE}|[()[\]{}]|([=!]==?|${WORDS})`, "g");
const XML_TOKEN = new RegExp(`${XML_TEXT}|${TOKEN.source}`, "g");

/** Splits the text after `match ` at its operator: the first one outside quotes and brackets. */
export function parseMatchStep(text: string): MatchStep {
  text = text.trim();
  // A variable may itself be called "each".
  const each = /^each\s+(?![\s=]|!=)/.test(text);
  const body = each ? text.slice("each".length).trimStart() : text;

  let depth = 0;
  let strict: string | undefined;
  for (const { 0: token, 1: found, index } of body.matchAll(body[0] === "<" ? XML_TOKEN : TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    if (found === undefined || depth > 0) continue;
    if (found === "===" || found === "!==") {
      strict ??= found;
      continue;
    }
    const operator = found.replace(/\s+/g, " ") as MatchOperator;
    const left = body.slice(0, index).trim();
    const right = body.slice(index + found.length).trim();
    if (left === "") throw new KarateError(`match needs a value before "${operator}"`, { hint: EXAMPLE });
    checkWords(left, operator, right);
    return { each, left, operator, right };
  }
  throw missingOperator(body, depth, strict);
}

const EXAMPLE = "write it as: match response.id == 1";

/** Catches the misspellings that leave a valid operator behind: "contains onyl […]", "not contains". */
function checkWords(left: string, operator: MatchOperator, right: string): void {
  if (operator === "==" || operator === "!=") return;
  if (/\s(?:not|!)$/.test(left)) throw unknownOperator(`${left.split(/\s/).at(-1)} ${operator}`, `!${operator}`);
  const word = /^([a-z]+)\s+(?!in\s|instanceof\s)[\w'"{]|^([a-z]+)\s+\[/i.exec(right)?.slice(1).find(Boolean);
  if (word === undefined || !nearest(word, ["only", "any", "deep", "all"])) return;
  const written = `${operator} ${word}`;
  const reordered = operator === "contains deep" ? `contains ${word} deep` : written;
  throw unknownOperator(written, operator[0] === "!" ? undefined : nearest(reordered, MATCH_OPERATORS));
}

const LOOKALIKES = new Map([
  ["=", "=="],
  ["===", "=="],
  ["equals", "=="],
  ["is", "=="],
  ["!==", "!="],
  ["<>", "!="],
  ["=!", "!="],
  ["includes", "contains"],
  ["has", "contains"],
  ["in", "within"],
]);

function missingOperator(body: string, depth: number, strict: string | undefined): KarateError {
  if (strict) return unknownOperator(strict, LOOKALIKES.get(strict));
  if (depth > 0) return new KarateError("a bracket on the left of this match is never closed");
  for (const word of body.replace(new RegExp(`${QUOTED}|${ESCAPE}`, "g"), "''").split(/\s+/).slice(1)) {
    if (/^[<>]=?$/.test(word)) {
      return new KarateError(`match has no operator "${word}"`, { hint: `to compare sizes, write: assert ${body}` });
    }
    const meant = LOOKALIKES.get(word) ?? (word.length > 3 ? nearest(word, MATCH_OPERATORS) : undefined);
    if (meant) return unknownOperator(word, meant);
  }
  return new KarateError('match needs an operator such as "==" or "contains"', { hint: EXAMPLE });
}

function unknownOperator(written: string, meant: string | undefined): KarateError {
  const suggestion = MATCH_OPERATORS.some((operator) => operator === meant) ? `; did you mean "${meant}"?` : "";
  return new KarateError(`match has no operator "${written}"${suggestion}`, {
    hint: `the operators are ${MATCH_OPERATORS.join(", ")}`,
  });
}
