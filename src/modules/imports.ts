import { KarateError } from "../base/errors.ts";
import { currentScenario } from "../engine/current.ts";
import { fileContextOf, locate } from "../engine/files.ts";
import { askHelpers } from "./client.ts";

/** karate-config.js asks for the same modules in every scenario. */
const imported = new Map<string, unknown>();

function importOnce(operation: "import" | "importClass", ...args: (string | undefined)[]): unknown {
  const key = JSON.stringify([operation, args]);
  if (!imported.has(key)) imported.set(key, askHelpers(operation, ...args));
  return imported.get(key);
}

/** `karate.import`: a file, named as for `read`, or else a built-in or a package. */
export function importForScript(path: string): unknown {
  const context = fileContextOf(currentScenario());
  const isName = typeof path === "string" && /^(?:node:|npm:|@|[\w-]+(?:$|\/[\w/-]+$))/.test(path);
  if (isName) return importOnce("import", path, context.folder);
  let file;
  try {
    file = locate(path, context);
  } catch (notFound) {
    try {
      // Some packages have names like those of files: decimal.js.
      if (notFound instanceof KarateError && /^\w[\w./-]*$/.test(path)) {
        return importOnce("import", path, context.folder);
      }
    } catch (error) {
      if ((error as { code?: string }).code !== "ERR_MODULE_NOT_FOUND") throw error;
    }
    throw notFound;
  }
  return importOnce("import", file, undefined);
}

/** `Java.type`. The names after a `$` are nested classes, which are static members. */
export function importClass(path: string, className: string): unknown {
  const [outer, ...nested] = className.split("$");
  return nested.reduce((type, name) => Reflect.get(type as object, name), importOnce("importClass", path, outer));
}
