import { join, resolve } from "../base/path.ts";
import { statOf } from "../base/stat_of.ts";
import { cleanOutput } from "../report/clean.ts";
import { buildDirOf } from "../suite/project.ts";
import { readPom } from "./pom.ts";

export interface CleanFlags {
  output?: string;
  workdir?: string;
}

export function cleanCommand({ output, workdir }: CleanFlags): number {
  const pom = readPom(undefined, workdir);
  const removed = cleanOutput(resolve(output ?? pom.outputDir ?? join(buildDirOf(resolve(".")), "karate-reports")));
  const temporary = join(buildDirOf(resolve(workdir ?? pom.workingDir ?? ".")), "karate-temp");
  if (statOf(temporary)) {
    Deno.removeSync(temporary, { recursive: true });
    removed.push(temporary);
  }
  console.log(removed.length === 0 ? "nothing to clean" : `removed ${removed.length} of karate's files and folders`);
  return 0;
}
