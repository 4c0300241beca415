import assert from "node:assert/strict";
import * as fc from "fast-check";
import { pageCall } from "../../src/browser/page_call.ts";
import { queryFor } from "../../src/browser/query.ts";

Deno.test("no locator or text changes the code that is sent to the page", async () => {
  const { source } = pageCall({ steps: queryFor("p").steps, operation: "setValue" });
  await fc.assert(
    fc.property(fc.constantFrom("#", "//", "{}", "{^a:2}"), fc.string(), fc.string(), (form, rest, text) => {
      const call = pageCall({ steps: queryFor(form + rest).steps, operation: "setValue", args: [text] });
      assert.equal(call.source, source);
      assert.deepEqual(JSON.parse(call.args[0] as string).args, [text]);
    }),
    { seed: 1 },
  );
});

Deno.test("what is no locator is refused", () => {
  assert.throws(() => queryFor(undefined), /a locator must be a string/);
  assert.throws(() => queryFor(""), /a locator must be a string/);
  assert.throws(() => queryFor("{a:0}Home"), /is not a wildcard locator/);
  assert.throws(() => queryFor("{a Home"), /is not a wildcard locator/);
});
