import assert from "node:assert/strict";
import * as fc from "fast-check";
import { deepCopy, shallowCopy } from "../../src/values/copy.ts";
import { exportFidelity, importFidelity, numberText } from "../../src/values/fidelity.ts";
import { parseJson, stringifyJson, writeJson } from "../../src/values/json.ts";
import { JsonReader } from "../../src/values/json_reader.ts";
import { type JsonObject, keysOf, setOwn, typeOf } from "../../src/values/kinds.ts";
import { fromText, toBytes, toPrettyText, toText } from "../../src/values/text.ts";
import { parseXml } from "../../src/values/xml.ts";
import { setXPath } from "../../src/values/xml_path.ts";
import { fuzz, hasLine, refusal, seeded } from "./support.ts";

const numberTexts = fc.stringMatching(/^-?(0|[1-9][0-9]{0,22})(\.0{0,8}[0-9]{1,20})?([eE][+-]?[0-9]{1,3})?$/);
const keys = fc.oneof(fc.constantFrom("a", "b", "0", "2", "10", "-1", "__proto__", ""), fc.string());
const { text: jsonTexts } = fc.letrec<{ text: string }>((tie) => ({
  text: fc.oneof(
    { maxDepth: 3 },
    numberTexts,
    fc.oneof(fc.string({ unit: "binary" }), fc.boolean(), fc.integer()).map((value) => JSON.stringify(value)),
    fc.array(tie("text"), { maxLength: 3 }).map((items) => `[${items}]`),
    fc.uniqueArray(fc.tuple(keys, tie("text")), { maxLength: 3, selector: ([key]) => key })
      .map((members) => `{${members.map(([key, value]) => `${JSON.stringify(key)}:${value}`)}}`),
  ),
})) as { text: fc.Arbitrary<string> };

Deno.test("compact JSON is written back as it came, and so is a copy", async () => {
  await fc.assert(
    fc.property(jsonTexts, (member) => {
      const text = `[${member}]`;
      assert.equal(stringifyJson(parseJson(text)), text);
      assert.equal(stringifyJson(deepCopy(parseJson(text))), text);
    }),
    { ...seeded, numRuns: 3000 },
  );
});

Deno.test("the native parser is used only where it agrees with the careful one", async () => {
  await fc.assert(
    fc.property(jsonTexts, fc.constantFrom("", " ", "\r\n\t"), (member, space) => {
      const text = `{"k"${space}:${space}${member}${space}}`;
      assert.equal(writeJson(parseJson(text)), writeJson(new JsonReader(text).read()));
    }),
    seeded,
  );
  assert.equal(stringifyJson(parseJson(String.raw`{"b":1,"\u0031":2}`)), '{"b":1,"1":2}');
});

Deno.test("the native writer is used only where it agrees with the careful one", async () => {
  const values = fc.anything({ withBigInt: true, withSparseArray: true, withNullPrototype: true, withMap: true });
  await fc.assert(
    fc.property(values, fc.boolean(), (value, pretty) => {
      assert.equal(stringifyJson(value, { pretty }), writeJson(value, { pretty }));
    }),
    seeded,
  );
});

Deno.test("an integer that a double would change is a bigint", () => {
  assert.deepEqual(parseJson("[9007199254740993,9007199254740992,-1152921504606846976]"), [
    9007199254740993n,
    9007199254740992,
    -1152921504606846976n,
  ]);
});

Deno.test("a number's spelling lasts until the number changes", () => {
  const value = parseJson('{"a":12.0,"b":1.50,"c":2.0}') as JsonObject;
  assert.equal(numberText(value, "a"), "12.0");
  value.a = 13;
  setOwn(value, "c", 2);
  assert.equal(stringifyJson(value), '{"a":13,"b":1.50,"c":2}');
});

Deno.test("key order follows additions and deletions", () => {
  const value = parseJson('{"z":0,"7":0,"3":0}') as JsonObject;
  delete value["7"];
  setOwn(value, "1", 0);
  value.last = 0;
  assert.deepEqual(keysOf(value), ["z", "3", "1", "last"]);
});

Deno.test("spelling and order survive a structured clone", () => {
  const value = parseJson('{"z":1.0,"1":2}') as JsonObject;
  const [clone, fidelity] = structuredClone([value, exportFidelity(value)] as const);
  importFidelity(clone, fidelity);
  assert.equal(stringifyJson(clone), '{"z":1.0,"1":2}');
});

Deno.test("an error has its line and column, whatever the line ends", () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const { line, column, message } = refusal(() => parseJson(`{${end}"a": 1,${end}  “b”: 2}`));
    assert.deepEqual([line, column], [3, 3]);
    assert.match(message, /U\+201C/);
  }
});

Deno.test("the careful parser accepts exactly what JSON.parse does", async () => {
  const accepts = (parse: () => unknown) => {
    try {
      return parse(), true;
    } catch {
      return false;
    }
  };
  await fuzz([...'[]{},:"\\ \n01-.eu', '"a"', "true", "nul"], (text) => {
    assert.equal(accepts(() => new JsonReader(text).read()), accepts(() => JSON.parse(text)));
    parseJson(text);
  }, hasLine);
});

Deno.test("nesting past the limit is refused by name, and not taken for text", () => {
  const nested = (depth: number, core = "") => "[".repeat(depth) + core + "]".repeat(depth);
  assert.equal(stringifyJson(deepCopy(parseJson(nested(1000)))), nested(1000));
  assert.match(refusal(() => parseJson(nested(1001))).message, /nestingDepth/);
  assert.match(refusal(() => fromText(nested(100_000, "1.0"))).message, /nestingDepth/);
});

Deno.test("a cycle is refused, marked or copied, never followed", () => {
  const value: JsonObject = {};
  value.self = value;
  assert.match(refusal(() => stringifyJson(value)).message, /contains itself/);
  assert.equal(toPrettyText(value), '{\n  "self": "#cycle"\n}');
  const copy = deepCopy(value);
  assert.ok(copy !== value && copy.self === copy);
});

Deno.test("a deep copy shares only functions and opaque objects", () => {
  const part = { n: 1 };
  const original = { a: part, b: part, xml: parseXml("<a>1</a>"), bytes: Uint8Array.of(1), at: new Date(0), toText };
  const copy = deepCopy(original);
  copy.a.n = copy.bytes[0] = 2;
  setXPath(copy.xml, "/a", 2);
  assert.equal(
    stringifyJson(original),
    '{"a":{"n":1},"b":{"n":1},"xml":"<a>1</a>","bytes":[1],"at":"1970-01-01T00:00:00.000Z"}',
  );
  assert.ok(copy.b.n === 1 && copy.at === original.at && copy.toText === toText);
  assert.equal(shallowCopy(original).a, part);
});

Deno.test("values convert to text and back by their kind", () => {
  assert.deepEqual([undefined, 1n, { a: [1] }, toBytes("é")].map(toText), ["null", "1", '{"a":[1]}', "é"]);
  const kinds = [" {} ", "[1]", "<a/>", "<br>", "[INFO] up", "12"].map((text) => typeOf(fromText(text)));
  assert.deepEqual(kinds, ["map", "list", "xml", "string", "string", "string"]);
  assert.deepEqual(fromText("{ a: b }", { lenient: true }), { a: "b" });
});
