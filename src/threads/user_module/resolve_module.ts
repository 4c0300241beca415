import { exports as exportedPaths, imports as importedPaths, type Package } from "resolve.exports";
import { KarateError, messageOf } from "../../base/errors.ts";
import { basename, dirname, fileURLToPath, isAbsolute, join, resolve } from "../../base/path.ts";

/** Packages can offer different files to the two. */
export type Way = "import" | "require";

const EXTENSIONS = [".ts", ".js", ".mts", ".mjs", ".cts", ".cjs", ".json"];

/** The real path of the file that `specifier` names in a module in `folder`, by Node's rules and TypeScript's. */
export function resolveModule(specifier: string, folder: string, way: Way): string {
  const path = find(specifier, folder, way);
  if (path) return Deno.realPathSync(path);
  throw notFound(`cannot find the module "${specifier}"`, way);
}

function find(specifier: string, folder: string, way: Way): string | undefined {
  if (specifier.startsWith("file:")) return fileOrFolder(fileURLToPath(specifier));
  if (/^\.\.?(?:\/|$)/.test(specifier) || isAbsolute(specifier)) return fileOrFolder(resolve(folder, specifier));
  if (specifier.startsWith("#")) return findAlias(specifier, folder, way);
  const bare = specifier.replace(/^npm:(@?[^@]+)(?:@[^/]*)?/, "$1");
  if (/^\w+:/.test(bare)) {
    throw notFound(`cannot import "${specifier}"`, way, "a module can import files, node: built-ins and npm packages");
  }
  const [, name, rest] = /^((?:@[^/]+\/)?[^/]*)(.*)$/.exec(bare)!;
  const root = nearestAbove(folder, join("node_modules", name));
  if (!root) throw notFound(`cannot find the package "${name}"`, way, `install it in the project: npm install ${name}`);
  const manifest = manifestIn(root);
  if (!manifest?.exports) return fileOrFolder(join(root, rest));
  const targets = mapped(() => exportedPaths({ ...manifest, name }, `.${rest}`, { require: way === "require" }), way);
  return targets.map((target) => join(root, target)).find(isFile);
}

/** `#name`, from the `imports` of the nearest package.json. */
function findAlias(specifier: string, folder: string, way: Way): string | undefined {
  const file = nearestAbove(folder, "package.json");
  if (!file) return;
  const root = dirname(file);
  const [target] = mapped(() => importedPaths(manifestIn(root)!, specifier, { require: way === "require" }), way);
  return target && !target.startsWith("#") ? find(target, root, way) : undefined;
}

function mapped(lookUp: () => readonly string[] | void, way: Way): readonly string[] {
  try {
    return lookUp() ?? [];
  } catch (error) {
    throw notFound(messageOf(error), way);
  }
}

function fileOrFolder(path: string): string | undefined {
  const file = withExtension(path);
  if (file) return file;
  const { main } = manifestIn(path) ?? {};
  const entries = typeof main === "string" ? [main, join(main, "index"), "index"] : ["index"];
  return entries.values().map((entry) => withExtension(join(path, entry))).find(Boolean);
}

function withExtension(path: string): string | undefined {
  // A package may ship its TypeScript source beside what was built from it.
  const extensions = path.includes("/node_modules/") ? [".js", ".json", ...EXTENSIONS] : EXTENSIONS;
  // TypeScript has modules imported by the name that they would have once compiled.
  return [path, ...extensions.map((extension) => path + extension), path.replace(/\.([cm]?)js$/, ".$1ts")].find(isFile);
}

function nearestAbove(folder: string, name: string): string | undefined {
  try {
    for (let at = folder;; at = dirname(at)) {
      if (basename(at) !== "node_modules" && statOf(join(at, name))) return join(at, name);
      if (dirname(at) === at) return;
    }
  } catch (error) {
    // The search has left the folders that a sandboxed run may read.
    if (!(error instanceof Deno.errors.NotCapable)) throw error;
  }
}

function manifestIn(folder: string): Package | undefined {
  const file = join(folder, "package.json");
  if (!isFile(file)) return;
  const text = Deno.readTextFileSync(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new KarateError(`${file} is not JSON: ${messageOf(error)}`);
  }
}

function isFile(path: string): boolean {
  return statOf(path)?.isFile ?? false;
}

function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory)) throw error;
  }
}

/** Packages know a missing optional dependency by Node's code for it. */
function notFound(message: string, way: Way, hint?: string): KarateError {
  const code = way === "require" ? "MODULE_NOT_FOUND" : "ERR_MODULE_NOT_FOUND";
  return Object.assign(new KarateError(message, { hint }), { code });
}
