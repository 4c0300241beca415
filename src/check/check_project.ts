import { UsageError } from "../base/errors.ts";
import { dirname, join } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import { registerCapabilities } from "../runtime/capabilities.ts";
import { findFiles } from "../suite/discover.ts";
import type { ProjectOptions } from "../suite/options.ts";
import { resolveProject } from "../suite/project.ts";
import { Checker } from "./checker.ts";
import type { Finding } from "./findings.ts";

export interface CheckResult {
  /** How many features and scripts were read. */
  files: number;
  findings: Finding[];
}

/** Finds what would stop a suite from running here, without running any of it. */
export function checkProject(paths: string[], options: ProjectOptions): CheckResult {
  // The engine's own parsers do the checking, on this thread.
  Object.assign(settings, resolveProject(options).settings);
  registerCapabilities();
  const found = findFiles(paths, settings);
  if (found.length === 0) throw new UsageError(`there is no feature in ${paths.join(", ") || settings.workingDir}`);
  const checker = new Checker();
  const folder = dirname(found[0].path);
  for (const path of [...settings.configFiles, ...otherEnvironments()]) {
    checker.checkScript(path, { folder, rootFolder: folder }, settings.configFiles.includes(path));
  }
  for (const { path } of found) checker.checkTopLevel(path);
  return { files: checker.files.size, findings: checker.findings.sorted() };
}

function otherEnvironments(): string[] {
  return settings.classpath.flatMap((root) =>
    [...Deno.readDirSync(root)].filter(({ name }) => /^karate-config-.+\.js$/.test(name)).map(({ name }) =>
      join(root, name)
    )
  );
}
