import { parse, type Program } from "acorn";
import { KarateError, messageOf } from "../base/errors.ts";
import type { PageCall } from "./backend.ts";
import locate from "./page/locate.js" with { type: "text" };
import operations from "./page/operations.js" with { type: "text" };
import type { QueryStep } from "./query.ts";

/** What page/operations.js is asked to do. */
export interface PageRequest {
  /** Absent for a script that is about no element. */
  steps?: QueryStep[];
  /** Absent when the user's script is to run. */
  operation?: string;
  args?: unknown[];
  /** Run the script on every element. */
  all?: boolean;
  /** Wait for a promise. */
  awaited?: boolean;
  /** Give only whether the value is truthy. */
  truthy?: boolean;
  /** Highlight the element for this many milliseconds. */
  flash?: number;
}

export interface PageReply {
  value?: unknown;
  missing?: boolean;
  notYet?: string;
  error?: string;
  syntax?: boolean;
}

// Sent whole with each call, so that the page is left without a trace and there is no state to lose.
const RUNTIME = `${locate}${operations}`.replace(/^(import .*|export |\s*(\/\/|\/\*\*).*)/gm, "");

/** Locators and text travel as an argument. Only `script`, which the user wrote as code, becomes code. */
export function pageCall(request: PageRequest, script?: string): PageCall {
  const user = script === undefined ? "null" : asFunction(script, request.steps !== undefined);
  return {
    source: `function () { return (() => {${RUNTIME}\nreturn answer; })()(JSON.parse(arguments[0]), ${user}); }`,
    args: [JSON.stringify(request)],
  };
}

/** A script may be an expression, a function, or statements whose last gives the value. `_` is the element. */
function asFunction(script: string, onElement: boolean): string {
  const parameter = onElement ? "_" : "";
  const expression = script.trim().replace(/;+$/, "");
  const [only, more] = tryParse(`(${expression}\n)`)?.body ?? [];
  const isNamedFunction = /^function\s+[\w$]/.test(expression) && !onElement;
  if (only?.type === "ExpressionStatement" && !more && !isNamedFunction) {
    if (only.expression.type.endsWith("FunctionExpression")) return `(${parameter}) => (${expression}\n)(${parameter})`;
    if (!onElement || /^[_!]/.test(expression)) return `(${parameter}) => (${expression}\n)`;
    // It may name one of the page's functions.
    return `(_) => ((given) => typeof given === "function" ? given(_) : given)((${expression}\n))`;
  }
  const { body } = parseOrExplain(script);
  if (!onElement && tryParse(script)) return `() => (0, eval)(${JSON.stringify(withGlobalVariables(script, body))})`;
  const last = body.at(-1);
  const at = last?.type === "ExpressionStatement" ? last.start : script.length;
  return `(${parameter}) => {${script.slice(0, at)}\n;return ${script.slice(at)}\n}`;
}

/** As in the browser's console, what one script declares is there for the next. `eval` does that only for `var`. */
function withGlobalVariables(script: string, body: Program["body"]): string {
  return body.reduceRight(
    (text, node) =>
      node.type === "VariableDeclaration"
        ? `${text.slice(0, node.start)}var${text.slice(node.start + node.kind.length)}`
        : text,
    script,
  );
}

function tryParse(source: string): Program | undefined {
  try {
    return parse(source, { ecmaVersion: "latest" });
  } catch {
    return undefined;
  }
}

function parseOrExplain(script: string): Program {
  try {
    return parse(script, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
  } catch (error) {
    throw new KarateError(`the script for the browser is not valid JavaScript: ${messageOf(error)}\n${script}`);
  }
}
