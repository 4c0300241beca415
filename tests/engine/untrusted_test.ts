import assert from "node:assert/strict";
import { forgetUntrusted, isUntrusted, isUntrustedCode, noteUntrusted } from "../../src/engine/untrusted.ts";

Deno.test("markers and code from outside are known again, whatever their size, until they are forgotten", () => {
  const long = `#? _ == '${"x".repeat(1_000_000)}'`;
  const code = `f('${"y".repeat(200)}')`;
  noteUntrusted({ list: [` ${long} `, `before #(g(#(a.b))) and #(${code})`] });
  assert.ok(isUntrusted(long));
  assert.ok(!isUntrusted(long.replace("x'", "z'")));
  for (const each of [code, "a.b", "g(#(a.b))"]) assert.ok(isUntrustedCode(each), each);
  assert.ok(!isUntrustedCode("a.c"));
  forgetUntrusted();
  assert.ok(!isUntrusted(long) && !isUntrustedCode("a.b"));
});
