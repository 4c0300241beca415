import { Command, CommanderError } from "commander";
import { UsageError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { statOf } from "../base/stat_of.ts";
import { VERSION } from "../base/version.ts";
import { declareCheck } from "./check_flags.ts";
import { declareMock } from "./mock_flags.ts";
import { declarePerf } from "./perf_flags.ts";
import { POM_NAME } from "./pom.ts";
import { describeFailure, printError } from "./print_error.ts";
import { normalizeArguments, repeated } from "./project_flags.ts";
import { runCommand } from "./run.ts";
import { declareRun } from "./run_flags.ts";

const EXAMPLES = `
Examples:
  karate init                        write a small project that passes at once
  karate run                         run its features; "run" may be left out before a path
  karate check src/test              learn whether a JVM Karate suite will run here
  karate mock -m api.feature -p 8080 serve a mock
  karate run --help                  the flags of one command`;

/** Carries out a command line, and gives the exit code. */
export async function main(args: string[]): Promise<number> {
  let exitCode = 0;
  // deno-lint-ignore no-explicit-any
  const exitWith = (action: (...args: any[]) => number | Promise<number>) => async (...args: unknown[]) => {
    exitCode = await action(...args);
  };
  const asProperty = args.findLast((arg) => arg.startsWith("-Dkarate.options="))?.replace(/^.*?=/, "");
  const extra = splitWords(asProperty ?? Deno.env.get("KARATE_OPTIONS") ?? "");
  const complain = (text: string) => printError(text, [...args, ...extra]);
  const program = new Command("karate").description("Runs Karate features, with no JVM.").version(VERSION)
    .configureOutput({ outputError: complain }).exitOverride().enablePositionalOptions().addHelpText("after", EXAMPLES);

  declareRun(program.command("run")).action(exitWith(runCommand));
  declareMock(program.command("mock")).action(
    exitWith(async (flags) => (await import("./mock.ts")).mockCommand(flags)),
  );
  declarePerf(program.command("perf"))
    .action(exitWith(async (paths, flags) => (await import("./perf.ts")).perfCommand(paths, flags)));
  declareCheck(program.command("check"))
    .action(exitWith(async (paths, flags) => (await import("./check.ts")).checkCommand(paths, flags)));

  program.command("init").description("write a small project that passes at once")
    .argument("[dir]", "where to write it (default: the current folder)")
    .addHelpText("after", "\nExample:\n  karate init api-tests && cd api-tests && karate run")
    .action(exitWith(async (dir) => (await import("./init.ts")).initCommand(dir)));

  program.command("merge").description("build one report from the output folders of shards")
    .argument("<dirs...>", "the shards' output folders")
    .option("-o, --output <dir>", "where the report goes (default: target/karate-reports)")
    .option("-f, --format <list>", "as for run", repeated)
    .option("--no-color", "print without colours")
    .addHelpText("after", "\nExample:\n  karate merge shard-1 shard-2 -o report -f junit:xml")
    .action(
      exitWith(async (dirs, flags) =>
        (await import("./merge.ts")).merge(dirs, { ...flags, color: flags.color && undefined })
      ),
    );

  program.command("clean").description("delete the reports and caches that karate wrote")
    .option("-o, --output <dir>", "the report folder (default: target/karate-reports)")
    .option("-w, --workdir <dir>", "the project's folder")
    .action(exitWith(async (flags) => (await import("./clean.ts")).cleanCommand(flags)));

  try {
    await program.parseAsync(normalizeArguments(withCommand(args, extra, program)), { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    complain(describeFailure(error));
    return error instanceof UsageError ? 2 : 1;
  }
}

/** As in JVM Karate, paths and flags with no command mean `run` (or, with -m, `mock`), and KARATE_OPTIONS adds to a run. */
function withCommand(args: string[], extra: string[], program: Command): string[] {
  const names = [...program.commands.map((command) => command.name()), "help"];
  const [first] = args;
  if (first === undefined && extra.length === 0 && !statOf(POM_NAME)) return args;
  if (first === "run") return [...args, ...extra];
  if ([...names, "-h", "--help", "-V", "--version"].includes(first)) return args;
  const suggestion = /^\w+$/.test(first ?? "") && !statOf(first) && didYouMean(first, names);
  if (suggestion) throw new UsageError(`unknown command "${first}"${suggestion}`);
  return args.some((arg) => /^(-m|--mocks?)(=|$)/.test(arg)) ? ["mock", ...args] : ["run", ...args, ...extra];
}

function splitWords(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
