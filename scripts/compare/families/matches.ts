import { anyList, anyMap, anyPath, anyScalar, anyValue, isMap, type Json, json, mapValues } from "../json_values.ts";
import type { Family } from "../probe.ts";
import type { Random } from "../random.ts";

const OPERATORS = ["==", "!=", "contains", "!contains", "contains only", "contains any", "contains deep"];

const MARKERS = [
  ...["ignore", "null", "notnull", "present", "notpresent", "string", "number", "boolean", "array", "object", "uuid"],
  ...["regex a.*", "regex [a-c]{2}", "regex \\d+", "regex (?i)AB", "regex \\p{Alpha}+", "regex .*+c"],
  ...["? _ > 0", "? _ == null", "? _.length > 1", "number? _ < 2", "string? _.length == 2", "? _ == $.a", "? 1"],
  ...["[]", "[0]", "[2]", "[_ > 1]", "[1 + 1]", "[] #number", "[] ##string", "[2] #notnull", "[]? _ != null"],
];

const anyMarker = (random: Random) => (random.chance(0.25) ? "##" : "#") + random.pick(MARKERS);

function fittingMarker(random: Random, value: Json): string {
  const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
  return random.pick([`#${type}`, `#${type}`, `##${type}`, "#present", "#ignore", "#notnull"]);
}

/** An expected value that is close to `value`, so that about half of the matches pass. */
function disturbed(random: Random, value: Json, nested = true): Json {
  if (random.chance(nested ? 0.2 : 0.08)) return random.chance(0.6) ? fittingMarker(random, value) : anyMarker(random);
  if (random.chance(0.03)) return anyValue(random, 1);
  if (Array.isArray(value)) {
    const items = value.filter(() => random.chance(0.9)).map((item) => disturbed(random, item));
    if (random.chance(0.08)) items.push(random.pick([...items, anyScalar(random)]));
    return random.chance(0.3) ? random.shuffled(items) : items;
  }
  if (!isMap(value)) return value;
  const kept = Object.fromEntries(Object.entries(value).filter(() => random.chance(0.88)));
  const map = mapValues(kept, (child) => disturbed(random, child));
  return random.chance(0.12) ? { ...map, z: random.pick([null, 1, "#notpresent", anyMarker(random)]) } : map;
}

export const match: Family = (random) => {
  const actual = anyValue(random, 3);
  const operator = random.pick([...OPERATORS, "contains only deep"]);
  const part = Array.isArray(actual) && actual.length > 0 && random.chance(0.25) ? random.pick(actual) : actual;
  const expected = disturbed(random, part, false);
  return { kind: operator, steps: [`def x = ${json(actual)}`, `match x ${operator} ${json(expected)}`] };
};

export const matchEach: Family = (random) => {
  const actual = anyList(random, 3);
  const operator = random.pick(OPERATORS);
  const expected = disturbed(random, actual[0] ?? null);
  const setting = random.chance(0.2) ? ["configure matchEachEmptyAllowed = true"] : [];
  return {
    kind: operator,
    steps: [...setting, `def x = ${json(actual)}`, `match each x ${operator} ${json(expected)}`],
  };
};

export const marker: Family = (random) => {
  const actual = anyMap(random, 2);
  const text = anyMarker(random);
  const operator = random.pick(["==", "==", "!="]);
  const [kind, step] = random.variant({
    "at a path": () => `match x${anyPath(random, actual)} ${operator} ${json(text)}`,
    "at a key": () => `match x contains ${json({ a: text })}`,
  });
  return { kind, steps: [`def x = ${json(actual)}`, step] };
};

export const shortcut: Family = (random) => {
  const actual = random.chance(0.6) ? anyList(random, 3) : anyMap(random, 2);
  const sign = random.pick(["", "^", "^^", "^*", "^+", "!^"]);
  const item = Array.isArray(actual) ? actual[0] ?? null : actual;
  const [kind, [model, check]] = random.variant<[Json, string]>({
    [`== #(${sign}…)`]: () => [actual, `== '#(${sign}part)'`],
    [`contains #(${sign}…)`]: () => [item, `contains '#(${sign}part)'`],
    [`#[] ${sign}…`]: () => [item, `== '#[] ${sign}part'`],
  });
  const part = disturbed(random, model, false);
  return { kind, steps: [`def x = ${json(actual)}`, `def part = ${json(part)}`, `match x ${check}`] };
};
