import { UsageError } from "../base/errors.ts";

export function checkCommand(_paths: string[], _flags: unknown): number {
  throw new UsageError("karate check is not available yet");
}
