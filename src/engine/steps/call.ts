import { KarateError } from "../../base/errors.ts";
import { memoize } from "../../base/memoize.ts";
import type { Task } from "../../threads/task.ts";
import { endOfParentheses } from "../../values/parentheses.ts";
import { call, callOnce, type Invocation } from "../call.ts";
import type { Keyword, ValueKeyword } from "../capability.ts";
import { evaluateExpression, expressionOf } from "../expression.ts";
import { FeatureReference } from "../feature_reference.ts";
import type { Scenario } from "../scenario.ts";

/** Splits `read('a b.feature') { id: 1 }` at the first space that is outside parentheses. */
export const splitCall = memoize((text: string): { target: string; arg: string } => {
  let at = /^read\s*(?=\()/.exec(text)?.[0].length ?? 0;
  // A feature is no function, so parentheses after it hold its argument.
  const end = /^read\s*\([^)]*\.feature\b[^)]*\)(?=\()/.exec(text)?.[0].length ?? text.length;
  while (at < end && !/[\s{]/.test(text[at])) {
    at = text[at] === "(" ? endOfParentheses(text, at) ?? text.length : at + 1;
  }
  return { target: text.slice(0, at), arg: text.slice(at).trim().replace(/^,\s*|;$/g, "") };
});

function invocationOf(text: string, scenario: Scenario): Invocation {
  const { target, arg } = splitCall(text);
  if (target === "") throw new KarateError("there is nothing to call");
  const value = scenario.evaluate(target);
  // `call read('f.js')(input)` has made the call already.
  const isCallable = typeof value === "function" || value instanceof FeatureReference;
  if (arg === "" && !isCallable && /\)\s*\([^]*\);?$/.test(target)) return { target: () => value };
  return { target: value, arg: arg === "" ? undefined : evaluateExpression(arg, scenario) ?? null };
}

type Caller = (text: string, scenario: Scenario, shared: boolean) => Task<unknown>;

const callers: Record<string, Caller> = {
  call: (text, scenario, shared) => call(invocationOf(text, scenario), scenario, shared),
  callonce: (text, scenario, shared) => callOnce(text, () => invocationOf(text, scenario), scenario, shared),
};

/** As a step of its own, a call shares the caller's scope. */
export const callKeywords: Record<string, Keyword> = {
  call: (step, scenario) => callers.call(expressionOf(step.text, step), scenario, true) as Task,
  callonce: (step, scenario) => callers.callonce(expressionOf(step.text, step), scenario, true) as Task,
};

/** As a value, it is isolated. */
export const callExpressions: Record<string, ValueKeyword> = {
  call: (text, scenario) => callers.call(text, scenario, false),
  callonce: (text, scenario) => callers.callonce(text, scenario, false),
};
