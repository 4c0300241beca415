import { KarateError, messageOf, UsageError } from "../base/errors.ts";
import { basename, dirname, join, relative, resolve } from "../base/path.ts";
import type { Settings } from "../base/settings.ts";
import { statOf } from "../base/stat_of.ts";
import { type FeatureSource, featureSource } from "../engine/feature_source.ts";
import type { Feature } from "../gherkin/ast.ts";
import { parseFeature } from "../gherkin/parse_feature.ts";
import { decodeText } from "../values/decode.ts";
import { TEST_ROOTS } from "./project.ts";

export interface FoundFile {
  path: string;
  /** From `FILE:LINE`. */
  lines?: number[];
  /** From `FILE@tag`. */
  tag?: string;
}

export interface LoadedFile extends FoundFile {
  source: FeatureSource;
  /** Why the file does not parse. Its source then has no scenarios. */
  error?: KarateError;
}

const TEST_FILE = /\.(feature|karate\.js)$/;
const BUILD_FILES = ["pom.xml", "build.gradle", "build.gradle.kts"];

/** The test files that the paths stand for, each once, in the order named and then by name. */
export function findFiles(paths: string[], settings: Settings): FoundFile[] {
  const testRoots = TEST_ROOTS.filter((root) => statOf(join(settings.workingDir, root)));
  const found = new Map<string, FoundFile>();
  for (const given of paths.length > 0 ? paths : testRoots.length > 0 ? testRoots : ["."]) {
    for (const file of expand(given, settings)) {
      const known = found.get(file.path);
      const tag = known && known.tag && file.tag && `${known.tag},${file.tag}`;
      found.set(
        file.path,
        known ? { ...file, tag, lines: known.lines && file.lines && [...known.lines, ...file.lines] } : file,
      );
    }
  }
  return [...found.values()];
}

function expand(given: string, settings: Settings): FoundFile[] {
  const [, name = given, lineList, tag] = /^(.*\.feature)((?::\d+)*)(@[^/\\]+)?$/.exec(given) ?? [];
  const lines = lineList ? lineList.slice(1).split(":").map(Number) : undefined;
  const places = name.startsWith("classpath:")
    ? settings.classpath.map((root) => join(root, name.slice("classpath:".length))).filter(statOf)
    : [resolve(settings.workingDir, name.replace(/^file:/, "")), resolve(name)].filter(statOf).slice(0, 1);
  if (places.length === 0) throw new UsageError(`no such file or folder: ${name}`);
  if (statOf(places[0])!.isDirectory) {
    return places.flatMap((folder) => walk(folder, settings, new Set())).map((path) => ({ path }));
  }
  if (!TEST_FILE.test(name)) throw new UsageError(`${name} is not a .feature or .karate.js file`);
  return [{ path: places[0], lines, tag }];
}

function walk(folder: string, settings: Settings, visited: Set<string>): string[] {
  // Links can lead in a circle.
  if (visited.size === visited.add(Deno.realPathSync(folder)).size) return [];
  return entriesOf(folder).flatMap(({ name, isDirectory, isSymlink }) => {
    const path = join(folder, name);
    if (name.startsWith(".")) return [];
    if (!(isDirectory || (isSymlink && statOf(path)?.isDirectory))) return TEST_FILE.test(name) ? [path] : [];
    return holdsCopies(path, settings) ? [] : walk(path, settings, visited);
  });
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  } catch (error) {
    throw new UsageError(`cannot look for features in ${folder}: ${messageOf(error)}`, {
      hint: "name the folders that hold the features",
    });
  }
}

/** Maven and Gradle copy features into their build folders. Elsewhere, `build` may well be a folder of tests. */
function holdsCopies(folder: string, { buildDir }: Settings): boolean {
  const name = basename(folder);
  if (name === "node_modules" || folder === buildDir) return true;
  return (name === "target" || name === "build") && BUILD_FILES.some((file) => statOf(join(dirname(folder), file)));
}

export function loadFile(file: FoundFile, workingDir: string): LoadedFile {
  const shown = relative(workingDir, file.path);
  try {
    const feature = file.path.endsWith(".js")
      ? scriptAsFeature(basename(file.path))
      : parseFeature(decodeText(Deno.readFileSync(file.path), { file: shown }), shown);
    return { ...file, source: featureSource(file.path, feature, workingDir) };
  } catch (thrown) {
    const error = thrown instanceof KarateError
      ? thrown
      : new KarateError(`cannot read the file: ${messageOf(thrown)}`);
    return { ...file, source: featureSource(file.path, emptyFeature(""), workingDir), error };
  }
}

function emptyFeature(name: string): Feature {
  return { line: 1, name, description: "", tags: [], background: [], sections: [] };
}

function scriptAsFeature(name: string): Feature {
  const steps = [{ line: 1, endLine: 1, prefix: "*", text: `karate.call(${JSON.stringify(`this:${name}`)})` }];
  return {
    ...emptyFeature(name),
    sections: [{ line: 1, endLine: 1, index: 0, name, description: "", tags: [], steps }],
  };
}
