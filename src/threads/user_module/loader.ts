// Links users' modules with V8 alone, reading every file through the worker's permissions.
import type * as Vm from "node:vm";
import { KarateError, messageOf } from "../../base/errors.ts";
import { loadSync } from "../../base/load_sync.ts";
import { dirname, fileURLToPath, pathToFileURL } from "../../base/path.ts";
import { locatedSyntaxError, moduleSource, shownModulePath } from "./module_source.ts";
import { resolveModule, type Way } from "./resolve_module.ts";

type Exports = Record<string, unknown>;

interface CommonJsModule {
  id: string;
  filename: string;
  exports: unknown;
  require: unknown;
}

/** A module is either a record that V8 links, or a value that is ready once it has been loaded. */
type Loaded = { record: Vm.SourceTextModule; source: string; linked?: boolean } | { exports: unknown };

/** By real path, or by the name of a built-in. */
const loaded = new Map<string, Loaded>();
const provided = new Map<string, () => unknown>();

const vm = () => process.getBuiltinModule("node:vm");
const http2Guard = () =>
  loadSync<typeof import("../../base/http2_guard.ts")>(import.meta.resolve("../../base/http2_guard.ts"));
const nodeModule = () => process.getBuiltinModule("node:module");

/** Lets users' modules on this thread import `name`. */
export function provideModule(name: string, exports: () => unknown): void {
  provided.set(name, exports);
}

/** `specifier` is an absolute path, or else is resolved as it would be in a module in `folder`. */
export async function importModule(specifier: string, folder = "."): Promise<Exports> {
  const module = load(identify(specifier, folder, "import"));
  if (!("record" in module)) return namespaceOf(module.exports);
  await instantiate(module.record).evaluate();
  return module.record.namespace as Exports;
}

/** Where in the user's modules an error was thrown, or failing that, in a package. */
export function placeOfError(error: unknown): { file: string; line?: number } | undefined {
  if (error instanceof KarateError && error.file) return { file: error.file, line: error.line };
  const stack = error instanceof Error ? error.stack ?? "" : "";
  const frames = [...stack.matchAll(/^ +at (?:async )?(?:[^(\n]* \()?(.+):(\d+):\d+\)?$/gm)]
    .filter(([, path]) => loaded.has(path));
  const frame = frames.find(([, path]) => !path.includes("/node_modules/")) ?? frames[0];
  return frame && { file: shownModulePath(frame[1]), line: Number(frame[2]) };
}

function identify(specifier: string, folder: string, way: Way): string {
  if (provided.has(specifier)) return specifier;
  if (nodeModule().isBuiltin(specifier)) return `node:${specifier.replace(/^node:/, "")}`;
  return resolveModule(specifier, folder, way).replaceAll("\\", "/");
}

function load(id: string): Loaded {
  if (!loaded.has(id)) loaded.set(id, loadAnew(id));
  return loaded.get(id)!;
}

function loadAnew(id: string): Loaded {
  if (provided.has(id)) return { exports: provided.get(id)!() };
  if (id === "node:module") return { exports: withOurRequire() };
  if (id === "node:http2") http2Guard().guardHttp2Sessions();
  if (id.startsWith("node:")) return { exports: process.getBuiltinModule(id) };
  if (id.endsWith(".node")) return { exports: nodeModule().createRequire(id)(id) };
  const source = moduleSource(id);
  if (id.endsWith(".json")) return { exports: parseJsonModule(id, source) };
  // As Node does, take a file for an ES module if it is not valid as CommonJS.
  const wrapper = /\.m[jt]s$/.test(id) ? undefined : compileCommonJs(id, source);
  return wrapper ? runCommonJs(id, wrapper) : { record: compileRecord(id, source), source };
}

function parseJsonModule(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new KarateError(messageOf(error), { file: shownModulePath(path) });
  }
}

