import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { checkSize, greyLevels, type Raster, UnreadableImage } from "../raster.ts";
import { type Chunk, readChunks } from "./chunks.ts";
import { channelsOf, GREY, GREY_ALPHA, type Header, PALETTE, passesOf, readHeader, RGB, RGBA } from "./header.ts";

/** Turns a row as it is stored into pixels, which it writes from `at` and `step` bytes apart. */
type RowWriter = (row: Uint8Array, columns: number, data: Uint8Array, at: number, step: number) => void;

/** Decodes any PNG to the pixels that Java's ImageIO gives. Like it, ignores gamma and colour profiles. */
export function decodePng(bytes: Uint8Array, name: string): Raster {
  const reader = readChunks(bytes);
  const header = readHeader(reader.next().value);
  checkSize(header, name);
  const chunks = [...reader];
  const { width, height } = header;
  const passes = passesOf(header);
  const stored = inflate(chunks, passes.reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0));
  const writeRow = rowWriter(header, chunks);
  const pixelBytes = Math.ceil(channelsOf(header) * header.depth / 8);
  const data = new Uint8Array(width * height * 4);
  let at = 0;
  for (const { left, top, stepX, stepY, columns, rows, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += rowBytes + 1) {
      const row = stored.subarray(at + 1, at + 1 + rowBytes);
      unfilter(stored[at], row, above, pixelBytes);
      writeRow(row, columns, data, ((top + y * stepY) * width + left) * 4, stepX * 4);
      above = row;
    }
  }
  return { width, height, data };
}

/** Never inflates more than the header calls for. */
function inflate(chunks: Chunk[], length: number): Uint8Array {
  const compressed = Buffer.concat(chunks.filter(({ type }) => type === "IDAT").map(({ body }) => body));
  let stored;
  try {
    stored = inflateSync(compressed, { maxOutputLength: length, chunkSize: Math.min(length + 64, 1 << 24) });
  } catch (error) {
    const tooLong = (error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE";
    throw new UnreadableImage(tooLong ? "it has more pixels than its header says" : "its pixel data is damaged");
  }
  if (stored.length < length) throw new UnreadableImage("it has fewer pixels than its header says");
  return new Uint8Array(stored.buffer, stored.byteOffset, length);
}

function unfilter(filter: number, row: Uint8Array, above: Uint8Array, pixelBytes: number): void {
  const { length } = row;
  if (filter === 1) {
    for (let i = pixelBytes; i < length; i++) row[i] += row[i - pixelBytes];
  } else if (filter === 2) {
    for (let i = 0; i < length; i++) row[i] += above[i];
  } else if (filter === 3) {
    for (let i = 0; i < pixelBytes; i++) row[i] += above[i] >> 1;
    for (let i = pixelBytes; i < length; i++) row[i] += (row[i - pixelBytes] + above[i]) >> 1;
  } else if (filter === 4) {
    for (let first = 0; first < pixelBytes; first++) undoPaeth(row, above, first, pixelBytes);
  } else if (filter !== 0) throw new UnreadableImage(`a row has the unknown filter ${filter}`);
}

function undoPaeth(row: Uint8Array, above: Uint8Array, first: number, step: number): void {
  let left = 0, corner = 0;
  for (let i = first; i < row.length; i += step) {
    const up = above[i];
    const fromLeft = Math.abs(up - corner), fromUp = Math.abs(left - corner);
    const fromCorner = Math.abs(left + up - 2 * corner);
    // Masks stand in for branches, which a photograph's noise makes unpredictable.
    const cornerWins = (fromCorner - fromUp) >> 31;
    const other = (corner & cornerWins) | (up & ~cornerWins);
    const otherWins = ((fromUp - fromLeft) | (fromCorner - fromLeft)) >> 31;
    row[i] = left = (row[i] + ((other & otherWins) | (left & ~otherWins))) & 255;
    corner = up;
  }
}

function rowWriter(header: Header, chunks: Chunk[]): RowWriter {
  const { colorType, depth, interlaced } = header;
  const [palette, transparency] = ["PLTE", "tRNS"].map((wanted) => chunks.find(({ type }) => type === wanted)?.body);
  if (colorType === RGBA && depth === 8 && !interlaced) return (row, _columns, data, at) => data.set(row, at);
  if (colorType === RGB && depth === 8 && !transparency) return writeOpaqueRow;
  if (colorType === PALETTE) {
    if (!palette) throw new UnreadableImage("it has no palette");
    return paletteWriter(depth, palette, transparency);
  }
  return sampleWriter(header, transparency);
}

const writeOpaqueRow: RowWriter = (row, _columns, data, at, step) => {
  for (let i = 0; i < row.length; i += 3, at += step) {
    data[at] = row[i];
    data[at + 1] = row[i + 1];
    data[at + 2] = row[i + 2];
    data[at + 3] = 255;
  }
};

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 8) return row[index];
  if (depth === 16) return row[2 * index] << 8 | row[2 * index + 1];
  const bit = index * depth;
  return row[bit >> 3] >> (8 - depth - (bit & 7)) & (1 << depth) - 1;
}

function paletteWriter(depth: number, palette: Uint8Array, alphas?: Uint8Array): RowWriter {
  return (row, columns, data, at, step) => {
    for (let x = 0; x < columns; x++, at += step) {
      const index = sampleAt(row, x, depth);
      if (index * 3 + 3 > palette.length) throw new UnreadableImage("a pixel's colour is not in its palette");
      for (let channel = 0; channel < 3; channel++) data[at + channel] = palette[index * 3 + channel];
      data[at + 3] = alphas?.[index] ?? 255;
    }
  };
}

function sampleWriter(header: Header, transparency?: Uint8Array): RowWriter {
  const { colorType, depth } = header;
  const channels = channelsOf(header);
  const isGrey = colorType === GREY || colorType === GREY_ALPHA;
  const hasAlpha = colorType === GREY_ALPHA || colorType === RGBA;
  const white = 2 ** depth - 1;
  const scaled = Uint8Array.from({ length: white + 1 }, (_, sample) => Math.round(sample * 255 / white));
  const clear = transparency?.length === channels * 2 && !hasAlpha
    ? Array.from({ length: 3 }, (_, channel) => sampleAt(transparency, isGrey ? 0 : channel, 16))
    : undefined;
  // Java reads opaque greys of under 8 bits as a palette, whose levels it does not convert.
  const levels = isGrey && (depth >= 8 || clear) ? greyLevels(white) : scaled;
  return (row, columns, data, at, step) => {
    for (let first = 0; first < columns * channels; first += channels, at += step) {
      let isClear = clear !== undefined;
      for (let channel = 0; channel < 3; channel++) {
        const sample = sampleAt(row, isGrey ? first : first + channel, depth);
        data[at + channel] = levels[sample];
        // It also widens small samples to 8 bits before it compares them with the clear colour.
        isClear &&= (depth < 8 ? scaled[sample] : sample) === clear![channel];
      }
      data[at + 3] = hasAlpha ? scaled[sampleAt(row, first + channels - 1, depth)] : isClear ? 0 : 255;
    }
  };
}
