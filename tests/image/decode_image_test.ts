import assert from "node:assert/strict";
import * as fc from "fast-check";
import { KarateError } from "../../src/base/errors.ts";
import { BadImageError, decodeImage } from "../../src/image/decode_image.ts";
import { writeChunks } from "../../src/image/png/chunks.ts";
import { RGBA, writeHeader } from "../../src/image/png/header.ts";
import { BOXED } from "./samples.ts";

const JPEGS = ["sequential", "progressive"].map((name) =>
  Deno.readFileSync(new URL(`jpeg/${name}.jpg`, import.meta.url))
);

Deno.test("an image that is cut off anywhere in its pixels is refused", () => {
  for (const bytes of [BOXED, ...JPEGS]) {
    const withoutEnd = bytes === BOXED ? bytes.length - 12 : bytes.length;
    for (let length = 0; length < withoutEnd; length += 7) {
      assert.throws(() => decodeImage(bytes.subarray(0, length), "it"), BadImageError, `at ${length}`);
    }
  }
});

Deno.test("any changed byte in a PNG's header or pixels is noticed", () => {
  for (let at = 0; at < BOXED.length - 12; at++) {
    assert.throws(() => decodeImage(BOXED.with(at, BOXED[at] ^ 4), "it"), BadImageError, `at ${at}`);
  }
});

Deno.test("a damaged JPEG gives pixels or a message for the user", async () => {
  const changes = fc.array(fc.tuple(fc.nat(1500), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.property(fc.constantFrom(...JPEGS), changes, (bytes, changes) => {
      try {
        const { width, height, data } = decodeImage(
          changes.reduce((all, [at, byte]) => all.with(at, byte), bytes),
          "it",
        );
        return data.length === width * height * 4;
      } catch (error) {
        return error instanceof KarateError;
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

Deno.test("an image past the pixel limit is refused from its header alone", () => {
  const png = writeChunks([writeHeader({ width: 60000, height: 60000, depth: 8, colorType: RGBA, interlaced: false })]);
  const jpeg = Uint8Array.of(0xff, 0xd8, 0xff, 0xc0, 0, 11, 8, 0xea, 0x60, 0xea, 0x60, 1, 1, 0x11, 0);
  for (const bytes of [png, jpeg]) {
    assert.throws(() => decodeImage(bytes, "it"), /it, of 60000×60000 pixels, is past the limit imagePixels=/);
  }
});

Deno.test("what is not an image is named", () => {
  const decode = (text: string) => () => decodeImage(new TextEncoder().encode(text), "it");
  assert.throws(decode("version https://git-lfs.github.com/spec/v1"), /looks like a Git LFS pointer/);
  assert.throws(decode(BOXED.toBase64()), /looks like base64 text/);
  assert.throws(decode(new TextDecoder().decode(BOXED)), /changed as if it were text/);
  assert.throws(decode("<html>Not found"), /looks like HTML/);
});
