import { anyMap, anyPath, anyScalar, anyValue, json, KEYS } from "../json_values.ts";
import { type Family, tableText } from "../probe.ts";
import type { Random } from "../random.ts";

function anyRecords(random: Random) {
  return random.several(0, 4, (id) => ({
    id,
    n: random.integer(0, 3),
    ...random.chance(0.8) && { s: random.pick(["ab", "abc", "B", "", null]) },
    ...random.chance(0.6) && { t: random.several(0, 2, () => random.pick(["x", "y"])) },
  }));
}

function anyCondition(random: Random): string {
  return random.pick([
    `@.n ${random.pick(["==", "!=", "<", "<=", ">", ">="])} ${random.pick([0, 1, 2, 1.5, "'1'", "@.id", "$.k"])}`,
    `@.s ${random.pick(["==", "!=", ">"])} ${random.pick(["'ab'", "''", "null"])}`,
    `@.s =~ ${random.pick(["/a.*/", "/b/i", "/b/"])}`,
    `@.n ${random.pick(["in", "nin"])} [1,2]`,
    random.pick(["@.t", "!@.t", "@.s", "@.t size 1", "@.t empty true", "@.t contains 'x'", "'y' in @.t"]),
    `@.t ${random.pick(["subsetof", "anyof", "noneof"])} ['x']`,
  ]);
}

export const jsonPath: Family = (random) => {
  const data = { k: 1, items: anyRecords(random), m: anyMap(random, 2) };
  const field = () => random.pick(["", ".id", ".s", ".t[0]", ".t[*]"]);
  const [kind, path] = random.variant({
    "definite": () => `.m${anyPath(random, data.m)}`,
    "index": () => `.items[${random.pick([0, 1, -1, 5, "0,1"])}]${field()}`,
    "slice": () => `.items[${random.pick(["1:", ":2", "1:3", "-2:", ":-1", "3:1"])}]${field()}`,
    "wildcard": () => random.pick([`.items[*]${field()}`, ".m.*", ".m[*]", ".items[*]['id','s']"]),
    "descent": () => `..${random.pick([...KEYS, "s", "t[0]", "t[*]"])}`,
    "filter": () => `.items[?(${anyCondition(random)})]${field()}`,
    "joined filter": () => `.items[?(${anyCondition(random)} ${random.pick(["&&", "||"])} ${anyCondition(random)})].id`,
    "function": () => random.pick([".items.length()", ".m.length()", "..n.sum()", "..n.max()", ".items[*].t.length()"]),
  });
  const read = random.pick([`$x${path}`, `get x $${path}`, `karate.jsonPath(x, ${json(`$${path}`)})`]);
  return { kind, steps: [`def x = ${json(data)}`, `def result = ${read}`] };
};

export const edit: Family = (random) => {
  const data = { ...anyMap(random, 3), e: [1, { a: 1 }] };
  const path = anyPath(random, data);
  const value = json(anyValue(random, 1));
  const [kind, step] = random.variant({
    "set": () => `set x${path} = ${value}`,
    "set with $": () => `set x $${path} = ${value}`,
    "set a new path": () => `set x${random.pick([".n", ".n.m", ".n[0]", ".n[0].m", ".e[2]", ".e[1].b"])} = ${value}`,
    "set from a table": () => {
      const rows = random.several(1, 3, () => [random.pick(["a", "n.m", "l[0]"]), json(anyScalar(random))]);
      return `set x\n${tableText([["path", "value"], ...rows])}`;
    },
    "karate.set": () => `karate.set('x', ${json(`$${path}`)}, ${value})`,
    "remove": () => `remove x${path}`,
    "remove with $": () => `remove x $${path}`,
    "karate.remove": () => `karate.remove('x', ${json(`$${path}`)})`,
  });
  return { kind, steps: [`def x = ${json(data)}`, step, "def result = x"] };
};
