import { KarateError, messageOf, UsageError } from "../base/errors.ts";

/** An error as plain data: structured cloning would drop its class, hint and position. */
export interface PackedError {
  name: string;
  message: string;
  kind?: "karate" | "usage";
  stack?: string;
  details?: Record<string, unknown>;
}

export function packError(thrown: unknown): PackedError {
  if (!(thrown instanceof Error)) return { name: "Error", message: messageOf(thrown) };
  const details = Object.entries(thrown).filter(([, value]) => ["string", "number", "boolean"].includes(typeof value));
  return {
    name: thrown.name,
    message: fullMessage(thrown),
    kind: thrown instanceof UsageError ? "usage" : thrown instanceof KarateError ? "karate" : undefined,
    stack: thrown.stack,
    details: Object.fromEntries(details),
  };
}

/** `fetch` and others keep what really happened in `cause`. */
export function fullMessage(error: Error): string {
  const message = messageOf(error);
  if (error instanceof KarateError || !(error.cause instanceof Error)) return message;
  return message.includes(error.cause.message) ? message : `${message}: ${error.cause.message}`;
}

export function unpackError({ name, message, kind, stack, details }: PackedError): Error {
  const Kind = kind === "usage" ? UsageError : kind === "karate" ? KarateError : Error;
  return Object.assign(new Kind(message), details, { name, message, stack });
}
