import { UsageError } from "../base/errors.ts";
import { type Limits, limits } from "../base/limits.ts";
import { didYouMean } from "../base/nearest.ts";
import { dirname, isAbsolute, join, relative, resolve } from "../base/path.ts";
import { type Settings, settings as defaults } from "../base/settings.ts";
import { statOf } from "../base/stat_of.ts";
import { LOG_LEVELS } from "../engine/log_levels.ts";
import { type Sandbox, withAbsolutePaths } from "../threads/permissions.ts";
import type { ProjectOptions } from "./options.ts";

/** Options, checked and resolved against the disk. */
export interface Project {
  settings: Settings;
  limits: Limits;
  sandbox?: Sandbox;
}

export const TEST_ROOTS = ["src/test/java", "src/test/resources", "src/test/kotlin"];
const MAIN_ROOTS = ["src/main/resources"];
const GRADLE_FILES = ["build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"];

/** A folder is inside itself. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return !/^\.\.($|\/)/.test(way) && !isAbsolute(way);
}

export function buildDirOf(folder: string): string {
  const isGradle = GRADLE_FILES.some((name) => statOf(join(folder, name))) && !statOf(join(folder, "pom.xml"));
  return join(folder, isGradle ? "build" : "target");
}

/** `sources` are the files and folders that the user named. A sandbox lets their folders be read. */
export function resolveProject(
  options: ProjectOptions,
  sources: string[] = [],
  overrides: Partial<Settings> = {},
): Project {
  const workingDir = existingFolder(resolve(options.workingDir ?? "."), "working folder");
  const classpath = [
    ...(options.classpath ?? []).map((root) => existingFolder(resolve(workingDir, root), "classpath folder")),
    ...[...TEST_ROOTS, ...MAIN_ROOTS].map((root) => join(workingDir, root)).filter(statOf),
    workingDir,
  ];
  const configDirs = options.configDir ? [findConfigDir(options.configDir, workingDir, classpath)] : [];
  const env = options.env ?? options.properties?.["karate.env"];
  const buildDir = buildDirOf(workingDir);
  const settings: Settings = {
    ...defaults,
    workingDir,
    buildDir,
    outputDir: resolve(options.outputDir ?? join(buildDirOf(resolve(".")), "karate-reports")),
    classpath: [...new Set([...classpath, ...configDirs])],
    configFiles: ["karate-base.js", "karate-config.js", ...env ? [`karate-config-${env}.js`] : []]
      .flatMap((name) => [...configDirs, ...classpath].map((folder) => join(folder, name)).find(statOf) ?? []),
    env,
    properties: { ...options.properties, ...env && { "karate.env": env } },
    logReport: checkedLevel(options.logReport ?? defaults.logReport),
    logConsole: checkedLevel(options.logConsole ?? defaults.logConsole),
    ...overrides,
  };
  const named = sources.map((path) => resolve(workingDir, path.replace(/(:\d+)+$/, ""))).filter(statOf);
  const sandbox = options.sandbox && {
    grants: withAbsolutePaths(options.sandbox),
    readable: [...settings.classpath, ...named.map((path) => statOf(path)!.isDirectory ? path : dirname(path))],
    writable: [settings.outputDir, join(buildDir, "karate-temp")],
  };
  return { settings, limits: checkedLimits(options.limits ?? {}), sandbox };
}

function existingFolder(path: string, what: string): string {
  if (!statOf(path)?.isDirectory) throw new UsageError(`the ${what} ${path} does not exist`);
  return path;
}

function findConfigDir(path: string, workingDir: string, classpath: string[]): string {
  const candidates = path.startsWith("classpath:")
    ? classpath.map((root) => join(root, path.slice("classpath:".length)))
    : [resolve(workingDir, path.replace(/^file:/, "")), resolve(path)];
  return existingFolder(candidates.find(statOf) ?? candidates[0], "config folder");
}

function checkedLevel(level: string): string {
  if (level.toLowerCase() === "none") return "off";
  if (LOG_LEVELS.includes(level.toLowerCase())) return level.toLowerCase();
  throw new UsageError(`a log level is one of ${LOG_LEVELS.join(", ")}, not "${level}"`);
}

function checkedLimits(given: Partial<Limits>): Limits {
  for (const [name, value] of Object.entries(given)) {
    const names = Object.keys(limits);
    if (!names.includes(name)) {
      throw new UsageError(`unknown limit "${name}"${didYouMean(name, names) || `; there are ${names.join(", ")}`}`);
    }
    if (!(value > 0)) throw new UsageError(`the limit ${name} must be a number above 0`);
  }
  return { ...limits, ...given };
}
