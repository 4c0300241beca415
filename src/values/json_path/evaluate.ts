import { KarateError } from "../../base/errors.ts";
import { limitExceeded, limits } from "../../base/limits.ts";
import { hasFidelity } from "../fidelity.ts";
import { isContainer, isPlainObject, isXml, type JsonObject, keysOf, typeOf } from "../kinds.ts";
import { type Container, type Key, speltMember } from "../members.ts";
import { store } from "../numbers.ts";
import { xmlToJson } from "../xml.ts";
import { functions } from "./functions.ts";
import { operators } from "./operators.ts";
import { type Condition, namesOnePlace, type Operand, type Path, type Step } from "./syntax.ts";

/** Receives a value that a path found, and where it is. The root has no parent. */
export type Visit = (value: unknown, parent?: Container, key?: Key) => void;

/** The value at a definite path, or the list of values at any other; `undefined` if the way there is missing. */
export function evaluatePath(path: Path, root: unknown, item: unknown = root): unknown {
  const start = path.relative ? item : root;
  const found: unknown[] = [];
  const reached = walk(path.steps, start, root, path.calls.length === 0, (value, parent, key) => {
    if (parent && typeof value === "number" && !path.definite && hasFidelity(parent)) {
      store(found, found.length, speltMember(parent, key!));
    } else found.push(value);
  });
  if (!reached || (path.definite && found.length === 0)) return undefined;
  if (path.calls.length === 0) return path.definite ? found[0] : found;

  const call = (value: unknown) =>
    path.calls.reduce(
      (value, { name, operands }) => functions.get(name)!(value, operands.map((o) => valueOf(o, root, item)), name),
      value,
    );
  if (path.definite) return call(found[0]);
  if (path.steps[0].kind !== "descend") return found.map(call).filter((value) => value !== undefined);
  // After `$..` Jayway gives a function all the results at once, and `length()` counts what is in them.
  const counts = ["length", "size"].includes(path.calls[0].name);
  return call(counts ? found.flatMap((value) => isContainer(value) ? Object.values(value) : []) : found);
}

/**
 * Visits what the steps select, and returns false if a key is missing or a type is wrong while they still name one
 * place. With `merge`, several keys in the last step select one object, and not one value each.
 */
export function walk(steps: Step[], start: unknown, root: unknown, merge: boolean, visit: Visit): boolean {
  return apply(0, start);

  function apply(index: number, value: unknown, parent?: Container, key?: Key): boolean {
    const step = steps[index];
    if (!step) return visit(value, parent, key), true;
    const node = asJson(value);
    const into = (key: Key) => apply(index + 1, (node as JsonObject)[key], node as Container, key);
    switch (step.kind) {
      case "keys":
        // A handle, such as a mock's, gives its data through getters.
        if (typeOf(node) === "object" && step.keys.length === 1) {
          const member = step.keys[0] === "__proto__" ? undefined : (node as JsonObject)[step.keys[0]];
          return member !== undefined && typeof member !== "function" && apply(index + 1, member);
        }
        if (!isPlainObject(node)) return false;
        if (step.keys.length === 1) return Object.hasOwn(node, step.keys[0]) && into(step.keys[0]);
        if (merge && index === steps.length - 1) visit(pick(node, step.keys));
        else for (const key of step.keys) if (Object.hasOwn(node, key)) into(key);
        return true;
      case "indexes": {
        if (!Array.isArray(node)) return false;
        const reached = step.indexes.map((index) => index < 0 ? node.length + index : index)
          .map((index) => index < 0 || index >= node.length || into(index));
        return reached.length > 1 || reached[0];
      }
      case "slice":
        if (!Array.isArray(node)) return false;
        [...node.keys()].slice(step.from, step.to).forEach(into);
        return true;
      case "wildcard":
        for (const key of keysIn(node)) into(key);
        return true;
      case "filter":
        if (!isContainer(node) && steps.slice(0, index).every(namesOnePlace)) {
          throw new KarateError(`a JsonPath filter takes a list or an object, not a ${typeOf(node)}`);
        }
        // Jayway treats a filter on an object as a test of the object itself, not of its values.
        if (!Array.isArray(node)) {
          if (isPlainObject(node) && holds(step.condition, root, node)) apply(index + 1, node, parent, key);
          return isPlainObject(node);
        }
        for (let key = 0; key < node.length; key++) if (holds(step.condition, root, node[key])) into(key);
        return true;
      case "descend":
        descend(index + 1, 0, node, parent, key);
        return true;
      case "append":
        throw new KarateError("[] in a JsonPath adds to a list, so only `set` can use it");
    }
  }

  function descend(index: number, depth: number, value: unknown, parent?: Container, key?: Key): void {
    const node = asJson(value);
    if (!isContainer(node)) return;
    if (depth > limits.nestingDepth) throw limitExceeded("nestingDepth", "the value's nesting");
    if (isCandidate(steps[index], node, root, merge && index === steps.length - 1)) apply(index, node, parent, key);
    for (const key of keysIn(node)) descend(index, depth + 1, (node as JsonObject)[key], node, key);
  }
}

/** Whether the step after `..` is tried on a container. */
function isCandidate(step: Step, node: Container, root: unknown, merges: boolean): boolean {
  if (step.kind === "filter") return holds(step.condition, root, node);
  return step.kind !== "keys" || !merges || step.keys.every((key) => Object.hasOwn(node, key));
}

function asJson(value: unknown): unknown {
  if (typeof value !== "object" || value === null || isContainer(value)) return value;
  if (isXml(value)) return xmlToJson(value);
  return "toJSON" in value && typeof value.toJSON === "function" ? value.toJSON() : value;
}

function keysIn(node: unknown): Iterable<Key> {
  return Array.isArray(node) ? node.keys() : isPlainObject(node) ? keysOf(node) : [];
}

function pick(object: JsonObject, keys: string[]): JsonObject {
  const picked = {};
  for (const key of keys) if (Object.hasOwn(object, key)) store(picked, key, speltMember(object, key));
  return picked;
}

function valueOf(operand: Operand, root: unknown, item: unknown): unknown {
  return "path" in operand ? evaluatePath(operand.path, root, item ?? null) : operand.value;
}

function holds(condition: Condition, root: unknown, item: unknown): boolean {
  switch (condition.kind) {
    case "and":
      return condition.conditions.every((part) => holds(part, root, item));
    case "or":
      return condition.conditions.some((part) => holds(part, root, item));
    case "not":
      return !holds(condition.condition, root, item);
    case "exists":
      return valueOf(condition, root, item) !== undefined;
    case "compare":
      return operators.get(condition.operator)!(
        valueOf(condition.left, root, item),
        valueOf(condition.right, root, item),
      );
  }
}
