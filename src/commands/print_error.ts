import { KarateError, messageOf } from "../base/errors.ts";
import { forConsole } from "../report/paint.ts";
import { createRedactor } from "../report/redact.ts";

/** Writes to standard error. `--secret` is looked for in the raw arguments, as the error may be that they are wrong. */
export function printError(text: string, args: string[]): void {
  const lists = args.flatMap((arg, at) => args[at - 1] === "--secret" ? arg : /^--secret=(.*)/.exec(arg)?.[1] ?? []);
  const names = lists.flatMap((list) => list.split(",")).filter((name) => /^[^=\0]+$/.test(name));
  const redact = createRedactor(names.flatMap((name) => Deno.env.get(name) ?? []));
  console.error("%s", forConsole(redact(text.trimEnd())));
}

export function describeFailure(error: unknown): string {
  if (!(error instanceof KarateError)) {
    return `error: ${messageOf(error)}\n  this may be a fault in karate itself:\n${(error as Error)?.stack}`;
  }
  const place = error.file ? `${error.file}${error.line ? `:${error.line}` : ""}: ` : "";
  return `error: ${place}${error.message}${error.hint ? `\n  ${error.hint}` : ""}`;
}
