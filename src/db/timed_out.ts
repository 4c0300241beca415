import { KarateError } from "../base/errors.ts";

export function timedOut(awaited: string, timeoutMs: number): KarateError {
  return new KarateError(`timed out after ${timeoutMs} ms waiting for ${awaited}`, {
    hint: "to wait longer, use karate.db({ url, timeout }) with a time in milliseconds",
  });
}
