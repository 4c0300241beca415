import assert from "node:assert/strict";
import * as fc from "fast-check";
import { isPlainObject, isXml } from "../../src/values/kinds.ts";
import { jsonToXml, newXmlDocument, parseXml, stringifyXml, xmlNode, xmlToJson } from "../../src/values/xml.ts";
import { getXPath, removeXPath, setXPath } from "../../src/values/xml_path.ts";
import { evaluateXPath } from "../../src/values/xpath_engine.ts";
import { evaluateSimpleXPath } from "../../src/values/xpath_simple.ts";
import { fuzz, hasLine, refusal, seeded } from "./support.ts";

const zoo = '<z:zoo xmlns:z="urn:z"><pet id="1"><name>Rex</name></pet><pet id="2"><name>Sid</name><tag/></pet></z:zoo>';

Deno.test("markup keeps comments, CDATA and undeclared prefixes, and drops the prolog", () => {
  const body = '<!--c--><p:a q:k="&quot;&#10;"> <![CDATA[<&>]]>&lt;&amp;<?go now?><b/></p:a>';
  assert.equal(String(parseXml(`\n<?xml version="1.0"?>\n<!DOCTYPE a SYSTEM "a.dtd?x&y">\n${body}\n`)), body);
});

Deno.test("attributes are written in the JVM's order", () => {
  assert.equal(String(parseXml('<a z="1" xmlns="u" b="2"/>')), '<a xmlns="u" b="2" z="1"/>');
});

Deno.test("the pretty form indents elements and leaves text alone", () => {
  const pretty = stringifyXml(parseXml("<a> <b> x </b><c><d> </d></c></a>"), { pretty: true });
  assert.equal(pretty, "<a>\n  <b> x </b>\n  <c>\n    <d/>\n  </c>\n</a>\n");
});

Deno.test("scripts see the JSON view, and it follows changes", () => {
  const xml = parseXml("<a><b>1</b><b k='v'>2</b><c/></a>");
  const seen = xml as unknown as { a: { c: unknown } };
  assert.deepEqual({ ...seen }, { a: { b: ["1", { _: "2", "@": { k: "v" } }], c: null } });
  setXPath(xml, "/a/c", 3);
  assert.equal(seen.a.c, "3");
  assert.ok(isXml(xml) && !isPlainObject(xml));
});

Deno.test("the JSON view can leave namespaces out, and takes __proto__ as a name", () => {
  const view = xmlToJson(parseXml('<p:a xmlns:p="u"><__proto__>1</__proto__></p:a>'), { stripNamespaces: true });
  assert.equal(JSON.stringify(view), '{"a":{"__proto__":"1"}}');
});

Deno.test("JSON becomes XML with its text escaped and its names checked", () => {
  const xml = jsonToXml({ a: { "@": { k: '"' }, b: [1, { c: null }], d: { _: "<" } } });
  assert.equal(String(xml), '<a k="&quot;"><b>1</b><b><c/></b><d>&lt;</d></a>');
  assert.match(refusal(() => jsonToXml({ "a><b": 1 })).message, /cannot be a name/);
  assert.match(refusal(() => jsonToXml({ a: 1, b: 2 })).message, /one root/);
});

Deno.test("internal entities expand within a budget, and external ones are refused", () => {
  const using = (declarations: string, name: string) => parseXml(`<!DOCTYPE a [${declarations}]><a>&${name};</a>`);
  assert.equal(String(using('<!ENTITY b "x"><!ENTITY c "&b;&b;">', "c")), "<a>xx</a>");
  assert.match(refusal(() => using(`<!ENTITY b SYSTEM "${import.meta.url}">`, "b")).message, /never loaded/);
  const levels = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
  assert.match(refusal(() => using(`<!ENTITY e0 "x">${levels.join("")}`, "e12")).message, /expand too far/);
});

Deno.test("malformed or too deep XML is refused", async () => {
  for (const text of ["<a>\n<b></a>", "<a>\nx & y</a>", "<a>\n<b k=v/></a>", "<a/>\n<b/>", "<a>\n&nbsp;</a>"]) {
    assert.equal(refusal(() => parseXml(text)).line, 2, text);
  }
  assert.match(refusal(() => parseXml("<a>".repeat(5000))).message, /nestingDepth/);
  await fuzz(
    [..."<>/&;=\"' :", "<a>", "</a>", "<a ", "<!--", "-->", "<![CDATA[", "]]>", "<?", "<!DOCTYPE "],
    parseXml,
    hasLine,
  );
});

