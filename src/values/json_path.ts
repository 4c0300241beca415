import { KarateError } from "../base/errors.ts";
import { memoize } from "../base/memoize.ts";
import { deepCopy } from "./copy.ts";
import { evaluatePath, walk } from "./json_path/evaluate.ts";
import { parsePath } from "./json_path/parse_path.ts";
import { namesOnePlace, type Step } from "./json_path/syntax.ts";
import { isPlainObject, type JsonObject, typeOf } from "./kinds.ts";
import { store } from "./numbers.ts";
import { type Container, type Key, removeMembers } from "./members.ts";

const compile = memoize(parsePath);

/** The most nulls that `set` adds to reach an index. */
const maximumGap = 1_000_000;

/**
 * Evaluates a path in Jayway's dialect. A definite path gives its value and any other gives a list; either gives
 * `undefined` when a key on the way is missing.
 */
export function getJsonPath(json: unknown, path: string): unknown {
  return evaluatePath(compile(path), json);
}

/** Whether a path names one place: it has no wildcard, filter, slice, union or `..`. */
export function isDefinitePath(path: string): boolean {
  return compile(path).definite;
}

/** Sets every place that a path names, creating what is missing, to a value or a `SpeltNumber`. Returns the root. */
export function setJsonPath(root: unknown, path: string, value: unknown): unknown {
  const steps = stepsToChange(path);
  const refuse = (cause: string) => new KarateError(`cannot set ${path}: ${cause}`);
  // Up to the last wildcard, filter or `..`, the steps search. The rest name a place below each thing found.
  const searching = steps.findLastIndex((step, index) => !namesOnePlace(step) || steps[index - 1]?.kind === "descend");
  const below = steps.slice(searching + 1);
  if (searching < 0) return put(root, 0, value);

  const places: [unknown, Container | undefined, Key | undefined][] = [];
  if (
    !walk(steps.slice(0, searching + 1), root, root, false, (found, parent, key) => places.push([found, parent, key]))
  ) {
    throw refuse("the path does not exist");
  }
  for (const [found, parent, key] of places) {
    if (below.length > 0 && !fits(found, below[0])) continue;
    const changed = put(found, 0, deepCopy(value));
    if (parent) store(parent, key!, changed);
    else root = changed;
  }
  return root;

  function put(existing: unknown, index: number, value: unknown): unknown {
    const step = below[index];
    if (!step) return value;
    const node = existing ?? (step.kind === "keys" ? {} : []);
    if (!fits(node, step)) {
      throw refuse(`it needs ${step.kind === "keys" ? "an object" : "a list"} where there is a ${typeOf(node)}`);
    }
    const key = step.kind === "keys" ? step.keys[0] : indexIn(node as unknown[], step);
    const member = put(Object.hasOwn(node, key) ? (node as JsonObject)[key] : undefined, index + 1, value);
    if (Array.isArray(node)) { while (node.length < (key as number)) node.push(null); }
    store(node, key, member);
    return node;
  }

  function indexIn({ length }: unknown[], step: Step): number {
    const index = step.kind === "indexes" ? step.indexes[0] : length;
    if (index < -length || index > length + maximumGap) throw refuse(`the list has ${length} items`);
    return index < 0 ? length + index : index;
  }
}

/** Removes whatever a path finds. Finding nothing is not an error. */
export function removeJsonPath(root: unknown, path: string): void {
  const steps = stepsToChange(path);
  if (steps.length === 0) throw new KarateError("cannot remove $, the whole value");
  const doomed = new Map<Container, Key[]>();
  walk(steps, root, root, false, (_value, parent, key) => {
    if (parent) (doomed.get(parent) ?? doomed.set(parent, []).get(parent)!).push(key!);
  });
  for (const [parent, keys] of doomed) removeMembers(parent, keys);
}

function stepsToChange(path: string): Step[] {
  const { steps, calls } = compile(path);
  if (calls.length > 0) throw new KarateError(`cannot change ${path}: ${calls[0].name}() gives a value, not a place`);
  return steps;
}

function fits(node: unknown, step: Step): boolean {
  return step.kind === "keys" ? isPlainObject(node) : Array.isArray(node);
}
