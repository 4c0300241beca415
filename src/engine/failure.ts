import { KarateError, messageOf } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { fullMessage } from "../threads/packed_error.ts";
import { explainRefusal } from "../threads/permissions.ts";
import { registry } from "./capability.ts";
import type { Failure, MatchFailure } from "./results.ts";
import type { FailedStep } from "./scenario.ts";
import { scriptOrigin, withoutInternalNames } from "./script/compile.ts";

export class MatchError extends KarateError {
  constructor(message: string, readonly match: MatchFailure) {
    super(message);
  }
}

/** A called feature failed. */
export class CallError extends KarateError {
  constructor(readonly innermost: FailedStep) {
    const { file, line, failure } = innermost;
    const place = line > 0 ? `${file}:${line}` : file;
    super(`the call failed at ${place}:${failure.message.includes("\n") ? "\n" : " "}${failure.message}`, {
      hint: failure.hint,
    });
  }
}

/** Anything thrown, in words for the user. */
export function describeError(thrown: unknown): string {
  if (!(thrown instanceof Error)) return messageOf(thrown);
  const message = explainRefusal(fullMessage(thrown));
  if (thrown instanceof KarateError) return message;
  if (message === "Maximum call stack size exceeded") return "endless recursion: the script ran out of stack";
  const plain = withoutInternalNames(message);
  const [, member] = /^karate\.(\w+) is not a function/.exec(plain) ?? [];
  return member ? plain + didYouMean(member, Object.getOwnPropertyNames(registry.karate)) : plain;
}

export function toFailure(thrown: unknown): Failure {
  const failure: Failure = { message: describeError(thrown) };
  if (!(thrown instanceof Error)) return failure;
  const { file, line, hint } = thrown as KarateError;
  const origin = thrown instanceof KarateError && file ? (line ? `${file}:${line}` : file) : scriptOrigin(thrown);
  if (origin) failure.origin = origin;
  if (typeof hint === "string") failure.hint = hint;
  if (thrown instanceof MatchError) failure.match = thrown.match;
  return failure;
}
