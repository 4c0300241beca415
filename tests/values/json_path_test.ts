import assert from "node:assert/strict";
import { parseJson, stringifyJson } from "../../src/values/json.ts";
import { getJsonPath, isDefinitePath, removeJsonPath, setJsonPath } from "../../src/values/json_path.ts";
import { parseXml } from "../../src/values/xml.ts";
import { fuzz, refusal } from "./support.ts";

const zoo = {
  cap: 4,
  "open-days": [2, 4, 6],
  keeper: { name: "Kim", legs: 2 },
  pets: [
    { name: "Rex", legs: 4, eats: ["meat", "rice"], tame: false },
    { name: "polly", legs: 2, eats: ["seed"], tame: null },
    { name: "Sid", legs: 0, eats: [] },
  ],
};

function assertPaths(table: Record<string, unknown>): void {
  for (const [path, expected] of Object.entries(table)) assert.deepEqual(getJsonPath(zoo, path), expected, path);
}

Deno.test("steps select as in Jayway", () =>
  assertPaths({
    "$": zoo,
    "keeper.name": "Kim",
    "$.open-days[-1]": 6,
    "$['keeper'].['legs']": 2,
    "$.keeper['legs', 'none']": { legs: 2 },
    "$.keeper.*": ["Kim", 2],
    "$.pets[2,0].name": ["Sid", "Rex"],
    "$.pets[1:].name": ["polly", "Sid"],
    "$.pets[:-2].name": ["Rex"],
    "$.pets[*].tame": [false, null],
    "$..legs": [2, 4, 2, 0],
    "$..eats[0]": ["meat", "seed"],
    "$..[?(@.legs == 2)].name": ["Kim", "polly"],
  }));

Deno.test("a missing place is undefined, and an empty search is an empty list", () =>
  assertPaths({
    "$.none": undefined,
    "$.pets[7]": undefined,
    "$.none[*].name": undefined,
    "$.keeper.constructor": undefined,
    "$.pets.length": undefined,
    "$.pets[*].none": [],
    "$..none": [],
  }));

Deno.test("filters have Jayway's operators", () => {
  for (
    const [filter, names] of Object.entries({
      "@.tame": "Rex,polly",
      "!@.tame": "Sid",
      "@.tame == null": "polly",
      "@.tame != false": "polly,Sid",
      "@.legs == '4'": "Rex",
      "@.legs === '4'": "",
      "@.legs<$.cap && (@.legs>0 || @.tame)": "polly",
      "!(@.legs >= 2)": "Sid",
      "@.name > 'S'": "polly,Sid",
      "@.name =~ /e/": "",
      "@.name =~ /r.x|SID/i": "Rex,Sid",
      "@.legs in $.open-days": "Rex,polly",
      "@['name'] nin ['Rex', ')]']": "polly,Sid",
      "@.eats contains 'rice'": "Rex",
      "@.eats == ['seed']": "polly",
      "@.eats subsetof ['seed']": "polly,Sid",
      "@.eats anyof ['seed', 'rice']": "Rex,polly",
      "@.eats noneof ['seed']": "Rex,Sid",
      "@.name size 5": "polly",
      "@.eats empty true": "Sid",
      "@.eats.length() == 2": "Rex",
    })
  ) assert.equal(String(getJsonPath(zoo, `$.pets[?(${filter})].name`)), names, filter);
  assertPaths({ "$.keeper[?(@.legs)].name": ["Kim"], "$.open-days[?(@ > 2)]": [4, 6] });
});

Deno.test("functions end a path", () =>
  assertPaths({
    "$.pets.length()": 3,
    "$.pets[*].eats.size()": [2, 1, 0],
    "$.pets[*].eats.first()": ["meat", "seed"],
    "$.open-days.avg()": 4,
    "$.open-days.index(1)": 4,
    "$.open-days.append(8)": [2, 4, 6, 8],
    "$..legs.sum()": 8,
    "$.max($.pets[*].legs, 3)": 4,
    "$.keeper.keys()": ["name", "legs"],
    "$.concat($.keeper.name, '!')": "Kim!",
  }));

