import { fileURLToPath } from "./path.ts";

const loaded = new Map<string, unknown>();

/**
 * Loads a module of ours on first use, from code that cannot await: users' scripts are synchronous.
 *
 * Pass `import.meta.resolve` of a literal relative path. The build finds modules by that form, and gives each a
 * chunk of its own. The module and its imports must not use top-level `await`.
 */
export function loadSync<Module>(url: string): Module {
  if (!loaded.has(url)) {
    const { createRequire } = process.getBuiltinModule("node:module");
    loaded.set(url, createRequire(url)(fileURLToPath(url)));
  }
  return loaded.get(url) as Module;
}
