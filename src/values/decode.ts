import { KarateError } from "../base/errors.ts";
import { decodeCharset, isCharset } from "./charset.ts";
import { syntaxError } from "./syntax_error.ts";

export interface DecodeOptions {
  /** The file's name. With it, an encoding that cannot be told is an error; without it, the best guess is used. */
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

/** A byte that Windows-1252 lacks, or a whole word without an ASCII letter, as Cyrillic or Japanese would give. */
const otherScript = /[\x81\x8d\x8f\x90\x9d]|(\P{ASCII})(?!\1)[^\p{ASCII}\xa0]{3}(?<!\xa0...)/u;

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
    return decodeLegacy(bytes, file);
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

/** Text that is not UTF-8 is taken for Windows-1252, unless it shows signs of being something else. */
function decodeLegacy(bytes: Uint8Array, file: string | undefined): string {
  const asUtf8 = decodeCharset(bytes, "utf-8");
  const asWestern = decodeCharset(bytes, "windows-1252");
  // Windows-1252 spells a UTF-8 sequence now and then by chance, as in «É», so it takes a majority.
  const isDamagedUtf8 = asUtf8.replace(/[\p{ASCII}\uFFFD]+/gu, "").length >= asUtf8.split("\uFFFD").length - 1;
  if (file === undefined) return isDamagedUtf8 ? asUtf8 : asWestern;
  const [cause, text, offset] = isDamagedUtf8
    ? ["mixes UTF-8 with another encoding", asUtf8, asUtf8.indexOf("\uFFFD")]
    : ["is neither UTF-8 nor Windows-1252", asWestern, asWestern.search(otherScript)];
  if (offset < 0) return text;
  throw Object.assign(syntaxError(`the file ${cause}`, text, offset, "save it as UTF-8"), { file });
}
