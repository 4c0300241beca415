// `node:path` and `node:url` start Deno's whole Node layer, which costs each thread as much as the rest of a small run.
// `pathe` has the same functions without it, and writes forward slashes on every system, as our reports do.
import { resolve as resolveFrom } from "pathe";

export { basename, dirname, extname, isAbsolute, join, relative } from "pathe";

const windows = Deno.build.os === "windows";

export function resolve(...parts: string[]): string {
  // Left to itself, `pathe` would ask Node's `process` for the current folder.
  return resolveFrom(Deno.cwd(), ...parts);
}

export function fileURLToPath(url: string | URL): string {
  const { host, pathname } = new URL(url);
  const path = decodeURIComponent(pathname);
  if (!windows) return path;
  return host ? `//${host}${path}` : path.slice(1);
}

/** `path` must be absolute. */
export function pathToFileURL(path: string): string {
  const encoded = (windows ? path.replaceAll("\\", "/") : path).replace(/[%?#\\\s]/g, encodeURIComponent);
  return new URL(`file:${encoded.startsWith("//") ? "" : encoded.startsWith("/") ? "//" : "///"}${encoded}`).href;
}
