import { type Size, UnreadableImage } from "../raster.ts";
import type { Chunk } from "./chunks.ts";

export const GREY = 0, RGB = 2, PALETTE = 3, GREY_ALPHA = 4, RGBA = 6;

export interface Header extends Size {
  /** Bits in a sample. */
  depth: number;
  colorType: number;
  interlaced: boolean;
}

const COLOR_TYPES = new Map([
  [GREY, { channels: 1, depths: [1, 2, 4, 8, 16] }],
  [RGB, { channels: 3, depths: [8, 16] }],
  [PALETTE, { channels: 1, depths: [1, 2, 4, 8] }],
  [GREY_ALPHA, { channels: 2, depths: [8, 16] }],
  [RGBA, { channels: 4, depths: [8, 16] }],
]);

export function channelsOf({ colorType }: Header): number {
  return COLOR_TYPES.get(colorType)!.channels;
}

export function readHeader(chunk: Chunk | undefined): Header {
  if (chunk?.type !== "IHDR" || chunk.body.length !== 13) throw new UnreadableImage("it has no header");
  const view = new DataView(chunk.body.buffer, chunk.body.byteOffset);
  const [depth, colorType, compression, filtering, interlacing] = chunk.body.subarray(8);
  if (!COLOR_TYPES.get(colorType)?.depths.includes(depth) || compression || filtering || interlacing > 1) {
    throw new UnreadableImage("its header names a format that PNG does not have");
  }
  return { width: view.getUint32(0), height: view.getUint32(4), depth, colorType, interlaced: interlacing === 1 };
}

export function writeHeader({ width, height, depth, colorType, interlaced }: Header): Chunk {
  const body = new Uint8Array(13);
  const view = new DataView(body.buffer);
  view.setUint32(0, width);
  view.setUint32(4, height);
  body.set([depth, colorType, 0, 0, Number(interlaced)], 8);
  return { type: "IHDR", body };
}

/** The pixels that are stored together: all of them, or one of the seven grids of an interlaced image. */
export interface Pass {
  left: number;
  top: number;
  stepX: number;
  stepY: number;
  columns: number;
  rows: number;
  /** Without the byte that names the row's filter. */
  rowBytes: number;
}

const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

export function passesOf(header: Header): Pass[] {
  return (header.interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, stepX, stepY]) => {
    const columns = Math.ceil((header.width - left) / stepX);
    const rows = Math.ceil((header.height - top) / stepY);
    const rowBytes = Math.ceil(columns * channelsOf(header) * header.depth / 8);
    return { left, top, stepX, stepY, columns, rows, rowBytes };
  }).filter(({ columns, rows }) => columns > 0 && rows > 0);
}
