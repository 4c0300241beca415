import { KarateError } from "../../base/errors.ts";
import { memoize } from "../../base/memoize.ts";
import { stringifyJson } from "../../values/json.ts";
import { endOfParentheses } from "../../values/parentheses.ts";
import { toPrettyText } from "../../values/text.ts";
import { type Keyword, registry, type StepInput } from "../capability.ts";
import { evaluateExpression, expressionOf, listOf, settle } from "../expression.ts";
import { checkBlock } from "../parse_step.ts";
import { carryOut } from "../run_step.ts";
import type { Scenario } from "../scenario.ts";
import { compileStatements } from "../script/compile.ts";
import { ScriptSyntaxError } from "../script/parse_script.ts";
import { slipInCondition, slipInStatements } from "../script/slips.ts";
import { codeOf } from "../step_code.ts";
import { unknownConfigureKey } from "./configure.ts";

const STRINGS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`/g;
const PROPERTY_PATHS = /(?<![\w$.])[A-Za-z_$][\w$]*(?:\.[\w$]+|\[\d+\])*(?![\w$(.[])/g;

const MAY_SLIP = /,|[^=!<>]=[^=>]/;

const evaluate: Keyword = (step, scenario) => {
  const source = expressionOf(step.text, step);
  if (source === "") throw new KarateError("the step is empty");
  const slip = slipInStatements(source);
  if (slip) scenario.warn(slip);
  const value = compileStatements(source)(scenario.variables);
  if (value instanceof Promise) return settle(value) as ReturnType<Keyword>;
};

/** Splits `(condition) def x = 1`, in which a keyword follows rather than JavaScript. */
export const splitConditional = memoize((text: string): { condition?: string; step?: string } => {
  const end = text.startsWith("(") ? endOfParentheses(text, 0) : undefined;
  const step = end === undefined ? "" : text.slice(end).trim();
  const [, first, second] = /^([a-z]+)\s+(?![=(.]|[-+*/]=)(\w*)/.exec(step) ?? [];
  const isKeyword = /^(?:assert|match)\s*\(/.test(step) ||
    (first !== "if" && (registry.keywords.has(first) || registry.keywords.has(`${first} ${second}`)));
  return isKeyword ? { condition: text.slice(0, end), step } : {};
});

/** A mistake in a step must not lie hidden until the day that its condition holds. */
function checkUnrun(step: StepInput): void {
  const { code, configureKey } = codeOf(step);
  if (configureKey && !registry.configure.has(configureKey)) throw new KarateError(unknownConfigureKey(configureKey));
  for (const { check } of code) check?.();
}

/** The values of the variables in an expression, which are what a failed `assert` needs to be understood. */
function valuesIn(expression: string, scenario: Scenario): string[] {
  const paths = new Set(expression.replace(STRINGS, "''").match(PROPERTY_PATHS));
  return [...paths].filter((path) => scenario.has(path.split(/[.[]/)[0])).slice(0, 5).flatMap((path) => {
    try {
      const value = scenario.evaluate(path);
      const text = value === undefined ? "undefined" : stringifyJson(value, { cycles: "mark" });
      return [`${path} is ${text.length > 100 ? `${text.slice(0, 100)}…` : text}`];
    } catch {
      return [];
    }
  });
}

export function logText(values: unknown[]): string {
  return values.map(toPrettyText).join(" ");
}

function printed(source: string, scenario: Scenario): unknown[] {
  try {
    if (!/^[$/<]/.test(source)) return scenario.evaluate(listOf(source)) as unknown[];
  } catch (error) {
    if (!(error instanceof ScriptSyntaxError)) throw error;
  }
  return [evaluateExpression(source, scenario)];
}

export const scriptKeywords: Record<string, Keyword> = {
  eval: evaluate,

  if(step, scenario) {
    const { condition, step: text } = splitConditional(step.text);
    if (condition === undefined) {
      checkBlock("eval", step);
      return evaluate({ ...step, text: `if ${step.text}` }, scenario);
    }
    const slip = slipInCondition(condition.slice(1, -1));
    if (slip) scenario.warn(slip);
    const body = { ...step, text: text! };
    if (scenario.evaluate(condition)) return carryOut(body, scenario);
    checkUnrun(body);
  },

  assert(step, scenario) {
    const expression = expressionOf(step.text, step);
    if (expression === "") throw new KarateError("assert needs a condition", { hint: "for example: assert count > 0" });
    const value = scenario.evaluate(expression);
    if (value === true) {
      const slip = MAY_SLIP.test(expression) && slipInCondition(expression);
      return slip ? scenario.warn(slip) : undefined;
    }
    const verdict = value === false ? "is false" : `gave ${toPrettyText(value).slice(0, 100)}, not true`;
    throw new KarateError([`${expression} ${verdict}`, ...valuesIn(expression, scenario)].join("\n"));
  },

  print(step, scenario) {
    const values = printed(expressionOf(step.text, step), scenario);
    if (scenario.config.printEnabled !== false) scenario.log("info", logText(values));
  },
};
