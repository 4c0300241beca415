import { KarateError } from "../../base/errors.ts";
import { join } from "../../base/path.ts";
import { statOf } from "../../base/stat_of.ts";
import { variable } from "../options.ts";

const windows = Deno.build.os === "windows";

function isFile(path: string): boolean {
  return statOf(path)?.isFile ?? false;
}

const mayRun = (command?: string) => Deno.permissions.querySync({ name: "run", command }).state === "granted";

/** The first of these programs, each a name or a path, that is installed. */
export function findProgram(candidates: string[]): string | undefined {
  const path = variable("PATH");
  if (!path || Deno.permissions.querySync({ name: "read" }).state !== "granted") return findInSandbox(candidates);
  const folders = path.split(windows ? ";" : ":");
  return candidates
    .flatMap((name) => /[/\\]/.test(name) ? [name] : folders.map((folder) => join(folder, name)))
    .flatMap((file) => windows ? [`${file}.exe`, file] : [file])
    .find(isFile);
}

/** A sandbox hides the disk, so the only way to look for a program is to run it. */
function findInSandbox(candidates: string[]): string | undefined {
  const allowed = candidates.filter(mayRun);
  if (allowed.length === 0) {
    throw new KarateError("the sandbox refused to start a browser; to allow it, add --allow-run", {
      hint: `or name the program: --allow-run= and one of ${candidates.join(", ")}`,
    });
  }
  if (!mayRun()) return allowed[0];
  return allowed.find((command) => {
    try {
      return new Deno.Command(command, { args: ["--version"] }).outputSync().success;
    } catch {
      return false;
    }
  });
}
