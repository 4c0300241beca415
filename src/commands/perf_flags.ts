import type { Command } from "commander";

export function declarePerf(command: Command): Command {
  return command;
}
