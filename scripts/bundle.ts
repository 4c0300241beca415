import * as esbuild from "esbuild";
import { dirname, fileURLToPath, join, relative, resolve } from "../src/base/path.ts";

export const ROOT = resolve(dirname(fileURLToPath(import.meta.url)), "..");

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
    build.onLoad({ filter: /\.ts$/ }, async ({ path, with: attributes }) => {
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

/** Writes the program into one flat folder, split so that a run loads only what it uses. Gives the packages in it. */
export async function bundle(outdir: string): Promise<string[]> {
  const entries = new Set([join(ROOT, "cli.ts"), join(ROOT, "mod.ts")]);
  for (const file of filesUnder(join(ROOT, "src")).filter((path) => path.endsWith(".ts"))) {
    for (const [, name] of withoutComments(Deno.readTextFileSync(file)).matchAll(NAMED_MODULE)) {
      entries.add(resolve(dirname(file), name));
    }
  }
  const { metafile } = await esbuild.build({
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
    plugins: [renameModules, inlineWasm],
    metafile: true,
    logLevel: "error",
  });
  await esbuild.stop();
  Deno.writeTextFileSync(join(outdir, "deno.json"), JSON.stringify({ unstable: ["worker-options"], lock: false }));
  const packages = Object.keys(metafile.inputs).flatMap((path) =>
    /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []
  );
  return [...new Set(packages)].map((path) => resolve(ROOT, path));
}
