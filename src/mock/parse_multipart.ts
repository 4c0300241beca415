import { bodyText } from "../http/body.ts";
import { utf8 } from "../http/bytes.ts";
import type { Part } from "../http/multipart.ts";

const BLANK_LINE = utf8("\r\n\r\n");
const DASH = 0x2d;

/**
 * The complete parts of a multipart body; none if it is not one. `Request.formData` would not do: it is asynchronous,
 * and drops the types of text fields and the parts that have no name.
 */
export function parseMultipart(body: Uint8Array, contentType: string): Part[] {
  const boundary = /^\s*multipart\//i.test(contentType) && parameter(contentType, "boundary");
  if (!boundary) return [];
  const delimiter = utf8(`\r\n--${boundary}`);
  const first = indexOf(body, delimiter.subarray(2), 0);
  const parts: Part[] = [];
  for (let start = first + delimiter.length - 2; first >= 0 && body[start] !== DASH;) {
    const end = indexOf(body, delimiter, start);
    if (end < 0) break;
    const headEnd = indexOf(body.subarray(0, end + 2), BLANK_LINE, start);
    if (headEnd >= 0) parts.push(partOf(bodyText(body.subarray(start, headEnd)), body.slice(headEnd + 4, end)));
    start = end + delimiter.length;
  }
  return parts;
}

function partOf(head: string, body: Uint8Array): Part {
  const header = (name: string) => new RegExp(`\r\n${name}:([^\r]*)`, "i").exec(head)?.[1].trim();
  const disposition = header("content-disposition") ?? "";
  // Browsers write these three characters so.
  const named = (name: string) => parameter(disposition, name)?.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
  return {
    name: named("name"),
    filename: named("filename"),
    contentType: header("content-type"),
    transferEncoding: header("content-transfer-encoding"),
    body,
  };
}

function parameter(header: string, wanted: string): string | undefined {
  for (const [, name, quoted, bare] of header.matchAll(/;\s*([\w*-]+)=(?:"([^"]*)"|([^\s;]*))/g)) {
    if (name.toLowerCase() === wanted) return quoted ?? bare;
  }
}

function indexOf(bytes: Uint8Array, wanted: Uint8Array, from: number): number {
  for (let at = from; (at = bytes.indexOf(wanted[0], at)) >= 0; at++) {
    if (wanted.every((byte, index) => bytes[at + index] === byte)) return at;
  }
  return -1;
}
