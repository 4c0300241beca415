import { UsageError } from "../../base/errors.ts";

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const PART = /(\d+(?:\.\d+)?) ?(ms|s|m|h) ?/g;

/** In milliseconds. A bare number is refused: Gatling would read it as seconds, and Karate as milliseconds. */
export function parseDuration(value: unknown, what: string): number {
  if (typeof value !== "string" || value === "" || value.replace(PART, "") !== "") {
    throw new UsageError(`${what} must be a time with its unit, such as 500ms, 30s or 1m30s, not ${show(value)}`);
  }
  return value.matchAll(PART).reduce((sum, [, amount, unit]) => sum + Number(amount) * UNITS[unit], 0);
}

/** A user's value, for a message. */
export function show(value: unknown): string {
  return typeof value === "string" ? `"${value}"` : Deno.inspect(value, { depth: 1, breakLength: Infinity });
}
