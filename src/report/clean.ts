import { dirname, join } from "../base/path.ts";

/** Lists the files that reports put in an output folder, one relative path a line. */
export const MANIFEST = ".karate-files";

export const LAST_FAILED = "karate-last-failed.json";
const LOAD_REPORT = "karate-perf";

/** The list is a file that anyone can edit, so it is believed only about places where reports go. */
const REPORT_FILE =
  /^(karate-(summary|timeline)\.html|\.karate-spool-\d+|(feature-html|junit-xml|cucumber-json|karate-json)\/[^/\\]+\.\w+)$/;

/**
 * Deletes what karate wrote to an output folder, and the folders that this leaves empty. Everything else stays.
 * Returns the paths of the reports that were deleted.
 */
export function cleanOutput(outputDir: string): string[] {
  if (!isFolder(outputDir, Deno.statSync)) return [];
  const removed = removeListedFiles(outputDir, []);
  if (removeFile(join(outputDir, LAST_FAILED))) removed.push(join(outputDir, LAST_FAILED));
  const loadReport = join(outputDir, LOAD_REPORT);
  if (isFolder(loadReport, Deno.lstatSync)) {
    Deno.removeSync(loadReport, { recursive: true });
    removed.push(loadReport);
  }
  if (removed.length > 0 && isFolder(outputDir, Deno.lstatSync)) removeQuietly(outputDir);
  return removed;
}

/** Deletes the files on the folder's list, but for those to keep, and then the list. */
export function removeListedFiles(outputDir: string, keep: string[]): string[] {
  const manifest = join(outputDir, MANIFEST);
  let names: string[];
  try {
    names = Deno.readTextFileSync(manifest).split("\n");
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return [];
    throw error;
  }
  const removed = names.filter((name) => REPORT_FILE.test(name) && !keep.includes(name))
    .map((name) => join(outputDir, name)).filter(removeFile);
  for (const parent of new Set(removed.map(dirname))) {
    if (parent !== dirname(manifest) && isFolder(parent, Deno.lstatSync)) removeQuietly(parent);
  }
  removeFile(manifest);
  return removed;
}

/** Removes a file or an empty folder, if it can. */
export function removeQuietly(path: string): void {
  try {
    Deno.removeSync(path);
  } catch {
    // It is gone already, or it holds files of the user's.
  }
}

function removeFile(path: string): boolean {
  try {
    if (Deno.lstatSync(path).isDirectory) return false;
    Deno.removeSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return false;
    throw error;
  }
}

function isFolder(path: string, stat: (path: string) => Deno.FileInfo): boolean {
  try {
    return stat(path).isDirectory;
  } catch {
    return false;
  }
}
