import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseJson, stringifyJson } from "../../src/values/json.ts";
import { parseLenientJson } from "../../src/values/lenient_json.ts";
import { fuzz, hasLine, refusal, seeded } from "./support.ts";

Deno.test("quotes and commas are optional where Karate makes them so", () => {
  for (
    const [text, json] of [
      [
        "{ Content-Type: text/plain, id: id, @: { 'k': \"v\" } }",
        '{"Content-Type":"text/plain","id":"id","@":{"k":"v"}}',
      ],
      [
        "{ at: http://host:80/x, sum: 1 + 2 , day: 2020-01-02 }",
        '{"at":"http://host:80/x","sum":"1 + 2","day":"2020-01-02"}',
      ],
      ["[, 1,, true, null, TRUE, ]", '[1,true,null,"TRUE"]'],
      ["[{ a: 1 } { a: 2 } 'x']", '[{"a":1},{"a":2},"x"]'],
      ["{ a: , b: 007, c: 12.0, 2: 9007199254740993 }", '{"a":"","b":7,"c":12.0,"2":9007199254740993}'],
      ["{ a: #(f(1, '}')), b: [##(x[0]), #string] }", '{"a":"#(f(1, \'}\'))","b":["##(x[0])","#string"]}'],
      ["['it\\'s', '\\x41\\u0042', 'a\nb']", '["it\'s","AB","a\\nb"]'],
      ["{ __proto__: { a: 1 } }", '{"__proto__":{"a":1}}'],
    ]
  ) assert.equal(stringifyJson(parseLenientJson(text)), json);
});

Deno.test("JavaScript is refused, not half read", () => {
  for (
    const text of [
      "{ id, name }",
      "{ id, name: 1 }",
      "[1].concat(2)",
      "{ a: 1 } x",
      "{ a: 'x' + y }",
      "['x' + y]",
      "{ f: function() { return 1 } }",
      "{ f: x => x }",
      "[...rest]",
      "{ [key]: 1 }",
      "{ a: 1",
    ]
  ) assert.equal(refusal(() => parseLenientJson(text)).line, 1, text);
});

Deno.test("a curly quote or a no-break space outside a string is pointed at", () => {
  const curly = refusal(() => parseLenientJson("{ a: “x” }"));
  assert.match(curly.message, /U\+201C/);
  assert.equal(curly.column, 6);
  assert.match(refusal(() => parseLenientJson("{ a:\u00a0'x' }")).message, /U\+00A0/);
  assert.deepEqual(parseLenientJson("['“x”\u00a0']"), ["“x”\u00a0"]);
});

Deno.test("strict JSON means the same when read leniently", async () => {
  await fc.assert(fc.property(fc.json(), (text) => assert.deepEqual(parseLenientJson(text), parseJson(text))), seeded);
});

Deno.test("any text gives a value or an error with a line", async () => {
  await fuzz([..."[]{},:'\"\\ \na1-.()", "#(", "\\u", "\\x"], parseLenientJson, hasLine);
});
