import { UsageError } from "../base/errors.ts";

export function mockCommand(_flags: unknown): number {
  throw new UsageError("karate mock is not available yet");
}
