import { memoize } from "../../base/memoize.ts";
import { holderOf, type Scope } from "../scope.ts";
import { parseScript, ScriptSyntaxError } from "../script/parse_script.ts";
import { probe } from "../script/probe.ts";
import { analyse, changesVariable } from "../script/references.ts";
import type { ClosedOver, Closure } from "../script/support.ts";

/** A variable that a function closes over. */
export interface Variable {
  name: string;
  value: unknown;
  changed: boolean;
  /** A scenario variable's layer of scope, or a local's accessors. */
  home: Scope | ClosedOver;
}

/** Scopes of callees in shared scope. Their variables become the caller's, so their functions must see the caller's. */
export const sharedScopes = new WeakSet<Scope>();

/** A function's text as an expression, and whether it changes each of its free names. */
export const readFunction = memoize((source: string) => {
  let expression = source;
  let tree;
  try {
    tree = parseScript(`(${expression})`, "expression");
  } catch (error) {
    if (!(error instanceof ScriptSyntaxError)) throw error;
    // A method's text is only valid in an object.
    expression = `({}).constructor.values({${source}})[0]`;
    tree = parseScript(expression, "expression");
  }
  const changes = new Map<string, boolean>();
  for (const reference of analyse(tree).references.filter(({ declaredIn }) => !declaredIn)) {
    changes.set(reference.node.name, changes.get(reference.node.name) || changesVariable(reference));
  }
  return { expression, changes };
});

export function variablesOf(fn: CallableFunction, source: string): Variable[] {
  const closures = closuresOf(fn, source);
  const locals = closures.flatMap(({ locals }) => locals);
  return [...readFunction(source).changes].flatMap(([name, changed]): Variable[] => {
    const local = locals.find(([localName]) => localName === name);
    if (local) return [{ name, value: read(local), changed, home: local }];
    const scope = closures[0]?.scope;
    const home = scope && !sharedScopes.has(scope) && holderOf(scope, name);
    return home ? [{ name, value: home[name], changed, home }] : [];
  });
}

function closuresOf(fn: CallableFunction, source: string): Closure[] {
  if (!/^class\b/.test(source)) return [probe(fn)].filter((closure) => closure !== undefined);
  const methods = [fn, fn.prototype].flatMap((owner) => Object.values(Object.getOwnPropertyDescriptors(owner)))
    .flatMap(({ value, get, set }) => [value, get, set]).filter((each) => typeof each === "function" && each !== fn);
  return [probe(fn, true), ...methods.map((method) => probe(method))].filter((closure) => closure !== undefined);
}

function read([, get]: ClosedOver): unknown {
  try {
    return get();
  } catch {
    // A `let` whose declaration was never reached.
    return undefined;
  }
}

/** Two closures can have variables of one name and value that are not the same. Only a write tells them apart. */
export function isSameVariable(a: Variable, b: Variable): boolean {
  if (a.name !== b.name || !Object.is(a.value, b.value)) return false;
  if (!Array.isArray(a.home) || !Array.isArray(b.home)) return a.home === b.home;
  const [, , set] = a.home;
  const marker = {};
  try {
    set(marker);
  } catch {
    // Constants of one value cannot come to differ.
    return true;
  }
  const same = read(b.home) === marker;
  set(a.value);
  return same;
}
