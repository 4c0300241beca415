import { limitExceeded, limits } from "../base/limits.ts";

export interface Size {
  width: number;
  height: number;
}

/** A decoded image: red, green, blue and alpha for each pixel, row by row. */
export interface Raster extends Size {
  data: Uint8Array;
}

/** A rectangle of pixels. All four edges are part of it. */
export interface Box {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** What a decoder throws. The message says what is wrong with the file: "it ends too early". */
export class UnreadableImage extends Error {}

/** Decoders call this with the size in the header, before they allocate anything. `name` is the image's, for messages. */
export function checkSize({ width, height }: Size, name: string): void {
  if (width === 0 || height === 0) throw new UnreadableImage(`its header gives a size of ${width}×${height}`);
  if (width * height > limits.imagePixels) throw limitExceeded("imagePixels", `${name}, of ${width}×${height} pixels,`);
}

/** Sets the cells of a grid that lie in any of the boxes. */
export function fillBoxes(cells: Uint8Array, { width, height }: Size, boxes: Box[], value: number): void {
  for (const { top, left, bottom, right } of boxes) {
    const [from, to] = [Math.max(left, 0), Math.min(right + 1, width)];
    if (from >= to) continue;
    for (let y = Math.max(top, 0); y <= Math.min(bottom, height - 1); y++) {
      cells.fill(value, y * width + from, y * width + to);
    }
  }
}

/**
 * The 8-bit level of each grey from 0 to `white`. Java takes the samples of a greyscale file for linear light and
 * converts them to sRGB, so thresholds that were tuned on JVM Karate rest on these brighter greys.
 */
export function greyLevels(white: number): Uint8Array {
  return Uint8Array.from({ length: white + 1 }, (_, sample) => {
    const light = sample / white;
    return Math.round(255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055));
  });
}
