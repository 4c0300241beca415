// The structural similarity index of Wang, Bovik, Sheikh and Simoncelli (2004).
import { type Difference, DIFFERENT, IGNORED } from "../difference.ts";
import { type Box, fillBoxes, type Raster, type Size } from "../raster.ts";

export interface SsimOptions {
  /** `WEBER` weighs all pixels of a window alike, and `FAST` by a Gaussian. */
  ssim: "WEBER" | "FAST";
  rgb2grayVersion: "INTEGER" | "ORIGINAL";
  k1: number;
  k2: number;
  windowSize: number;
  bitDepth: number;
  maxSize: number;
  ignoredBoxes: Box[];
}

interface Grid extends Size {
  values: Float64Array;
}

/** 100 × (1 − the mean similarity of all windows), of two images of one size. Ignored windows count as equal. */
export function ssim(baseline: Raster, latest: Raster, options: SsimOptions): Difference {
  const factor = Math.max(1, Math.round(Math.min(baseline.width, baseline.height) / options.maxSize));
  const [before, after] = [baseline, latest].map((image) =>
    shrink(toGrey(image, options), image, factor, options.ssim === "WEBER")
  );
  const map = similarities(before, after, options);
  const ignored = new Uint8Array(map.values.length);
  fillBoxes(ignored, map, options.ignoredBoxes.map((box) => scaleBox(box, baseline, map)), 1);
  let sum = 0;
  for (let at = 0; at < ignored.length; at++) sum += ignored[at] ? 1 : map.values[at];
  return {
    percentage: Math.min(1, 1 - sum / ignored.length) * 100,
    marks: () => marksOf(map, ignored, before, baseline, factor),
  };
}

function toGrey({ data }: Raster, { rgb2grayVersion }: SsimOptions): Uint8Array {
  const grey = new Uint8Array(data.length / 4);
  const inIntegers = rgb2grayVersion === "INTEGER";
  for (let pixel = 0, at = 0; pixel < grey.length; pixel++, at += 4) {
    grey[pixel] = inIntegers
      ? 77 * data[at] + 150 * data[at + 1] + 29 * data[at + 2] + 128 >> 8
      : 0.29894 * data[at] + 0.58704 * data[at + 1] + 0.11402 * data[at + 2] + 0.5;
  }
  return grey;
}

/** The mean of the square around every `factor`th pixel. The image is mirrored at its edges. */
function shrink(grey: Uint8Array, size: Size, factor: number, rounded: boolean): Grid {
  const [width, height] = [Math.ceil(size.width / factor), Math.ceil(size.height / factor)];
  const sources = (cells: number, length: number) =>
    Int32Array.from({ length: cells * factor }, (_, index) => {
      const at = index - (factor >> 1);
      return at < 0 ? -at - 1 : at < length ? at : 2 * length - at - 1;
    });
  const [columns, rows] = [sources(width, size.width), sources(height, size.height)];
  const values = new Float64Array(width * height);
  for (let y = 0; y < rows.length; y++) {
    const from = rows[y] * size.width, to = Math.floor(y / factor) * width;
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (let i = x * factor; i < (x + 1) * factor; i++) sum += grey[from + columns[i]];
      values[to + x] += sum;
    }
  }
  const weight = 1 / (factor * factor);
  for (let at = 0; at < values.length; at++) {
    values[at] = rounded ? Math.round(values[at] * weight) : values[at] * weight;
  }
  return { width, height, values };
}

/** The weights along one side of a window, which is made smaller where the image has no room for it. */
function windowWeights({ ssim, windowSize }: SsimOptions, room: number): Float64Array {
  const length = Math.min(ssim === "FAST" ? windowSize - windowSize % 2 + 1 : windowSize, room);
  const gaussian = (index: number) => Math.exp(-0.5 * ((index - (length - 1) / 2) / 1.5) ** 2);
  return Float64Array.from({ length }, (_, index) => ssim === "FAST" ? gaussian(index) : 1);
}

