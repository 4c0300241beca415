import assert from "node:assert/strict";
import { resolveEmbedded } from "../../src/values/embedded.ts";
import { parseLenientJson } from "../../src/values/lenient_json.ts";
import { toText } from "../../src/values/text.ts";
import { parseXml } from "../../src/values/xml.ts";

const variables = { n: 5, nil: null, data: "#(n)", map: { k: "#(n)" }, chunk: parseXml("<c>#(n)</c>") };
const evaluate = (js: string) => new Function(...Object.keys(variables), `return (${js})`)(...Object.values(variables));
const resolved = (text: string) =>
  toText(resolveEmbedded(text[0] === "<" ? parseXml(text) : parseLenientJson(text), evaluate));

Deno.test("a whole expression keeps its type, and an inline one becomes text", () => {
  assert.equal(resolved("['#(n)', '#(nil)', 'n=#(n)!', '#(n)-#(n + 1)', '#(\")#(\")']"), '[5,null,"n=5!","5-6",")#("]');
  assert.equal(resolveEmbedded("#(n)", evaluate), 5);
});

Deno.test("an optional null removes its key or item", () => {
  assert.equal(resolved("{ a: '##(nil)', b: ['##(nil)', 1.0, '##(n)'], c: '##(String(unset))' }"), '{"b":[1.0,5]}');
});

Deno.test("what an expression gives is never evaluated", () => {
  assert.equal(resolved("['#(data)', '#(map)', '#(data) #(n)']"), '["#(n)",{"k":"#(n)"},"#(n) 5"]');
  assert.equal(resolved("<a><b>#(chunk)</b><d>#(data)</d></a>"), "<a><b><c>#(n)</c></b><d>#(n)</d></a>");
});

Deno.test("what belongs to match is left for it", () => {
  const text = '["#(^map)","#($.a)","##($.a + 1)","#(later)","##(later.user)","#[] ##(map)","#regex #([0-9])"]';
  assert.equal(resolved(text), text);
});

Deno.test("a fatal error is not swallowed", () => {
  const fail = () => {
    throw Object.assign(new Error("stop"), { fatal: true });
  };
  for (const text of ["#(x)", "##(x)", "a #(x)"]) assert.throws(() => resolveEmbedded([text], fail), /stop/);
});

Deno.test("XML takes expressions in text, attributes and CDATA", () => {
  assert.equal(
    resolved(`<a j="##(nil)" k="#(n)"><b>##(nil)</b><c> #('&lt;') </c><d><![CDATA[#(chunk)]]></d><e>#(map)</e></a>`),
    '<a k="5"><c>&lt;</c><d><![CDATA[<c>#(n)</c>]]></d><e><k>#(n)</k></e></a>',
  );
  assert.equal(resolved("<a><b>#(chunk)<z/>##(nil)</b></a>"), "<a><b><c>#(n)</c><z/></b></a>");
});
