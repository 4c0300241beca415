import { promisify } from "node:util";
import { gunzip } from "node:zlib";

/** A feature gets the text, not a promise of it. */
export async function unzip(bytes: Uint8Array): Promise<string> {
  const unzipped = await promisify(gunzip)(bytes);
  return unzipped.toString();
}

export function largest<T>(items: T[], sizeOf: (item: T) => number): T {
  return items.reduce((best, item) => sizeOf(item) > sizeOf(best) ? item : best);
}