function compileCommonJs(path: string, source: string): CallableFunction | undefined {
  try {
    const parameters = ["exports", "require", "module", "__filename", "__dirname"];
    return vm().compileFunction(source, parameters, { filename: path, importModuleDynamically: importerFor(path) });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
}

function runCommonJs(path: string, wrapper: CallableFunction): Loaded {
  const module: CommonJsModule = { id: path, filename: path, exports: {}, require: requireFor(path) };
  // In a cycle, the others get what has been exported so far.
  loaded.set(path, module);
  try {
    Reflect.apply(wrapper, module.exports, [module.exports, module.require, module, path, dirname(path)]);
  } catch (error) {
    loaded.set(path, {
      get exports() {
        throw error;
      },
    });
    throw error;
  }
  return module;
}

function requireFor(path: string) {
  const resolve = (specifier: string) => identify(specifier, dirname(path), "require");
  return Object.assign((specifier: string) => {
    const module = load(resolve(specifier));
    return "record" in module ? evaluateNow(module.record) : module.exports;
  }, { resolve, cache: {} });
}

function withOurRequire(): object {
  const createRequire = (from: string | URL) => requireFor(/^file:/.test(`${from}`) ? fileURLToPath(from) : `${from}`);
  return { ...nodeModule(), createRequire };
}

function evaluateNow(record: Vm.SourceTextModule): unknown {
  // A failure is read from the record instead.
  if (instantiate(record).status === "linked") record.evaluate().catch(() => {});
  if (record.status === "errored") throw record.error;
  return record.namespace;
}

function compileRecord(path: string, source: string): Vm.SourceTextModule {
  const resolve = (specifier: string) => {
    if (specifier.startsWith(".")) return new URL(specifier, pathToFileURL(path)).href;
    const id = identify(specifier, dirname(path), "import");
    return id.startsWith("node:") ? id : pathToFileURL(id);
  };
  const meta = { url: pathToFileURL(path), filename: path, dirname: dirname(path), main: false, resolve };
  try {
    return new (vm().SourceTextModule)(source, {
      identifier: path,
      initializeImportMeta: (target) => void Object.assign(target, meta),
      importModuleDynamically: importerFor(path),
    });
  } catch (error) {
    throw locatedSyntaxError(error, path, source);
  }
}

function importerFor(path: string): (specifier: string) => Promise<Vm.Module> {
  return async (specifier) => {
    const record = recordOf(identify(specifier, dirname(path), "import"));
    await (record instanceof vm().SourceTextModule ? instantiate(record) : record).evaluate();
    return record;
  };
}

function instantiate(record: Vm.SourceTextModule): Vm.SourceTextModule {
  if (record.status !== "unlinked") return record;
  link(record, new Set());
  try {
    record.instantiate();
  } catch (error) {
    throw new KarateError(messageOf(error), { file: shownModulePath(record.identifier) });
  }
  return record;
}

function link(record: Vm.Module, visited: Set<Vm.Module>): void {
  const module = loaded.get(record.identifier)!;
  if (!("record" in module) || record.status !== "unlinked" || visited.has(record)) return;
  visited.add(record);
  const imported = module.record.moduleRequests.map(({ specifier }) => {
    try {
      return recordOf(identify(specifier, dirname(record.identifier), "import"));
    } catch (error) {
      throw placeOfError(error) ? error : atImport(error, specifier, record.identifier, module.source);
    }
  });
  if (!module.linked) module.record.linkRequests(imported);
  module.linked = true;
  for (const each of imported) link(each, visited);
}

function atImport(error: unknown, specifier: string, path: string, source: string): KarateError {
  const index = source.split("\n").findIndex((line) =>
    [`"${specifier}"`, `'${specifier}'`].some((s) => line.includes(s))
  );
  const { hint } = error as KarateError;
  return new KarateError(messageOf(error), { file: shownModulePath(path), line: index + 1 || undefined, hint });
}

const syntheticRecords = new Map<string, Vm.Module>();

function recordOf(id: string): Vm.Module {
  const module = load(id);
  if ("record" in module) return module.record;
  if (!syntheticRecords.has(id)) {
    const namespace = namespaceOf(module.exports);
    const names = Object.keys(namespace);
    const record = new (vm().SyntheticModule)(names, () => {
      for (const name of names) record.setExport(name, readExport(namespace, name));
    }, { identifier: id });
    syntheticRecords.set(id, record);
  }
  return syntheticRecords.get(id)!;
}

/** A getter may load an optional dependency, or need a permission, that the importer never asked for. */
function readExport(namespace: Exports, name: string): unknown {
  try {
    return namespace[name];
  } catch {
    return undefined;
  }
}

/** How an importer sees a CommonJS module: its value is the default export, and that value's members are the others. */
function namespaceOf(exports: unknown): Exports {
  const namespace = Object.create(null, { [Symbol.toStringTag]: { value: "Module" } });
  for (const name of Object(exports) === exports ? Object.keys(exports!) : []) {
    if (name === "default") continue;
    Object.defineProperty(namespace, name, { enumerable: true, get: () => (exports as Exports)[name] });
  }
  return Object.assign(namespace, { default: exports });
}
