import assert from "node:assert/strict";
import * as fc from "fast-check";
import { KarateError } from "../../src/base/errors.ts";

export const seeded = { seed: 1729, numRuns: 500 };

/** The `KarateError` that `action` must throw. */
export function refusal(action: () => unknown): KarateError {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof KarateError, `not a KarateError: ${error}`);
    return error;
  }
  assert.fail("nothing was thrown");
}

/** Feeds a parser random runs of `pieces`. It may refuse one, in a way that `check` accepts, but may not crash. */
export async function fuzz(
  pieces: string[],
  parse: (text: string) => unknown,
  check: (error: KarateError) => boolean,
): Promise<void> {
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(""));
  await fc.assert(
    fc.property(texts, (text) => {
      try {
        parse(text);
        return true;
      } catch (error) {
        return error instanceof KarateError && check(error);
      }
    }),
    { ...seeded, numRuns: 3000 },
  );
}

export const hasLine = (error: KarateError) => error.line !== undefined && error.line >= 1;
