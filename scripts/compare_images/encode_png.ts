import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { type Chunk, writeChunks } from "../../src/image/png/chunks.ts";
import { channelsOf, GREY, GREY_ALPHA, PALETTE, passesOf, RGB, RGBA, writeHeader } from "../../src/image/png/header.ts";
import type { Raster } from "../../src/image/raster.ts";
import { colorOf } from "./pictures.ts";

export interface PngFormat {
  colorType: number;
  depth: number;
  interlaced?: boolean;
  /** Adds a tRNS chunk: alphas for a palette, or else the first pixel's colour as the clear one. */
  transparent?: boolean;
}

export const PNG_FORMATS: PngFormat[] = [
  ...[1, 2, 4, 8, 16].map((depth) => ({ colorType: GREY, depth })),
  ...[1, 2, 4, 8].map((depth) => ({ colorType: PALETTE, depth })),
  ...[RGB, GREY_ALPHA, RGBA].flatMap((colorType) => [8, 16].map((depth) => ({ colorType, depth }))),
];

/** Writes a picture in any of PNG's formats, losing what the format cannot hold. Rows take the five filters in turn. */
export function encodePng(image: Raster, format: PngFormat = { colorType: RGBA, depth: 8 }): Uint8Array {
  const { colorType, depth, interlaced = false, transparent } = format;
  const header = { width: image.width, height: image.height, colorType, depth, interlaced };
  const samplesAt = (x: number, y: number) => {
    const levels = levelsOf(colorOf(image, x, y), colorType);
    return levels.map((level) => depth === 16 ? level << 8 | (level + x * y * 37) & 255 : level >> 8 - depth);
  };

  const stored: Uint8Array[] = [];
  for (const { left, top, stepX, stepY, columns, rows, rowBytes } of passesOf(header)) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++) {
      const samples = [];
      for (let x = 0; x < columns; x++) samples.push(...samplesAt(left + x * stepX, top + y * stepY));
      const row = pack(samples, depth);
      stored.push(Uint8Array.of(y % 5), filtered(y % 5, row, above, Math.ceil(channelsOf(header) * depth / 8)));
      above = row;
    }
  }

  const chunks: Chunk[] = [writeHeader(header)];
  if (colorType === PALETTE) {
    const indexes = Array.from({ length: 2 ** depth }, (_, index) => index << 8 - depth);
    const colors = indexes.flatMap((bits) => [bits << 3 & 0xe0, bits & 0xe0, bits << 6 & 0xc0]);
    chunks.push({ type: "PLTE", body: Uint8Array.from(colors) });
    if (transparent) chunks.push({ type: "tRNS", body: Uint8Array.from(indexes.slice(0, indexes.length / 2)) });
  } else if (transparent && (colorType === GREY || colorType === RGB)) {
    chunks.push({ type: "tRNS", body: pack(samplesAt(0, 0), 16) });
  }
  const compressed = deflateSync(Buffer.concat(stored), { level: 1 });
  const halves = [compressed.subarray(0, compressed.length >> 1), compressed.subarray(compressed.length >> 1)];
  return writeChunks([...chunks, ...halves.map((body) => ({ type: "IDAT", body }))]);
}

function levelsOf([red, green, blue, alpha]: number[], colorType: number): number[] {
  if (colorType === GREY) return [green];
  if (colorType === GREY_ALPHA) return [green, alpha];
  if (colorType === PALETTE) return [green & 0xe0 | red >> 3 & 0x1c | blue >> 6];
  return colorType === RGB ? [red, green, blue] : [red, green, blue, alpha];
}

function pack(samples: number[], depth: number): Uint8Array {
  if (depth === 16) return new Uint8Array(samples.length * 2).map((_, at) => samples[at >> 1] >> (at % 2 ? 0 : 8));
  const bytes = new Uint8Array(Math.ceil(samples.length * depth / 8));
  samples.forEach((sample, index) => bytes[index * depth >> 3] |= sample << 8 - depth - index * depth % 8);
  return bytes;
}

function filtered(filter: number, row: Uint8Array, above: Uint8Array, pixelBytes: number): Uint8Array {
  return row.map((byte, at) => {
    const left = row[at - pixelBytes] ?? 0, up = above[at], corner = above[at - pixelBytes] ?? 0;
    if (filter < 4) return byte - [0, left, up, left + up >> 1][filter];
    const miss = (guess: number) => Math.abs(left + up - corner - guess);
    return byte - [left, up, corner].reduce((best, guess) => miss(guess) < miss(best) ? guess : best);
  });
}
