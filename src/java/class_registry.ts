import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { javaHost } from "./host.ts";

/** A TypeScript class that stands for a Java one. */
export type Implementation = { prototype: object } & (abstract new (...args: never[]) => unknown);
type Members = Record<PropertyKey, unknown>;

/** Classes as scripts see them, by name. A module adds its classes when it is loaded. */
export const definedClasses = new Map<string, Implementation>();
/** The Java name of each implementation, of its prototype, and of the form that scripts see. */
export const classNames = new WeakMap<object, string>();

// Names that promises, serialisers, assertion libraries and XML checks look for on any value.
const probes = /^(?:then|toJSON|nodeType|nodeName|tagName|inspect|asymmetricMatch|rawJSON|[_$].*)$/;

export function isProbe(key: PropertyKey): key is symbol {
  return typeof key !== "string" || probes.test(key);
}

/** The file in which a user supplies a class, or the members that ours lacks. */
export function helperFile(className: string): string {
  return `${className.replaceAll(".", "/")}.ts (or .js) on the classpath`;
}

function memberNames(owner: object): string[] {
  const names = [];
  for (let at = owner; at && at !== Function.prototype && at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    names.push(...Object.getOwnPropertyNames(at));
  }
  return names.filter((name) => !name.startsWith("_") && !["constructor", "prototype", "name"].includes(name));
}

export function missingMember(className: string, member: string, owner: object): KarateError {
  const suggestion = didYouMean(member, memberNames(owner));
  const declaration = `${typeof owner === "function" ? "static " : ""}${member}(…) { … }`;
  return new KarateError(
    `${className} has no member "${member}" here${suggestion || "."} To supply it, write ${helperFile(className)}: ` +
      `export default class { ${declaration} }`,
  );
}

/** The method behind a bean property: `getTime` for "get" and `time`. */
export function accessor(owner: object, verb: string, property: string): ((value?: unknown) => unknown) | undefined {
  const name = verb + property.charAt(0).toUpperCase() + property.slice(1);
  const method = name in owner ? (owner as Members)[name] : undefined;
  return typeof method === "function" ? method.bind(owner) : undefined;
}

/** Reads a name that `owner` does not have: a bean property, a member of the user's module, or else an error. */
export function readAbsentMember(className: string, owner: object, key: PropertyKey): unknown {
  if (isProbe(key)) return undefined;
  const getter = accessor(owner, "get", key as string) ?? accessor(owner, "is", key as string);
  if (getter) return getter();
  const helper = javaHost.loadHelper(className) as Implementation | undefined;
  const supplied = typeof owner === "function" ? helper : helper?.prototype;
  if (supplied && key in supplied) return Reflect.get(supplied, key, owner);
  throw missingMember(className, key as string, owner);
}

/** What `getClass()` and `X.class` give. */
export function describeClass(name: string): object {
  const simpleName = name.replace(/.*[.$]/, "");
  const text = () => `class ${name}`;
  return { name, simpleName, getName: () => name, getSimpleName: () => simpleName, toString: text, toJSON: text };
}

/** Makes `implementation` the class called `name`. Scripts may use `new` on it only if `access` says so. */
export function defineClass(implementation: Implementation, name: string, access?: "new"): void {
  const construct = (args: unknown[], newTarget: Implementation = implementation) => {
    if (!access) throw new KarateError(`${name} has no public constructor; use one of its static methods`);
    return Reflect.construct(implementation, args, newTarget);
  };
  const visible: Implementation = new Proxy(implementation, {
    construct: (_, args, newTarget) => construct(args, newTarget === visible ? undefined : newTarget as Implementation),
    apply: (_, __, args) => construct(args),
    get(target, key) {
      if (key === Symbol.toPrimitive || key === "toJSON") return () => `class ${name}`;
      if (key === "class") return describeClass(name);
      return key in target ? Reflect.get(target, key) : readAbsentMember(name, target, key);
    },
  });
  definedClasses.set(name, visible);
  for (const form of [implementation, implementation.prototype, visible]) classNames.set(form, name);
}

/** The Java class of an instance of ours. */
export function classNameOf(instance: object): string | undefined {
  return classNames.get(Object.getPrototypeOf(instance));
}
