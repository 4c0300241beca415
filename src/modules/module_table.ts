import { KarateError } from "../base/errors.ts";
import { importModule } from "../threads/user_module/loader.ts";
import { shownModulePath } from "../threads/user_module/module_source.ts";
import { follow } from "./bridge/operations.ts";
import { arityOf, type Reference } from "./bridge/references.ts";

type ModuleRoot = Extract<Reference["root"], { specifier: string }>;
type Exports = Record<string, unknown>;

const namespaces = new Map<string, Exports>();

function keyOf({ specifier, folder }: ModuleRoot): string {
  return `${specifier}\n${folder}`;
}

export function loadedModule(root: ModuleRoot): Exports | undefined {
  return namespaces.get(keyOf(root));
}

export async function loadModule(root: ModuleRoot): Promise<Exports> {
  const namespace = await importModule(root.specifier, root.folder);
  namespaces.set(keyOf(root), namespace);
  return namespace;
}

export async function moduleReference(specifier: string, folder?: string): Promise<Reference> {
  const root = { specifier, folder };
  const label = folder ? specifier : shownModulePath(specifier);
  const namespace = requireExports(await loadModule(root), label);
  return { root, keys: [], arity: arityOf(namespace.default), label };
}

/** The class is the export of its own name, or else the default export, or else the module itself. */
export async function classReference(path: string, className: string): Promise<Reference> {
  const root = { specifier: path };
  const namespace = requireExports(await loadModule(root), shownModulePath(path));
  const name = [className.replace(/.*\./, ""), "default"].find((key) => Object(namespace[key]) === namespace[key]);
  const keys = name ? [name] : [];
  return { root, keys, arity: arityOf(follow(namespace, keys)), label: className };
}

function requireExports(namespace: Exports, file: string): Exports {
  const names = Object.keys(namespace);
  const { default: value } = namespace;
  const isBlank = value instanceof Object && Object.getPrototypeOf(value) === Object.prototype &&
    Reflect.ownKeys(value).length === 0;
  if (names.length > 1 || (names.length === 1 && !isBlank)) return namespace;
  throw new KarateError(`${file} exports nothing`, {
    hint: "export what features use; a script that is one function is loaded with read() instead",
  });
}
