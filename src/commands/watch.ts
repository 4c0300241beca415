import { delay } from "../base/delay.ts";
import { UsageError } from "../base/errors.ts";
import { relative, resolve } from "../base/path.ts";
import { statOf } from "../base/stat_of.ts";
import { forConsole } from "../report/paint.ts";
import { createRedactor } from "../report/redact.ts";
import { printLines } from "../report/terminal.ts";
import type { RunOptions } from "../suite/options.ts";
import { isInside, resolveProject } from "../suite/project.ts";
import { describeFailure } from "./print_error.ts";

/** Editors save in several steps, and news of a change takes a moment to come. */
const SETTLE_MS = 100;
const IGNORED = /(^|\/)(node_modules\/|\.(?!\.\/))|(~|\.(swp|tmp|log))$/;
const CODE = /\.(feature|[cm]?[jt]s)$/;

const settle = () => delay(SETTLE_MS);

/**
 * Runs, and again whenever a file of the project changes, until the options' signal aborts.
 *
 * What changes during a run may be the run's own doing. It counts only if it is code, and then not twice in a row.
 */
export async function watch(options: RunOptions, runOnce: () => Promise<unknown>): Promise<void> {
  const { signal, secrets = [] } = options;
  const changed = new Set<string>();
  let wake = () => {};
  signal?.addEventListener("abort", () => wake());
  await using _watching = watchProject(options, (path) => (changed.add(path), wake()));

  for (let ranForEdit = false; !signal?.aborted;) {
    changed.clear();
    await runOnce().catch((error) => {
      // The next edit may mend it.
      if (!(error instanceof UsageError)) throw error;
      console.error("%s", forConsole(createRedactor(secrets)(describeFailure(error))));
    });
    await settle();
    ranForEdit = !ranForEdit && changed.values().some((path) => CODE.test(path));
    if (ranForEdit || signal?.aborted) continue;
    const written = new Set(changed);
    changed.clear();
    printLines("watching for changes; Ctrl-C to stop");
    // Our output may be going to a file in the project.
    await settle();
    for (const path of written) changed.delete(path);
    if (changed.size === 0 && !signal?.aborted) await new Promise<void>((resolve) => wake = resolve);
    await settle();
  }
}

function watchProject(options: RunOptions, onChange: (path: string) => void): AsyncDisposable {
  const { workingDir, classpath, outputDir, buildDir } = resolveProject(options).settings;
  const named = (options.paths ?? []).map((path) => resolve(workingDir, path.replace(/(:\d+)+$/, "")));
  const roots = [...new Set([...classpath, ...named])].filter(statOf);
  // With `-o .`, the output folder is the project.
  const outputs = [outputDir, buildDir].filter((folder) => !roots.some((root) => isInside(root, folder)));
  const matters = (path: string) =>
    !outputs.some((folder) => isInside(path, folder)) && !IGNORED.test(relative(workingDir, path)) &&
    !statOf(path)?.isDirectory;
  const watcher = Deno.watchFs(roots);
  const listening = (async () => {
    for await (const { kind, paths } of watcher) if (kind !== "access") paths.filter(matters).forEach(onChange);
  })();
  return { [Symbol.asyncDispose]: () => (watcher.close(), listening) };
}
