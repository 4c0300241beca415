import assert from "node:assert/strict";
import * as fc from "fast-check";
import { buildMultipart } from "../../src/http/multipart.ts";
import { parseMultipart } from "../../src/mock/parse_multipart.ts";

const awkwardBytes = fc.array(fc.constantFrom(13, 10, 45, 66, 0, 255)).map((bytes) => Uint8Array.from(bytes));
const name = fc.string({ unit: fc.constantFrom("a", "é", " ", ";", "=", '"', "\n") });
const parts = fc.array(fc.record({ name, filename: fc.option(name, { nil: undefined }), body: awkwardBytes }));

Deno.test("the parts of a multipart body come back as they were sent", async () => {
  await fc.assert(
    fc.property(parts, (sent) => {
      const { body, contentType } = buildMultipart(sent, undefined, "Boundary");
      const read = parseMultipart(body, contentType).map(({ name, filename, body }) => ({ name, filename, body }));
      assert.deepEqual(read, sent.map((part) => ({ ...part })));
    }),
    { seed: 1 },
  );
});

Deno.test("a multipart body that was cut short gives only its whole parts", async () => {
  await fc.assert(
    fc.property(parts, fc.nat(), (sent, cut) => {
      const { body, contentType } = buildMultipart(sent, undefined, "Boundary");
      const read = parseMultipart(body.subarray(0, cut % body.length), contentType);
      assert.deepEqual(read.map(({ body }) => body), sent.slice(0, read.length).map(({ body }) => body));
    }),
    { seed: 1 },
  );
});

Deno.test("a form that fetch encoded is read", async () => {
  const form = new FormData();
  form.append("note", "two\r\nlines");
  form.append("file", new File(["abc"], "a.txt", { type: "text/csv" }));
  const encoded = new Response(form);
  const [note, file] = parseMultipart(await encoded.bytes(), encoded.headers.get("content-type")!);
  assert.equal(new TextDecoder().decode(note.body), "two\r\nlines");
  assert.deepEqual([file.name, file.filename, file.contentType, file.body.length], ["file", "a.txt", "text/csv", 3]);
});
