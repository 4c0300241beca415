import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { Random } from "../../../scripts/compare/random.ts";
import { encodePng, PNG_FORMATS } from "../../../scripts/compare_images/encode_png.ts";
import { PICTURES } from "../../../scripts/compare_images/pictures.ts";
import { writeChunks } from "../../../src/image/png/chunks.ts";
import { decodePng } from "../../../src/image/png/decode_png.ts";
import { GREY, GREY_ALPHA, PALETTE, RGB, writeHeader } from "../../../src/image/png/header.ts";

Deno.test("colour PNGs of every depth and of awkward sizes decode as they do in pngjs", () => {
  const random = new Random(1);
  for (const format of PNG_FORMATS.filter(({ colorType }) => colorType !== GREY && colorType !== GREY_ALPHA)) {
    for (const [width, height] of [[1, 1], [2, 9], [9, 2], [13, 11]]) {
      for (const interlaced of [false, true]) {
        const transparent = format.colorType === PALETTE;
        const bytes = encodePng(PICTURES.translucent({ width, height }, random), {
          ...format,
          interlaced,
          transparent,
        });
        const expected = new Uint8Array(PNG.sync.read(Buffer.from(bytes)).data);
        assert.deepEqual(decodePng(bytes, "it"), { width, height, data: expected }, JSON.stringify(format));
      }
    }
  }
});

Deno.test("what pngjs writes with each filter comes back unchanged", () => {
  const image = PICTURES.noise({ width: 50, height: 40 }, new Random(2));
  for (const filterType of [0, 1, 2, 3, 4]) {
    const bytes = PNG.sync.write(Object.assign(new PNG({ ...image }), { data: Buffer.from(image.data) }), {
      filterType,
    });
    assert.deepEqual(decodePng(bytes, "it"), image);
  }
});

Deno.test("pixel data that does not fit the header is refused", () => {
  const decode = (colorType: number, stored: Uint8Array, ...more: { type: string; body: Uint8Array }[]) => () => {
    const header = writeHeader({ width: 1, height: 1, depth: 8, colorType, interlaced: false });
    decodePng(writeChunks([header, ...more, { type: "IDAT", body: deflateSync(stored) }]), "it");
  };
  assert.throws(decode(RGB, new Uint8Array(10_000_000)), /more pixels than its header says/);
  assert.throws(decode(RGB, new Uint8Array(3)), /fewer pixels than its header says/);
  assert.throws(decode(RGB, Uint8Array.of(9, 0, 0, 0)), /unknown filter 9/);
  assert.throws(decode(PALETTE, Uint8Array.of(0, 0)), /no palette/);
  assert.throws(decode(PALETTE, Uint8Array.of(0, 1), { type: "PLTE", body: new Uint8Array(3) }), /not in its palette/);
});
