import zlib from "node:zlib";
import { KarateError, messageOf } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import { headerValues, withoutHeader } from "./headers.ts";
import type { RawResponse } from "./message.ts";

type Decoder = (bytes: Uint8Array, options: { maxOutputLength: number }) => Uint8Array;

const decoders = new Map<string, Decoder>([
  ["gzip", zlib.gunzipSync],
  ["x-gzip", zlib.gunzipSync],
  ["br", zlib.brotliDecompressSync],
  // Some servers leave out the zlib wrapper that "deflate" stands for.
  ["deflate", (bytes, options) => (hasZlibHeader(bytes) ? zlib.inflateSync : zlib.inflateRawSync)(bytes, options)],
]);

function hasZlibHeader([first, second]: Uint8Array): boolean {
  return (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0;
}

/** Undoes `Content-Encoding`, and drops the headers that described the compressed body. An unknown coding is left. */
export function decompress(response: RawResponse): RawResponse {
  const codings = headerValues(response.headers, "content-encoding").join().toLowerCase().split(/\s*,\s*/)
    .filter((coding) => coding !== "" && coding !== "identity");
  if (codings.length === 0 || !codings.every((coding) => decoders.has(coding))) return response;
  let { body } = response;
  for (const coding of codings.reverse()) {
    try {
      body = decoders.get(coding)!(body, { maxOutputLength: limits.responseSize });
    } catch (error) {
      if (error instanceof RangeError) throw limitExceeded("responseSize", "the decompressed response");
      throw new KarateError(`the response says it is ${coding}, but cannot be decompressed: ${messageOf(error)}`);
    }
  }
  const headers = withoutHeader(withoutHeader(response.headers, "content-encoding"), "content-length");
  return { ...response, headers, body: new Uint8Array(body) };
}
