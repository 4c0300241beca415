import { UsageError } from "../base/errors.ts";

export function perfCommand(_paths: string[], _flags: unknown): number {
  throw new UsageError("karate perf is not available yet");
}
