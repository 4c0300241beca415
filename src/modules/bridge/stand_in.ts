import { packJava } from "../../java/transfer.ts";
import type { Found, OperationName } from "./operations.ts";
import { type Reference, referenceOf } from "./references.ts";

export interface StandInOptions {
  /** Carries out an operation in the thread that has the value. Its first argument is a stand-in. */
  ask(operation: OperationName, ...args: unknown[]): unknown;
  /** Members under symbols that the stand-in has by itself. */
  symbols?: Record<symbol, (this: object) => unknown>;
}

/** Keeps stand-ins from passing for JSON objects. */
class HelperObject {
  equals(other: unknown): boolean {
    return this === other;
  }
}

/** A proxy that looks like the value behind `reference`. A member's stand-in keeps its `owner`, and so its loan, alive. */
export function standIn(reference: Reference, options: StandInOptions, owner?: object): object {
  const { ask, symbols } = options;
  const { label, keys, arity } = reference;
  const methods = new Map<string, object>();
  // A bound function can be called and constructed, and has no fixed `prototype` that the proxy would have to show.
  const shape = arity === undefined ? new HelperObject() : function () {}.bind(null);

  function member(key: string): unknown {
    if (methods.has(key)) return methods.get(key);
    const found = ask("get", proxy, key, label) as Found;
    if (found === "standard") return Reflect.get(shape, key);
    if ("value" in found) return found.value;
    const method = { ...reference, keys: [...keys, key], arity: found.arity, label: `${label}.${key}` };
    return methods.set(key, standIn(method, options, proxy)).get(key);
  }

  function symbolMember(key: symbol): unknown {
    if (key === Symbol.toPrimitive) return () => ask("text", proxy, label);
    if (key === Symbol.iterator) return () => (ask("items", proxy, label) as unknown[]).values();
    if (key === Symbol.hasInstance) return (value: unknown) => ask("isInstance", proxy, value);
    return symbols?.[key];
  }

  const proxy: object = new Proxy(shape, {
    get(_shape, key) {
      if (typeof key === "symbol") return symbolMember(key);
      if (key === "then") return undefined;
      if (key === "toJSON") return arity === undefined ? () => ask("json", proxy) : undefined;
      return member(key);
    },
    set(_shape, key, value) {
      if (typeof key === "symbol") return false;
      methods.delete(key);
      ask("set", proxy, key, value, label);
      return true;
    },
    has: (_shape, key) => typeof key === "string" && ask("has", proxy, key) as boolean,
    ownKeys: () => ask("keys", proxy) as string[],
    getOwnPropertyDescriptor: (_shape, key) =>
      typeof key === "string" && (ask("keys", proxy) as string[]).includes(key)
        ? { enumerable: true, configurable: true, get: () => member(key) }
        : undefined,
    apply(_shape, self, args) {
      // A method that a helper adds to a JDK class is called on an instance of that class.
      const borrowed = self !== owner && (referenceOf.has(self) || packJava(self));
      if (owner && !borrowed) return ask("callMember", owner, keys.at(-1), args);
      return ask("call", proxy, borrowed ? self : undefined, args);
    },
    construct: (_shape, args) => ask("construct", proxy, args) as object,
  });
  referenceOf.set(proxy, reference);
  return proxy;
}
