import { type Difference, DIFFERENT, IGNORED } from "../difference.ts";
import { type Box, fillBoxes, type Raster } from "../raster.ts";

/** Two values are alike if they are equal or less than the tolerance apart. */
export interface Tolerances {
  red: number;
  green: number;
  blue: number;
  alpha: number;
  /** For brightness, where it is compared in place of the colours. */
  minBrightness: number;
  /** Neighbours whose brightness is further apart than this form an edge. */
  maxBrightness: number;
}

export interface ResembleOptions extends Tolerances {
  ignoreColors: boolean;
  ignoreAntialiasing: boolean;
  ignoredBoxes: Box[];
  /** Red, green and blue of the pixels to leave out, in the latest image. */
  ignoredColor?: number[];
}

function preset(color: number, alpha: number, minBrightness: number, maxBrightness: number) {
  const modes = { ignoreColors: false, ignoreAntialiasing: false };
  return { red: color, green: color, blue: color, alpha, minBrightness, maxBrightness, ...modes };
}

/** The values of the `ignore` option. */
export const PRESETS = {
  nothing: preset(0, 0, 0, 255),
  less: preset(16, 16, 16, 240),
  antialiasing: { ...preset(32, 32, 64, 96), ignoreAntialiasing: true },
  colors: { ...preset(0, 16, 16, 240), ignoreColors: true },
  alpha: preset(16, 255, 16, 240),
};

/** The share of pixels that differ, of two images of one size. Ignored pixels count as equal. */
export function resemble(baseline: Raster, latest: Raster, options: ResembleOptions): Difference {
  const marks = new Uint8Array(baseline.width * baseline.height);
  fillBoxes(marks, baseline, options.ignoredBoxes, IGNORED);
  if (options.ignoredColor) ignoreColor(latest, options.ignoredColor, marks);
  const [before, after] = [baseline, latest].map(({ data }) =>
    new Int32Array(data.buffer, data.byteOffset, marks.length)
  );
  let count = 0;
  for (let pixel = 0; pixel < marks.length; pixel++) {
    if (before[pixel] === after[pixel] || marks[pixel] === IGNORED || isAlike(baseline, latest, pixel * 4, options)) {
      continue;
    }
    marks[pixel] = DIFFERENT;
    count++;
  }
  return { percentage: count / marks.length * 100, marks: () => marks };
}

function ignoreColor({ data }: Raster, [red, green, blue]: number[], marks: Uint8Array): void {
  for (let at = 0; at < data.length; at += 4) {
    if (data[at] === red && data[at + 1] === green && data[at + 2] === blue) marks[at / 4] = IGNORED;
  }
}

function isAlike(baseline: Raster, latest: Raster, at: number, options: ResembleOptions): boolean {
  const before = baseline.data, after = latest.data;
  if (!isWithin(before[at + 3], after[at + 3], options.alpha)) return false;
  if (
    !options.ignoreColors && isWithin(before[at], after[at], options.red) &&
    isWithin(before[at + 1], after[at + 1], options.green) && isWithin(before[at + 2], after[at + 2], options.blue)
  ) return true;
  if (!options.ignoreColors && !options.ignoreAntialiasing) return false;
  return isWithin(brightness(before, at), brightness(after, at), options.minBrightness) &&
    (options.ignoreColors || isAntialiased(baseline, at, options) || isAntialiased(latest, at, options));
}

function isWithin(a: number, b: number, tolerance: number): boolean {
  return a === b || Math.abs(a - b) < tolerance;
}

function brightness(data: Uint8Array, at: number): number {
  return 0.3 * data[at] + 0.59 * data[at + 1] + 0.11 * data[at + 2];
}

/** From 0 to 6. */
function hue(data: Uint8Array, at: number): number {
  const red = data[at] / 255, green = data[at + 1] / 255, blue = data[at + 2] / 255;
  const most = Math.max(red, green, blue), range = most - Math.min(red, green, blue);
  if (range === 0) return 0;
  if (most === red) return (green - blue) / range + (green < blue ? 6 : 0);
  return most === green ? (blue - red) / range + 2 : (red - green) / range + 4;
}

/**
 * Whether a pixel passes for part of an edge: it is unlike most of its neighbours, or in contrast with several.
 * Karate's engine takes those of (x, y) from around (y, x). Teams' thresholds rest on that, so this does too.
 */
function isAntialiased({ data, width }: Raster, at: number, { maxBrightness }: Tolerances): boolean {
  const ownBrightness = brightness(data, at), ownHue = hue(data, at);
  const x = (at >> 2) % width, y = Math.floor((at >> 2) / width);
  let equal = 0, contrasting = 0, otherHues = 0;
  for (let down = -1; down <= 1; down++) {
    for (let across = -1; across <= 1; across++) {
      const other = ((x + down) * width + y + across) * 4;
      if (across === 0 && down === 0 || other < 0 || other >= data.length) continue;
      if (data[other] === data[at] && data[other + 1] === data[at + 1] && data[other + 2] === data[at + 2]) equal++;
      if (Math.abs(brightness(data, other) - ownBrightness) > maxBrightness) contrasting++;
      if (Math.abs(hue(data, other) - ownHue) > 0.3) otherHues++;
    }
  }
  return equal < 2 || contrasting > 1 || otherHues > 1;
}
