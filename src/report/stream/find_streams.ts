import { basename, join } from "../../base/path.ts";
import { EVENTS_FILE } from "../output_folder.ts";

const DEEPEST = 4;

/**
 * The event streams that a path stands for: the file itself, an output folder's stream, or those of the folders in it,
 * which is how CI servers hand over artifacts.
 */
export function findStreams(path: string, depth = 0): string[] {
  if (depth === 0 && statOf(path)?.isFile) return [path];
  const own = [EVENTS_FILE, basename(EVENTS_FILE)].map((name) => join(path, name)).find((file) => statOf(file)?.isFile);
  if (own) return [own];
  if (depth === DEEPEST || !statOf(path)?.isDirectory) return [];
  const folders = [...Deno.readDirSync(path)].filter((entry) => !entry.isFile).map(({ name }) => name).sort();
  return folders.flatMap((name) => findStreams(join(path, name), depth + 1));
}

function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
