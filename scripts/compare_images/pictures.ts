import type { Raster, Size } from "../../src/image/raster.ts";
import type { Random } from "../compare/random.ts";

type Color = number[];

export function paint({ width, height }: Size, colorAt: (x: number, y: number) => Color): Raster {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) data.set(colorAt(x, y), (y * width + x) * 4);
  return { width, height, data: new Uint8Array(data.buffer) };
}

/** Outside the image, the colour of the nearest pixel. */
export function colorOf({ width, height, data }: Raster, x: number, y: number): Color {
  const at = (Math.max(0, Math.min(height - 1, y)) * width + Math.max(0, Math.min(width - 1, x))) * 4;
  return [data[at], data[at + 1], data[at + 2], data[at + 3]];
}

const anyColor = (random: Random) => random.several(3, 3, () => random.integer(0, 255));

function photo(size: Size, random: Random): Raster {
  const waves = random.several(3, 3, () => [random.next() * 0.06, random.next() * 0.06, random.next() * 6]);
  const grain = random.pick([0, 6, 30]);
  return paint(
    size,
    (x, y) =>
      waves.map(([across, down, phase]) =>
        128 + 115 * Math.sin(x * across + y * down + phase) + grain * (random.next() - 0.5)
      ),
  );
}

/** Lines of made-up letters with soft edges, under a coloured bar. */
function page(size: Size, random: Random): Raster {
  const [bar, ink] = [anyColor(random), anyColor(random).map((level) => level / 3)];
  const letters = random.several(97, 97, () => random.chance(0.2) ? 0 : random.integer(1, 0x7fff));
  const isInked = (x: number, y: number) => {
    const [column, row] = [Math.floor(x / 2), Math.floor(y / 2)];
    const letter = letters[(Math.floor(column / 4) + 31 * Math.floor(row / 8)) % letters.length];
    return column % 4 < 3 && row % 8 < 5 ? letter >> row % 8 * 3 + column % 4 & 1 : 0;
  };
  return paint(size, (x, y) => {
    const cover = 0.7 * isInked(x, y) + 0.3 * isInked(x + 1, y);
    return (y < size.height / 6 ? bar : [255, 255, 255]).map((paper, at) => paper + (ink[at] - paper) * cover);
  });
}

export const PICTURES = {
  photo,
  page,
  noise: (size: Size, random: Random) => paint(size, () => anyColor(random)),
  translucent(size: Size, random: Random): Raster {
    const opaque = random.pick([photo, page])(size, random);
    return paint(size, (x, y) => colorOf(opaque, x, y).with(3, 400 * x / size.width + 40 * y / size.height - 80));
  },
};

/** What may happen to a picture between two runs. Each gives the new colour of a pixel. */
export const CHANGES: Record<string, (image: Raster, random: Random) => (x: number, y: number) => Color> = {
  none: (image) => (x, y) => colorOf(image, x, y),
  shift: (image) => (x, y) => colorOf(image, x - 1, y),
  blur: (image) => (x, y) => {
    const next = colorOf(image, x + 1, y + 1);
    return colorOf(image, x, y).map((level, at) => 0.75 * level + 0.25 * next[at]);
  },
  grain(image, random) {
    const most = random.pick([2, 20, 40]);
    return (x, y) => colorOf(image, x, y).map((level, at) => at < 3 ? level + random.integer(-most, most) : level);
  },
  tint(image, random) {
    const offsets = random.several(4, 4, () => random.integer(-40, 40));
    return (x, y) => colorOf(image, x, y).map((level, at) => level + offsets[at] * x / image.width);
  },
  patch(image, random) {
    const [left, top] = [random.integer(0, image.width >> 1), random.integer(0, image.height >> 1)];
    const isCovered = (x: number, y: number) =>
      x >= left && x < left + image.width / 3 && y >= top && y < top + image.height / 3;
    return (x, y) => isCovered(x, y) ? [190, 0, 255, 255 - x % 2 * 99] : colorOf(image, x, y);
  },
};
