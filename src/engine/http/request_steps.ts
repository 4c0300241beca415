import { KarateError } from "../../base/errors.ts";
import { toText } from "../../values/text.ts";
import type { Keyword } from "../capability.ts";
import type { Scenario } from "../scenario.ts";
import { httpState } from "./state.ts";
import { valueOf, withName, withNames } from "./step_values.ts";

/** `param a = 1` and `params { a: 1 }`, and their like. */
function oneAndMany(keyword: string, adder: "param" | "header" | "cookie" | "formField"): Record<string, Keyword> {
  const add = (name: string, value: unknown, scenario: Scenario) =>
    scenario.state(httpState).builder[adder](name, value);
  return { [keyword]: withName(keyword, add), [`${keyword}s`]: withNames(`${keyword}s`, add) };
}

/** The steps that describe the next request. */
export const requestSteps: Record<string, Keyword> = {
  *url(step, scenario) {
    const url = yield* valueOf(step, scenario, "url 'http://localhost:8080'");
    if (url === null || url === undefined) throw new KarateError(`the URL is null: ${step.text}`);
    scenario.state(httpState).builder.url = toText(url).trim();
  },

  path({ text }, scenario) {
    if (!text) throw new KarateError("path needs a value", { hint: "for example: path 'users', id" });
    const paths = scenario.evaluate(`[${text}\n]`) as unknown[];
    scenario.state(httpState).builder.path(paths.flat());
  },

  *request(step, scenario) {
    const body = yield* valueOf(step, scenario, "request { name: 'value' }");
    scenario.state(httpState).builder.body = body;
  },

  ...oneAndMany("param", "param"),
  ...oneAndMany("header", "header"),
  ...oneAndMany("cookie", "cookie"),
  ...oneAndMany("form field", "formField"),
};
