import { KarateError } from "../../base/errors.ts";
import { resolve } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";
import { isPlainObject, type JsonObject, typeOf } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import { millisecondsOf } from "../signal.ts";

/** A program to run, as plain data. */
export interface Command {
  /** The program and its arguments; with `useShell`, the parts of one line for the shell. */
  args: string[];
  useShell: boolean;
  workingDir: string;
  env: Record<string, string>;
  redirectErrorStream: boolean;
  /** Milliseconds after which it is ended. */
  timeout?: number;
}

export const OPTION_NAMES = [
  ...["line", "args", "useShell", "workingDir", "env", "redirectErrorStream", "timeout"],
  ...["listener", "errorListener", "logToContext", "start"],
];

/** `exec` and `fork` take a line, a list of arguments, or an object of options. */
export function optionsOf(given: unknown): JsonObject {
  if (typeof given === "string") return { line: given };
  if (Array.isArray(given)) return { args: given };
  if (isPlainObject(given)) return given;
  throw new KarateError(`a command must be a string, a list or an object, but got a ${typeOf(given)}`);
}

export function commandOf(
  { line, args, useShell, workingDir, env, redirectErrorStream, timeout }: JsonObject,
): Command {
  const words = Array.isArray(args)
    ? args.map(toText)
    : typeof line !== "string"
    ? []
    : useShell
    ? [line]
    : split(line);
  if (!words[0]?.trim()) throw new KarateError("the command is empty; give it a line or a list of args");
  return {
    args: words,
    useShell: !!useShell,
    workingDir: resolve(settings.workingDir, toText(workingDir ?? ".")),
    env: environmentOf(env ?? {}),
    redirectErrorStream: redirectErrorStream !== false,
    timeout: timeout ? millisecondsOf(timeout, "a command's timeout") : undefined,
  };
}

export function environmentOf(env: unknown): Record<string, string> {
  if (!isPlainObject(env)) throw new KarateError(`a command's env must be an object, but got a ${typeOf(env)}`);
  return Object.fromEntries(Object.entries(env).map(([name, value]) => [name, toText(value ?? "")]));
}

const PART = /"((?:\\"|[^"])*)"|'([^']*)'|([^\s"']+|["'])/g;
const WORD = new RegExp(`(?:${PART.source})+`, "g");

/** Quotes group words. A backslash is ordinary, as Windows paths need, except before a quote inside double quotes. */
export function split(line: string): string[] {
  return Array.from(
    line.matchAll(WORD),
    ([word]) =>
      word.replace(PART, (_all, double?: string, single?: string, bare?: string) => {
        return double?.replaceAll('\\"', '"') ?? single ?? bare!;
      }),
  );
}
