import assert from "node:assert/strict";
import { crc32 } from "node:zlib";
import jpeg from "jpeg-js";
import { Random } from "../../../scripts/compare/random.ts";
import { encodeJpeg } from "../../../scripts/compare_images/encode_jpeg.ts";
import { paint, PICTURES } from "../../../scripts/compare_images/pictures.ts";
import { decodeJpeg } from "../../../src/image/jpeg/decode_jpeg.ts";

const sample = (name: string) => Deno.readFileSync(new URL(name, import.meta.url));
const largestGap = (a: Uint8Array, b: Uint8Array) => Math.max(...a.map((level, at) => Math.abs(level - b[at])));

Deno.test("JPEGs that Java's ImageIO wrote decode to the very pixels that it reads from them", () => {
  const checksums = { "sequential.jpg": 1776951630, "progressive.jpg": 1776951630, "progressive-grey.jpg": 4265996824 };
  for (const [name, checksum] of Object.entries(checksums)) {
    const { width, height, data } = decodeJpeg(sample(name), name);
    assert.deepEqual([width, height, crc32(data)], [45, 35, checksum], name);
  }
});

Deno.test("what jpeg-js writes decodes as it does there, but for rounding", () => {
  const bytes = jpeg.encode(PICTURES.page({ width: 67, height: 41 }, new Random(1)), 80).data;
  assert.ok(largestGap(decodeJpeg(bytes, "it").data, jpeg.decode(bytes, { useTArray: true }).data) <= 4);
});

Deno.test("every subsampling gives a gradient back, down to one pixel", () => {
  for (const [across, down] of [[1, 1], [2, 1], [1, 2], [2, 2], [4, 1]]) {
    for (const width of [1, 3, 5, 33]) {
      const image = paint({ width, height: width }, (x, y) => [200 - x, 60 + y, 90 + x]);
      const bytes = encodeJpeg(image, { across, down, coarseness: 1, restartInterval: 1 });
      assert.ok(largestGap(decodeJpeg(bytes, "it").data, image.data) <= 6, `${across}×${down}, ${width} wide`);
    }
  }
});

Deno.test("kinds of JPEG that are not supported say so", () => {
  const frame = (marker: number, precision: number, channels: number) => () => {
    const body = [precision, 0, 8, 0, 8, channels, ...Array(channels).fill([1, 0x11, 0]).flat()];
    decodeJpeg(Uint8Array.of(0xff, 0xd8, 0xff, marker, 0, body.length + 2, ...body, 0xff, 0xd9), "it");
  };
  assert.throws(frame(0xc0, 8, 4), /not CMYK/);
  assert.throws(frame(0xc1, 12, 3), /12 bits a sample/);
  assert.throws(frame(0xc9, 8, 3), /arithmetic coding/);
  assert.throws(frame(0xc0, 8, 3), /no pixel data/);
});
