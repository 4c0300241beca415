import { KarateError } from "../base/errors.ts";

/**
 * The name that the functions below go by. They do ISO-8859-1, ASCII and UTF-16 as Java does: `TextDecoder` takes the
 * first two for Windows-1252 and the last for little-endian.
 */
function canonicalName(charset: string): string | undefined {
  const name = charset.trim().toLowerCase().replace(/^["']|["']$/g, "");
  if (/^(?:(?:iso[-_]?)?8859[-_]?1|latin-?1|l1|cp819)$/.test(name)) return "iso-8859-1";
  if (/^(?:us-)?ascii$/.test(name)) return "us-ascii";
  const unicode = /^utf[-_]?(8|16|32)(?:[-_]?([bl]e))?$/.exec(name);
  if (unicode) return `utf-${unicode[1]}${unicode[1] === "8" ? "" : unicode[2] ?? ""}`;
  try {
    return new TextDecoder(name.replace(/^cp(?=125\d$)/, "windows-")).encoding;
  } catch {
    return undefined;
  }
}

export function isCharset(charset: string): boolean {
  return canonicalName(charset) !== undefined;
}

function knownName(charset: string): string {
  const name = canonicalName(charset);
  if (name === undefined) throw new KarateError(`unknown charset "${charset}"`);
  return name;
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Decodes as Java does: a bad sequence becomes U+FFFD, and only UTF-16 and UTF-32 drop a byte-order mark. */
export function decodeCharset(bytes: Uint8Array, charset: string): string {
  const name = knownName(charset);
  if (name === "utf-8") return utf8.decode(bytes);
  if (name === "iso-8859-1") return fromCodePoints(bytes);
  if (name === "us-ascii") return fromCodePoints(bytes).replace(/[\x80-\xff]/g, "\uFFFD");
  const hasLittleEndianMark = bytes[0] === 0xff && bytes[1] === 0xfe;
  if (name === "utf-16") return new TextDecoder(hasLittleEndianMark ? "utf-16le" : "utf-16be").decode(bytes);
  if (!name.startsWith("utf-32")) return new TextDecoder(name, { ignoreBOM: true }).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = name === "utf-32le" || (name === "utf-32" && hasLittleEndianMark);
  const codes = Uint32Array.from({ length: bytes.length >> 2 }, (_, index) => view.getUint32(index * 4, littleEndian));
  return fromCodePoints(codes.map((code) => code > 0x10ffff ? 0xfffd : code)).replace(/^\uFEFF/, "");
}

function fromCodePoints(codes: Uint8Array | Uint32Array): string {
  let text = "";
  for (let at = 0; at < codes.length; at += 8192) text += String.fromCodePoint(...codes.subarray(at, at + 8192));
  return text;
}

/** Encodes as Java does: a character that the charset lacks becomes `?`, and UTF-16 starts with a byte-order mark. */
export function encodeText(text: string, charset: string): Uint8Array {
  const name = knownName(charset);
  if (name === "utf-8") return new TextEncoder().encode(text);
  if (name.startsWith("utf-")) return encodeWide(name === "utf-16" && text ? `\uFEFF${text}` : text, name);
  const table = encodingTable(name);
  const bytes: number[] = [];
  for (const character of text) bytes.push(...table.get(character) ?? [0x3f]);
  return Uint8Array.from(bytes);
}

function encodeWide(text: string, name: string): Uint8Array {
  const littleEndian = name.endsWith("le");
  const width = name.startsWith("utf-32") ? 4 : 2;
  const units = width === 4 ? [...text] : text.split("");
  const view = new DataView(new ArrayBuffer(units.length * width));
  const write = width === 4 ? view.setUint32 : view.setUint16;
  units.forEach((unit, index) => write.call(view, index * width, unit.codePointAt(0)!, littleEndian));
  return new Uint8Array(view.buffer);
}

const tables = new Map<string, Map<string, number[]>>();

/** The platform decodes legacy charsets but does not encode them, so this inverts its decoder. */
function encodingTable(name: string): Map<string, number[]> {
  if (tables.has(name)) return tables.get(name)!;
  if (name === "iso-2022-jp") throw new KarateError(`text cannot be encoded as ${name}`);
  const table = new Map<string, number[]>();
  const learn = (...bytes: number[]) => {
    const character = decodeCharset(Uint8Array.from(bytes), name);
    if (character.length === 1 && character !== "\uFFFD" && !table.has(character)) table.set(character, bytes);
  };
  for (let byte = 0; byte < 256; byte++) learn(byte);
  if (/^(?:gb|big5|euc|shift)/.test(name)) {
    for (let lead = 0x81; lead < 0xff; lead++) for (let trail = 0x40; trail < 0xff; trail++) learn(lead, trail);
  }
  tables.set(name, table);
  return table;
}
