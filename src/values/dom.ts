// Helpers over xmldom's nodes that do not load the library.
import type { Attr, Document, Element, Node } from "@xmldom/xmldom";

export const nodeTypes = { element: 1, attribute: 2, text: 3, cdata: 4, instruction: 7, comment: 8, document: 9 };

export const isElement = (node: Node): node is Element => node.nodeType === nodeTypes.element;
export const isAttribute = (node: Node): node is Attr => node.nodeType === nodeTypes.attribute;
export const isDocument = (node: Node): node is Document => node.nodeType === nodeTypes.document;
export const isText = (node: Node): boolean => node.nodeType === nodeTypes.text || node.nodeType === nodeTypes.cdata;

export const documentOf = (node: Node): Document => isDocument(node) ? node : node.ownerDocument!;
export const localNameOf = (name: string): string => name.slice(name.indexOf(":") + 1);
export const declaresNamespace = (name: string): boolean => name === "xmlns" || name.startsWith("xmlns:");

export function childrenOf(node: Node): Node[] {
  const children = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function hasChildElement(node: Node): boolean {
  for (let child = node.firstChild; child; child = child.nextSibling) if (isElement(child)) return true;
  return false;
}

/** An element's attributes by name, which is the order that the JVM shows them in. */
export function attributesOf({ attributes }: Element): Attr[] {
  const list = [];
  for (let index = 0; index < attributes.length; index++) list.push(attributes[index]);
  return list.sort((a, b) => a.name < b.name ? -1 : 1);
}

/** All the text in a node. */
export function textOf(node: Node): string {
  if (!isElement(node) && !isDocument(node)) return node.nodeValue ?? "";
  let text = "";
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (isText(child) || isElement(child)) text += textOf(child);
  }
  return text;
}

export function setText(node: Node, text: string): void {
  if (isAttribute(node)) return setAttribute(node.ownerElement!, node.name, text);
  node.textContent = text;
}

/** As xmldom's `setAttribute`, which searches all the others first. */
export function setAttribute(element: Element, name: string, value: string): void {
  const attribute = element.ownerDocument!.createAttribute(name);
  element.setAttributeNode(Object.assign(attribute, { value, nodeValue: value }));
}

/** A deep copy of a node, owned by `document`. xmldom's `importNode` copies every property by reflection. */
export function copyNode(node: Node, document: Document): Node {
  if (node.nodeType === nodeTypes.text) return document.createTextNode(node.nodeValue!);
  if (!isElement(node)) return document.importNode(node, true);
  const { namespaceURI, nodeName, attributes } = node;
  const copy = namespaceURI ? document.createElementNS(namespaceURI, nodeName) : document.createElement(nodeName);
  for (let index = 0; index < attributes.length; index++) {
    const { namespaceURI, name, value } = attributes[index];
    if (namespaceURI) copy.setAttributeNS(namespaceURI, name, value);
    else setAttribute(copy, name, value);
  }
  for (let child = node.firstChild; child; child = child.nextSibling) copy.appendChild(copyNode(child, document));
  return copy;
}
