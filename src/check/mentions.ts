import type { AnyNode } from "acorn";
import { fullAncestor } from "acorn-walk";
import { analyse, isFunction } from "../engine/script/references.ts";

/** A name in a script that can be checked without running it. */
export interface Mention {
  kind: "file" | "module" | "class" | "configure" | "member";
  name: string;
  /** Where it starts in the script. */
  offset: number;
  /** In a branch, a loop or a `try`. */
  conditional: boolean;
  /** How many functions it is in. */
  functionDepth: number;
}

const FILE_MEMBERS = new Set("read readAsString readAsBytes readAsStream call callonce callSingle start".split(" "));
const BRANCHES =
  /^(IfStatement|ConditionalExpression|LogicalExpression|TryStatement|SwitchCase|(For|ForIn|ForOf|While)Statement)$/;
const BARE_CLASS = /^(?:java|javax|com|org)(?:\.[a-z]\w*)+\.[A-Z]\w*$/;

export function mentionsIn(tree: AnyNode): Mention[] {
  const locals = new Set<AnyNode>(
    analyse(tree).references.filter(({ declaredIn }) => declaredIn).map(({ node }) => node),
  );
  const dottedName = (node: AnyNode): string | undefined => {
    if (node.type === "Identifier") return locals.has(node) ? undefined : node.name;
    if (node.type !== "MemberExpression" || node.computed || node.property.type !== "Identifier") return;
    const owner = dottedName(node.object);
    return owner && `${owner}.${node.property.name}`;
  };

  const mentions: Mention[] = [];
  fullAncestor(tree, (node, _state, path) => {
    const ancestors = path as AnyNode[];
    const note = (kind: Mention["kind"], name: string | undefined) => {
      const conditional = ancestors.some(({ type }) => BRANCHES.test(type));
      if (name !== undefined) {
        mentions.push({
          kind,
          name,
          offset: node.start,
          conditional,
          functionDepth: ancestors.filter(isFunction).length,
        });
      }
    };
    if (node.type === "MemberExpression" && BARE_CLASS.test(dottedName(node) ?? "")) note("class", dottedName(node));
    if (node.type !== "CallExpression") return;
    const callee = dottedName(node.callee);
    const [first, second] = node.arguments;
    // `karate.call(true, path)` has its path second.
    const text = literalText(first?.type === "Literal" && typeof first.value === "boolean" ? second : first);
    const [, member] = /^karate\.(\w+)$/.exec(callee ?? "") ?? [];
    note("member", member);
    if (callee === "Java.type") note("class", text);
    else if (member === "configure") note("configure", text);
    else if (member === "import") note("module", text);
    else if (callee === "read" || FILE_MEMBERS.has(member)) {
      note("file", member === "callSingle" ? text?.replace(/\?.*/, "") : text);
    }
  });
  return mentions;
}

function literalText(node: AnyNode | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0) {
    return node.quasis[0].value.cooked ?? undefined;
  }
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}
