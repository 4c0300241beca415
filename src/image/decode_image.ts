import { KarateError } from "../base/errors.ts";
import { decodeJpeg } from "./jpeg/decode_jpeg.ts";
import { PNG_SIGNATURE } from "./png/chunks.ts";
import { decodePng } from "./png/decode_png.ts";
import { type Raster, UnreadableImage } from "./raster.ts";

/** The bytes are not a whole PNG or JPEG. */
export class BadImageError extends KarateError {}

/** What is often found in an image's place, by how it starts. */
const LOOKALIKES: [start: RegExp, kind: string, hint?: string][] = [
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "fetch the image with `git lfs pull`"],
  [/^(iVBORw0KGgo|\/9j\/|data:image)/, "base64 text", "decode it to bytes first"],
  [/^(\x89|\xef\xbf\xbd)PNG/, "a PNG that was changed as if it were text", "mark images as binary in .gitattributes"],
  [/^GIF8/, "a GIF"],
  [/^RIFF....WEBP/s, "a WebP image"],
  [/^BM/, "a BMP image"],
  [/^%PDF/, "a PDF"],
  [/^\s*</, "HTML or XML"],
  [/^\s*[{[]/, "JSON"],
];

export function formatOf(bytes: Uint8Array): "png" | "jpeg" | undefined {
  if (PNG_SIGNATURE.every((byte, at) => bytes[at] === byte)) return "png";
  return bytes[0] === 0xff && bytes[1] === 0xd8 ? "jpeg" : undefined;
}

/** `name` starts each message: "the baseline login.png". */
export function decodeImage(bytes: Uint8Array, name: string): Raster {
  const format = formatOf(bytes);
  if (!format) {
    if (bytes.length === 0) throw new BadImageError(`${name} is empty`);
    const start = String.fromCharCode(...bytes.subarray(0, 32));
    const [, kind, hint] = LOOKALIKES.find(([pattern]) => pattern.test(start)) ?? [];
    throw new BadImageError(`${name} is not a PNG or a JPEG${kind ? `: it looks like ${kind}` : ""}`, { hint });
  }
  try {
    return (format === "png" ? decodePng : decodeJpeg)(bytes, name);
  } catch (error) {
    if (!(error instanceof UnreadableImage)) throw error;
    throw new BadImageError(`${name} is a corrupt or unsupported ${format.toUpperCase()}: ${error.message}`);
  }
}
