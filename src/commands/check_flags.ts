import type { Command } from "commander";

export function declareCheck(command: Command): Command {
  return command;
}
