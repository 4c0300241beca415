import { KarateError } from "../../base/errors.ts";
import { copyFidelity } from "../../values/fidelity.ts";
import { stringifyJson } from "../../values/json.ts";
import { isPlainObject, isXml, type JsonObject, keysOf, setOwn, typeOf } from "../../values/kinds.ts";
import { currentScenario } from "../current.ts";
import { asJson, requireVariable } from "../select_path.ts";

type Each<Result> = (item: unknown, index: number) => Result;

function isArguments(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Arguments]";
}

function listOf(value: unknown, member: string): unknown[] {
  if (Array.isArray(value)) return value;
  if (value === null || value === undefined) return [];
  if (typeof value === "object" && Symbol.iterator in value) return [...value as Iterable<unknown>];
  throw new KarateError(`karate.${member} needs a list, but got a ${typeOf(value)}`);
}

function mapOf(value: unknown, member: string): JsonObject {
  const map = isXml(value) ? asJson(value) : value ?? {};
  if (!isPlainObject(map)) throw new KarateError(`karate.${member} needs an object, but got a ${typeOf(value)}`);
  return map;
}

function isMap(value: unknown): boolean {
  return (isPlainObject(value) && !isArguments(value)) || isXml(value);
}

function pick(source: JsonObject, keys: string[], into: JsonObject = {}): JsonObject {
  for (const key of keys) setOwn(into, key, source[key]);
  return into;
}

/** The same for equal values, whatever the order of their keys. */
function identityOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(identityOf)}]`;
  if (isPlainObject(value)) {
    return `{${Object.keys(value).sort().map((key) => JSON.stringify(key) + identityOf(value[key]))}}`;
  }
  return stringifyJson(value ?? null);
}

function compare(a: unknown, b: unknown): number {
  if (typeof (a as { compareTo?: unknown })?.compareTo === "function" && typeof a === "object") {
    return (a as { compareTo(other: unknown): number }).compareTo(b);
  }
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

export const collectionMembers = {
  map: (list: unknown, fn: Each<unknown>) => Array.from(listOf(list, "map"), (item, index) => fn(item, index) ?? null),
  filter: (list: unknown, fn: Each<unknown>) => listOf(list, "filter").filter((item, index) => fn(item, index)),

  forEach(collection: unknown, fn: (...args: unknown[]) => void): void {
    if (!isMap(collection)) return listOf(collection, "forEach").forEach((item, index) => fn(item, index));
    const map = mapOf(collection, "forEach");
    keysOf(map).forEach((key, index) => fn(key, map[key], index));
  },

  filterKeys(source: unknown, ...wanted: unknown[]): JsonObject {
    const map = mapOf(source, "filterKeys");
    const keys = wanted.flatMap((each) => isPlainObject(each) ? keysOf(each) : each ?? []).map(String);
    return pick(map, keys.filter((key) => Object.hasOwn(map, key)));
  },

  merge(...sources: unknown[]): JsonObject {
    const [first = {}, ...rest] = sources.map((source) => mapOf(source, "merge"));
    const merged = pick(first, keysOf(first));
    copyFidelity(first, merged);
    return rest.reduce((into, map) => pick(map, keysOf(map), into), merged);
  },

  append: (...items: unknown[]) => items.flat(),

  appendTo(target: unknown, ...items: unknown[]): unknown[] {
    const list = typeof target === "string" ? requireVariable(target, currentScenario()) : target;
    if (!Array.isArray(list)) throw new KarateError(`karate.appendTo needs a list, but got a ${typeOf(list)}`);
    for (const item of items.flat()) list.push(item);
    if (typeof target === "string") currentScenario().set(target, list);
    return list;
  },

  mapWithKey: (list: unknown, key: string) => listOf(list, "mapWithKey").map((item) => ({ [key]: item })),

  sort(list: unknown, keyOf: Each<unknown> = (item) => item): unknown[] {
    const keyed = listOf(list, "sort").map((item, index) => ({ item, key: keyOf(item, index) }));
    return keyed.sort((a, b) => compare(a.key, b.key)).map(({ item }) => item);
  },

  distinct(list: unknown): unknown[] {
    const seen = new Set<string>();
    return listOf(list, "distinct").filter((item) => seen.size < seen.add(identityOf(item)).size);
  },

  repeat: (count: number, fn: (index: number) => unknown) =>
    Array.from({ length: count }, (_, index) => fn(index) ?? null),

  range(start: number, end: number, step = 1): number[] {
    if (!(Math.abs(step) > 0)) throw new KarateError(`karate.range needs a step other than ${step}`);
    return Array.from({ length: Math.ceil((end - start) / step) }, (_, index) => start + index * step);
  },

  keysOf: (map: unknown) => keysOf(mapOf(map, "keysOf")),

  valuesOf(collection: unknown): unknown[] {
    if (!isMap(collection)) return [...listOf(collection, "valuesOf")];
    const map = mapOf(collection, "valuesOf");
    return keysOf(map).map((key) => map[key]);
  },

  sizeOf(value: unknown): number {
    if (isMap(value)) return Object.keys(mapOf(value, "sizeOf")).length;
    if (value === null || value === undefined) return 0;
    return (value as unknown[]).length ?? (value as Set<unknown>).size ?? -1;
  },
};
