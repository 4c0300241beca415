import assert from "node:assert/strict";
import * as fc from "fast-check";
import { createRedactor } from "../../src/report/redact.ts";
import { embed } from "./sample_run.ts";

const SECRET = 'p@ss "wörd"/<&>+1';
const redact = createRedactor([SECRET]);
const base64 = (text: string) => new TextEncoder().encode(text).toBase64();

Deno.test("a secret is hidden however it is escaped", () => {
  const json = JSON.stringify(SECRET).slice(1, -1);
  const forms = [
    SECRET,
    json,
    JSON.stringify(json).slice(1, -1),
    json.replace("ö", "\\u00F6").replace("/", "\\/"),
    encodeURIComponent(SECRET),
    encodeURIComponent(encodeURIComponent(SECRET)),
    encodeURI(SECRET),
    new URLSearchParams({ "": SECRET }).toString().slice(1),
    SECRET.replace("<&>", "&lt;&amp;&gt;"),
    base64(SECRET),
  ];
  for (const form of forms) assert.equal(redact(`a=${form};`), "a=***;", form);
});

Deno.test("a secret is hidden inside longer base64, wherever it starts", () => {
  const secrets = fc.string({ minLength: 8, maxLength: 40 }).filter((text) => text.trim() !== "");
  fc.assert(
    fc.property(fc.string(), secrets, fc.string(), (before, secret, after) => {
      const encoded = base64(before + secret + after);
      const left = createRedactor([secret])(encoded).replaceAll("*", "");
      assert.ok(left.length <= encoded.length - secret.length, `${encoded} became ${left}`);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("what is left of a secret in a cut-off text is hidden", () => {
  const hide = createRedactor(["0123456789abcdefghijklmnop"]);
  assert.equal(hide('got "0123456789a…'), 'got "***…');
  assert.equal(hide('got "…ijklmnop"'), 'got "…***"');
  assert.equal(hide('got "…56789abcdefghij…"'), 'got "…***…"');
  assert.deepEqual(hide({ body: "key=01234567", truncated: true }), { body: "key=***", truncated: true });
  assert.deepEqual(hide({ body: "page=01234567" }), { body: "page=01234567" });
});

Deno.test("overlapping secrets, and the lines of a long one, are all hidden", () => {
  assert.equal(createRedactor(["abcdef", "defghi"])("<abcdefghi>"), "<***>");
  assert.equal(createRedactor(["first line\nsecond line\n"])("  second line"), "  ***");
});

Deno.test("text embeds are redacted and pictures are left whole", () => {
  assert.deepEqual(redact(embed("text/html", `<b>${SECRET}</b>`)), embed("text/html", "<b>***</b>"));
  const latin1 = createRedactor(["hunter22"])({ mime_type: "text/plain", data: btoa("caf\xe9 hunter22") });
  assert.deepEqual(latin1, embed("text/plain", "caf\ufffd ***"));
  const picture = { mime_type: "image/png", data: new Uint8Array([0x89, 0xff, 0, 1]).toBase64() };
  assert.deepEqual(createRedactor([picture.data.slice(0, 4)])(picture), picture);
});

Deno.test("a secret that is a word of ours changes no verdict", () => {
  const event = { type: "STEP_EXIT", result: { status: "failed" }, text: "failed EXIT" };
  assert.deepEqual(createRedactor(["failed", "EXIT"])(event), { ...event, text: "*** ***" });
});

Deno.test("the input stays as it was, and __proto__ is an ordinary key", () => {
  const data = JSON.parse('{"__proto__":{"a":["hunter22"]}}');
  assert.equal(JSON.stringify(createRedactor(["hunter22"])(data)), '{"__proto__":{"a":["***"]}}');
  assert.equal(JSON.stringify(data), '{"__proto__":{"a":["hunter22"]}}');
});

Deno.test("an empty secret hides nothing", () => {
  assert.equal(createRedactor(["", " "])("a b"), "a b");
});
