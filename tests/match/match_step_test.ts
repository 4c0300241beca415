import assert from "node:assert/strict";
import * as fc from "fast-check";
import { KarateError } from "../../src/base/errors.ts";
import { MATCH_OPERATORS, parseMatchStep } from "../../src/match/match_step.ts";

Deno.test("every operator is recognised, with and without each", () => {
  for (const operator of MATCH_OPERATORS) {
    assert.deepEqual(parseMatchStep(`a.b ${operator} [1]`), { each: false, left: "a.b", operator, right: "[1]" });
    assert.deepEqual(parseMatchStep(`each  a  ${operator}`), { each: true, left: "a", operator, right: "" });
  }
});

Deno.test("operators inside quotes, filters and calls belong to the value", () => {
  const lefts = [
    "'a == b'",
    "$.k[?(@.v == 'it\\'s' && @.t contains 'x')].n",
    "doc //a[contains(., ']') and @b != 1]",
    "list.contains(1)",
    "s.replace(/['(]/g, '')",
    "<a>it's (1 == 1</a>",
    "a === b",
    "contains",
    "each",
    "header Content-Type",
  ];
  for (const left of lefts) {
    assert.deepEqual(parseMatchStep(`${left} == 'x != y'`), { each: false, left, operator: "==", right: "'x != y'" });
  }
});

Deno.test("spaces around an operator are optional, and a variable may start like a modifier", () => {
  assert.deepEqual(parseMatchStep("a!=1"), { each: false, left: "a", operator: "!=", right: "1" });
  assert.equal(parseMatchStep("a contains{ b: 1 }").right, "{ b: 1 }");
  assert.equal(parseMatchStep("a contains only[1]").operator, "contains only");
  assert.equal(parseMatchStep("a contains anything").right, "anything");
  assert.equal(parseMatchStep("a contains deeper.list").right, "deeper.list");
});

Deno.test("a missing or misspelt operator is an error that suggests one", () => {
  const mistakes = {
    "a = 1": /did you mean "=="/,
    "a === 1": /did you mean "=="/,
    "a !== 1": /did you mean "!="/,
    "a contians 1": /did you mean "contains"/,
    "a not contains 1": /did you mean "!contains"/,
    "a contains onyl [1]": /did you mean "contains only"/,
    "a contains deep only [1]": /did you mean "contains only deep"/,
    "a !contains any [1]": /no operator "!contains any"$/,
    "a > 1": /no operator ">"/,
    "a": /needs an operator/,
    "== 1": /needs a value/,
    "a[0 == 1": /never closed/,
  };
  for (const [text, message] of Object.entries(mistakes)) assert.throws(() => parseMatchStep(text), message, text);
});

Deno.test("any text is split without loss, or refused", () => {
  const piece = fc.oneof(fc.constantFrom(...MATCH_OPERATORS, " ", " ", "each", "'", "[", "]"), fc.string());
  const property = fc.property(fc.array(piece), (pieces) => {
    const squeezed = (...parts: string[]) => parts.join("").replace(/\s/g, "");
    try {
      const { each, left, operator, right } = parseMatchStep(pieces.join(""));
      return squeezed(each ? "each" : "", left, operator, right) === squeezed(...pieces);
    } catch (error) {
      return error instanceof KarateError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
