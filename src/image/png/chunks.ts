import { crc32 } from "node:zlib";
import { UnreadableImage } from "../raster.ts";

export const PNG_SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

export interface Chunk {
  type: string;
  body: Uint8Array;
}

/** The chunks of a PNG before its IEND. Those that pixels depend on must have the right checksum. */
export function* readChunks(bytes: Uint8Array): Generator<Chunk> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = PNG_SIGNATURE.length; at < bytes.length;) {
    const end = at + 12 <= bytes.length ? at + 8 + view.getUint32(at) : Infinity;
    if (end + 4 > bytes.length) throw new UnreadableImage("it ends too early");
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === "IEND") return;
    if (/^(IHDR|PLTE|tRNS|IDAT)$/.test(type) && crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
      throw new UnreadableImage(`the checksum of its ${type} chunk is wrong`);
    }
    yield { type, body: bytes.subarray(at + 8, end) };
    at = end + 4;
  }
}

/** A PNG of these chunks and an IEND. */
export function writeChunks(chunks: Chunk[]): Uint8Array {
  const all = [...chunks, { type: "IEND", body: new Uint8Array() }];
  const bytes = new Uint8Array(all.reduce((length, { body }) => length + body.length + 12, PNG_SIGNATURE.length));
  const view = new DataView(bytes.buffer);
  bytes.set(PNG_SIGNATURE);
  let at = PNG_SIGNATURE.length;
  for (const { type, body } of all) {
    const end = at + 8 + body.length;
    view.setUint32(at, body.length);
    bytes.set(new TextEncoder().encode(type), at + 4);
    bytes.set(body, at + 8);
    view.setUint32(end, crc32(bytes.subarray(at + 4, end)));
    at = end + 4;
  }
  return bytes;
}
