import { KarateError, messageOf, UsageError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { join } from "../base/path.ts";
import type { Reporter, ReportEvent } from "../engine/events.ts";
import { consoleReporter } from "./console.ts";
import type { LogMask } from "./log_mask.ts";
import { EVENTS_FILE, OutputFolder, SUMMARY_PAGE } from "./output_folder.ts";
import { createRedactor } from "./redact.ts";
import { withhold } from "./withhold.ts";

export type Format = "html" | "junit:xml" | "cucumber:json" | "karate:jsonl" | "github";

interface FormatEntry {
  /** What the console points at, in the output folder. A format without it writes nothing there. */
  path?: string;
  load(): Promise<(folder: OutputFolder, workingDir: string) => Reporter>;
}

const FORMATS: Record<Format, FormatEntry> = {
  "html": { path: SUMMARY_PAGE, load: async () => (await import("./html/html.ts")).htmlReporter },
  "junit:xml": { path: "junit-xml", load: async () => (await import("./junit.ts")).junitReporter },
  "cucumber:json": { path: "cucumber-json", load: async () => (await import("./cucumber.ts")).cucumberReporter },
  "karate:jsonl": { path: EVENTS_FILE, load: async () => (await import("./stream/write_stream.ts")).streamReporter },
  "github": { load: async () => (await import("./github.ts")).githubReporter },
};
const NAMES = Object.keys(FORMATS) as Format[];

/** Reads the values of `-f`: comma-separated names, each added to the defaults, or removed by a leading `~`. */
export function parseFormats(values: string[], defaults: Format[] = ["html"]): Format[] {
  const chosen = new Set(defaults);
  for (const word of values.flatMap((value) => value.split(",")).map((word) => word.trim()).filter(Boolean)) {
    const name = word.replace(/^~\s*/, "");
    const format = NAMES.find((known) => known === name.toLowerCase());
    if (!format) {
      const half = NAMES.find((known) => known.split(":").includes(name.toLowerCase()));
      const suggestion = didYouMean(half ?? name, NAMES) || `; the formats are ${NAMES.join(", ")}`;
      throw new UsageError(`unknown report format "${name}"${suggestion}`);
    }
    if (word.startsWith("~")) chosen.delete(format);
    else chosen.add(format);
  }
  return [...chosen];
}

export interface ReporterOptions {
  outputDir: string;
  /** What the features' paths are relative to. Default: the current folder. */
  workingDir?: string;
  formats: Format[];
  /** `rerunPrefix` starts each "run it again" command. Default: `karate run`. */
  console: false | { color: boolean; rerunPrefix?: string };
  /** The values to hide. */
  secrets: string[];
  logMask?: LogMask;
  /** Files of an earlier run, relative to the output folder, that are to stay. */
  keep?: string[];
}

/**
 * Prepares the output folder and joins the console and the formats into one reporter.
 *
 * A format that cannot write, on a full disk say, is dropped so that the run and the others go on. The reporter then
 * throws a `KarateError` once it has handled SUITE_EXIT.
 */
export async function createReporter(options: ReporterOptions): Promise<Reporter> {
  const formats = NAMES.filter((name) => options.formats.includes(name));
  const paths = formats.flatMap((name) => FORMATS[name].path ?? []);
  const factories = await Promise.all(formats.map((name) => FORMATS[name].load()));
  const folder = new OutputFolder(options.outputDir);
  // A run that writes no report leaves the last one alone.
  if (paths.length > 0) folder.prepare(options.keep ?? []);

  const writers = new Map(formats.map((name, index) => [name, factories[index](folder, options.workingDir ?? ".")]));
  const redact = createRedactor(options.secrets, options.logMask);
  const faults: string[] = [];
  const toConsole = options.console && consoleReporter({
    ...options.console,
    onGitHub: formats.includes("github"),
    reportPath: () => paths.length > 0 && faults.length === 0 ? join(options.outputDir, paths[0]) : undefined,
  });

  function toFiles(event: ReportEvent) {
    for (const [name, write] of writers) {
      try {
        write(event);
      } catch (error) {
        writers.delete(name);
        faults.push(`could not write the ${name} report: ${messageOf(error)}`);
      }
    }
  }

  return (original) => {
    const event = redact(original);
    if (event.type === "SCENARIO_EXIT") toFiles({ ...event, result: withhold(event.result) });
    else if (event.type !== "LOG") toFiles(event);
    if (event.type !== "SUITE_EXIT") return void (toConsole && toConsole(event));
    if (toConsole) toConsole({ ...event, result: { ...event.result, errors: [...event.result.errors, ...faults] } });
    folder.removeScratch();
    if (faults.length > 0) throw new KarateError(faults.join("\n"));
  };
}
