import type { Raster, Size } from "../../src/image/raster.ts";
import { scaleImage } from "../../src/image/scale_image.ts";
import { Random } from "../compare/random.ts";
import { encodeJpeg } from "./encode_jpeg.ts";
import { encodePng, PNG_FORMATS } from "./encode_png.ts";
import { CHANGES, paint, PICTURES } from "./pictures.ts";

export interface Pair {
  description: string;
  baseline: Uint8Array;
  latest: Uint8Array;
  options: Record<string, unknown>;
}

/** The same number always gives the same pair. */
export function generatePair(number: number): Pair {
  const random = new Random(Math.imul(number + 1, 0x9e3779b1));
  const isLarge = number % 40 === 39;
  const size = { width: random.integer(36, 130), height: random.integer(36, 110) };
  if (isLarge) Object.assign(size, { width: size.width + 600, height: size.height + 350 });
  const picture = random.pick(Object.keys(PICTURES) as (keyof typeof PICTURES)[]);
  const change = random.pick(Object.keys(CHANGES));
  const before = PICTURES[picture](size, random);
  let after = paint(size, CHANGES[change](before, random));
  if (random.chance(0.2)) {
    const stretch = (length: number) => Math.round(length * random.pick([0.5, 0.77, 1, 1.3, 2]));
    after = scaleImage(after, { width: stretch(size.width), height: stretch(size.height) });
  }
  const first = anyFormat(random), second = random.chance(0.6) ? first : anyFormat(random);
  const sizes = [before, after].map(({ width, height }) => `${width}×${height}`);
  return {
    description: `${picture}, ${change}: ${sizes[0]} ${first.name} and ${sizes[1]} ${second.name}`,
    baseline: first.encode(before),
    latest: second.encode(after),
    options: anyOptions(random, size, isLarge),
  };
}

function anyFormat(random: Random): { name: string; encode(image: Raster): Uint8Array } {
  if (random.chance(0.3)) return { name: "png", encode: encodePng };
  if (random.chance(0.6)) {
    const format = { ...random.pick(PNG_FORMATS), interlaced: random.chance(0.4), transparent: random.chance(0.3) };
    return { name: `png ${JSON.stringify(format)}`, encode: (image) => encodePng(image, format) };
  }
  const [across, down] = random.pick([[1, 1], [2, 1], [2, 2], [2, 2], [4, 1]]);
  const [coarseness, restartInterval] = [random.pick([1, 4, 12]), random.pick([0, 0, 3])];
  const format = { across, down, grey: random.chance(0.15), coarseness, restartInterval };
  return { name: `jpeg ${JSON.stringify(format)}`, encode: (image) => encodeJpeg(image, format) };
}

function anyOptions(random: Random, { width, height }: Size, isLarge: boolean): Record<string, unknown> {
  const some = (probability: number, makers: Record<string, () => unknown>) =>
    Object.fromEntries(
      Object.entries(makers).flatMap(([key, make]) => random.chance(probability) ? [[key, make()]] : []),
    );
  const level = () => random.pick([0, 1, 4, 8.5, 20, 60]);
  const box = () => {
    const [left, top] = [random.integer(-10, width + 5), random.integer(-10, height + 5)];
    return { left, top, right: left + random.integer(0, width >> 1), bottom: top + random.integer(0, height >> 1) };
  };
  return {
    ...some(0.8, {
      ignore: () => random.pick(["nothing", "nothing", "less", "antialiasing", "antialiasing", "colors", "alpha"]),
    }),
    ...some(0.4, { ssim: () => random.pick(["FAST", "FAST", "WEBER"]) }),
    ...some(0.25, {
      ignoredBoxes: () => random.several(1, 3, box),
      tolerances: () =>
        some(0.6, { red: level, green: level, blue: level, alpha: level, minBrightness: level, maxBrightness: level }),
      rgb2grayVersion: () => random.pick(["ORIGINAL", "ORIGINAL", "INTEGER"]),
      windowSize: () => random.integer(2, 12),
      maxSize: () => random.integer(16, isLarge ? 200 : 60),
    }),
    ...some(0.12, {
      ignoreColors: () => random.chance(0.7),
      ignoreAntialiasing: () => random.chance(0.8),
      ignoreAreasColoredWith: () => ({
        ...random.pick([{ r: 190, g: 0, b: 255 }, { r: 255, g: 255, b: 255 }]),
        ...some(0.5, { a: () => random.pick([255, 156]) }),
      }),
      k1: () => random.pick([0.005, 0.05]),
      k2: () => random.pick([0.01, 0.1]),
      bitDepth: () => random.pick([8, 16, 32]),
    }),
  };
}
