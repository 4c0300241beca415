import { KarateError } from "../base/errors.ts";
import { parseMatchStep } from "../match/match_step.ts";
import type { StepInput } from "./capability.ts";
import { checkExpression, expressionOf, listOf, splitAssignment } from "./expression.ts";
import { checkBlock, parseStep } from "./parse_step.ts";
import { compileExpression, compileStatements } from "./script/compile.ts";
import { slipInCondition, slipInExpected, slipInStatements } from "./script/slips.ts";
import { splitCall } from "./steps/call.ts";
import { splitConditional } from "./steps/script.ts";
import { checkVariableName } from "./steps/variables.ts";

/** A piece of a step that will be evaluated. */
export interface Code {
  text: string;
  /** Throws if the text does not parse. Absent where the keyword has rules of its own. */
  check?(): void;
  /** Gives a warning, if the text is valid but cannot check what it was meant to. */
  slip?(text: string): string;
  /** Only under `if (…)`. */
  conditional?: boolean;
}

export interface StepCode {
  code: Code[];
  configureKey?: string;
}

const DEFINING = /^(def|copy|json|xml|xmlstring|string|bytes|yaml|csv)$/;
const ASSIGNING = /^(set|replace|configure|param|header|cookie|form field|multipart (field|file))$/;
const TAKING_EXPRESSION = /^(url|request|params|headers|cookies|form fields|multipart (fields|files|entity))$/;

const script = (text: string, compile = compileExpression): Code => ({ text, check: () => void compile(text) });

const statements = (text: string): Code => ({ ...script(text, compileStatements), slip: slipInStatements });

function expression(text: string): Code[] {
  const [start] = /^call(?:once)?\s+/.exec(text) ?? [];
  return start ? callCode(text.slice(start.length)) : [{ text, check: () => checkExpression(text) }];
}

function callCode(text: string): Code[] {
  const { target, arg } = splitCall(text);
  return [script(target), ...expression(arg)];
}

/** Takes a step apart as its keyword will. Throws if its form is wrong. */
export function codeOf(written: StepInput): StepCode {
  const { keyword, text } = parseStep(written.text);
  const step = { ...written, text };
  checkBlock(keyword, step);
  const whole = expressionOf(text, step);
  if (keyword === "text" || (step.docString !== undefined && /^(yaml|csv)$/.test(keyword))) return { code: [] };
  if (step.table) return { code: step.table.rows.slice(1).flat().map((text) => ({ text })) };
  if (DEFINING.test(keyword) || ASSIGNING.test(keyword)) {
    // `multipart file` also takes a bare object.
    if (keyword.startsWith("multipart") && whole.startsWith("{")) return { code: expression(whole) };
    const [name, value] = splitAssignment(step, keyword);
    if (DEFINING.test(keyword)) checkVariableName(name);
    return { code: expression(value), configureKey: keyword === "configure" ? name : undefined };
  }
  if (TAKING_EXPRESSION.test(keyword)) return { code: expression(whole) };
  switch (keyword) {
    case "call":
    case "callonce":
      return { code: callCode(whole) };
    case "eval":
      return { code: [statements(whole)] };
    case "assert":
    case "retry until":
      return { code: [{ ...script(whole), slip: slipInCondition }] };
    case "path":
      return { code: [script(listOf(text))] };
    case "if":
      return conditionalCode(step);
    case "match":
      return { code: matchCode(step) };
    default:
      return { code: [{ text: `[${whole}\n]` }] };
  }
}

function conditionalCode(step: StepInput): StepCode {
  const { condition, step: text } = splitConditional(step.text);
  if (condition === undefined) return { code: [statements(expressionOf(`if ${step.text}`, step))] };
  const { code, configureKey } = codeOf({ ...step, text: text! });
  return { code: [script(condition), ...code.map((each) => ({ ...each, conditional: true }))], configureKey };
}

function matchCode(step: StepInput): Code[] {
  const { left, operator, right } = parseMatchStep(step.text);
  const expected = expressionOf(right, step);
  if (expected === "" && step.docString === undefined) {
    throw new KarateError(`there is nothing after "${operator}" to match against`);
  }
  return [{ text: left }, ...expression(expected).map((code) => ({ ...code, slip: slipInExpected }))];
}
