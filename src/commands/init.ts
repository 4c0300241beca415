import { UsageError } from "../base/errors.ts";

export function initCommand(_dir?: string): number {
  throw new UsageError("karate init is not available yet");
}
