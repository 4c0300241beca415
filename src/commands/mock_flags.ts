import type { Command } from "commander";

export function declareMock(command: Command): Command {
  return command;
}
