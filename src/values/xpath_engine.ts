// The one module that loads the xpath library, adapted to Karate's name matching and to large documents.
import type { Node } from "@xmldom/xmldom";
import xpath from "xpath";
import { KarateError, messageOf } from "../base/errors.ts";
import { memoize } from "../base/memoize.ts";
import { attributesOf, declaresNamespace, isAttribute, isElement, localNameOf } from "./dom.ts";
import { hasName } from "./xpath_simple.ts";

interface NodeSet {
  nodes: Node[];
  size: number;
  members?: Set<Node>;
  add(node: Node): void;
  first(): Node | null;
  toArray(): Node[];
}

interface NameTest {
  name: string;
  prefix: string | null;
  matches(node: Node): boolean;
}

/** What the library exports beyond its type declarations. */
interface Library {
  parse(path: string): { evaluate(options: object): { stringValue(): string } };
  XNodeSet: { new (): NodeSet; prototype: NodeSet };
  NodeTest: Record<"NameTestQName" | "NameTestPrefixAny", { prototype: NameTest }> & { nameTestAny: NameTest };
}

const { parse, XNodeSet, NodeTest } = xpath as unknown as Library;

const isNamed = (node: Node) => isElement(node) || (isAttribute(node) && !declaresNamespace(node.name));
NodeTest.nameTestAny.matches = isNamed;
NodeTest.NameTestQName.prototype.matches = function (node) {
  return isNamed(node) && hasName(node, this.name);
};
NodeTest.NameTestPrefixAny.prototype.matches = function (node) {
  return isNamed(node) && node.nodeName.startsWith(`${this.prefix}:`);
};

// The library's node sets search a list to add a node, and walk siblings to compare two: both are quadratic.
XNodeSet.prototype.add = function (node) {
  if (this.size > 8) this.members ??= new Set(this.nodes);
  if (this.members ? this.members.has(node) : this.nodes.includes(node)) return;
  this.members?.add(node);
  this.size = this.nodes.push(node);
};
XNodeSet.prototype.toArray = function () {
  return inDocumentOrder(this.nodes);
};
XNodeSet.prototype.first = function () {
  return this.toArray()[0] ?? null;
};

/** The evaluation under way. Its numbering lasts no longer than it does, so a change cannot leave it stale. */
let current: { root: Node; order?: Map<Node, number> } | undefined;

function inDocumentOrder(nodes: Node[]): Node[] {
  if (nodes.length < 2) return nodes.slice();
  const order = current!.order ??= numberNodes(current!.root, new Map());
  return nodes.toSorted((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
}

function numberNodes(node: Node, order: Map<Node, number>): Map<Node, number> {
  order.set(node, order.size);
  if (isElement(node)) { for (const attribute of attributesOf(node)) order.set(attribute, order.size); }
  for (let child = node.firstChild; child; child = child.nextSibling) numberNodes(child, order);
  return order;
}

const functions = {
  // The library reads `localName`, which keeps the prefix unless the document is namespace aware.
  "local-name"({ contextNode }: { contextNode: Node }, nodes?: NodeSet): string {
    const node = nodes ? nodes.first() : contextNode;
    return node && !node.nodeName.startsWith("#") ? localNameOf(node.nodeName) : "";
  },
};

const compile = memoize((path) => parse(path));

/** The nodes that a path selects, in document order; or the text of a result that is not nodes. */
export function evaluateXPath(root: Node, path: string): Node[] | string {
  current = { root };
  try {
    const result = compile(path).evaluate({ node: root, functions });
    return result instanceof XNodeSet ? result.toArray() : result.stringValue();
  } catch (error) {
    throw new KarateError(`invalid XPath ${path}: ${messageOf(error)}`);
  } finally {
    current = undefined;
  }
}
