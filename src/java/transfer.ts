import { loadSync } from "../base/load_sync.ts";
import { classNameOf, classNames, definedClasses, type Implementation } from "./class_registry.ts";

/** A JDK class (no `state`) or an instance of one, on its way to another thread. */
export interface PackedJava {
  className: string;
  state?: unknown;
}

/** A value that is more than its fields: it gives the arguments from which its constructor builds it again. */
export const constructorArguments = new WeakMap<object, () => { className: string; args: unknown[] }>();

type State = { constant: string } | { args: unknown[] } | { fields: object; items?: unknown[] };

/** The packed form of a JDK class or instance, or `undefined` for anything else. The caller packs `state` in turn. */
export function packJava(value: unknown): PackedJava | undefined {
  if ((typeof value !== "object" && typeof value !== "function") || value === null) return undefined;
  const rebuilt = constructorArguments.get(value)?.();
  if (rebuilt) return { className: rebuilt.className, state: { args: rebuilt.args } };
  if (typeof value === "function") return classNames.has(value) ? { className: classNames.get(value)! } : undefined;
  const className = classNameOf(value);
  return className === undefined ? undefined : { className, state: stateOf(value, className) };
}

function stateOf(value: object, className: string): State {
  // Scripts compare enum constants with `==`, so they must arrive as the other thread's own.
  const constant = Object.entries(definedClasses.get(className)!).find(([, member]) => member === value);
  if (constant) return { constant: constant[0] };
  if (value instanceof Error) return { args: [value.message, value.cause] };
  const names = Object.getOwnPropertyNames(value).filter((name) => name.startsWith("_"));
  const fields = Object.fromEntries(names.map((name) => [name, Reflect.get(value, name)]));
  return Array.isArray(value) ? { fields, items: [...value] } : { fields };
}

function loadClass(className: string): Implementation {
  return definedClasses.get(className) ??
    loadSync<typeof import("./java_type.ts")>(import.meta.resolve("./java_type.ts")).jdkClass(
      className,
    ) as Implementation;
}

export function unpackJava({ className, state: packed }: PackedJava): unknown {
  const type = loadClass(className);
  const state = packed as State | undefined;
  if (state === undefined) return type;
  if ("constant" in state) return Reflect.get(type, state.constant);
  if ("args" in state) return Reflect.construct(type, state.args);
  const instance = Object.setPrototypeOf(state.items ? [...state.items] : {}, type.prototype);
  for (const [name, value] of Object.entries(state.fields)) {
    Object.defineProperty(instance, name, { value, writable: true, configurable: true, enumerable: !state.items });
  }
  return instance;
}
