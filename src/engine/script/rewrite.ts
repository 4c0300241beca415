import type {
  AnyNode,
  BinaryExpression,
  CallExpression,
  Expression,
  Function as FunctionNode,
  MemberExpression,
  Program,
  VariableDeclaration,
} from "acorn";
import { parseNumber } from "../../values/numbers.ts";
import { Edits } from "./edits.ts";
import { analyse, isFunction, namesIn, type Reference } from "./references.ts";

/** The names under which rewritten code gets its scope and `scriptSupport`. */
export const SCOPE = "$$s";
export const SUPPORT = "$$h";

const ARITHMETIC: Record<string, string | undefined> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
};

/** A string's `length` in Java, and what is a property of a page's element in Karate 1 but a method in Karate 2. */
const PROPERTIES_AND_METHODS = new Set("length text html innerHtml value enabled exists position driver".split(" "));

/** On the JVM a JSON object is a Java map. These cannot go on `Object.prototype`, where they would pass for data. */
const MAP_METHODS = new Set(
  "containsKey containsValue entrySet get getOrDefault isEmpty keySet put putAll remove size values".split(" "),
);

/**
 * Turns a script into the body of a function that returns its value, in which:
 * - free names and top-level declarations are properties of the scope, so that nothing touches the worker's globals;
 * - a scenario knows of the promises that its code waits for;
 * - integers past 2^53 stay exact;
 * - each function can be asked for the variables that it closes over, so that it can move to another thread.
 */
export function rewrite(source: string, tree: Expression | Program, parameters: readonly string[]): string {
  const { references, nodes, topLevel, declared } = analyse(tree);
  const edits = new Edits(source);
  const free = new Set<AnyNode>();
  const closedOver = new Map<AnyNode, Set<string>>();
  /** Calls of `eval`, with the local names that their code can see. */
  const evalCalls = new Map<AnyNode, string[]>();
  for (const reference of references) {
    if (reference.declaredIn || parameters.includes(reference.node.name)) noteClosures(reference, closedOver);
    else if (isEvalCall(reference)) {
      const locals = reference.ancestors.flatMap((scope) => [...declared.get(scope) ?? []]);
      evalCalls.set(reference.ancestors.at(-2)!, [...parameters, ...locals]);
    } else free.add(reference.node);
  }

  const shorthands = new Set(nodes.flatMap(([node]) => shorthandsOf(node)));
  let prologue = "";
  for (const [node, parent] of nodes) {
    if (node.type === "Identifier" && free.has(node)) {
      edits.wrap(node, shorthands.has(node) ? `${node.name}:${SCOPE}.` : `${SCOPE}.`);
    } else if (node.type === "UnaryExpression" && node.operator === "typeof") {
      const { argument } = node;
      if (argument.type === "Identifier" && free.has(argument)) {
        edits.wrap(argument, `("${argument.name}" in ${SCOPE}?`, ":void 0)");
      }
      edits.wrap(argument, `${SUPPORT}.typed(`, ")");
    } else if (node.type === "Literal" && /^[1-9]\d{15,300}$/.test(node.raw!)) {
      if (typeof parseNumber(node.raw!) === "bigint") edits.replace(node.start, node.raw!, `${node.raw}n`);
    } else if (node.type === "MemberExpression") {
      const method = methodCalled(node, parent);
      if (PROPERTIES_AND_METHODS.has(method)) edits.wrap(node.object, `${SUPPORT}.methodsOf(`, ")");
      else if (MAP_METHODS.has(method)) edits.wrap(node.object, `${SUPPORT}.withMapMethod(`, `,"${method}")`);
    } else if (node.type === "CallExpression" && evalCalls.has(node)) {
      edits.wrap(node.arguments[0], `${SUPPORT}.rewritten(`, `,${JSON.stringify(evalCalls.get(node))})`);
    } else if (node.type === "AwaitExpression") {
      edits.wrap(node.argument, `${SUPPORT}.watched(`, ")");
    } else if (node.type === "CallExpression" && callsThen(node)) {
      edits.wrap(node, `${SUPPORT}.watched(`, ")");
    } else if (node.type === "NewExpression" && parent?.type !== "NewExpression") {
      edits.wrap(node, `${SUPPORT}.unboxed(`, ")");
    } else if (node.type === "BinaryExpression") {
      rewriteArithmetic(node, source, edits);
    } else if (node.type === "VariableDeclaration" && topLevel.has(node)) {
      prologue += assignInsteadOfDeclaring(node, parent!, edits);
    } else if (node.type === "ClassDeclaration" && topLevel.has(node)) {
      edits.wrap(node, `${SCOPE}.${node.id!.name}=`, ";");
    } else if (isFunction(node)) {
      answerProbes(node as FunctionNode, closedOver.get(node), edits);
      if (node.type === "FunctionDeclaration" && topLevel.has(node)) {
        prologue += `${SCOPE}.${node.id!.name}=${node.id!.name};`;
      }
    }
  }

  if (tree.type !== "Program") return `return (${edits.apply(0, tree.end)}\n)`;
  const last = tree.body.findLast(({ type }) => type !== "EmptyStatement");
  if (last) returnValueOf(last, edits);
  return `${prologue}${edits.apply(0, source.length)}\n${returnMainFunction(tree, last)}`;
}

