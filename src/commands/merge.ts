import { UsageError } from "../base/errors.ts";
import { join } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import { findLoadReports } from "../load/result/result_file.ts";
import { EVENTS_FILE } from "../report/output_folder.ts";
import { createReporter, type Format, parseFormats } from "../report/reporters.ts";
import { findRuns } from "../report/stream/find_runs.ts";
import { mergeRuns } from "../report/stream/merge_runs.ts";
import { type ScannedRun, scanRun } from "../report/stream/scan_run.ts";
import { colorByDefault } from "../report/terminal.ts";

export interface MergeOptions {
  output?: string;
  format?: string[];
  color?: boolean;
}

/** `karate merge`: one report from the results of several runs, or of several load tests. Returns the exit code. */
export async function merge(dirs: string[], options: MergeOptions): Promise<number> {
  if (dirs.length === 0) throw new UsageError("merge needs the output folders of the runs to merge");
  const outputDir = options.output ?? settings.outputDir;
  const color = options.color ?? colorByDefault();
  const formats = parseFormats(options.format ?? []);
  const loadReports = dirs.flatMap((dir) => findLoadReports(dir));
  if (loadReports.length === 0) return await mergeStreams(dirs, outputDir, color, formats);

  const { mergeLoadTests } = await import("../load/merge_load_tests.ts");
  const withStreams = dirs.filter((dir) => findRuns(dir).some(({ hasStream }) => hasStream));
  const errors = dirs.filter((dir) => !withStreams.includes(dir) && findLoadReports(dir).length === 0)
    .map((dir) => `${dir} has no result of a load test`);
  // Folders may hold both kinds, and then a failure of either must not go unnoticed.
  const exitCode = withStreams.length > 0 ? await mergeStreams(withStreams, outputDir, color, formats) : 0;
  return mergeLoadTests(loadReports, { outputDir, color, errors }).passed ? exitCode : 1;
}

async function mergeStreams(dirs: string[], outputDir: string, color: boolean, formats: Format[]): Promise<number> {
  const withoutStream = (path: string): ScannedRun => {
    const fault = `${path} has no karate-events.jsonl; a run writes one with --shard or -f karate:jsonl`;
    return { path, lastTime: 0, features: new Map(), faults: [fault] };
  };
  const runs = dirs.flatMap((dir) => {
    const found = findRuns(dir).map(({ path, hasStream }) => hasStream ? scanRun(path) : withoutStream(path));
    return found.length > 0 ? found : [withoutStream(dir)];
  });

  const inPlace = runs.some(({ path }) => isSameFile(path, join(outputDir, EVENTS_FILE)));
  if (inPlace && formats.includes("karate:jsonl")) {
    throw new UsageError(`the merged events would overwrite those in ${outputDir}; choose another folder with -o`);
  }
  const report = await createReporter({
    outputDir,
    // With nothing to merge, a mistyped folder must not cost the user the report that is there.
    formats: runs.some(({ suite }) => suite) ? formats : formats.filter((format) => format === "github"),
    console: { color },
    secrets: [],
    keep: inPlace ? [EVENTS_FILE] : [],
  });
  const { scenarios, errors } = mergeRuns(runs, report);
  return scenarios.failed > 0 || errors.length > 0 ? 1 : 0;
}

function isSameFile(one: string, other: string): boolean {
  try {
    return Deno.realPathSync(one) === Deno.realPathSync(other);
  } catch {
    return false;
  }
}
