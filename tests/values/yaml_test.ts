import assert from "node:assert/strict";
import { stringifyJson } from "../../src/values/json.ts";
import { parseYaml } from "../../src/values/yaml.ts";
import { fuzz, hasLine, refusal } from "./support.ts";

const asJson = (text: string) => stringifyJson(parseYaml(text));

Deno.test("scalars are read as SnakeYAML reads them", () => {
  assert.equal(
    asJson("[yes, Off, y, n, ~, 'no', !!str 1, 2020-01-02]"),
    '[true,false,"y","n",null,"no","1","2020-01-02"]',
  );
  assert.equal(asJson("[010, 089, 0x1F, -0b11, 1_000, 1:30, .5, 1.2.3]"), '[8,"089",31,-3,1000,90,0.5,"1.2.3"]');
  assert.equal(parseYaml("# nothing\n"), null);
});

Deno.test("numbers and keys keep their spelling and order", () => {
  assert.equal(asJson("z: 12.0\n1: 9007199254740993\n__proto__: 1"), '{"z":12.0,"1":9007199254740993,"__proto__":1}');
});

Deno.test("an alias is a copy, and a merge gives way to the map's own keys", () => {
  const value = parseYaml("a: &a {x: 1, y: 1}\nb: *a\nc: {x: 2, <<: *a}") as Record<string, unknown>;
  assert.deepEqual(value, { a: { x: 1, y: 1 }, b: { x: 1, y: 1 }, c: { x: 2, y: 1 } });
  assert.notEqual(value.a, value.b);
});

Deno.test("aliases and nesting are limited", () => {
  const levels = Array.from({ length: 9 }, (_, level) => `- &a${level + 1} [${Array(9).fill(`*a${level}`)}]`);
  assert.match(refusal(() => parseYaml(`- &a0 x\n${levels.join("\n")}`)).message, /yamlAliases/);
  assert.match(refusal(() => parseYaml("&a [*a]")).message, /inside its own anchor/);
  assert.match(refusal(() => parseYaml("[".repeat(5000) + "]".repeat(5000))).message, /nestingDepth/);
});

Deno.test("an error has its line", async () => {
  for (const text of ["a:\n\tb: 1", "a: 1\n---\nb: 2", "a: 1\nb: *none", "a: 1\nb: !mine 2"]) {
    assert.equal(refusal(() => parseYaml(text)).line, 2, text);
  }
  await fuzz(
    [..."[]{},'\"\n|?#a1", ": ", "- ", "&a ", "*a", "<<", "!!binary ", "!!set ", "!!omap "],
    parseYaml,
    hasLine,
  );
});