Deno.test("XPath gives Karate's kinds of result", () => {
  const xml = parseXml(zoo);
  for (
    const [path, expected] of Object.entries({
      "/zoo/pet[2]/name": "Sid",
      "/z:zoo/pet/@id": ["1", "2"],
      "//tag": "",
      "//none": undefined,
      "/zoo/@*": undefined,
      "//name[starts-with(., 'R')]/../@id": "1",
      "//tag | //name": ["Rex", "Sid", ""],
      "count(//pet[last()]/*)": 2,
      "sum(//@id)": "3",
      "local-name(/*)": "zoo",
    })
  ) assert.deepEqual(getXPath(xml, path), expected, path);
  assert.equal(String(getXPath(xml, "//pet[@id=1]")), '<pet id="1"><name>Rex</name></pet>');
  assert.equal(getXPath(parseXml(zoo, { namespaceAware: true }), "namespace-uri(/*)"), "urn:z");
  assert.match(refusal(() => getXPath(xml, "/zoo[")).message, /invalid XPath/);
});

Deno.test("the one-pass evaluator finds what the library finds", async () => {
  const names = fc.constantFrom("a", "a", "b", "p:a");
  const attributes = fc.constantFrom("", ' k="1"', ' k="x" j="2"', ' p:k="2" xmlns:p="u"');
  const { node } = fc.letrec<{ node: string }>((tie) => ({
    node: fc.oneof(
      { maxDepth: 4, depthSize: "xlarge" },
      fc.constantFrom("1", " 2 ", "x", "<![CDATA[1]]>", "<!--1-->", "<b/>"),
      fc.tuple(names, attributes, fc.array(tie("node"), { maxLength: 4 }))
        .map(([name, attributes, children]) => `<${name}${attributes}>${children.join("")}</${name}>`),
    ),
  }));
  const comparisons = fc.tuple(
    fc.constantFrom(".", "a", "*", "@k", "@*"),
    fc.constantFrom("=", "!=", "<", " >= "),
    fc.constantFrom("1", "2.0", "'1'", '"x"', "''"),
  ).map((parts) => `[${parts.join("")}]`);
  const predicates = fc.oneof(fc.constant(""), fc.constantFrom("[1]", "[2]", "[b]", "[@k]"), comparisons);
  const steps = fc.tuple(fc.constantFrom("/", "//"), fc.oneof(names, fc.constant("*")), predicates);
  const paths = fc.tuple(fc.array(steps, { minLength: 1, maxLength: 3 }), fc.constantFrom("", "", "/@k", "//@*"))
    .map((parts) => parts.flat(2).join(""));
  let hits = 0;
  await fc.assert(
    fc.property(fc.array(node, { minLength: 3 }), paths, (children, path) => {
      const root = xmlNode(parseXml(`<a>${children.join("")}</a>`));
      const [fast, plain] = [evaluateSimpleXPath(root, path)!, evaluateXPath(root, path)];
      if (plain.length > 1) hits++;
      return fast.length === plain.length && [...fast].every((node, index) => node === plain[index]);
    }),
    { ...seeded, numRuns: 2000 },
  );
  assert.ok(hits > 100, `only ${hits} paths found several nodes`);
});

Deno.test("the library's node sets keep document order when large, and after a change", () => {
  const numbers = Array.from({ length: 3000 }, (_, index) => String(index));
  const xml = parseXml(
    `<a>${numbers.map((text, index) => index % 2 ? `<b>${text}</b>` : `<c>${text}</c>`).join("")}</a>`,
  );
  assert.deepEqual(getXPath(xml, "//b | //c | //b"), numbers);
  removeXPath(xml, "/a/c[1]");
  setXPath(xml, "/a/d", "end");
  assert.deepEqual(getXPath(xml, "//d | //c | //b"), [...numbers.slice(1), "end"]);
});

Deno.test("set builds a document step by step", () => {
  const xml = newXmlDocument();
  setXPath(xml, "/p:a/b[1]/@k", "<");
  setXPath(xml, "/p:a/b[2]", "old");
  setXPath(xml, "/p:a/b[2]", parseXml("<c/>"));
  setXPath(xml, "/a/b[@k='<']/d", { e: 1 });
  assert.equal(String(xml), '<p:a><b k="&lt;"><d><e>1</e></d></b><b><c/></b></p:a>');
  assert.match(refusal(() => setXPath(xml, "/other/b", 1)).message, /root element is <p:a>/);
  assert.match(refusal(() => setXPath(xml, "//none", 1)).message, /one place/);
});

Deno.test("attributes that differ only in prefix stay apart", () => {
  const xml = parseXml('<a k="1" p:k="2" q:k="3"/>');
  removeXPath(xml, "/a/@p:k");
  setXPath(xml, "/a/@p:k", 4);
  assert.equal(String(xml), '<a k="1" p:k="4" q:k="3"/>');
  assert.deepEqual(getXPath(xml, "//@*[local-name() = 'k']"), ["1", "4", "3"]);
});

Deno.test("remove takes the first node found", () => {
  const xml = parseXml('<a k="1"><b>1</b><b>2</b></a>');
  for (const path of ["/a/@k", "//b", "/a/none"]) removeXPath(xml, path);
  assert.equal(String(xml), "<a><b>2</b></a>");
});
