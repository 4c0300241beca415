import type { Node } from "@xmldom/xmldom";
import { KarateError } from "../base/errors.ts";
import { loadSync } from "../base/load_sync.ts";
import {
  childrenOf,
  documentOf,
  hasChildElement,
  isAttribute,
  isDocument,
  isElement,
  nodeTypes,
  setAttribute,
  setText,
  textOf,
} from "./dom.ts";
import { isPlainObject, isXml, type Xml } from "./kinds.ts";
import { appendXml, copyXml, documentFrom, xmlChanged, xmlNode } from "./xml.ts";
import { appendView, checkedName, xmlTextOf } from "./xml_view.ts";
import { evaluateSimpleXPath } from "./xpath_simple.ts";

function evaluate(root: Node, path: string): Node[] | string {
  return evaluateSimpleXPath(root, path) ??
    loadSync<typeof import("./xpath_engine.ts")>(import.meta.resolve("./xpath_engine.ts"))
      .evaluateXPath(root, path);
}

/**
 * What a path finds: the text of an attribute or a leaf, a copy of an element that has children, a list for several,
 * and `undefined` for none. As in Karate, `count(…)` gives a number and every other function gives text.
 */
export function getXPath(xml: Xml, path: string): unknown {
  if (path.trim() === "/") return xml;
  const found = evaluate(xmlNode(isDocument(xmlNode(xml)) ? xml : copyXml(xml)), path);
  if (typeof found === "string") return /^\s*count\b/.test(path) && /^-?\d+$/.test(found) ? Number(found) : found;
  const values = found.map((node) => hasChildElement(node) ? documentFrom(node) : textOf(node));
  return values.length > 1 ? values : values[0];
}

/**
 * Sets the first node that a path finds, and creates what is missing. Text replaces the node's content. XML, or JSON
 * as XML, becomes its child.
 */
export function setXPath(xml: Xml, path: string, value: unknown): void {
  // The value may be the very document that is about to change.
  const content = isXml(value) ? copyXml(value) : value;
  xmlChanged(xml);
  const target = findOrCreate(documentOf(xmlNode(xml)), path.trim().replace(/(?<=.)\/$/, ""));
  const isMarkup = isXml(content) || isPlainObject(content);
  if (isDocument(target)) {
    if (!isMarkup) throw new KarateError("only XML can be set at the path /");
    for (const child of childrenOf(target)) target.removeChild(child);
  } else if (!isMarkup || !isElement(target)) return setText(target, xmlTextOf(content));
  else if (!hasChildElement(target) && target.firstChild?.nodeType === nodeTypes.text) setText(target, "");
  if (isXml(content)) appendXml(target, content);
  else appendView(target, content, appendXml);
}

/** Removes the first node that a path finds, if there is one. */
export function removeXPath(xml: Xml, path: string): void {
  const node = firstNode(documentOf(xmlNode(xml)), path);
  xmlChanged(xml);
  if (node && isAttribute(node)) node.ownerElement!.removeAttributeNode(node);
  else node?.parentNode?.removeChild(node);
}

function firstNode(root: Node, path: string): Node | undefined {
  const found = evaluate(root, path);
  if (typeof found === "string") throw new KarateError(`the XPath ${path} gives a value, not a place in the XML`);
  return found[0];
}

function findOrCreate(root: Node, path: string): Node {
  const found = path === "" ? root : firstNode(root, path);
  if (found) return found;
  const refuse = (cause: string) => new KarateError(`cannot create ${path}: ${cause}`);
  // Predicates are blanked, as they may hold slashes.
  const slash = path.replace(/\[(?:'[^']*'|"[^"]*"|[^\]'"])*\]/g, (text) => "_".repeat(text.length)).lastIndexOf("/");
  const step = /^(?:text\(\)|(@?)([^\s[\]()*|@.][^\s[\]()*|]*)(?:\[.*\])?)$/s.exec(path.slice(slash + 1));
  if (!step || path[slash - 1] === "/" || step[2]?.includes("::")) throw refuse("it does not name one place");
  const parent = findOrCreate(root, path.slice(0, Math.max(slash, 0)));
  const [, at, name] = step;
  if (isDocument(parent) && parent.documentElement) {
    throw refuse(`the root element is <${parent.documentElement.nodeName}>`);
  }
  if (!isElement(parent) && (at || !name || !isDocument(parent))) throw refuse("its parent is not an element");
  if (!name) return parent.appendChild(documentOf(root).createTextNode(""));
  if (!at || !isElement(parent)) return parent.appendChild(documentOf(root).createElement(checkedName(name)));
  setAttribute(parent, checkedName(name), "");
  return parent.getAttributeNode(name)!;
}
