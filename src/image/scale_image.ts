import type { Raster, Size } from "./raster.ts";

const { fround } = Math;

/** The source pixels along one side that a target pixel covers, and how much of each. */
interface Span {
  first: number;
  shares: number[];
}

/**
 * Resizes by averaging the area that each new pixel covers. Sums are in single precision and in reading order, so that
 * they round as Java's `SCALE_SMOOTH` does.
 */
export function scaleImage(source: Raster, { width, height }: Size): Raster {
  const [columns, rows] = [spansOf(source.width, width), spansOf(source.height, height)];
  const area = fround(source.width * source.height);
  const from = source.data, data = new Uint8Array(width * height * 4);
  let to = 0;
  for (const row of rows) {
    for (const column of columns) {
      let red = 0, green = 0, blue = 0, opacity = 0;
      for (let y = 0; y < row.shares.length; y++) {
        let at = ((row.first + y) * source.width + column.first) * 4;
        for (let x = 0; x < column.shares.length; x++, at += 4) {
          const share = fround(row.shares[y] * column.shares[x]), cover = fround(from[at + 3] / 255);
          red = fround(red + fround(share * fround(from[at] * cover)));
          green = fround(green + fround(share * fround(from[at + 1] * cover)));
          blue = fround(blue + fround(share * fround(from[at + 2] * cover)));
          opacity = fround(opacity + fround(share * from[at + 3]));
        }
      }
      const alpha = level(opacity, area), divisor = alpha === 255 ? area : fround(opacity / 255);
      data[to++] = painted(level(red, divisor), alpha);
      data[to++] = painted(level(green, divisor), alpha);
      data[to++] = painted(level(blue, divisor), alpha);
      data[to++] = alpha;
    }
  }
  return { width, height, data };
}

/** On a line of `from × to` units, a source pixel is `to` long and a target pixel `from`. */
function spansOf(from: number, to: number): Span[] {
  return Array.from({ length: to }, (_, target) => {
    const [start, end] = [target * from, (target + 1) * from];
    const first = Math.floor(start / to);
    const share = (pixel: number) => Math.min(end, (pixel + 1) * to) - Math.max(start, pixel * to);
    return { first, shares: Array.from({ length: Math.ceil(end / to) - first }, (_, index) => share(first + index)) };
  });
}

function level(sum: number, divisor: number): number {
  return Math.min(255, Math.round(fround(sum / divisor)));
}

/** What is left of a colour once it has been painted on a clear canvas, which multiplies it by alpha in 8 bits. */
function painted(color: number, alpha: number): number {
  if (alpha === 255) return color;
  return alpha === 0 ? 0 : Math.floor(Math.round(color * alpha / 255) * Math.round(0xff000000 / alpha) / 2 ** 24 + 0.5);
}
