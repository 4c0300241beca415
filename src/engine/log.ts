import { settings } from "../base/settings.ts";
import { reaches } from "./log_levels.ts";
import type { LogLevel } from "./results.ts";
import { runHost } from "./run_host.ts";

/** Shows a line on the console, if its level is high enough. */
export function logToConsole(level: LogLevel, text: string, threshold = settings.logConsole): void {
  if (reaches(level, threshold)) runHost.notify("log", { level, text });
}
