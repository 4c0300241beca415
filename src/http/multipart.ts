import { concat, utf8 } from "./bytes.ts";
import { checkHeader, type Header } from "./headers.ts";

export interface Part {
  /** Absent in the parts of `multipart/related` and `multipart/mixed`. */
  name?: string;
  filename?: string;
  contentType?: string;
  transferEncoding?: string;
  body: Uint8Array;
}

/** Joins parts into a body. A boundary in `contentType` is used; without one, `fresh` is added to it. */
export function buildMultipart(
  parts: Part[],
  contentType = "multipart/form-data",
  fresh = randomBoundary(),
): { contentType: string; body: Uint8Array } {
  let boundary = /;\s*boundary="?([^";]+)/i.exec(contentType)?.[1];
  if (boundary === undefined) {
    boundary = fresh;
    contentType += `; boundary=${boundary}`;
  }
  const pieces = parts.flatMap((part) => [utf8(`--${boundary}\r\n${headOf(part)}\r\n`), part.body, utf8("\r\n")]);
  return { contentType, body: concat([...pieces, utf8(`--${boundary}--\r\n`)]) };
}

export function randomBoundary(): string {
  return crypto.randomUUID().replaceAll("-", "");
}

function headOf({ name, filename, contentType, transferEncoding, body }: Part): string {
  const headers: Header[] = [];
  if (name !== undefined) {
    const file = filename === undefined ? "" : `; filename=${quote(filename)}`;
    headers.push(["content-disposition", `form-data; name=${quote(name)}${file}`]);
  }
  headers.push(["content-length", String(body.length)]);
  if (contentType) headers.push(["content-type", contentType]);
  if (transferEncoding) headers.push(["content-transfer-encoding", transferEncoding]);
  headers.forEach(checkHeader);
  return headers.map(([name, value]) => `${name}: ${value}\r\n`).join("");
}

/** As browsers do. */
function quote(text: string): string {
  return `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
