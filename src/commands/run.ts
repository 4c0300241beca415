import { shellWord } from "../base/shell_word.ts";
import { statOf } from "../base/stat_of.ts";
import { parseFormats } from "../report/reporters.ts";
import type { RunOptions } from "../suite/options.ts";
import { run } from "../suite/run.ts";
import { checkPomStaysInside, readPom } from "./pom.ts";
import { type ProjectFlags, projectOptionsOf, withDefaults } from "./project_flags.ts";
import { catchSignals } from "./signals.ts";

export interface RunFlags extends
  ProjectFlags,
  Pick<
    RunOptions,
    | "tags"
    | "name"
    | "threads"
    | "clean"
    | "shard"
    | "retries"
    | "failOnFlaky"
    | "lastFailed"
    | "bail"
    | "timeout"
    | "updateBaselines"
  > {
  path?: string[];
  pom?: string | false;
  dryrun?: boolean;
  format?: string[];
  listener?: string[];
  logMask?: string[];
  watch?: boolean;
}

export async function runCommand(paths: string[], flags: RunFlags): Promise<number> {
  const { signal, exitCode } = catchSignals();
  const options = { ...await optionsOf([...paths, ...(flags.path ?? []).flatMap(pathsIn)], flags), signal };
  const once = async () => (await run(options, rerunPrefix(flags))).passed;
  if (flags.watch) await (await import("./watch.ts")).watch(options, once);
  const passed = !flags.watch && await once();
  return exitCode() ?? (passed ? 0 : 1);
}

/** `-P a,b` names two paths, unless there is a file of that name. */
function pathsIn(list: string): string[] {
  return statOf(list) ? [list] : list.split(",");
}

async function optionsOf(paths: string[], flags: RunFlags): Promise<RunOptions> {
  const pom = flags.pom === false ? {} : readPom(flags.pom, flags.workdir);
  const { tags, name, threads, clean, shard, retries, failOnFlaky, lastFailed, bail, timeout, updateBaselines } = flags;
  const project = await projectOptionsOf(flags);
  const given: RunOptions = {
    ...project,
    ...{ tags, name, threads, clean, shard, retries, failOnFlaky, lastFailed, bail, timeout, updateBaselines },
    paths: paths.length > 0 ? paths : undefined,
    dryRun: flags.dryrun,
    formats: parseFormats(flags.format ?? [], pom.formats),
    listeners: flags.listener?.flatMap((list) => list.split(",")),
    color: flags.color && undefined,
    logMask: { ...pom.logMask, presets: [...pom.logMask?.presets ?? [], ...flags.logMask ?? []] },
  };
  if (given.sandbox) checkPomStaysInside(pom, given);
  return withDefaults(pom, given);
}

/** The start of a command that runs a scenario again in the same project. Properties stay out: they hold passwords. */
function rerunPrefix({ env, workdir, configdir, classpath = [] }: RunFlags): string {
  const words = [["-e", env], ["-w", workdir], ["-g", configdir], ...classpath.map((root) => ["--classpath", root])];
  return ["karate run", ...words.filter(([, value]) => value).map(([flag, value]) => `${flag} ${shellWord(value!)}`)]
    .join(" ");
}
