import { basename, dirname, join } from "../../base/path.ts";
import { statOf } from "../../base/stat_of.ts";
import { LAST_FAILED } from "../clean.ts";
import { EVENTS_FILE } from "../output_folder.ts";

const DEEPEST = 4;

/** A run that a path stands for. It has no stream if it was not asked to write one. */
export interface FoundRun {
  path: string;
  hasStream: boolean;
}

/**
 * The runs that a path stands for: a stream file, an output folder, and the folders in it, which is how CI servers hand
 * over artifacts. A folder's own stream may be left from an earlier run, so it must not hide those below it.
 */
export function findRuns(path: string, depth = 0): FoundRun[] {
  if (depth === 0 && statOf(path)?.isFile) return [{ path, hasStream: true }];
  if (!statOf(path)?.isDirectory) return [];
  const folders = depth === DEEPEST ? [] : [...Deno.readDirSync(path)].filter((entry) => !entry.isFile);
  const below = folders.map(({ name }) => name).filter((name) => name !== dirname(EVENTS_FILE)).sort()
    .flatMap((name) => findRuns(join(path, name), depth + 1));
  const own = [EVENTS_FILE, basename(EVENTS_FILE)].map((name) => join(path, name)).find((file) => statOf(file)?.isFile);
  if (own) return [{ path: own, hasStream: true }, ...below];
  // Every run leaves this file, and no merge does.
  return below.length === 0 && statOf(join(path, LAST_FAILED)) ? [{ path, hasStream: false }] : below;
}
