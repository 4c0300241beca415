import type { Document, Node } from "@xmldom/xmldom";
import { KarateError } from "../base/errors.ts";
import { loadSync } from "../base/load_sync.ts";
import { decodeText } from "./decode.ts";
import { childrenOf, copyNode, documentOf, isDocument } from "./dom.ts";
import { isPlainObject, isXml, type JsonObject, keysOf, typeOf, type Xml, xmlPrototype } from "./kinds.ts";
import { appendView, viewOf } from "./xml_view.ts";
import { writeXml } from "./xml_writer.ts";

const parser = () => loadSync<typeof import("./xml_parser.ts")>(import.meta.resolve("./xml_parser.ts"));

const nodes = new WeakMap<Xml, Node>();
/** The JSON views that scripts have looked at, so that a loop over `xml.a.b[i]` converts the document once. */
const views = new WeakMap<Document, Map<Node, JsonObject>>();

export interface ParseXmlOptions {
  /** Resolve prefixes to namespaces, for XPath's `namespace-uri()`. Default: false. */
  namespaceAware?: boolean;
}

/** Parses a document. Bytes are decoded by their mark or declared encoding. Nothing external is ever loaded. */
export function parseXml(source: string | Uint8Array, { namespaceAware = false }: ParseXmlOptions = {}): Xml {
  const text = typeof source === "string" ? source.replace(/^\uFEFF/, "") : decodeText(source);
  return wrapXml(parser().parseDocument(text, namespaceAware));
}

/** The markup, without an XML declaration. The pretty form ends in a line break. */
export function stringifyXml(xml: Xml, { pretty = false }: { pretty?: boolean } = {}): string {
  return pretty ? writeXml(xmlNode(xml), "\n") + "\n" : writeXml(xmlNode(xml));
}

/**
 * A fresh JSON view: `{ root: … }`, with repeated elements as lists, empty ones as null, and one that has attributes
 * as `{ _: content, "@": attributes }`. `stripNamespaces` drops elements' prefixes and `xmlns` attributes.
 */
export function xmlToJson(xml: Xml, { stripNamespaces = false }: { stripNamespaces?: boolean } = {}): JsonObject {
  return viewOf(xmlNode(xml), stripNamespaces);
}

/** The reverse of `xmlToJson`. The object's one key names the root element. */
export function jsonToXml(value: unknown): Xml {
  if (isXml(value)) return value;
  if (!isPlainObject(value)) throw new KarateError(`cannot convert a ${typeOf(value)} to XML; it takes a JSON object`);
  const keys = keysOf(value);
  const root = value[keys[0]];
  if (keys.length !== 1 || keys[0] === "_" || (Array.isArray(root) && root.flat().length !== 1)) {
    throw new KarateError("cannot convert this JSON to XML, which has exactly one root element", {
      hint: "put it under one key, as in { root: … }",
    });
  }
  const document = parser().emptyDocument();
  appendView(document, value, appendXml);
  return wrapXml(document);
}

export function newXmlDocument(): Xml {
  return wrapXml(parser().emptyDocument());
}

/** A new document with a copy of a document's content, or of one element. */
export function documentFrom(node: Node): Xml {
  const document = parser().emptyDocument();
  for (const child of isDocument(node) ? childrenOf(node) : [node]) document.appendChild(copyNode(child, document));
  return wrapXml(document);
}

export function copyXml(xml: Xml): Xml {
  return documentFrom(xmlNode(xml));
}

/** Adds a copy of a value's root element to the end of `parent`. */
export function appendXml(parent: Node, xml: Xml): void {
  const node = xmlNode(xml);
  const root = isDocument(node) ? node.documentElement : node;
  if (root) parent.appendChild(copyNode(root, documentOf(parent)));
}

/** The xmldom node behind a value. Call `xmlChanged` after changing it. */
export function xmlNode(xml: Xml): Node {
  return nodes.get(xml)!;
}

export function xmlChanged(xml: Xml): void {
  views.delete(documentOf(xmlNode(xml)));
}

/** The value that scripts hold for a document or an element. */
export function wrapXml(node: Node): Xml {
  const xml = new Proxy({ node }, scriptView) as unknown as Xml;
  nodes.set(xml, node);
  return xml;
}

function cachedView(node: Node): JsonObject {
  let ofDocument = views.get(documentOf(node));
  if (!ofDocument) views.set(documentOf(node), ofDocument = new Map());
  if (!ofDocument.has(node)) ofDocument.set(node, viewOf(node, false));
  return ofDocument.get(node)!;
}

/** Whether a property is the root element. The engine probes values for `then` and the like; that must stay cheap. */
function isRoot(node: Node, key: string | symbol): boolean {
  return key === (isDocument(node) ? node.documentElement : node)?.nodeName;
}

const scriptView: ProxyHandler<{ node: Node }> = {
  getPrototypeOf: () => xmlPrototype,
  get({ node }, key) {
    if (isRoot(node, key)) return cachedView(node)[key as string];
    return key === "toString" || key === Symbol.toPrimitive ? () => writeXml(node) : Reflect.get(xmlPrototype, key);
  },
  has: ({ node }, key) => isRoot(node, key),
  ownKeys: ({ node }) => Object.keys(cachedView(node)),
  getOwnPropertyDescriptor: ({ node }, key) =>
    isRoot(node, key) ? Object.getOwnPropertyDescriptor(cachedView(node), key) : undefined,
  set() {
    throw new KarateError("XML cannot be changed by assignment", { hint: "use `set name /path = value`" });
  },
};
