import { loadSync } from "../base/load_sync.ts";

type Method = (self: never, ...args: never[]) => unknown;

const stringMethods = () =>
  loadSync<typeof import("./lang/string_methods.ts")>(import.meta.resolve("./lang/string_methods.ts"));
const listMethods = () =>
  loadSync<typeof import("./util/list_methods.ts")>(import.meta.resolve("./util/list_methods.ts"));

function define(prototype: object, name: string, method: Method): void {
  if (name in prototype) return;
  const value = function (this: never, ...args: never[]) {
    return method(this, ...args);
  };
  // Writable, so that `list.size = 3` still makes an ordinary property.
  Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}

function defineAll(prototype: object, methods: Record<string, Method>): void {
  for (const [name, method] of Object.entries(methods)) define(prototype, name, method);
}

function defineLazily(prototype: object, names: string, load: () => object): void {
  for (const name of names.split(" ")) define(prototype, name, (...args) => Reflect.get(load(), name)(...args));
}

function getBytes(text: string, charset?: unknown): Uint8Array {
  const isUtf8 = charset === undefined || /^utf-?8$/i.test(String(charset));
  return isUtf8 && text.isWellFormed() ? new TextEncoder().encode(text) : stringMethods().getBytes(text, charset);
}

function contains(text: string, part: unknown): boolean {
  return typeof part === "string" ? text.includes(part) : stringMethods().contains(text, part);
}

function narrow(value: number | bigint, bits: number): number | bigint {
  // Java clamps a floating-point number to an int or a long, and keeps the low bits of an integer.
  const limit = bits === 64 ? 2n ** 63n : 2n ** 31n;
  const whole = typeof value === "bigint" || Number.isSafeInteger(value)
    ? BigInt(value)
    : value >= limit
    ? limit - 1n
    : value <= -limit
    ? -limit
    : BigInt(Math.trunc(value) || 0);
  const low = BigInt.asIntN(bits, whole);
  return Number.isSafeInteger(Number(low)) ? Number(low) : low;
}

/** Gives strings, arrays, numbers and booleans the Java methods that suites call on them. None is enumerable. */
export function installJavaMethods(): void {
  defineAll(String.prototype, {
    contains,
    getBytes,
    equals: (text: string, other: unknown) => String(text) === (other instanceof String ? String(other) : other),
    isEmpty: (text: string) => text.length === 0,
  });
  defineLazily(
    String.prototype,
    "compareTo compareToIgnoreCase contentEquals equalsIgnoreCase formatted hashCode intern isBlank matches " +
      "replaceFirst strip stripLeading stripTrailing subSequence toCharArray",
    stringMethods,
  );
  Object.defineProperty(String.prototype, "bytes", {
    get() {
      return getBytes(this);
    },
    configurable: true,
  });

  defineAll(Array.prototype, {
    size: (list: unknown[]) => list.length,
    isEmpty: (list: unknown[]) => list.length === 0,
  });
  defineLazily(
    Array.prototype,
    "add addAll clear contains containsAll get iterator remove removeAll removeIf retainAll set stream subList toArray",
    listMethods,
  );

  for (const prototype of [Number.prototype, BigInt.prototype]) {
    defineAll(prototype, {
      byteValue: (value: number) => narrow(value.valueOf(), 8),
      shortValue: (value: number) => narrow(value.valueOf(), 16),
      intValue: (value: number) => narrow(value.valueOf(), 32),
      longValue: (value: number) => narrow(value.valueOf(), 64),
      floatValue: (value: number) => Math.fround(Number(value)),
      doubleValue: (value: number) => Number(value),
      compareTo: (value: number, other: number) => value < other ? -1 : value > other ? 1 : 0,
    });
  }
  define(Error.prototype, "getMessage", (error: Error) => error.message);
  define(Boolean.prototype, "booleanValue", (value: boolean) => value.valueOf());
  for (const prototype of [Number.prototype, BigInt.prototype, Boolean.prototype]) {
    define(prototype, "equals", (value: object, other?: object) => value.valueOf() === other?.valueOf());
  }
}
