import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { registry, type StepInput } from "./capability.ts";

/** A step's keyword and what follows it. Bare JavaScript has the keyword `eval`. */
export interface ParsedStep {
  keyword: string;
  text: string;
}

const SCRIPT_WORDS = new Set(
  "async class const delete do for function let new switch throw try typeof var void while".split(" "),
);
/** These read as a call to a function, and are meant as the keyword. */
const TAKE_PARENTHESES = /^(assert|print|match|eval|if)(?=\()/;
const TAKE_TABLE = new Set(["table", "set", "replace", "if"]);
const TAKE_NO_DOC_STRING = new Set(["remove", "path", "method", "status", "retry until", "listen"]);
const ASSIGNMENT = /^(?:[-+*/%|&?]{0,2}=(?![=>])|\+\+|--)/;

export function parseStep(stepText: string): ParsedStep {
  const [, first, afterFirst] = /^([\p{L}\p{N}_$]+)(?:\s+([^]*))?$/u.exec(stepText) ?? [];
  if (first === undefined) {
    const [keyword] = TAKE_PARENTHESES.exec(stepText) ?? [];
    return keyword ? { keyword, text: stepText.slice(keyword.length) } : { keyword: "eval", text: stepText };
  }
  const rest = afterFirst ?? "";
  const [start = "", second] = /^([a-z]+)(?:\s+|$|(?=[({]))/.exec(rest) ?? [];
  if (second && registry.keywords.has(`${first} ${second}`)) {
    return { keyword: `${first} ${second}`, text: rest.slice(start.length) };
  }
  if (registry.keywords.has(first)) return { keyword: first, text: rest };
  if (SCRIPT_WORDS.has(first) || ASSIGNMENT.test(rest) || /^[(.]|^=>/.test(rest)) {
    return { keyword: "eval", text: stepText };
  }
  throw unknownKeyword(first, second, rest);
}

/** Throws if the step has a table or a doc string that its keyword would ignore. */
export function checkBlock(keyword: string, { docString, table }: StepInput): void {
  if (table && !TAKE_TABLE.has(keyword)) {
    throw new KarateError(`a table cannot follow ${keyword === "eval" ? "JavaScript" : `"${keyword}"`}`, {
      hint: 'only table, set and replace take one; rows for an outline go below "Examples:"',
    });
  }
  if (docString !== undefined && TAKE_NO_DOC_STRING.has(keyword)) {
    throw new KarateError(`a doc string cannot follow "${keyword}"`);
  }
}

function unknownKeyword(first: string, second: string | undefined, rest: string): KarateError {
  if (/^(?:Given|When|Then|And|But)$/.test(first)) {
    return new KarateError(`unknown keyword "${first}"`, {
      hint: `a step starts with either "*" or "${first}", not both`,
    });
  }
  const names = [...registry.keywords.keys()];
  const pair = second && didYouMean(`${first} ${second}`, names.filter((name) => name.includes(" ")));
  if (pair) return new KarateError(`unknown keyword "${first} ${second}"${pair}`);
  const hint = /^(==|!=|[<>]|!?contains\b)/.test(rest)
    ? "to check a value, start the step with match or assert"
    : undefined;
  return new KarateError(`unknown keyword "${first}"${hint ? "" : didYouMean(first, names)}`, { hint });
}
