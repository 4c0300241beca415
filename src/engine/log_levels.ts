import type { LogLevel } from "./results.ts";

export const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "off"];

export function reaches(level: LogLevel, threshold: string): boolean {
  return LOG_LEVELS.indexOf(level) >= LOG_LEVELS.indexOf(threshold);
}
