import { deflateSync } from "node:zlib";
import { writeChunks } from "./png/chunks.ts";
import { PALETTE, writeHeader } from "./png/header.ts";
import type { Box, Raster, Size } from "./raster.ts";

/** What an engine found. */
export interface Difference {
  percentage: number;
  /** For each pixel: from 0 for the same up to `DIFFERENT`, or `IGNORED`. */
  marks(): Uint8Array;
}

export const DIFFERENT = 14;
export const IGNORED = 15;

/** A PNG of the image in pale grey, with differences in magenta and ignored areas in blue. */
export function drawDifference({ width, height, data }: Raster, marks: Uint8Array): Uint8Array {
  // A palette of 16 greys for each of the 16 marks leaves a quarter as much to compress as RGBA would.
  const palette = Uint8Array.from({ length: 256 * 3 }, (_, at) => {
    const [index, channel] = [Math.floor(at / 3), at % 3];
    const [mark, grey] = [index >> 4, 165 + 6 * (index & 15)];
    const [tint, strength] = mark === IGNORED ? [[40, 130, 255], 0.3] : [[255, 0, 255], mark / DIFFERENT];
    return grey + (tint[channel] - grey) * strength;
  });
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const at = pixel * 4, darkness = 255 - (data[at] + 2 * data[at + 1] + data[at + 2] >> 2);
      rows[pixel + y + 1] = marks[pixel] << 4 | 15 - (darkness * data[at + 3] >> 12);
    }
  }
  return writeChunks([
    writeHeader({ width, height, depth: 8, colorType: PALETTE, interlaced: false }),
    { type: "PLTE", body: palette },
    { type: "IDAT", body: deflateSync(rows, { level: 2 }) },
  ]);
}

/** The smallest box around all that differs. */
export function boundsOf(marks: Uint8Array, { width, height }: Size): Box | undefined {
  let top = height, left = width, bottom = -1, right = -1;
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      if (marks[pixel] === 0 || marks[pixel] === IGNORED) continue;
      if (y < top) top = y;
      if (x < left) left = x;
      if (x > right) right = x;
      bottom = y;
    }
  }
  return bottom < 0 ? undefined : { top, left, bottom, right };
}
