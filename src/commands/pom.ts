import { KarateError, messageOf, UsageError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { join, resolve } from "../base/path.ts";
import { statOf } from "../base/stat_of.ts";
import type { Format } from "../report/reporters.ts";
import type { RunOptions } from "../suite/options.ts";
import { isInside } from "../suite/project.ts";
import { decodeText } from "../values/decode.ts";
import { isPlainObject, type JsonObject, typeOf } from "../values/kinds.ts";
import { parseLenientJson } from "../values/lenient_json.ts";

export const POM_NAME = "karate-pom.json";

/** Each key's type and its option. */
const KEYS: Record<string, [kind: string, option?: keyof RunOptions] | undefined> = {
  paths: ["list", "paths"],
  tags: ["list", "tags"],
  classpath: ["list", "classpath"],
  listeners: ["list", "listeners"],
  env: ["string", "env"],
  scenarioName: ["string", "name"],
  configDir: ["string", "configDir"],
  workingDir: ["string", "workingDir"],
  threads: ["number", "threads"],
  retries: ["number", "retries"],
  timeout: ["number", "timeout"],
  dryRun: ["boolean", "dryRun"],
  clean: ["boolean", "clean"],
  limits: ["map", "limits"],
  logMask: ["map", "logMask"],
  output: ["map"],
  logging: ["map"],
};
const FORMATS: Record<string, Format> = {
  html: "html",
  junitXml: "junit:xml",
  cucumberJson: "cucumber:json",
  jsonLines: "karate:jsonl",
};

/** The options in a project file: the one named, or karate-pom.json if the working folder has it. */
export function readPom(named: string | undefined, workingDir = "."): RunOptions {
  const path = named === undefined ? join(workingDir, POM_NAME) : statOf(named) ? named : join(workingDir, named);
  if (named === undefined && !statOf(path)) return {};
  const pom = parsePom(path);
  const options: JsonObject = {};
  for (const [key, value] of Object.entries(pom)) {
    const [kind, option] = Object.hasOwn(KEYS, key) ? KEYS[key]! : [];
    if (!kind && !key.startsWith("$")) {
      console.error(`${path}: the key "${key}" is ignored${didYouMean(key, Object.keys(KEYS))}`);
    }
    if (!kind || value === null) continue;
    const given = kind === "list" && typeof value === "string" ? [value] : value;
    if (typeOf(given) !== kind) throw new UsageError(`${path}: "${key}" must be a ${kind}, not a ${typeOf(value)}`);
    if (key === "logMask" && !Object.values(given as JsonObject).every(Array.isArray)) {
      throw new UsageError(`${path}: "logMask" holds lists: presets, patterns and headers`);
    }
    if (option) options[option] = given;
  }
  const output: JsonObject = { html: true, ...pom.output as JsonObject };
  const logging = (pom.logging ?? output.logging ?? {}) as JsonObject;
  return {
    ...options,
    outputDir: output.dir as string | undefined,
    formats: Object.keys(FORMATS).filter((key) => output[key]).map((key) => FORMATS[key]),
    logReport: logging.report as string | undefined,
    logConsole: logging.console as string | undefined,
  };
}

/** A sandbox opens the folders that the options name. The project's own file must not be able to widen it that way. */
export function checkPomStaysInside(pom: RunOptions, flags: RunOptions): void {
  const root = resolve(flags.workingDir ?? ".");
  const workingDir = resolve(flags.workingDir ?? pom.workingDir ?? ".");
  for (const option of ["workingDir", "outputDir", "configDir", "classpath", "paths", "listeners"] as const) {
    if (flags[option] !== undefined) continue;
    const fromCurrentFolder = option === "workingDir" || option === "outputDir";
    for (const path of [pom[option] ?? []].flat().map(String)) {
      const places = [path, path.replace(/^(classpath:\/*|file:)/, "")].map((each) =>
        fromCurrentFolder ? resolve(each) : resolve(workingDir, each)
      );
      if (places.every((place) => isInside(place, fromCurrentFolder ? resolve(".") : root))) continue;
      throw new UsageError(`the sandbox refused the project file's ${option}, ${path}, as it is outside the project`, {
        hint: "to allow it, give it on the command line instead",
      });
    }
  }
}

function parsePom(path: string): JsonObject {
  try {
    const pom = parseLenientJson(decodeText(Deno.readFileSync(path), { file: path }).trim());
    if (!isPlainObject(pom)) throw new KarateError("it must hold an object");
    return pom;
  } catch (error) {
    throw new UsageError(
      `${path}${error instanceof KarateError && error.line ? `:${error.line}` : ""}: ${messageOf(error)}`,
    );
  }
}