function isEvalCall({ node, ancestors }: Reference): boolean {
  const call = ancestors.at(-2);
  return node.name === "eval" && call?.type === "CallExpression" && call.callee === node && call.arguments.length === 1;
}

/** The member's name, if it is being called: no getter can tell that from its being read. Otherwise empty. */
function methodCalled(node: MemberExpression, parent: AnyNode | undefined): string {
  if (parent?.type !== "CallExpression" || parent.callee !== node || node.computed) return "";
  return node.property.type === "Identifier" && canBeWrapped(node.object) ? node.property.name : "";
}

function callsThen(call: CallExpression): boolean {
  return call.callee.type === "MemberExpression" && methodCalled(call.callee, call) === "then" && canBeWrapped(call);
}

/** An optional chain must stay whole, for its `?.` to skip all that follows. */
function canBeWrapped(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return !node.optional && canBeWrapped(node.object);
  return node.type === "CallExpression" ? !node.optional && canBeWrapped(node.callee) : node.type !== "Super";
}

function shorthandsOf(node: AnyNode): AnyNode[] {
  if (node.type !== "ObjectExpression" && node.type !== "ObjectPattern") return [];
  return node.properties.flatMap((each) =>
    each.type === "Property" && each.shorthand
      ? [each.value.type === "AssignmentPattern" ? each.value.left : each.value]
      : []
  );
}

function noteClosures({ node, ancestors, declaredIn }: Reference, closedOver: Map<AnyNode, Set<string>>): void {
  if (node.name === "arguments") return;
  for (const inner of ancestors.slice(declaredIn ? ancestors.indexOf(declaredIn) + 1 : 0).filter(isFunction)) {
    if (!closedOver.has(inner)) closedOver.set(inner, new Set());
    closedOver.get(inner)!.add(node.name);
  }
}

function answerProbes({ body }: FunctionNode, names: Set<string> | undefined, edits: Edits): void {
  const accessors = [...names ?? []].map((name) => `["${name}",()=>${name},$$v=>${name}=$$v]`);
  const answer = `${SUPPORT}.answerProbe(${SCOPE},[${accessors}])`;
  if (body.type === "BlockStatement") edits.insert(body.start + 1, `if(${SUPPORT}.probing)return ${answer};`);
  else edits.wrap(body, `${SUPPORT}.probing?${answer}:(`, ")");
}

/** JavaScript refuses to mix a bigint with a number, where Karate's scripts see only numbers. */
function rewriteArithmetic(node: BinaryExpression, source: string, edits: Edits): void {
  const method = ARITHMETIC[node.operator];
  if (!method || isText(node)) return;
  const between = source.slice(node.left.end, node.right.start);
  const offset = between.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => " ".repeat(comment.length)).indexOf(
    node.operator,
  );
  edits.replace(node.left.end + offset, node.operator, ",");
  edits.wrap(node, `${SUPPORT}.${method}(`, ")");
}

function isText(node: AnyNode): boolean {
  if (node.type === "BinaryExpression") return node.operator === "+" && (isText(node.right) || isText(node.left));
  return node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string");
}

/** Gives the code that declares the variables in the scope before the script runs. */
function assignInsteadOfDeclaring(node: VariableDeclaration, parent: AnyNode, edits: Edits): string {
  const inLoopHead = parent.type.startsWith("For") && "body" in parent && parent.body !== node;
  if (inLoopHead) {
    edits.replace(node.start, node.kind, "");
  } else {
    edits.replace(node.start, node.kind, "void(");
    edits.wrap(node.declarations.at(-1)!, "", ")");
  }
  return node.declarations.flatMap(({ id }) => namesIn(id)).map((name) => `${SUPPORT}.declare(${SCOPE},"${name}");`)
    .join("");
}

function returnValueOf(statement: AnyNode | null | undefined, edits: Edits): void {
  switch (statement?.type) {
    case "ExpressionStatement":
      return edits.wrap(statement, "return ");
    case "BlockStatement":
      return returnValueOf(statement.body.at(-1), edits);
    case "IfStatement":
      returnValueOf(statement.consequent, edits);
      return returnValueOf(statement.alternate, edits);
    case "TryStatement":
      returnValueOf(statement.block, edits);
      return returnValueOf(statement.handler?.body, edits);
  }
}

/** A file that ends in function declarations stands for the one named `fn`, or else the last. */
function returnMainFunction({ body }: Program, last: AnyNode | undefined): string {
  if (last?.type !== "FunctionDeclaration") return "";
  const hasFn = body.some((each) => each.type === "FunctionDeclaration" && each.id.name === "fn");
  return `;return ${hasFn ? "fn" : last.id!.name}`;
}
