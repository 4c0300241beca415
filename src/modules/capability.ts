import { loadSync } from "../base/load_sync.ts";
import { memoize } from "../base/memoize.ts";
import { join } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import type { Capability } from "../engine/capability.ts";
import { active } from "../engine/current.ts";
import { fileContextOf } from "../engine/files.ts";
import { javaHost } from "../java/host.ts";
import { javaPackage } from "../java/java_type.ts";
import { exists, findHelper } from "./find_helper.ts";

const imports = () => loadSync<typeof import("./imports.ts")>(import.meta.resolve("./imports.ts"));

const onClasspath = memoize((className) => findHelper(className, settings.classpath) ?? "");

/** Looking beside the feature too lets a folder of tests stand alone, wherever it is run from. */
function besideFeature(className: string): string | undefined {
  return active && findHelper(className, Object.values(fileContextOf(active)));
}

javaHost.loadHelper = (className) => {
  const path = onClasspath(className) || besideFeature(className);
  return path ? imports().importClass(path, className) : undefined;
};

/** `org` and `net` are likely names of variables, and a misspelt variable must stay an error. */
const packageNamed = memoize((root) => {
  const inUse = root === "com" || settings.classpath.some((folder) => exists(join(folder, root)));
  return { value: inUse ? javaPackage(root) : undefined };
});

export const modules: Capability = {
  karate: { import: (path: string) => imports().importForScript(path) },
  globals: Object.fromEntries(["com", "org", "io", "net"].map((root) => [root, () => packageNamed(root).value])),
};
