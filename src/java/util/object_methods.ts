// The methods of `Map` for any JSON object, which is a Java map to scripts on the JVM.
import { type JsonObject, keysOf, setOwn } from "../../values/kinds.ts";
import { javaEquals } from "../semantics.ts";
import { Entry } from "./map.ts";

export function mapMethodsOf(map: JsonObject): object {
  const containsKey = (key: string) => Object.hasOwn(map, key);
  const get = (key: string) => containsKey(key) ? map[key] ?? null : null;
  const change = (key: string, action: () => unknown) => {
    const previous = get(key);
    action();
    return previous;
  };
  return {
    containsKey,
    get,
    containsValue: (wanted: unknown) => Object.values(map).some((value) => javaEquals(value, wanted)),
    entrySet: () => keysOf(map).map((key) => new Entry(key, map[key], map)),
    getOrDefault: (key: string, fallback: unknown) => containsKey(key) ? get(key) : fallback,
    isEmpty: () => Object.keys(map).length === 0,
    keySet: () => keysOf(map),
    put: (key: string, value: unknown) => change(key, () => setOwn(map, key, value)),
    putAll: (source: JsonObject) => keysOf(source).forEach((key) => setOwn(map, key, source[key])),
    remove: (key: string) => change(key, () => delete map[key]),
    size: () => Object.keys(map).length,
    values: () => keysOf(map).map(get),
  };
}
