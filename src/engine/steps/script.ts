import { KarateError } from "../../base/errors.ts";
import { memoize } from "../../base/memoize.ts";
import { stringifyJson } from "../../values/json.ts";
import { endOfParentheses } from "../../values/parentheses.ts";
import { toPrettyText } from "../../values/text.ts";
import { type Keyword, registry } from "../capability.ts";
import { evaluateExpression, expressionOf, settle } from "../expression.ts";
import { carryOut } from "../run_step.ts";
import type { Scenario } from "../scenario.ts";
import { compileStatements } from "../script/compile.ts";
import { ScriptSyntaxError } from "../script/parse_script.ts";

const STRINGS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`/g;
const PROPERTY_PATHS = /(?<![\w$.])[A-Za-z_$][\w$]*(?:\.[\w$]+|\[\d+\])*(?![\w$(.[])/g;

const evaluate: Keyword = (step, scenario) => {
  const source = expressionOf(step.text, step);
  if (source === "") throw new KarateError("the step is empty");
  const value = compileStatements(source)(scenario.variables);
  if (value === false && /^[\w$.[\]'"]+\s*(?:[!=]==?|[<>]=?)\s/.test(source)) {
    scenario.log("warn", `line ${scenario.step?.line}: "${source}" is false, but only match and assert fail a step`);
  }
  if (value instanceof Promise) return settle(value) as ReturnType<Keyword>;
};

/** Splits `(condition) def x = 1`, in which a keyword follows rather than JavaScript. */
export const splitConditional = memoize((text: string): { condition?: string; step?: string } => {
  const end = text.startsWith("(") ? endOfParentheses(text, 0) : undefined;
  const step = end === undefined ? "" : text.slice(end).trim();
  const [, first, second] = /^([a-z]+)\s+(?![=(.]|[-+*/]=)(\w*)/.exec(step) ?? [];
  const isKeyword = first !== "if" && (registry.keywords.has(first) || registry.keywords.has(`${first} ${second}`));
  return isKeyword ? { condition: text.slice(0, end), step } : {};
});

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
    if (!/^[$/<]/.test(source)) return scenario.evaluate(`[${source.replace(/;\s*$/, "")}\n]`) as unknown[];
  } catch (error) {
    if (!(error instanceof ScriptSyntaxError)) throw error;
  }
  return [evaluateExpression(source, scenario)];
}

export const scriptKeywords: Record<string, Keyword> = {
  eval: evaluate,

  if(step, scenario) {
    const { condition, step: text } = splitConditional(step.text);
    if (condition === undefined) return evaluate({ ...step, text: `if ${step.text}` }, scenario);
    if (scenario.evaluate(condition)) return carryOut({ ...step, text: text! }, scenario);
  },

  assert(step, scenario) {
    const expression = expressionOf(step.text, step);
    const value = scenario.evaluate(expression);
    if (value === true) return;
    const verdict = value === false ? "is false" : `gave ${toPrettyText(value).slice(0, 100)}, not true`;
    throw new KarateError([`${expression} ${verdict}`, ...valuesIn(expression, scenario)].join("\n"));
  },

  print(step, scenario) {
    const values = printed(expressionOf(step.text, step), scenario);
    if (scenario.config.printEnabled !== false) scenario.log("info", logText(values));
  },
};
