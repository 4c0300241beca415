import { ZIGZAG } from "../../src/image/jpeg/frame.ts";
import type { Raster } from "../../src/image/raster.ts";
import { colorOf } from "./pictures.ts";

export interface JpegFormat {
  /** How many pixels across and down share their colour. */
  across: number;
  down: number;
  grey?: boolean;
  /** Higher loses more. */
  coarseness: number;
  restartInterval?: number;
}

const YCBCR = [[0.299, 0.587, 0.114, -128], [-0.168736, -0.331264, 0.5, 0], [0.5, -0.418688, -0.081312, 0]];
const BASIS = Array.from(
  { length: 64 },
  (_, at) => Math.cos((2 * (at & 7) + 1) * (at >> 3) * Math.PI / 16) / (at < 8 ? Math.sqrt(8) : 2),
);

/** A sequential JPEG with any subsampling. It is not small: each Huffman code is the symbol itself, in 8 bits. */
export function encodeJpeg(image: Raster, format: JpegFormat): Uint8Array {
  const { grey, coarseness, restartInterval = 0 } = format;
  const { across, down } = grey ? { across: 1, down: 1 } : format;
  const channels = grey ? [0] : [0, 1, 2];
  const quantizer = Array.from({ length: 64 }, (_, k) => Math.ceil(coarseness * (1 + k / 8)));
  const word = (value: number) => [value >> 8, value & 255];
  const segment = (marker: number, body: number[]) => [0xff, marker, ...word(body.length + 2), ...body];
  const codes = (count: number) => [...Array(16).fill(0).with(7, count), ...Array(count).keys()];
  const sampling = channels.flatMap((channel) => [channel + 1, channel === 0 ? across << 4 | down : 0x11, 0]);
  const bytes = [
    ...[0xff, 0xd8, ...segment(0xe0, [0x4a, 0x46, 0x49, 0x46, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0])],
    ...segment(0xdb, [0, ...quantizer]),
    ...segment(0xc0, [8, ...word(image.height), ...word(image.width), channels.length, ...sampling]),
    ...segment(0xc4, [0x00, ...codes(12), 0x10, ...codes(251)]),
    ...segment(0xdd, word(restartInterval)),
    ...segment(0xda, [channels.length, ...channels.flatMap((channel) => [channel + 1, 0]), 0, 63, 0]),
  ];

  let pending = 0, count = 0, lastDc = [0, 0, 0];
  function write(value: number, length: number) {
    pending = pending << length | value & (1 << length) - 1;
    for (count += length; count >= 8; count -= 8) {
      bytes.push(pending >> count - 8 & 255);
      if (bytes.at(-1) === 0xff) bytes.push(0);
    }
  }
  function writeValue(zeros: number, value: number) {
    const length = 32 - Math.clz32(Math.abs(value));
    for (; zeros > 15; zeros -= 16) write(0xf0, 8);
    write(zeros << 4 | length, 8);
    write(value < 0 ? value - 1 : value, length);
  }
  function writeBlock(channel: number, left: number, top: number, stepX: number, stepY: number) {
    const [r, g, b, offset] = YCBCR[channel];
    const samples = Array.from({ length: 64 }, (_, at) => {
      const [red, green, blue] = colorOf(image, left + (at & 7) * stepX, top + (at >> 3) * stepY);
      return r * red + g * green + b * blue + offset;
    });
    const spectrum = transformRows(transformRows(samples));
    const [dc, ...ac] = quantizer.map((step, k) => Math.round(spectrum[ZIGZAG[k]] / step));
    writeValue(0, dc - lastDc[channel]);
    lastDc[channel] = dc;
    let zeros = 0;
    for (const value of ac) {
      if (value !== 0) writeValue(zeros, value);
      zeros = value === 0 ? zeros + 1 : 0;
    }
    if (zeros > 0) write(0, 8);
  }
  function endWith(marker: number) {
    write(0xff, (8 - count) % 8);
    bytes.push(0xff, marker);
    lastDc = [0, 0, 0];
  }

  for (let top = 0, unit = 0; top < image.height; top += 8 * down) {
    for (let left = 0; left < image.width; left += 8 * across, unit++) {
      if (unit > 0 && unit % restartInterval === 0) endWith(0xd0 + (unit / restartInterval - 1) % 8);
      for (let y = 0; y < down; y++) for (let x = 0; x < across; x++) writeBlock(0, left + 8 * x, top + 8 * y, 1, 1);
      for (const channel of channels.slice(1)) writeBlock(channel, left, top, across, down);
    }
  }
  endWith(0xd9);
  return Uint8Array.from(bytes);
}

/** The cosine transform of each row, written as a column. */
function transformRows(block: number[]): number[] {
  return block.map((_, at) => {
    let sum = 0;
    for (let x = 0; x < 8; x++) sum += block[(at & 7) * 8 + x] * BASIS[(at & 56) + x];
    return sum;
  });
}
