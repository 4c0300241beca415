import { KarateError } from "../base/errors.ts";
import { decodeCharset, isCharset } from "./charset.ts";

export interface DecodeOptions {
  /** The file's name, for errors. */
  file?: string;
  /** The charset that a header declares. Only a byte-order mark overrides it. */
  charset?: string;
}

const marks: [string, number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/**
 * Decodes a text file however it was saved: by its byte-order mark, as UTF-16 without one, by XML's declared encoding,
 * as UTF-8, or else as Windows-1252. The mark is dropped; line ends are left alone.
 */
export function decodeText(bytes: Uint8Array, { file, charset }: DecodeOptions = {}): string {
  const marked = marks.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
  const name = marked ?? charset ?? unmarkedUtf16(bytes) ?? declaredEncoding(bytes, file);
  if (name !== undefined && (name !== "utf-8" || charset)) return decodeCharset(bytes, name).replace(/^\uFEFF+/, "");
  try {
    return strictUtf8.decode(bytes).replace(/^\uFEFF+/, "");
  } catch {
    refuseBrokenUtf8(bytes, file);
    return decodeCharset(bytes, "windows-1252");
  }
}

/** Text has no NUL, so zeros at mostly even or mostly odd places are the high bytes of UTF-16. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 512);
  if (bytes.length % 2 === 1 || !head.includes(0)) return undefined;
  const zeros = [0, 0];
  head.forEach((byte, index) => zeros[index % 2] += byte === 0 ? 1 : 0);
  if (Math.max(...zeros) < head.length / 16) return undefined;
  return zeros[1] > 4 * zeros[0] ? "utf-16le" : zeros[0] > 4 * zeros[1] ? "utf-16be" : undefined;
}

function declaredEncoding(bytes: Uint8Array, file: string | undefined): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/.exec(head)?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  if (name === undefined || /^(?:utf|(?:us-)?ascii)/i.test(name)) return undefined;
  if (isCharset(name)) return name;
  throw new KarateError(`the XML declares the unknown encoding "${name}"`, { file, line: 1, hint: "save it as UTF-8" });
}

/** Bytes that hold UTF-8 characters beside invalid ones would be misread in either encoding. */
function refuseBrokenUtf8(bytes: Uint8Array, file: string | undefined): void {
  const text = decodeCharset(bytes, "utf-8");
  const invalid = text.split("\uFFFD").length - 1;
  const valid = text.replace(/[\p{ASCII}\uFFFD]+/gu, "").length;
  // Windows-1252 text spells a UTF-8 sequence now and then by chance, as in «É».
  if (valid < invalid) return;
  const line = text.slice(0, text.indexOf("\uFFFD")).split(/\r\n?|\n/).length;
  throw new KarateError("the text mixes UTF-8 with another encoding", { file, line, hint: "save it as UTF-8" });
}
