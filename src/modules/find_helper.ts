import { join } from "../base/path.ts";
import { statOf } from "../base/stat_of.ts";

const CLASS_NAME = /^[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)*(?=$|\$)/u;
const EXTENSIONS = [".ts", ".js", ".mts", ".mjs", ".cts", ".cjs"];

/** The module that stands for a Java class: com/acme/Db.ts for `com.acme.Db`, and also for `com.acme.Db$Row`. */
export function findHelper(className: string, classpath: string[]): string | undefined {
  const stem = CLASS_NAME.exec(className)?.[0].replaceAll(".", "/");
  if (!stem) return;
  return classpath.flatMap((root) => EXTENSIONS.map((extension) => join(root, stem + extension))).find(exists);
}

export function exists(path: string): boolean {
  return statOf(path) !== undefined;
}
