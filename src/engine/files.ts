import { KarateError, messageOf } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { basename, dirname, isAbsolute, join, relative, resolve } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import type { Scenario } from "./scenario.ts";

/** The folders that a path without a prefix is relative to. */
export interface FileContext {
  /** Of the feature whose step is running. */
  folder: string;
  /** Of the top-level feature. */
  rootFolder: string;
}

export function fileContextOf(scenario: Scenario): FileContext {
  return {
    folder: dirname(scenario.featureRun.source.path),
    rootFolder: dirname(scenario.root.featureRun.source.path),
  };
}

/** Where a path of a feature may lead, best first. */
export function candidatesFor(path: string, { folder, rootFolder }: FileContext, project = settings): string[] {
  const [, prefix, rest] = /^(?:(classpath|this|file):)?([^]*)$/.exec(path.trim())!;
  const inClasspath = () => project.classpath.map((root) => join(root, rest));
  if (prefix === "classpath") return inClasspath();
  if (prefix === "this") return [join(folder, rest)];
  if (prefix === "file") return [resolve(project.workingDir, rest)];
  if (isAbsolute(rest)) return [resolve(rest), ...inClasspath()];
  // Karate 2 reads from the folder of the running feature, and Karate 1 from that of the top-level one.
  return [...new Set([join(folder, rest), join(rootFolder, rest), ...inClasspath()])];
}

/** The absolute path of an existing file or folder. */
export function locate(path: string, context: FileContext): string {
  return firstFound(path, context, (candidate) => (Deno.statSync(candidate), candidate));
}

/** Where bytes were read from, so that a baseline image can be written back there. */
export const fileOfBytes = new WeakMap<Uint8Array, string>();

export function readFileBytes(path: string, context: FileContext): { path: string; bytes: Uint8Array } {
  const file = firstFound(path, context, (candidate) => ({ path: candidate, bytes: Deno.readFileSync(candidate) }));
  fileOfBytes.set(file.bytes, file.path);
  return file;
}

/** A path as messages show it. */
export function shownPath(path: string): string {
  const inside = relative(settings.workingDir, path);
  return inside.startsWith("../") ? path : inside || ".";
}

function firstFound<T>(path: string, context: FileContext, open: (candidate: string) => T): T {
  if (typeof path !== "string") throw new KarateError(`a file's path must be a string, but got ${path}`);
  const candidates = candidatesFor(path, context);
  let refusal;
  for (const candidate of candidates) {
    try {
      return open(candidate);
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) refusal ??= error;
      else if (!(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory)) {
        throw new KarateError(`cannot read ${shownPath(candidate)}: ${messageOf(error).replace(/ \(os error.*/, "")}`);
      }
    }
  }
  throw refusal ??
    new KarateError(`file not found: ${path}${didYouMean(basename(path), candidates.flatMap(neighboursOf))}`, {
      hint: `looked for ${candidates.map(shownPath).join(", ")}`,
    });
}

function neighboursOf(path: string): string[] {
  try {
    return Array.from(Deno.readDirSync(dirname(path)), ({ name }) => name);
  } catch {
    return [];
  }
}
