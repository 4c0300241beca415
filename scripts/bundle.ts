import * as esbuild from "esbuild";
import { dirname, fileURLToPath, join, relative, resolve } from "../src/base/path.ts";
import { mergeChunks } from "./merge_chunks.ts";

export const ROOT = resolve(dirname(fileURLToPath(import.meta.url)), "..");

/** What every run loads. */
const HOT_ENTRIES = ["cli.ts", "src/threads/worker.ts", "src/runtime/scenario_service.ts"];

/** How the source names a module that a worker or `loadSync` will load. Each becomes an entry of the bundle. */
const NAMED_MODULE = /import\.meta\.resolve\(\s*"(\.[^"]+\.ts)",?\s*\)/g;

/** Bundled CommonJS still asks for Node's modules. Going through `createRequire` would start the Node layer at once. */
const REQUIRE =
  'const require=(id)=>process.getBuiltinModule(id)??(()=>{throw Object.assign(new Error(`Cannot find module ${id}`),{code:"MODULE_NOT_FOUND"})})();';

export function* filesUnder(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* filesUnder(join(folder, name));
    else yield join(folder, name);
  }
}

function outputName(path: string): string {
  return relative(ROOT, path).replace(/^src\/|\.ts$/g, "").replaceAll("/", "-");
}

function withoutComments(text: string): string {
  return text.replace(/^\s*(\/\/|\/?\*).*$/gm, "");
}

const renameModules: esbuild.Plugin = {
  name: "rename-modules",
  setup(build) {
    build.onLoad({ filter: /\.ts$/, namespace: "file" }, async ({ path, with: attributes }) => {
      if (attributes.type) return;
      const rename = (_all: string, name: string) =>
        `import.meta.resolve("./${outputName(resolve(dirname(path), name))}.js")`;
      return { contents: (await Deno.readTextFile(path)).replace(NAMED_MODULE, rename), loader: "ts" };
    });
  },
};

/** The Kafka client's hashing reads a .wasm file from disk, unless it gets the build that has it inline. */
const inlineWasm: esbuild.Plugin = {
  name: "inline-wasm",
  setup(build) {
    build.onResolve(
      { filter: /^@platformatic\/wasm-utils$/ },
      ({ path, resolveDir, kind }) => build.resolve(`${path}/bundled`, { resolveDir, kind }),
    );
  },
};

/** `commander` imports Node's modules for features that a plain run never reaches, and loading them takes 20 ms. */
const deferNodeLayer: esbuild.Plugin = {
  name: "defer-node-layer",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, importer, kind }) => {
      if (!/[\\/]commander[\\/]/.test(importer)) return;
      return path === "node:events"
        ? build.resolve("eventemitter3", { resolveDir: ROOT, kind })
        : { path, namespace: "deferred" };
    });
    build.onLoad({ filter: /./, namespace: "deferred" }, ({ path }) => ({
      contents:
        `const module = new Proxy({}, { get: (_, name) => globalThis.process.getBuiltinModule("${path}")[name] });
        export default module;
        export const stripVTControlCharacters = (text) => module.stripVTControlCharacters(text);`,
    }));
  },
};

/** Before it starts, Deno reads every module that a literal `import()` names, and all that those import. */
function hideDynamicImports(outdir: string): void {
  for (const file of filesUnder(outdir)) {
    Deno.writeTextFileSync(
      file,
      Deno.readTextFileSync(file).replace(/\bimport\(("\.\/[\w-]+\.js")\)/g, "import(String($1))"),
    );
  }
}

/** Writes the program into one flat folder, split so that a run loads only what it uses. Gives the packages in it. */
export async function bundle(outdir: string): Promise<string[]> {
  const entries = new Set([join(ROOT, "cli.ts"), join(ROOT, "mod.ts")]);
  for (const file of filesUnder(join(ROOT, "src")).filter((path) => path.endsWith(".ts"))) {
    for (const [, name] of withoutComments(Deno.readTextFileSync(file)).matchAll(NAMED_MODULE)) {
      entries.add(resolve(dirname(file), name));
    }
  }
  const plugins = [renameModules, inlineWasm, deferNodeLayer];
  const options = {
    absWorkingDir: ROOT,
    entryPoints: [...entries].map((path) => ({ in: path, out: outputName(path) })),
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "esnext",
    // Names stay, as libraries and the JDK classes' messages rely on them.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: "none",
    banner: { js: REQUIRE },
    define: { __dirname: "import.meta.dirname", __filename: "import.meta.filename" },
    metafile: true,
    logLevel: "error",
  } satisfies esbuild.BuildOptions;
  const { metafile } = await esbuild.build({ ...options, plugins, write: false });
  await esbuild.build({ ...options, plugins: [mergeChunks(metafile, HOT_ENTRIES, ROOT), ...plugins] });
  await esbuild.stop();
  hideDynamicImports(outdir);
  Deno.writeTextFileSync(join(outdir, "deno.json"), JSON.stringify({ unstable: ["worker-options"], lock: false }));
  const packages = Object.keys(metafile.inputs).flatMap((path) =>
    /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []
  );
  return [...new Set(packages)].map((path) => resolve(ROOT, path));
}
