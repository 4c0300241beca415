// The XPaths that suites mostly use, evaluated in one pass over the document and without loading the library.
import type { Element, Node } from "@xmldom/xmldom";
import { memoize } from "../base/memoize.ts";
import { attributesOf, declaresNamespace, isElement, localNameOf, textOf } from "./dom.ts";

/** `position` counts, from 1, the siblings that have the step's name. */
type Predicate = (element: Element, position: number) => boolean;

interface Step {
  anyDepth: boolean;
  /** Starts with `@` for an attribute. */
  name: string;
  predicate?: Predicate;
}

const name = String.raw`(?:\*|[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?)`;
const literal = String.raw`'[^']*'|"[^"]*"|\d+(?:\.\d+)?`;
const stepPattern = new RegExp(
  String.raw`(//?)(@?${name})(?:\[ *(?:(\d+)|(\.|@?${name})(?: *([<>]=?|!?=) *(${literal}))?) *\])?`,
  "gy",
);
/** Steps are tracked as the bits of an integer. */
const maximumSteps = 30;

/** As in Karate, a name without a prefix matches whatever the node's prefix or namespace. A prefix is taken literally. */
export function hasName({ nodeName }: Node, test: string): boolean {
  return test === "*" || nodeName === test || (!test.includes(":") && localNameOf(nodeName) === test);
}

/** No steps stand for a path that is not simple. */
const compile = memoize((path): Step[] => {
  const matches = [...path.matchAll(stepPattern)];
  if (matches.length > maximumSteps || matches.map(([text]) => text).join("") !== path || path === "") return [];
  const steps = matches.map(([, slashes, name, index, operand, operator, value]): Step => ({
    anyDepth: slashes === "//",
    name,
    predicate: index
      ? (_, position) => position === Number(index)
      : operand
      ? test(operand, operator, value)
      : undefined,
  }));
  return steps.some((step) => step.name[0] === "@" && (step.predicate || step !== steps.at(-1))) ? [] : steps;
});

function test(operand: string, operator: string | undefined, value: string): Predicate {
  const accepts = operator ? comparison(operator, value) : () => true;
  if (operand === ".") return accepts;
  if (operand[0] === "@") return (element) => attributesNamed(element, operand).some(accepts);
  return (element) => {
    for (let child = element.firstChild; child; child = child.nextSibling) {
      if (isElement(child) && hasName(child, operand) && accepts(child)) return true;
    }
    return false;
  };
}

const numberOf = (text: string) => /^[ \t\r\n]*-?(?:\d+\.?\d*|\.\d+)[ \t\r\n]*$/.test(text) ? Number(text) : NaN;

const comparisons: Record<string, (left: number, right: number) => boolean> = {
  "=": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

function comparison(operator: string, value: string): (node: Node) => boolean {
  const isString = /^['"]/.test(value);
  const text = isString ? value.slice(1, -1) : value;
  if (isString && /^!?=/.test(operator)) return (node) => (textOf(node) === text) === (operator === "=");
  const number = numberOf(text);
  return (node) => comparisons[operator](numberOf(textOf(node)), number);
}

function attributesNamed(element: Element, test: string): Node[] {
  return attributesOf(element).filter((node) => !declaresNamespace(node.name) && hasName(node, test.slice(1)));
}

/** As `evaluateXPath`, for a path of names with at most one plain predicate each; `undefined` for any other. */
export function evaluateSimpleXPath(root: Node, path: string): Node[] | string | undefined {
  const counted = /^count\((.*)\)$/.exec(path)?.[1];
  const steps = compile(counted ?? path);
  if (steps.length === 0) return undefined;
  const found: Node[] = [];
  const last = steps.length - 1;
  const inherited = steps.reduce((bits, step, index) => step.anyDepth ? bits | 1 << index : bits, 0);

  /** `active` has a bit for each step that is looked for below `parent`. */
  const visit = (parent: Node, active: number): void => {
    if (active >> last && steps[last].name[0] === "@" && isElement(parent)) {
      found.push(...attributesNamed(parent, steps[last].name));
    }
    let positions: number[] | undefined;
    for (let child = parent.firstChild; child; child = child.nextSibling) {
      if (!isElement(child)) continue;
      let next = active & inherited;
      for (let index = 0; active >> index; index++) {
        const { name, predicate } = steps[index];
        if (!(active >> index & 1) || !hasName(child, name)) continue;
        if (predicate && !predicate(child, (positions ??= steps.map(() => 0))[index] += 1)) continue;
        if (index === last) found.push(child);
        else next |= 2 << index;
      }
      if (next) visit(child, next);
    }
  };
  visit(root, 1);
  return counted === undefined ? found : String(found.length);
}
