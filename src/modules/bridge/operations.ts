// What a stand-in asks of the value that it stands for. Both sides of the bridge carry these out.
import { KarateError } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";
import { accessor } from "../../java/class_registry.ts";
import type { AnyFunction } from "../../threads/callback.ts";
import { toText } from "../../values/text.ts";

/** What was found under a name. Functions stay where they are, so that they keep their `this`. */
export type Found = { value: unknown } | { arity: number } | "standard";

type Members = Record<PropertyKey, unknown>;

/** Names that serialisers, XML checks and assertion libraries look for on any value. */
const PROBES = new Set(["nodeType", "nodeName", "tagName", "inspect", "asymmetricMatch", "compareTo", "listener"]);

export function isNamespace(value: object): value is Members {
  return Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === "Module";
}

/** A module also answers for its default export. */
function holderOf(target: object, key: string): Members {
  return isNamespace(target) && !(key in target) && target.default ? Object(target.default) : target as Members;
}

/** Follows the keys of a reference. */
export function follow(root: unknown, keys: string[]): unknown {
  return keys.reduce((owner, key) => holderOf(owner as object, key)[key], root);
}

function functionOf(target: object): AnyFunction {
  return (isNamespace(target) ? target.default : target) as AnyFunction;
}

function* chainOf(target: object): Generator<object> {
  for (let at = target; at && at !== Object.prototype && at !== Function.prototype; at = Object.getPrototypeOf(at)) {
    yield at;
  }
}

function missingMember(target: object, key: string, label: string): KarateError {
  const holder = holderOf(target, key);
  const names = [...chainOf(target), ...chainOf(holder)].flatMap(Object.getOwnPropertyNames);
  const onInstances = typeof holder === "function" && key in Object((holder as AnyFunction).prototype);
  return new KarateError(`${label} has no member "${key}"${didYouMean(key, names)}`, {
    hint: onInstances ? `${key} belongs to instances: make one with new, or declare it static` : undefined,
  });
}

function found(value: unknown): Found | Promise<Found> {
  if (value instanceof Promise) return value.then((value) => ({ value }));
  return { value };
}

function fieldsOf(target: object): Members {
  const getters = [...chainOf(target)].flatMap((owner) =>
    Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(([, { get }]) => get).map(([key]) => key)
  );
  return Object.fromEntries(
    [...Object.keys(target), ...getters].map((key) => [key, (target as Members)[key]])
      .filter(([, value]) => typeof value !== "function"),
  );
}

export const operations = {
  get(target: object, key: string, label: string): Found | Promise<Found> {
    const holder = holderOf(target, key);
    if (key in holder) {
      const value = holder[key];
      if (typeof value !== "function") return found(value);
      return value === Reflect.get(typeof holder === "function" ? Function.prototype : Object.prototype, key)
        ? "standard"
        : { arity: value.length };
    }
    const getter = accessor(holder, "get", key) ?? accessor(holder, "is", key);
    if (getter) return found(getter());
    if (key === "equals" || key in Object.prototype || PROBES.has(key)) return "standard";
    throw missingMember(target, key, label);
  },

  set(target: object, key: string, value: unknown, label: string): unknown {
    const holder = holderOf(target, key);
    const setter = accessor(holder, "set", key);
    if (setter) return setter(value);
    if (!(key in holder) || key === "__proto__") throw missingMember(target, key, label);
    if (!Reflect.set(holder, key, value)) throw new KarateError(`"${key}" of ${label} cannot be assigned`);
  },

  has: (target: object, key: string): boolean => key in holderOf(target, key),
  keys: (target: object): string[] => Object.keys(target),

  callMember(target: object, key: string, args: unknown[]): unknown {
    const holder = holderOf(target, key);
    return Reflect.apply(holder[key] as AnyFunction, holder, args);
  },

  call: (target: object, self: unknown, args: unknown[]): unknown => Reflect.apply(functionOf(target), self, args),
  construct: (target: object, args: unknown[]): unknown => Reflect.construct(functionOf(target), args),
  isInstance: (target: object, value: unknown): boolean => value instanceof functionOf(target),

  text(target: object, label: string): string {
    const { toString } = target as Members;
    return typeof target === "function" && toString === Function.prototype.toString ? label : toText(
      typeof toString === "function" && toString !== Object.prototype.toString ? target : fieldsOf(target),
    );
  },

  json: (target: Members): unknown => typeof target.toJSON === "function" ? target.toJSON() : fieldsOf(target),

  items(target: object, label: string): unknown[] | Promise<unknown[]> {
    if (Symbol.iterator in target) return [...target as Iterable<unknown>];
    if (Symbol.asyncIterator in target) return Array.fromAsync(target as AsyncIterable<unknown>);
    throw new KarateError(`${label} is not iterable`);
  },
};

export type OperationName = keyof typeof operations;

export function operate(name: OperationName, args: unknown[]): unknown {
  return (operations[name] as AnyFunction)(...args);
}
