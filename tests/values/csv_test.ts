import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseCsv, toCsv } from "../../src/values/csv.ts";
import { fuzz, hasLine, refusal, seeded } from "./support.ts";

Deno.test("a table means the same as spreadsheets save it", () => {
  for (
    const text of [
      'name,cost\nRex,"1,5"\nSid,2',
      "name;cost\r\nRex;1,5\r\nSid;2\r\n",
      "name\tcost\rRex\t1,5\rSid\t2\r",
      "\uFEFFsep=|\nname|cost\nRex|1,5\nSid|2\n",
      '\nname,cost,,\n\nRex,"1,5",,\n,,,\n  \nSid,2,,\n',
      'Pets\nname,cost\nRex,"1,5"\nSid,2\n',
      "Pets, by cost;\n;\nname;cost\nRex;1,5\nSid;2\n",
    ]
  ) assert.deepEqual(parseCsv(text), [{ name: "Rex", cost: "1,5" }, { name: "Sid", cost: "2" }], text);
});

Deno.test("a header is not mistaken for a title", () => {
  assert.deepEqual(parseCsv("roles\na;b\nc;d"), [{ roles: "a;b" }, { roles: "c;d" }]);
  assert.deepEqual(parseCsv("a,\n1,2\n3,4"), [{ a: "1", "": "2" }, { a: "3", "": "4" }]);
});

Deno.test("spaces, stray quotes and a __proto__ column are data", () => {
  assert.equal(JSON.stringify(parseCsv('__proto__, b\n5" nail, x')), '[{"__proto__":"5\\" nail"," b":" x"}]');
});

Deno.test("a ragged row or an open quote is refused with its line", async () => {
  for (const row of ["1", "1,2,3", '"1,2\n3,4']) {
    assert.equal(refusal(() => parseCsv(`a,b\n"x\ny",2\n\n${row}`)).line, 5);
  }
  await fuzz([...',;\t"\n a1', "sep="], parseCsv, hasLine);
});

Deno.test("what toCsv writes is read back unchanged", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...',;\t"\n a1é') });
  const rows = fc.array(fc.record({ a: cell, b: cell }, { noNullPrototype: true }));
  await fc.assert(fc.property(rows, (rows) => assert.deepEqual(parseCsv(toCsv(rows)), rows)), seeded);
});

Deno.test("toCsv has a column for every key", () => {
  assert.equal(toCsv([{ a: 1, b: null }, { c: [1, 2], a: 2 }]), 'a,b,c\r\n1,,\r\n2,,"[1,2]"\r\n');
});
