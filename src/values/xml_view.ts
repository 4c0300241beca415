// Karate's JSON view of XML, in both directions.
import type { Element, Node } from "@xmldom/xmldom";
import { KarateError } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import {
  attributesOf,
  declaresNamespace,
  documentOf,
  isDocument,
  isElement,
  localNameOf,
  setAttribute,
  textOf,
} from "./dom.ts";
import { numberText } from "./fidelity.ts";
import { stringifyJson } from "./json.ts";
import { isContainer, isPlainObject, isXml, type JsonObject, keysOf, setOwn, type Xml } from "./kinds.ts";

export function viewOf(node: Node, stripNamespaces: boolean): JsonObject {
  const nameOf = stripNamespaces ? localNameOf : (name: string) => name;
  const view = {};
  const root = isDocument(node) ? node.documentElement : node as Element;
  if (root) setOwn(view, nameOf(root.nodeName), valueOf(root));
  return view;

  function valueOf(element: Element): unknown {
    const content = contentOf(element);
    if (element.attributes.length === 0) return content;
    let attributes: JsonObject | undefined;
    for (const { name, value } of attributesOf(element)) {
      if (!stripNamespaces || !declaresNamespace(name)) setOwn(attributes ??= {}, name, value);
    }
    return attributes ? { _: content, "@": attributes } : content;
  }

  function contentOf(element: Element): unknown {
    let members: JsonObject | undefined;
    for (let child = element.firstChild; child; child = child.nextSibling) {
      if (!isElement(child)) continue;
      const name = nameOf(child.nodeName);
      const value = valueOf(child);
      if (!Object.hasOwn(members ??= {}, name)) setOwn(members, name, value);
      else if (Array.isArray(members[name])) members[name].push(value);
      else members[name] = [members[name], value];
    }
    if (members) return members;
    const text = textOf(element);
    return /[^ \t\r\n]/.test(text) ? text : null;
  }
}

/** A value as the text of an element or an attribute. */
export function xmlTextOf(value: unknown): string {
  return isContainer(value) ? stringifyJson(value) : String(value ?? "");
}

/** Returns a name that can be an element's or an attribute's. Any other text would become markup. */
export function checkedName(name: string): string {
  if (/^(?:[\p{L}_][\p{L}\p{M}\p{N}_.·-]*(?::(?!$)|$)){1,2}$/u.test(name)) return name;
  throw new KarateError(`${JSON.stringify(name)} cannot be a name in XML`);
}

/** Copies an `Xml` value that sits inside JSON to the end of `parent`. */
export type AppendXml = (parent: Node, xml: Xml) => void;

/** Adds to `parent` an element for each member of a JSON view; `_` is its content and `@` its attributes. */
export function appendView(parent: Node, view: JsonObject, appendXml: AppendXml): void {
  fill(parent, view, 0);

  function fill(node: Node, value: unknown, depth: number): void {
    if (depth > limits.nestingDepth) throw limitExceeded("nestingDepth", "the value's nesting");
    if (isXml(value)) return appendXml(node, value);
    if (!isPlainObject(value)) {
      const text = xmlTextOf(value);
      if (text !== "") node.appendChild(documentOf(node).createTextNode(text));
      return;
    }
    for (const key of keysOf(value)) {
      const member = numberText(value, key) ?? value[key];
      if (key === "_") fill(node, member, depth + 1);
      else if (key === "@" && isElement(node)) addAttributes(node, member);
      else addElements(node, key, member, depth + 1);
    }
  }

  function addElements(node: Node, name: string, value: unknown, depth: number): void {
    if (!Array.isArray(value) || depth > limits.nestingDepth) {
      return fill(node.appendChild(documentOf(node).createElement(checkedName(name))), value, depth);
    }
    value.forEach((item, index) => addElements(node, name, numberText(value, index) ?? item, depth + 1));
  }
}

function addAttributes(element: Element, attributes: unknown): void {
  if (!isPlainObject(attributes)) return;
  for (const [name, value] of Object.entries(attributes)) {
    setAttribute(element, checkedName(name), numberText(attributes, name) ?? xmlTextOf(value));
  }
}
