import { KarateError, messageOf } from "../../base/errors.ts";
import { loadSync } from "../../base/load_sync.ts";
import { relative } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";

const parsers = () => loadSync<typeof import("./parsers.ts")>(import.meta.resolve("./parsers.ts"));

/** A module's text as JavaScript, with every line where it was. */
export function moduleSource(path: string): string {
  const text = Deno.readTextFileSync(path).replace(/^\uFEFF?(?:#!.*)?/, "");
  if (!/\.[cm]?ts$/.test(path)) return text;
  try {
    return parsers().stripTypes(text);
  } catch (error) {
    throw syntaxError(error, path);
  }
}

/** V8 does not say where a module's syntax is wrong, so the text is parsed again to find that. */
export function locatedSyntaxError(error: unknown, path: string, source: string): KarateError {
  return syntaxError(parsers().syntaxErrorIn(source) ?? error, path);
}

function syntaxError(error: unknown, path: string): KarateError {
  const { loc } = error as { loc?: { line: number } };
  const message = `syntax error: ${messageOf(error).replace(/ \(\d+:\d+\)$/, "")}`;
  return new KarateError(message, { file: shownModulePath(path), line: loc?.line });
}

export function shownModulePath(path: string): string {
  const inside = relative(settings.workingDir, path);
  return inside.startsWith("../") ? path : inside;
}
