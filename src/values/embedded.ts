import type { Element, Node } from "@xmldom/xmldom";
import { attributesOf, childrenOf, isElement, isText, nodeTypes, setText } from "./dom.ts";
import { isContainer, isPlainObject, isXml, type JsonObject, keysOf } from "./kinds.ts";
import { removeMembers } from "./members.ts";
import { store, unspelt } from "./numbers.ts";
import { endOfParentheses } from "./parentheses.ts";
import { appendXml, xmlChanged, xmlNode } from "./xml.ts";
import { appendView, xmlTextOf } from "./xml_view.ts";

/** May give a `SpeltNumber`, whose spelling is kept where it stays a number: in JSON. */
type Evaluate = (js: string) => unknown;

/** The text stays as it is, for `match` to deal with. */
const unchanged = Symbol("unchanged");
/** An optional expression gave null: its key, item, element or attribute goes. */
const absent = Symbol("absent");

/**
 * Replaces `#(…)` and `##(…)` in a freshly parsed literal or file, in place, and returns it. What an expression gives
 * is data, and is not scanned again. One that throws stays as text, unless the error has `fatal: true`.
 */
export function resolveEmbedded(value: unknown, evaluate: Evaluate): unknown {
  if (isXml(value)) {
    resolveNode(xmlNode(value), evaluate);
    xmlChanged(value);
  } else if (isContainer(value)) resolveMembers(value, evaluate);
  else if (typeof value === "string") {
    const result = resolveText(value, evaluate);
    return result === unchanged ? value : result === absent ? null : unspelt(result);
  }
  return value;
}

function resolveMembers(container: JsonObject | unknown[], evaluate: Evaluate): void {
  let removed: (string | number)[] | undefined;
  for (const key of Array.isArray(container) ? container.keys() : keysOf(container)) {
    const member = (container as JsonObject)[key];
    if (typeof member === "object") resolveEmbedded(member, evaluate);
    if (typeof member !== "string") continue;
    const result = resolveText(member, evaluate);
    if (result === absent) (removed ??= []).push(key);
    else if (result !== unchanged) store(container, key, result);
  }
  if (removed) removeMembers(container, removed);
}

function resolveText(text: string, evaluate: Evaluate): unknown {
  if (!text.includes("#(")) return unchanged;
  const trimmed = text.trim();
  const opening = /^##?\(/.exec(trimmed)?.[0].length;
  if (opening && trimmed.endsWith(")")) {
    // A regular expression or a comment can hide where the parentheses close.
    const end = endOfParentheses(trimmed, opening - 1) ?? trimmed.length;
    if (end === trimmed.length || !trimmed.includes("#(", end)) {
      const result = resolveWhole(trimmed.slice(opening, -1), opening === 3, evaluate);
      if (result !== unchanged || end === trimmed.length) return result;
    }
  }
  // The schema in `#[] #(schema)` belongs to `match`, and so does the group in `#regex #([0-9])`.
  return /^##?(?:\[.*\]\s*##?\(|regex(?!.*#\([A-Za-z_][\w.]*\)))/.test(trimmed)
    ? unchanged
    : interpolate(text, evaluate);
}

function resolveWhole(js: string, optional: boolean, evaluate: Evaluate): unknown {
  try {
    const result = evaluate(js) ?? null;
    return result === null && optional ? absent : result;
  } catch (error) {
    rethrowFatal(error);
    return optional && isMissingArgument(error, js) ? absent : unchanged;
  }
}

/**
 * In `##(f(x))` an undefined `x` counts as null. `##(schema)` and `##(schemas.user)` may name a variable that is
 * defined by the time of the match, so they stay.
 */
function isMissingArgument(error: unknown, js: string): boolean {
  const cause = error instanceof Error && error.cause instanceof ReferenceError ? error.cause : error;
  if (!(cause instanceof ReferenceError)) return false;
  // A misspelt function would otherwise drop its key, and with it a check.
  const isCalled = js.match(/[\w$]+(?=\s*\()/g)?.includes(cause.message.split(" ")[0]);
  return !isCalled && !/^\s*(?:[\w$]+(?:\.[\w$]+|\[[^\]]*\])*\s*$|[$_](?![\w$]))/.test(js);
}

function rethrowFatal(error: unknown): void {
  if ((error as { fatal?: boolean } | null)?.fatal === true) throw error;
}

function interpolate(text: string, evaluate: Evaluate): string | typeof unchanged {
  let result = "";
  let copied = 0;
  for (let at = text.indexOf("#("); at >= 0;) {
    const end = endOfParentheses(text, at + 1);
    if (end === undefined) break;
    try {
      const value = unspelt(evaluate(text.slice(at + 2, end - 1))) ?? null;
      const optional = text[at - 1] === "#";
      result += text.slice(copied, optional ? at - 1 : at) + (value === null && !optional ? "null" : xmlTextOf(value));
      copied = end;
    } catch (error) {
      rethrowFatal(error);
    }
    at = text.indexOf("#(", end);
  }
  return copied === 0 ? unchanged : result + text.slice(copied);
}

function resolveNode(node: Node, evaluate: Evaluate): void {
  if (isElement(node)) resolveAttributes(node, evaluate);
  for (const child of childrenOf(node)) {
    if (isElement(child)) resolveNode(child, evaluate);
    const result = isText(child) ? unspelt(resolveText(child.nodeValue!, evaluate)) : unchanged;
    if (result === unchanged) continue;
    if (result === absent) {
      // Beside other elements, the expression stands for a chunk of its own, not for its parent's value.
      if (childrenOf(node).some(isElement) || !isElement(node.parentNode ?? child)) node.removeChild(child);
      else return void node.parentNode!.removeChild(node);
    } else if (child.nodeType === nodeTypes.text && (isXml(result) || isPlainObject(result))) {
      const rest = childrenOf(node).slice(childrenOf(node).indexOf(child) + 1);
      node.removeChild(child);
      if (isXml(result)) appendXml(node, result);
      else appendView(node, result, appendXml);
      for (const sibling of rest) node.appendChild(sibling);
    } else setText(child, xmlTextOf(result));
  }
}

function resolveAttributes(element: Element, evaluate: Evaluate): void {
  for (const attribute of attributesOf(element)) {
    const result = unspelt(resolveText(attribute.value, evaluate));
    if (result === absent) element.removeAttributeNode(attribute);
    else if (result !== unchanged) setText(attribute, xmlTextOf(result));
  }
}
