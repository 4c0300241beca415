import { greyLevels, type Raster, UnreadableImage } from "../raster.ts";
import { BitReader, huffmanTable } from "./bit_reader.ts";
import { type Frame, readFrame, ZIGZAG } from "./frame.ts";
import { readScan, type Tables } from "./read_scan.ts";
import { clamp, samplesOf } from "./samples_of.ts";

const BASELINE = 0xc0, PROGRESSIVE = 0xc2, HUFFMAN_TABLES = 0xc4, LAST_FRAME_KIND = 0xcf;
const END = 0xd9, SCAN = 0xda, QUANTIZERS = 0xdb, RESTART_INTERVAL = 0xdd, JFIF = 0xe0, ADOBE = 0xee;

/** Encoders write about ten. Each takes a walk over the whole image, however few bytes it has. */
const MOST_SCANS = 100;

/** Decodes a sequential or progressive JPEG to the pixels that Java's ImageIO gives, but for colour profiles. */
export function decodeJpeg(bytes: Uint8Array, name: string): Raster {
  const tables: Tables = { huffman: new Map(), quantizers: new Map(), restartInterval: 0 };
  let frame: Frame | undefined;
  let isJfif = false, adobeTransform: number | undefined, scans = 0;
  for (let at = nextMarker(bytes, 2); bytes[at] !== END; at = nextMarker(bytes, at)) {
    const marker = bytes[at], end = at + 1 + (bytes[at + 1] << 8 | bytes[at + 2]);
    if (end > bytes.length) throw new UnreadableImage("it ends too early");
    const body = bytes.subarray(at + 3, end);
    at = end;
    if (marker === HUFFMAN_TABLES) readHuffmanTables(body, tables);
    else if (marker === QUANTIZERS) readQuantizers(body, tables);
    else if (marker === RESTART_INTERVAL) tables.restartInterval = body[0] << 8 | body[1];
    else if (marker === JFIF) isJfif = true;
    else if (marker === ADOBE) adobeTransform = body[11];
    else if (marker >= BASELINE && marker <= LAST_FRAME_KIND) {
      if (marker > PROGRESSIVE) throw new UnreadableImage("lossless and arithmetic coding are not supported");
      if (frame) throw new UnreadableImage("it has two headers");
      frame = readFrame(body, marker === PROGRESSIVE, name);
    } else if (marker === SCAN) {
      if (!frame) throw new UnreadableImage("it has no header");
      if (++scans > MOST_SCANS) throw new UnreadableImage(`it has more than ${MOST_SCANS} scans`);
      const reader = new BitReader(bytes, at);
      readScan(body, reader, frame, tables);
      at = reader.at;
    }
  }
  if (!frame?.components.every(({ quantizer }) => quantizer)) throw new UnreadableImage("it has no pixel data");
  const namedRgb = String.fromCharCode(...frame.components.map(({ id }) => id)) === "RGB";
  return toRaster(frame, !isJfif && (adobeTransform === undefined ? namedRgb : adobeTransform === 0));
}

/** The place of the code of the next marker that ends the image or starts a segment. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = from + 1; at < bytes.length; at++) {
    const code = bytes[at];
    if (bytes[at - 1] === 0xff && code >= BASELINE && code < 0xff && (code < 0xd0 || code >= END)) return at;
  }
  throw new UnreadableImage("it ends too early");
}

function readHuffmanTables(body: Uint8Array, { huffman }: Tables): void {
  for (let at = 0; at < body.length;) {
    const id = body[at], counts = body.subarray(at + 1, at += 17);
    huffman.set(id, huffmanTable(counts, body.subarray(at, at += counts.reduce((sum, count) => sum + count, 0))));
  }
}

function readQuantizers(body: Uint8Array, { quantizers }: Tables): void {
  for (let at = 0; at < body.length;) {
    const kind = body[at++], quantizer = new Uint16Array(64);
    for (const place of ZIGZAG) quantizer[place] = kind >> 4 ? body[at++] << 8 | body[at++] : body[at++];
    if (at > body.length) throw new UnreadableImage("a quantization table is damaged");
    quantizers.set(kind & 15, quantizer);
  }
}

function toRaster(frame: Frame, isRgb: boolean): Raster {
  const { width, height } = frame;
  const [first, second, third] = frame.components.map((component) => samplesOf(component, frame));
  const greys = greyLevels(255);
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let pixel = 0, at = 0; at < data.length; pixel++, at += 4) {
    if (!second) data[at] = data[at + 1] = data[at + 2] = greys[first[pixel]];
    else if (isRgb) {
      data[at] = first[pixel];
      data[at + 1] = second[pixel];
      data[at + 2] = third[pixel];
    } else {
      // JFIF's conversion from YCbCr, with factors scaled by 2¹⁶.
      const luma = (first[pixel] << 16) + 0x8000, blue = second[pixel] - 128, red = third[pixel] - 128;
      data[at] = clamp(luma + 91881 * red >> 16, 255);
      data[at + 1] = clamp(luma - 22554 * blue - 46802 * red >> 16, 255);
      data[at + 2] = clamp(luma + 116130 * blue >> 16, 255);
    }
  }
  return { width, height, data };
}
