import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decodeCharset, encodeText } from "../../src/values/charset.ts";
import { decodeText } from "../../src/values/decode.ts";
import { parseFileValue } from "../../src/values/read_value.ts";
import { toText } from "../../src/values/text.ts";
import { refusal, seeded } from "./support.ts";

Deno.test("charsets give the bytes that Java gives", () => {
  for (
    const [text, charset, bytes] of [
      ["é\x80", "ISO-8859-1", [0xe9, 0x80]],
      ["€", "Cp1252", [0x80]],
      ["é", "UTF-16", [0xfe, 0xff, 0, 0xe9]],
      ["é", "UTF-16LE", [0xe9, 0]],
      ["😀", "UTF-32", [0, 1, 0xf6, 0]],
      ["日", "Shift_JIS", [0x93, 0xfa]],
    ] as const
  ) {
    assert.deepEqual([...encodeText(text, charset)], bytes, charset);
    assert.equal(decodeCharset(Uint8Array.from(bytes), charset), text);
  }
  assert.deepEqual([...encodeText("€😀", "latin1")], [0x3f, 0x3f]);
  assert.match(refusal(() => encodeText("", "klingon")).message, /unknown charset "klingon"/);
});

Deno.test("any text with a byte-order mark is decoded exactly", async () => {
  const charsets = fc.constantFrom("utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be");
  await fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), charsets, (text, charset) => {
      assert.equal(decodeText(encodeText(`\uFEFFa${text}`, charset)), `a${text}`);
    }),
    seeded,
  );
});

Deno.test("a data file means the same however it was saved", () => {
  for (
    const [file, text, expected] of [
      ["a.json", '{\n"a": "Zoë €"\n}\n', '{"a":"Zoë €"}'],
      ["a.JSON", "{\na: 'Zoë\n€',\n}\n", '{"a":"Zoë\\n€"}'],
      ["a.yml", "a: |\n  Zoë\n  €\n", '{"a":"Zoë\\n€\\n"}'],
      ["a.csv", 'a,b\n"Zoë\n€",1\n', '[{"a":"Zoë\\n€","b":"1"}]'],
      ["a.xml", '<?xml version="1.0" encoding="UTF-8"?>\n<a>Zoë\n€</a>\n', "<a>Zoë\n€</a>"],
    ]
  ) {
    for (const charset of ["utf-8", "utf-16", "utf-16le", "utf-16be", "windows-1252"]) {
      for (const end of ["\n", "\r\n", "\r"]) {
        const bytes = encodeText(text.replaceAll("\n", end), charset);
        assert.equal(toText(parseFileValue(bytes, file)), expected, `${file} in ${charset}`);
      }
    }
  }
});

Deno.test("XML is decoded as it declares", () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>';
  assert.equal(decodeText(encodeText(text, "iso-8859-2")), text);
});

Deno.test("a mix of encodings is refused with its line", () => {
  const bytes = Uint8Array.of(...encodeText("é\n", "utf-8"), ...encodeText("é\n", "latin1"));
  const { file, line } = refusal(() => decodeText(bytes, { file: "a.txt" }));
  assert.deepEqual([file, line], ["a.txt", 2]);
});

Deno.test("a file in another code page is refused, but accents and typography are not", () => {
  for (const [text, charset] of [["a: Москва", "windows-1251"], ["a: 東京都", "shift_jis"]]) {
    assert.match(refusal(() => decodeText(encodeText(text, charset), { file: "a.yml" })).message, /neither UTF-8/);
  }
  const western = "«\u00a0Été\u00a0» “€” größe ………… ação";
  assert.equal(decodeText(encodeText(western, "cp1252"), { file: "a.txt" }), western);
});

Deno.test("a file's extension picks text or bytes, and its errors name it", () => {
  const bytes = encodeText('{\r\n"a" 1}', "utf-8");
  assert.equal(parseFileValue(bytes, "a.graphql"), '{\r\n"a" 1}');
  assert.equal(parseFileValue(bytes, "a.json/b.pdf"), bytes);
  const { file, line } = refusal(() => parseFileValue(bytes, "a.json"));
  assert.deepEqual([file, line], ["a.json", 2]);
});
