// The standard lets decoders round as they like. This rounds as libjpeg does, which Java and browsers use: a level
// more or less moves pixels across a tolerance, and with them the percentage.
import type { Component, Frame } from "./frame.ts";

/** A component's value at each pixel of the image. */
export function samplesOf(component: Component, frame: Frame): Uint8Array {
  const stride = component.blocksPerRow * 8;
  const plane = inverseTransform(component);
  const { width, height } = frame;
  const [wider, taller] = [frame.across / component.across, frame.down / component.down];
  const smooth = wider === 2 && taller <= 2 && component.width > 2;
  const samples = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / taller), near = row * stride;
    // Each pixel takes three parts of the nearest sample and one of the next nearest, both across and down.
    const far = taller === 2 ? clamp(row + (y & 1 ? 1 : -1), component.height - 1) * stride : near;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      if (!smooth) samples[at] = plane[near + (x / wider | 0)];
      else {
        const own = x >> 1, next = clamp(own + (x & 1 ? 1 : -1), component.width - 1);
        const sum = 9 * plane[near + own] + 3 * (plane[far + own] + plane[near + next]) + plane[far + next];
        samples[at] = sum + (taller === 2 ? 8 - (x & 1) : 4 << (x & 1)) >> 4;
      }
    }
  }
  return samples;
}

export function clamp(value: number, most: number): number {
  return value < 0 ? 0 : value > most ? most : value;
}

function inverseTransform({ coefficients, quantizer, blocksPerRow }: Component): Uint8Array {
  const plane = new Uint8Array(coefficients.length);
  const stride = blocksPerRow * 8;
  const block = new Int32Array(64);
  for (let index = 0; index * 64 < coefficients.length; index++) {
    for (let i = 0; i < 64; i++) block[i] = coefficients[index * 64 + i] * quantizer![i];
    for (let column = 0; column < 8; column++) inverseDct(block, column, 8, 11);
    for (let row = 0; row < 8; row++) inverseDct(block, row * 8, 1, 18);
    const corner = Math.floor(index / blocksPerRow) * 8 * stride + index % blocksPerRow * 8;
    for (let i = 0; i < 64; i++) plane[corner + (i >> 3) * stride + (i & 7)] = clamp(block[i] + 128, 255);
  }
  return plane;
}

/** Eight points in place, by the method of Loeffler, Ligtenberg and Moschytz with factors scaled by 2¹³. */
function inverseDct(values: Int32Array, at: number, step: number, shift: number): void {
  const c0 = values[at], c1 = values[at + step], c2 = values[at + 2 * step], c3 = values[at + 3 * step];
  const c4 = values[at + 4 * step], c5 = values[at + 5 * step], c6 = values[at + 6 * step], c7 = values[at + 7 * step];

  const half = 1 << shift - 1;
  const sum = (c0 + c4 << 13) + half, difference = (c0 - c4 << 13) + half;
  const outer = c2 * 10703 + c6 * 4433, inner = c2 * 4433 - c6 * 10704;

  const shared = (c1 + c3 + c5 + c7) * 9633;
  const pair37 = shared - (c3 + c7) * 16069, pair15 = shared - (c1 + c5) * 3196;
  const pair17 = (c1 + c7) * 7373, pair35 = (c3 + c5) * 20995;
  const odd0 = c1 * 12299 - pair17 + pair15, odd1 = c3 * 25172 - pair35 + pair37;
  const odd2 = c5 * 16819 - pair35 + pair15, odd3 = c7 * 2446 - pair17 + pair37;

  values[at] = sum + outer + odd0 >> shift;
  values[at + step] = difference + inner + odd1 >> shift;
  values[at + 2 * step] = difference - inner + odd2 >> shift;
  values[at + 3 * step] = sum - outer + odd3 >> shift;
  values[at + 4 * step] = sum - outer - odd3 >> shift;
  values[at + 5 * step] = difference - inner - odd2 >> shift;
  values[at + 6 * step] = difference + inner - odd1 >> shift;
  values[at + 7 * step] = sum + outer - odd0 >> shift;
}
