import { KarateError, messageOf } from "../base/errors.ts";
import { isRefusal } from "../threads/permissions.ts";
import { resolveEmbedded } from "../values/embedded.ts";
import { describeError } from "./failure.ts";
import type { Scenario } from "./scenario.ts";
import { ScriptSyntaxError } from "./script/parse_script.ts";
import { withSpelling } from "./spelling.ts";
import { isUntrustedCode } from "./untrusted.ts";

/** Thrown to leave an expression as text. */
const KEEP = Symbol("keep");

export interface EmbedOptions {
  /** Expressions that are not to run. */
  foreign?(code: string): boolean;
  /** Expressions that are to stay as text although they gave a value. */
  keep?(code: string, value: unknown): boolean;
}

/** Replaces `#(…)` in a literal or a file that was just parsed. As in JVM Karate, one that fails stays as text. */
export function embedExpressions(
  value: unknown,
  scenario: Scenario,
  { foreign, keep }: EmbedOptions = {},
): unknown {
  return resolveEmbedded(value, (code) => {
    // `^` and `!^` are match's own. A computed row's placeholders can bring a response's text into a step.
    if (/^\s*!?\^/.test(code) || foreign?.(code) || (scenario.row && isUntrustedCode(code))) throw KEEP;
    let result;
    try {
      result = scenario.evaluate(code);
    } catch (error) {
      if (mustFailStep(error)) throw Object.assign(error as Error, { fatal: true });
      if (!/(^|\W)(_?\$|_)(?![\w$])/.test(code)) {
        scenario.log("debug", `#(${code}) stays as text: ${describeError(error)}`);
      }
      throw error;
    }
    if (keep?.(code, result)) throw KEEP;
    return withSpelling(code, result, scenario);
  });
}

/** A refusal, a missing Java class or a failed call must not become text that is then sent to a server. */
function mustFailStep(error: unknown): boolean {
  return error instanceof KarateError ? !(error instanceof ScriptSyntaxError) : isRefusal(messageOf(error));
}
