import assert from "node:assert/strict";
import { pastedCharacterHint } from "../../src/gherkin/pasted_characters.ts";

Deno.test("a pasted character is named, with its column and its remedy", () => {
  assert.equal(
    pastedCharacterHint("def a = \u2018x\u2019"),
    `there is a curly quote (U+2018) at column 9, after "def a = "; replace it with '`,
  );
  assert.match(pastedCharacterHint("status\u00a0200")!, /no-break space \(U\+00A0\) at column 7/);
  assert.match(pastedCharacterHint("def a\u200b = 1")!, /invisible character \(U\+200B\) at column 6.*delete it/);
});

Deno.test("a curly quote that closes a straight one is found", () => {
  assert.match(pastedCharacterHint("def a = 'x\u2019")!, /U\+2019/);
});

Deno.test("characters inside strings and XML text, and ordinary accents, get no hint", () => {
  for (const text of ["def a = 'it\u2019s'", 'print "a\u00a0b"', "def a = <b>it\u2019s</b>", "def café = 1"]) {
    assert.equal(pastedCharacterHint(text), undefined, text);
  }
});
