import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { KeyStroke } from "../../src/browser/backend.ts";
import { chordNamed, DOM_KEY_NAMES, Key, Keyboard } from "../../src/browser/keys.ts";

const shown = (strokes: KeyStroke[]) =>
  strokes.map(({ type, key }) => (type === "down" ? "↓" : "↑") + (DOM_KEY_NAMES.get(key) ?? key)).join(" ");

Deno.test("a modifier in text is held until Key.NULL", () => {
  assert.equal(shown(new Keyboard().type(`${Key.SHIFT}a${Key.NULL}b\r\n`)), "↓Shift ↓A ↑A ↑Shift ↓b ↑b ↓Enter ↑Enter");
});

Deno.test("typing leaves no key down", async () => {
  const text = fc.array(fc.constantFrom("a", "😀", "\n", ...Object.values(Key))).map((keys) => keys.join(""));
  await fc.assert(
    fc.property(text, (typed) => {
      const held = new Set<string>();
      for (const { type, key } of new Keyboard().type(typed)) {
        assert.equal(held.has(key), type === "up");
        held[type === "down" ? "add" : "delete"](key);
      }
      assert.equal(held.size, 0);
    }),
    { seed: 1 },
  );
});

Deno.test("a chord is written with names or with constants", () => {
  assert.deepEqual(chordNamed("ctrl+Shift+ArrowLeft"), [Key.CONTROL, Key.SHIFT, Key.LEFT]);
  assert.deepEqual(chordNamed(`${Key.CONTROL}a`), [Key.CONTROL, "a"]);
  assert.deepEqual(chordNamed("Control++"), [Key.CONTROL, "+"]);
  assert.throws(() => chordNamed("Entr"), /there is no key "Entr"; did you mean "Enter"/);
});

Deno.test("a chord does not release a modifier that was already held", () => {
  const keyboard = new Keyboard();
  keyboard.down(Key.SHIFT);
  assert.equal(shown(keyboard.chord([Key.CONTROL, Key.SHIFT, Key.END])), "↓Control ↓End ↑End ↑Control");
});
