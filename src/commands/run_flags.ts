import { type Command, Option } from "commander";
import { addLogMaskFlag, addProjectFlags, repeated, shardFlag, wholeNumber } from "./project_flags.ts";

const EXAMPLES = `
Examples:
  karate run                                  everything in this project
  karate run users.feature:14                 the scenario at line 14
  karate run -t @smoke -t ~@slow -e qa -T 8   by tag, in one environment, on 8 threads
  karate run --allow-net=api.example.com      with no other network access
  karate run --shard 2/4 -f junit:xml         one of four machines' share

KARATE_OPTIONS holds more flags and paths. Exit codes: 0 all passed, 1 a failure, 2 bad usage or nothing selected.`;

export function declareRun(command: Command): Command {
  command.description("run features").argument("[paths...]", "files, FILE:LINE, folders or classpath: paths");
  command.optionsGroup("Selection:")
    .option("-t, --tags <expression>", "@a,@b for either, ~@a for not; repeat it for all of several", repeated)
    .option("-n, --name <name>", "only the scenarios of this name")
    .option("-P, --path <path>", "a path, as an argument would give it (repeatable)", repeated)
    .option("--shard <i/n>", "run one of n stable parts of the selection", shardFlag)
    .option("--last-failed", "only what failed, or never ran, last time");
  command.optionsGroup("Running:")
    .option("-T, --threads <n>", "how many scenarios run at once (default: 1)", wholeNumber)
    .option("-D, --dryrun", "report the selection without running its steps")
    .option("--retries <n>", "try a failed scenario up to n more times", wholeNumber)
    .option("--fail-on-flaky", "fail if a scenario passed only on a retry")
    .option("--bail", "start no scenario after the first failure")
    .option("--timeout <ms>", "stop a scenario that takes longer, unless it has @timeout", wholeNumber)
    .option("--watch", "run again whenever a file changes")
    .option("--update-baselines", "where compareImage would fail, save the image as the baseline")
    .option("--listener <module>", "a module whose default export hears events (repeatable)", repeated)
    .option("-p, --pom <file>", "the project file (default: karate-pom.json)")
    .option("--no-pom", "ignore the project file");
  command.optionsGroup("Reports:")
    .option("-o, --output <dir>", "where reports go (default: target/karate-reports)")
    .option(
      "-f, --format <list>",
      "html (default), junit:xml, cucumber:json, karate:jsonl, github; ~html for none",
      repeated,
    )
    .option("-C, --clean", "first delete what earlier runs wrote there")
    // JVM Karate keeps old reports under this flag. Scripts that pass it should still run.
    .addOption(new Option("-B, --backup-reportdir [value]").hideHelp());
  return addLogMaskFlag(addProjectFlags(command)).addHelpText("after", EXAMPLES);
}
