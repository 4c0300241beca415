import { KarateError } from "../../base/errors.ts";
import type { Task } from "../../threads/task.ts";
import { isPlainObject, keysOf, typeOf } from "../../values/kinds.ts";
import { speltMember } from "../../values/members.ts";
import { toText } from "../../values/text.ts";
import type { Keyword, StepInput } from "../capability.ts";
import { awaitExpression, expressionOf, splitAssignment } from "../expression.ts";
import type { Scenario } from "../scenario.ts";
import { withSpelling } from "../spelling.ts";

type Use = (name: string, value: unknown, scenario: Scenario) => void;

/** The value of a step's text, or else of its doc string. `example` shows the step's form. */
export function valueOf(step: StepInput, scenario: Scenario, example: string): Task<unknown> {
  const source = expressionOf(step.text, step);
  if (!source) throw new KarateError("this step needs a value", { hint: `for example: ${example}` });
  return awaitExpression(source, scenario);
}

/** A keyword of the form `header Name = value`. The name may be quoted, or an expression in parentheses. */
export function withName(keyword: string, use: Use): Keyword {
  const example = `${keyword} name = 'value'`;
  return function* (step, scenario) {
    const [written, text] = splitAssignment(step, keyword);
    const name = /^(?:\(.*\)|'.*'|".*")$/.test(written) ? toText(scenario.evaluate(written)) : written;
    use(name, withSpelling(text, yield* valueOf({ text }, scenario, example), scenario), scenario);
  };
}

/** A keyword of the form `headers { Name: value }`. */
export function withNames(keyword: string, use: Use): Keyword {
  return function* (step, scenario) {
    const value = yield* valueOf(step, scenario, `${keyword} { name: 'value' }`);
    for (const [name, member] of entriesOf(keyword, value)) use(name, member, scenario);
  };
}

/** A number among the members keeps its spelling, for the request builder to send. */
export function entriesOf(what: string, value: unknown): [string, unknown][] {
  if (value === null || value === undefined) return [];
  if (!isPlainObject(value)) throw new KarateError(`${what} takes an object, but got a ${typeOf(value)}`);
  return keysOf(value).map((key) => [key, speltMember(value, key)]);
}
