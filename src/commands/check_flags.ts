import type { Command } from "commander";
import { addLocationFlags, repeated } from "./project_flags.ts";

const EXAMPLES = `
Examples:
  karate check                 everything in this project
  karate check -e qa src/test  with karate-config-qa.js
  karate check --json          for a script to read

It exits with 1 on an error. A warning is about code that may never run.`;

export function declareCheck(command: Command): Command {
  command.description("find what would stop features from running, without running them")
    .argument("[paths...]", "files, folders or classpath: paths")
    .option("--json", "print the findings as JSON")
    .option("--secret <NAME>", "hide this environment variable's value in the findings", repeated);
  return addLocationFlags(command).addHelpText("after", EXAMPLES);
}
