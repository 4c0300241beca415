import { memoize } from "../../base/memoize.ts";
import type { Scope } from "../scope.ts";
import { undoEdits, wasEdited } from "./edits.ts";
import { parseScript, type Reading, withoutHashComments } from "./parse_script.ts";
import { rewrite, SCOPE, SUPPORT } from "./rewrite.ts";
import { scriptSupport } from "./support.ts";

export type Script = (scope: Scope, ...args: unknown[]) => unknown;

export interface CompileOptions {
  reading?: Reading;
  /** Names that the script is given as arguments, after its scope. */
  parameters?: readonly string[];
  /** Shown in errors, with the line. */
  file?: string;
}

const FILE_PREFIX = "karate-script:";
const MAY_DEFER_WORK = /\b(Promise|async|fetch|setTimeout|then|queueMicrotask)\b/;
const nativeToString = Function.prototype.toString;

/** Whether any script of this thread could still be at work when its step has returned. */
export let scriptsMayDeferWork = false;

Object.assign(scriptSupport, {
  /** Code for a script's own call of `eval`. Being a direct call, that sees the scope and the local variables. */
  rewritten: (source: unknown, locals: string[]) =>
    typeof source === "string"
      ? `(()=>{${bodyOf(source, { reading: "statements", parameters: locals })}\n})()`
      : source,
});

function bodyOf(source: string, { reading = "expression", parameters = [], file }: CompileOptions): string {
  scriptsMayDeferWork ||= MAY_DEFER_WORK.test(source);
  const code = file ? source : withoutHashComments(source);
  return rewrite(code, parseScript(code, reading, file), parameters);
}

export function compile(source: string, options: CompileOptions = {}): Script {
  const { parameters = [], file } = options;
  const body = bodyOf(source, options);
  const name = file ? `\n//# sourceURL=${FILE_PREFIX}${encodeURIComponent(file)}` : "";
  // An indirect eval, unlike `new Function`, adds no lines in front of the script.
  const run = (0, eval)(`(${SUPPORT}=>function(${[SCOPE, ...parameters]}){${body}\n})${name}`)(scriptSupport);
  return (scope, ...args) => run.call(scope, scope, ...args);
}

export const compileExpression = memoize((source: string) => compile(source));
export const compileStatements = memoize((source: string) => compile(source, { reading: "statements" }));

/** The place in a script file where an error was thrown, as `helper.js:3`. */
export function scriptOrigin(error: Error): string | undefined {
  const [, file, line] = new RegExp(`${FILE_PREFIX}([^:,\\s]+)(?:, <anonymous>)?:(\\d+)`).exec(error.stack ?? "") ?? [];
  return file && `${decodeURIComponent(file)}:${line}`;
}

/** Takes the names that the rewriting added out of one of V8's messages. */
export function withoutInternalNames(message: string): string {
  return message.replaceAll(`${SCOPE}.`, "").replaceAll(`${SUPPORT}.`, "")
    .replace(/\b(?:methodsOf|withMapMethod)\(\.\.\.\)/g, "(…)");
}

/** A function's text as the user wrote it, if a script defined it. */
export function userSourceOf(fn: object): string | undefined {
  const code = nativeToString.call(fn);
  return wasEdited(code) ? undoEdits(code) : undefined;
}

/** Makes `'' + fn` give the text that the user wrote, which suites send to browsers. */
export function hideRewriting(): void {
  Function.prototype.toString = function toString(this: object) {
    return undoEdits(nativeToString.call(this));
  };
}
