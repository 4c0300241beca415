import type { Element, Node } from "@xmldom/xmldom";
import { attributesOf, childrenOf, declaresNamespace, isDocument, isElement, isText, nodeTypes } from "./dom.ts";

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const entityOf = (character: string) => entities[character] ?? `&#${character.charCodeAt(0)};`;

/**
 * A node's markup, as the JVM writes it. xmldom's serializer cannot indent, and adds namespace declarations.
 * `indent` is the white space before this node when pretty-printing, and `undefined` otherwise.
 */
export function writeXml(node: Node, indent?: string): string {
  if (isDocument(node)) return childrenOf(node).map((child) => writeXml(child, indent)).join(indent ?? "");
  if (isElement(node)) return writeElement(node, indent);
  const text = node.nodeValue ?? "";
  if (node.nodeType === nodeTypes.cdata) return `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`;
  if (node.nodeType === nodeTypes.comment) return `<!--${text}-->`;
  if (node.nodeType === nodeTypes.instruction) return `<?${node.nodeName}${text && " "}${text}?>`;
  return text.replace(/[&<>\r]/g, entityOf);
}

function writeElement(element: Element, indent: string | undefined): string {
  let children = childrenOf(element);
  if (indent !== undefined) {
    children = children.filter((child) => child.nodeType !== nodeTypes.text || child.nodeValue!.trim() !== "");
  }
  const inner = indent === undefined || children.every(isText) ? undefined : indent + "  ";
  let content = "";
  for (const child of children) content += inner ? inner + writeXml(child, inner).trim() : writeXml(child);
  const start = `<${element.nodeName}${writeAttributes(element)}`;
  return content === "" ? `${start}/>` : `${start}>${content}${inner ? indent : ""}</${element.nodeName}>`;
}

function writeAttributes(element: Element): string {
  if (element.attributes.length === 0) return "";
  const colon = element.nodeName.indexOf(":");
  const ownDeclaration = colon < 0 ? "xmlns" : `xmlns:${element.nodeName.slice(0, colon)}`;
  const rank = (name: string) => name === ownDeclaration ? 0 : declaresNamespace(name) ? 1 : 2;
  return attributesOf(element)
    .sort((a, b) => rank(a.name) - rank(b.name))
    .map(({ name, value }) => ` ${name}="${value.replace(/[&<>"\t\n\r]/g, entityOf)}"`)
    .join("");
}
