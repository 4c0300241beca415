/** Where in a text an error was found, and what to try. Lines and columns count from 1. */
export interface ErrorDetails {
  file?: string;
  line?: number;
  column?: number;
  hint?: string;
  cause?: unknown;
}

/** A failure whose message is written for the user. It is shown without a stack trace. */
export class KarateError extends Error {
  file?: string;
  line?: number;
  column?: number;
  hint?: string;

  constructor(message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    Object.assign(this, details);
  }
}

/** The command line or the options ask for something impossible. The process exits with 2. */
export class UsageError extends KarateError {}

/** The message of anything that can be thrown; scripts throw strings and objects too. */
export function messageOf(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.message || thrown.name;
  if (typeof thrown !== "object" || thrown === null) return String(thrown);
  try {
    return "message" in thrown ? String(thrown.message) : JSON.stringify(thrown);
  } catch {
    return "an object was thrown";
  }
}
