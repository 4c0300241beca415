import type { Random } from "./random.ts";

export type Json = null | boolean | number | string | Json[] | JsonMap;
export type JsonMap = { [key: string]: Json };

export const KEYS = ["a", "b", "c", "d"];

const UUID = "0b9f6c1e-57a4-4d0e-8c35-6f2a91d7e4b8";

// Few values, so that equal ones meet often.
const SCALARS = [null, true, false, 0, 1, 2, -7, 2.5, "", "1", "ab", "abc", "é x", UUID];

export const json = JSON.stringify;

export function isMap(value: Json): value is JsonMap {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function anyScalar(random: Random): Json {
  return random.pick(SCALARS);
}

export function anyMap(random: Random, depth: number): JsonMap {
  const keys = random.shuffled(KEYS).slice(0, random.chance(0.1) ? 0 : random.integer(1, 3));
  return Object.fromEntries(keys.map((key) => [key, anyValue(random, depth - 1)]));
}

/** Half of the lists hold near copies of one value, as real lists do. */
export function anyList(random: Random, depth: number): Json[] {
  const model = anyValue(random, depth - 1);
  const alike = random.chance(0.5);
  return random.several(0, 3, () => alike ? nearCopy(random, model) : anyValue(random, depth - 1));
}

export function anyValue(random: Random, depth: number): Json {
  if (depth <= 0 || random.chance(0.3)) return anyScalar(random);
  return random.chance(0.55) ? anyMap(random, depth) : anyList(random, depth);
}

export function mapValues(map: JsonMap, change: (value: Json) => Json): JsonMap {
  return Object.fromEntries(Object.entries(map).map(([key, value]) => [key, change(value)]));
}

function nearCopy(random: Random, value: Json): Json {
  if (Array.isArray(value)) return value.map((item) => nearCopy(random, item));
  if (isMap(value)) return mapValues(value, (child) => nearCopy(random, child));
  return random.chance(0.3) ? anyScalar(random) : value;
}

/** A path that exists in `value`, and sometimes goes one step further than it should. */
export function anyPath(random: Random, value: Json): string {
  if (Array.isArray(value) && value.length > 0) {
    const index = random.integer(0, value.length - 1);
    return `[${index}]${random.chance(0.6) ? anyPath(random, value[index]) : ""}`;
  }
  if (isMap(value) && Object.keys(value).length > 0) {
    const key = random.pick(Object.keys(value));
    return `${random.chance(0.85) ? `.${key}` : `['${key}']`}${random.chance(0.6) ? anyPath(random, value[key]) : ""}`;
  }
  if (Array.isArray(value)) return random.pick(["", "[0]"]);
  return isMap(value) ? random.pick(["", ".z", ".z.y"]) : random.chance(0.1) ? ".z" : "";
}
