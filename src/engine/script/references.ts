import type { AnyNode, Identifier, Pattern } from "acorn";
import { fullAncestor } from "acorn-walk";

/** A use of a name. */
export interface Reference {
  node: Identifier;
  /** From the root down to the node itself. */
  ancestors: AnyNode[];
  /** The function or block that declares the name. Absent for a scenario variable or a global. */
  declaredIn?: AnyNode;
}

export interface Analysis {
  references: Reference[];
  /** Every node with its parent, children first. */
  nodes: [node: AnyNode, parent: AnyNode | undefined][];
  /** Declarations outside any function or block. They make scenario variables. */
  topLevel: Set<AnyNode>;
  /** The names that each function or block declares. */
  declared: Map<AnyNode, Set<string>>;
}

const CONSTANTS = new Set(["undefined", "NaN", "Infinity"]);
const BLOCKS = /^(Program|BlockStatement|StaticBlock|For(In|Of)?Statement|SwitchStatement)$/;
const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|clear|delete|(set|add|put|remove|getAnd)\w*|\w+AndGet)$/;

export function isFunction(node: AnyNode): boolean {
  return node.type === "FunctionExpression" || node.type === "FunctionDeclaration" ||
    node.type === "ArrowFunctionExpression";
}

/** Finds what each name in a script refers to. */
export function analyse(tree: AnyNode): Analysis {
  const declared = new Map<AnyNode, Set<string>>();
  const analysis: Analysis = { references: [], nodes: [], topLevel: new Set(), declared };
  const declare = (declaration: AnyNode, scope: AnyNode | undefined, names: string[]) => {
    if (!scope || scope.type === "Program") return void analysis.topLevel.add(declaration);
    if (!declared.has(scope)) declared.set(scope, new Set());
    for (const name of names) declared.get(scope)!.add(name);
  };

  fullAncestor(tree, (node, _state, path) => {
    const ancestors = path as AnyNode[];
    const enclosing = (test: (node: AnyNode) => boolean) => ancestors.findLast((each) => each !== node && test(each));
    const block = () => enclosing(({ type }) => BLOCKS.test(type));
    analysis.nodes.push([node, ancestors.at(-2)]);
    switch (node.type) {
      case "Identifier":
        if (!CONSTANTS.has(node.name)) analysis.references.push({ node, ancestors: [...ancestors] });
        break;
      case "VariableDeclaration":
        declare(
          node,
          node.kind === "var" ? enclosing(isFunction) : block(),
          node.declarations.flatMap(({ id }) => namesIn(id)),
        );
        break;
      case "FunctionDeclaration":
        declare(node, enclosing(isFunction) ?? block(), [node.id!.name]);
        declare(node, node, ["arguments", ...node.params.flatMap(namesIn)]);
        break;
      case "FunctionExpression":
        declare(node, node, ["arguments", ...node.params.flatMap(namesIn), ...namesIn(node.id)]);
        break;
      case "ArrowFunctionExpression":
        declare(node, node, node.params.flatMap(namesIn));
        break;
      case "ClassDeclaration":
        declare(node, block(), [node.id!.name]);
        declare(node, node, [node.id!.name]);
        break;
      case "ClassExpression":
        declare(node, node, namesIn(node.id));
        break;
      case "CatchClause":
        declare(node, node, namesIn(node.param));
    }
  });

  analysis.references = analysis.references.filter(({ node, ancestors }) => {
    const parent = ancestors.at(-2);
    return !(parent?.type === "FunctionDeclaration" && parent.id === node);
  });
  for (const reference of analysis.references) {
    reference.declaredIn = reference.ancestors.findLast((scope) => declared.get(scope)?.has(reference.node.name));
  }
  return analysis;
}

export function namesIn(pattern: Pattern | null | undefined): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap((each) => namesIn(each.type === "Property" ? each.value : each));
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

/** Whether this use assigns to the variable, or plainly changes the object in it. */
export function changesVariable({ ancestors }: Reference): boolean {
  let depth = ancestors.length - 1;
  const parent = () => ancestors[depth - 1];
  for (
    let member = parent();
    member?.type === "MemberExpression" && member.object === ancestors[depth];
    member = parent()
  ) {
    depth--;
  }
  const [target, user] = [ancestors[depth], parent()];
  switch (user?.type) {
    case "AssignmentExpression":
      return user.left === target;
    case "UpdateExpression":
      return true;
    case "UnaryExpression":
      return user.operator === "delete";
    case "CallExpression":
      return user.callee === target && target.type === "MemberExpression" && target.property.type === "Identifier" &&
        MUTATORS.test(target.property.name);
    default:
      return false;
  }
}