/** The similarity, from −1 to 1, of each window that fits in the images. */
function similarities(before: Grid, after: Grid, options: SsimOptions): Grid {
  const [across, down] = [windowWeights(options, before.width), windowWeights(options, before.height)];
  const total = across.reduce((sum, weight) => sum + weight) * down.reduce((sum, weight) => sum + weight);
  const [width, height] = [before.width - across.length + 1, before.height - down.length + 1];
  const [c1, c2] = [options.k1, options.k2].map((k) => (k * (2 ** options.bitDepth - 1)) ** 2);
  const values = new Float64Array(width * height);
  const columnSums = new Float64Array(before.width * 5);
  for (let y = 0; y < height; y++) {
    sumColumns(before, after, y, down, columnSums);
    for (let x = 0; x < width; x++) {
      let a = 0, b = 0, aa = 0, bb = 0, ab = 0;
      for (let i = 0, at = x * 5; i < across.length; i++, at += 5) {
        const weight = across[i];
        a += weight * columnSums[at];
        b += weight * columnSums[at + 1];
        aa += weight * columnSums[at + 2];
        bb += weight * columnSums[at + 3];
        ab += weight * columnSums[at + 4];
      }
      const meanA = a / total, meanB = b / total;
      const variances = (aa / total - meanA * meanA) + (bb / total - meanB * meanB);
      const above = (2 * meanA * meanB + c1) * (2 * (ab / total - meanA * meanB) + c2);
      values[y * width + x] = above / ((meanA * meanA + meanB * meanB + c1) * (variances + c2));
    }
  }
  return { width, height, values };
}

/** For each column of the windows that start in row `top`: the weighted sums of a, b, a², b² and ab. */
function sumColumns(before: Grid, after: Grid, top: number, weights: Float64Array, sums: Float64Array): void {
  const { width } = before;
  for (let x = 0; x < width; x++) {
    let a = 0, b = 0, aa = 0, bb = 0, ab = 0;
    for (let i = 0, at = top * width + x; i < weights.length; i++, at += width) {
      const weight = weights[i], valueA = before.values[at], valueB = after.values[at];
      a += weight * valueA;
      b += weight * valueB;
      aa += weight * valueA * valueA;
      bb += weight * valueB * valueB;
      ab += weight * valueA * valueB;
    }
    sums[x * 5] = a;
    sums[x * 5 + 1] = b;
    sums[x * 5 + 2] = aa;
    sums[x * 5 + 3] = bb;
    sums[x * 5 + 4] = ab;
  }
}

/** Karate's engine scales a box to the grid of windows, rather than leave out each window that touches it. */
function scaleBox({ top, left, bottom, right }: Box, from: Size, to: Size): Box {
  const x = (value: number) => Math.floor(value * (to.width / from.width));
  const y = (value: number) => Math.floor(value * (to.height / from.height));
  return { top: y(top), left: x(left), bottom: y(bottom), right: x(right) };
}

/** Marks each pixel by the window of which it is the middle. */
function marksOf(map: Grid, ignored: Uint8Array, shrunk: Size, { width, height }: Size, factor: number): Uint8Array {
  const windowMarks = ignored.map((isIgnored, at) =>
    isIgnored ? IGNORED : Math.round(DIFFERENT * Math.sqrt(Math.min(1, 1 - map.values[at])))
  );
  const windowsAlong = (length: number, windows: number, cells: number) =>
    Int32Array.from({ length }, (_, at) => Math.max(0, Math.min(windows - 1, at / factor - (cells - windows >> 1))));
  const columns = windowsAlong(width, map.width, shrunk.width);
  const rows = windowsAlong(height, map.height, shrunk.height);
  const marks = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) marks[y * width + x] = windowMarks[rows[y] * map.width + columns[x]];
  }
  return marks;
}
