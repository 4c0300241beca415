import { UsageError } from "../base/errors.ts";
import { relative, resolve } from "../base/path.ts";
import type { RunOptions } from "../suite/options.ts";
import { resolveProject, statOf } from "../suite/project.ts";

const SETTLE_MS = 100;
const IGNORED = /(^|\/)(node_modules\/|\.(?!\.\/))|(~|\.(swp|tmp|log))$/;

/** Runs, and again whenever a file of the project changes, until the options' signal aborts. */
export async function watch(options: RunOptions, runOnce: () => Promise<unknown>): Promise<void> {
  const { signal, paths = [] } = options;
  const { workingDir, classpath, outputDir, buildDir } = resolveProject(options).settings;
  const roots = [...classpath, ...paths.map((path) => resolve(workingDir, path))].filter(statOf);
  const isOutput = (path: string) => [outputDir, buildDir].some((folder) => !relative(folder, path).startsWith(".."));
  let changed = Promise.withResolvers<void>();
  const watcher = Deno.watchFs([...new Set(roots)]);
  signal?.addEventListener("abort", () => changed.resolve());
  const listening = (async () => {
    for await (const { kind, paths } of watcher) {
      const matters = (path: string) =>
        !isOutput(path) && !IGNORED.test(relative(workingDir, path)) && !statOf(path)?.isDirectory;
      if (kind !== "access" && paths.some(matters)) changed.resolve();
    }
  })();
  while (!signal?.aborted) {
    changed = Promise.withResolvers();
    await runOnce().catch((error) => {
      // The next edit may mend it.
      if (!(error instanceof UsageError)) throw error;
      console.error(error.message);
    });
    if (signal?.aborted) break;
    console.log("watching for changes; Ctrl-C to stop");
    await changed.promise;
    // Editors save in several steps.
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  }
  watcher.close();
  await listening;
}
