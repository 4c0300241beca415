import { KarateError } from "../../base/errors.ts";
import { isContainer } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import type { Keyword } from "../capability.ts";
import { listOf } from "../expression.ts";
import type { Scenario } from "../scenario.ts";
import { withSpelling } from "../spelling.ts";
import { isUntrustedCode } from "../untrusted.ts";
import { httpState } from "./state.ts";
import { valueOf, withName, withNames } from "./step_values.ts";

/** `param a = 1` and `params { a: 1 }`, and their like. */
function oneAndMany(keyword: string, adder: "param" | "header" | "cookie" | "formField"): Record<string, Keyword> {
  const add = (name: string, value: unknown, scenario: Scenario) =>
    scenario.state(httpState).builder[adder](name, value);
  return { [keyword]: withName(keyword, add), [`${keyword}s`]: withNames(`${keyword}s`, add) };
}

/** A `#(name)` that failed stays as text. Only the levels near the top are searched, as every request pays for it. */
function unresolvedName(value: unknown, levels = 4): string | undefined {
  if (typeof value === "string") {
    return value[0] === "#" && /^##?\([\w$.]+\)$/.test(value) && !isUntrustedCode(value.replace(/^#+\(|\)$/g, ""))
      ? value
      : undefined;
  }
  if (levels === 0 || !isContainer(value)) return undefined;
  for (const member of Object.values(value)) {
    const found = unresolvedName(member, levels - 1);
    if (found) return found;
  }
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
    const paths = scenario.evaluate(listOf(text)) as unknown[];
    scenario.state(httpState).builder.path(paths.flat());
  },

  *request(step, scenario) {
    const body = yield* valueOf(step, scenario, "request { name: 'value' }");
    scenario.state(httpState).builder.body = withSpelling(step.text, body, scenario);
    const unresolved = unresolvedName(body);
    if (unresolved) scenario.warn(`${unresolved} is sent as text: it had no value where it was written`);
  },

  ...oneAndMany("param", "param"),
  ...oneAndMany("header", "header"),
  ...oneAndMany("cookie", "cookie"),
  ...oneAndMany("form field", "formField"),
};
