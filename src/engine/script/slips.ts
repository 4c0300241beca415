// Code that is valid, and that JVM Karate runs without a word, but that cannot check what its author meant it to.
import type { AnyNode, CallExpression } from "acorn";
import { memoize } from "../../base/memoize.ts";
import { parseScript, type Reading } from "./parse_script.ts";

const COMPARISON = /^(?:[!=]==?|[<>]=?)$/;
const PREDICATE = /^(?:includes|contains|containsKey|equals|equalsIgnoreCase|startsWith|endsWith|isEmpty)$/;
const UNUSED = "the result of this check is not used, so it cannot fail; start the step with match or assert";
const ASSIGNS = 'this condition assigns; to compare, write "=="';

/** Each gives a warning, or else an empty string. */
export const slipInStatements = finder("statements", slipInStatement);
export const slipInCondition = finder("expression", slipInTest);
export const slipInExpected = finder(
  "expression",
  (node) =>
    node.type === "LogicalExpression" && isComparison(node.right)
      ? `a match makes one comparison, and all that follows its operator is the expected value; to join comparisons with ${node.operator}, use assert`
      : undefined,
);

function finder(reading: Reading, find: (node: AnyNode) => string | undefined): (source: string) => string {
  return memoize((source) => {
    try {
      return find(parseScript(source, reading)) ?? "";
    } catch {
      // Running it says what is wrong.
      return "";
    }
  });
}

function slipInStatement(node: AnyNode | null | undefined): string | undefined {
  switch (node?.type) {
    case "Program":
    case "BlockStatement":
      return (node.body as AnyNode[]).map(slipInStatement).find(Boolean);
    case "IfStatement":
      if (node.consequent.type === "EmptyStatement") {
        return 'the ";" after this condition leaves the "if" with nothing to do';
      }
      return slipInTest(node.test) ?? slipInStatement(node.consequent) ?? slipInStatement(node.alternate);
    case "ExpressionStatement":
    case "ParenthesizedExpression":
      return slipInStatement(node.expression);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return "this function is never called";
    case "MemberExpression":
      return /^(?:fail|abort)$/.test(karateMember(node))
        ? `karate.${karateMember(node)} is not called; add ()`
        : undefined;
    case "CallExpression":
      return slipInCall(node);
    default:
      return node && isComparison(node) ? UNUSED : undefined;
  }
}

function slipInCall({ callee, arguments: [first] }: CallExpression): string | undefined {
  const name = callee.type === "Identifier" ? callee.name : karateMember(callee);
  if (name === "read" && first?.type === "Literal" && /\.feature\b/.test(String(first.value))) {
    return "reading a feature does not run it; start the step with call";
  }
  if (karateMember(callee) === "match") {
    return "karate.match gives { pass, message } and never fails; use the match keyword";
  }
  // Further down a chain, as in `karate.expect(list).contains(1)`, the same names do assert.
  const asks = callee.type === "MemberExpression" && callee.property.type === "Identifier" &&
    PREDICATE.test(callee.property.name) && isPath(callee.object);
  return asks ? UNUSED : undefined;
}

function slipInTest(node: AnyNode): string | undefined {
  if (node.type === "SequenceExpression" && isComparison(node.expressions[0])) {
    return "only what follows the last comma counts; join conditions with &&";
  }
  return node.type === "AssignmentExpression" && node.right.type === "Literal" ? ASSIGNS : undefined;
}

function isComparison(node: AnyNode): boolean {
  if (node.type === "ParenthesizedExpression") return isComparison(node.expression);
  if (node.type === "LogicalExpression") return isComparison(node.right);
  return node.type === "BinaryExpression" && COMPARISON.test(node.operator);
}

function isPath(node: AnyNode): boolean {
  return node.type === "MemberExpression" ? isPath(node.object) : node.type === "Identifier";
}

function karateMember(node: AnyNode): string {
  const isKarate = node.type === "MemberExpression" && node.object.type === "Identifier" &&
    node.object.name === "karate";
  return isKarate && node.property.type === "Identifier" ? node.property.name : "";
}
