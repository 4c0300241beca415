import { join } from "../../src/base/path.ts";
import { findProgram } from "../../src/browser/process/find_program.ts";
import { type Files, Project, ROOT } from "../support/karate.ts";
import { withoutChromium } from "../report/chromium.ts";

/** Each driver type under test, and whether to skip it. In CI none is skipped. */
export const BACK_ENDS = [
  { type: "chrome", ignore: withoutChromium },
  { type: "chromedriver", ignore: !findProgram(["chromedriver"]) && Deno.env.get("CI") !== "true" },
];

function filesIn(folder: string, prefix = ""): [string, Uint8Array][] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory
      ? filesIn(join(folder, name), `${prefix}${name}/`)
      : [[prefix + name, Deno.readFileSync(join(folder, name))]]
  );
}

/** A copy of site/, with these files added. */
export function siteProject(files: Files = {}): Project {
  return new Project({ ...Object.fromEntries(filesIn(join(ROOT, "tests/browser/site"))), ...files });
}