Deno.test("numbers stay exact in filters and results", () => {
  const rows = parseJson('[{"id":9007199254740993,"p":1.50},{"id":9007199254740992,"p":2.0}]');
  assert.equal(stringifyJson(getJsonPath(rows, "$[?(@.id == 9007199254740993)].p")), "[1.50]");
});

Deno.test("XML is searched through its JSON view", () => {
  assert.deepEqual(getJsonPath(parseXml('<a><b k="1"/></a>'), "$..b.@.k"), ["1"]);
});

Deno.test("a path is definite when it names one place", () => {
  assert.deepEqual(["$.a[0]", "$['a','b']", "$.a[*]", "$..a", "$[0,1]"].map(isDefinitePath), [
    true,
    true,
    false,
    false,
    false,
  ]);
});

Deno.test("set creates what is missing and changes every place found", () => {
  for (
    const [before, path, after] of [
      ["{}", "$.a.b[1].c-d", '{"a":{"b":[null,{"c-d":9}]}}'],
      ['{"a":[1.0]}', "$.a[]", '{"a":[1.0,9]}'],
      ["[1,2]", "$[-1]", "[1,9]"],
      ['[{"a":1},{},3]', "$[*].a", '[{"a":9},{"a":9},3]'],
      ['[{"a":1},{"a":2}]', "$[?(@.a == 2)].b", '[{"a":1},{"a":2,"b":9}]'],
      ['{"a":1,"b":{"a":2},"c":{}}', "$..a", '{"a":9,"b":{"a":9},"c":{}}'],
      ['{"z":0}', "$['1']", '{"z":0,"1":9}'],
      ["{}", "$.__proto__.a", '{"__proto__":{"a":9}}'],
      ["{}", "$", "9"],
    ]
  ) assert.equal(stringifyJson(setJsonPath(parseJson(before), path, 9)), after, path);
  assert.match(refusal(() => setJsonPath({ a: 1 }, "$.a.b", 9)).message, /needs an object where there is a number/);
  assert.match(refusal(() => setJsonPath([], "$[4000000000]", 9)).message, /has 0 items/);
});

Deno.test("remove takes every place found, and later items keep their spelling", () => {
  for (
    const [before, path, after] of [
      ["[1,2,1.0,3.50]", "$[0,1]", "[1.0,3.50]"],
      ["[5,6,1,7]", "$[?(@ > 4)]", "[1]"],
      ['{"a":{"a":1},"b":[{"a":2}]}', "$..a", '{"b":[{}]}'],
      ['{"a":1}', "$.none.deeper", '{"a":1}'],
    ]
  ) {
    const value = parseJson(before);
    removeJsonPath(value, path);
    assert.equal(stringifyJson(value), after, path);
  }
});

Deno.test("a bad path says where it goes wrong, and is never run as code", () => {
  assert.match(refusal(() => getJsonPath(zoo, "$.pets[?(@.legs = 2)]")).message, /operator "=".*character 17/);
  assert.match(refusal(() => getJsonPath(zoo, "$.cap[?(@.a)]")).message, /not a number/);
  assert.match(refusal(() => getJsonPath(zoo, "$.pets.lenght()")).message, /did you mean "length"/);
  assert.match(refusal(() => getJsonPath(zoo, "$[?(Deno.exit())]")).message, /expected a path or a value/);
  assert.match(refusal(() => getJsonPath(zoo, `$[?${"(".repeat(50_000)}`)).message, /nested too deeply/);
});

Deno.test("any path gives a result or a clear error", async () => {
  const pieces = [..."$@.[]()*',:/! 1", "..", "[?(", ")]", ".pets", ".legs", "==", "=~", "&&", " in ", ".sum()"];
  const isClear = ({ message }: Error) => /at character \d+$|JsonPath|^cannot/.test(message);
  await fuzz(pieces, (path) => getJsonPath(zoo, `$${path}`), isClear);
  await fuzz(pieces, (path) => setJsonPath(structuredClone(zoo), `$${path}`, 1), isClear);
});
