import { KarateError } from "../base/errors.ts";
import { isPlainObject } from "../values/kinds.ts";

/** What a user's predicate meant. A promise and a failed `karate.match` are both truthy, and neither is a yes. */
export function verdictOf(result: unknown, caller: string): boolean {
  if (result instanceof Promise) throw new KarateError(`${caller} cannot wait for an async function`);
  const isMatchResult = isPlainObject(result) && typeof result.pass === "boolean" && "message" in result;
  return Boolean(isMatchResult ? result.pass : result);
}
