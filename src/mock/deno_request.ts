// The Fetch API hides parts of a request that a mock must see. Deno keeps them on an inner object; should a later
// version not, these functions give what the API does.
import { concat } from "../http/bytes.ts";
import type { Header } from "../http/headers.ts";

const INNER = Object.getOwnPropertySymbols(new Request("http://localhost")).find((key) =>
  key.description === "request"
);

function innerOf(request: Request): { headerList?: Header[] } | undefined {
  return INNER && Reflect.get(request, INNER);
}

/** `Headers` would lower-case the names and join repeated ones. */
export function headersAsSent(request: Request): Header[] {
  return innerOf(request)?.headerList ?? [...request.headers];
}

export function mayHaveBody({ method, headers }: Request): boolean {
  return (method !== "GET" && method !== "HEAD") || headers.get("content-length") !== null;
}

/** Reads the body, even of a GET. Gives nothing as soon as it is known to be too large. */
export async function readBody(request: Request, maxBytes: number): Promise<Uint8Array | undefined> {
  if (request.method === "GET") Object.defineProperty(innerOf(request) ?? {}, "method", { value: "POST" });
  const length = request.headers.get("content-length");
  if (length !== null && request.headers.get("transfer-encoding") === null) {
    return Number(length) > maxBytes ? undefined : await request.bytes();
  }
  const chunks = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    if ((size += chunk.length) > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return concat(chunks);
}
