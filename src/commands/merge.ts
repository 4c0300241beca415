import { UsageError } from "../base/errors.ts";
import { join } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import { EVENTS_FILE } from "../report/output_folder.ts";
import { createReporter, parseFormats } from "../report/reporters.ts";
import { findStreams } from "../report/stream/find_streams.ts";
import { mergeRuns } from "../report/stream/merge_runs.ts";
import { type ScannedRun, scanRun } from "../report/stream/scan_run.ts";

export interface MergeOptions {
  output?: string;
  format?: string[];
  color?: boolean;
}

/** `karate merge`: one report from the event streams of several runs. Returns the exit code. */
export async function merge(dirs: string[], options: MergeOptions): Promise<number> {
  if (dirs.length === 0) throw new UsageError("merge needs the output folders of the runs to merge");
  const outputDir = options.output ?? settings.outputDir;
  const formats = parseFormats(options.format ?? []);
  const runs = dirs.flatMap((dir): ScannedRun[] => {
    const streams = findStreams(dir);
    if (streams.length > 0) return streams.map(scanRun);
    const fault = `${dir} has no karate-events.jsonl; a run writes one with --shard or -f karate:jsonl`;
    return [{ path: dir, lastTime: 0, features: new Map(), faults: [fault] }];
  });

  const inPlace = runs.some(({ path }) => isSameFile(path, join(outputDir, EVENTS_FILE)));
  if (inPlace && formats.includes("karate:jsonl")) {
    throw new UsageError(`the merged events would overwrite those in ${outputDir}; choose another folder with -o`);
  }
  const report = await createReporter({
    outputDir,
    // With nothing to merge, a mistyped folder must not cost the user the report that is there.
    formats: runs.some(({ suite }) => suite) ? formats : formats.filter((format) => format === "github"),
    console: { color: options.color ?? (!Deno.noColor && Deno.stdout.isTerminal()) },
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
