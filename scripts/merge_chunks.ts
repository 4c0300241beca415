import type * as esbuild from "esbuild";
import { resolve } from "../src/base/path.ts";

const NAMESPACE = "with-groups";

/**
 * esbuild makes a chunk for each set of entries that share a module. With our many lazy entries, a plain run would
 * load 120 small files, which takes a fifth of its time. This plugin groups the modules of a first build by which of
 * the `hot` entries need them, and has every entry import each group that it touches whole. A group is then one chunk.
 */
export function mergeChunks({ inputs, outputs }: esbuild.Metafile, hot: string[], root: string): esbuild.Plugin {
  const staticImports = (path: string) =>
    inputs[path].imports.filter(({ kind, external }) => kind !== "dynamic-import" && !external).map(({ path }) => path);
  const closureOf = (path: string, next: (path: string) => string[]) => {
    const found = new Set([path]);
    for (const each of found) for (const imported of next(each)) found.add(imported);
    return found;
  };

  const hotClosures = hot.map((entry) => closureOf(entry, staticImports));
  const groupOf = (path: string) => hotClosures.map((closure) => Number(closure.has(path))).join("");
  // Packages come along with the modules of ours that import them. The hot entries start something as they load.
  const ours = Object.keys(inputs).filter((path) => /^src\/.*\.ts$/.test(path) && !hot.includes(path));
  const groups = Map.groupBy(ours.filter((path) => groupOf(path).includes("1")), groupOf);
  const withGroup = (path: string) => [...staticImports(path), ...groups.get(groupOf(path)) ?? []];

  function wrapperOf(path: string): string {
    const quoted = (each: string) => JSON.stringify(resolve(root, each));
    const reached = [...closureOf(path, withGroup)].filter((each) => groups.get(groupOf(each))?.includes(each));
    const hasDefault = Object.values(outputs).some(({ entryPoint, exports }) =>
      entryPoint === path && exports.includes("default")
    );
    return `export * from ${quoted(path)};${hasDefault ? `export { default } from ${quoted(path)};` : ""}` +
      reached.map((each) => `import ${quoted(each)};`).join("");
  }

  const byAbsolutePath = new Map(Object.keys(inputs).map((path) => [resolve(root, path), path]));
  return {
    name: "merge-chunks",
    setup(build) {
      build.onResolve({ filter: /\.ts$/ }, ({ path, kind, resolveDir }) => {
        const known = byAbsolutePath.get(resolve(resolveDir, path));
        if (known && (kind === "entry-point" || kind === "dynamic-import")) {
          return { path: known, namespace: NAMESPACE };
        }
      });
      build.onLoad(
        { filter: /./, namespace: NAMESPACE },
        ({ path }) => ({ contents: wrapperOf(path), resolveDir: root }),
      );
    },
  };
}
