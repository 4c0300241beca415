import { KarateError, messageOf } from "../../base/errors.ts";
import { join } from "../../base/path.ts";
import { statOf } from "../../base/stat_of.ts";
import { decodeText } from "../../values/decode.ts";
import type { RunFacts } from "./load_run.ts";
import { FORMAT_VERSION } from "./load_run.ts";
import type { StoredMeasurements } from "./measurements.ts";

export const REPORT_FOLDER = "karate-perf";
export const RESULT_FILE = "result.json";

/** The content of result.json, which `karate merge` reads. */
export interface StoredResult {
  karatePerfResult: number;
  facts: RunFacts;
  measurements: StoredMeasurements;
}

const DEEPEST = 4;

/**
 * The report folders of load tests that a path stands for: itself, an output folder's, and those of the folders in it.
 * One may lack its result, if its run did not end.
 */
export function findLoadReports(path: string, depth = 0): string[] {
  if (!statOf(path)?.isDirectory) return [];
  // A CI server may hand over the folder's files under another name.
  if ([RESULT_FILE, "summary.json", "index.html"].every((name) => statOf(join(path, name)))) return [path];
  const folders = [...Deno.readDirSync(path)].filter((entry) => !entry.isFile).map(({ name }) => name).sort();
  return folders.flatMap((name) => {
    if (name === REPORT_FOLDER) return [join(path, name)];
    return depth === DEEPEST ? [] : findLoadReports(join(path, name), depth + 1);
  });
}

export function readResult(folder: string): StoredResult {
  const file = join(folder, RESULT_FILE);
  if (!statOf(file)) throw new KarateError(`${file} is missing: that load test did not run to its end`);
  let result;
  try {
    result = JSON.parse(decodeText(Deno.readFileSync(file), { file }));
  } catch (error) {
    throw new KarateError(`cannot read ${file}: ${messageOf(error)}`);
  }
  if (typeof result?.karatePerfResult !== "number") throw new KarateError(`${file} is not the result of a load test`);
  if (result.karatePerfResult !== FORMAT_VERSION) {
    throw new KarateError(
      `${file} has format ${result.karatePerfResult}, and this karate reads format ${FORMAT_VERSION}`,
    );
  }
  return result;
}
