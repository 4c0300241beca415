import { loadSync } from "../../base/load_sync.ts";
import { isPlainObject } from "../../values/kinds.ts";
import { parseNumber } from "../../values/numbers.ts";
import { active } from "../current.ts";
import type { Scope } from "../scope.ts";

/** A variable of an enclosing function. */
export type ClosedOver = [name: string, get: () => unknown, set: (value: unknown) => void];

/** What a function says of itself when it is probed. */
export interface Closure {
  scope: Scope;
  locals: ClosedOver[];
}

// deno-lint-ignore no-explicit-any
type Operand = any;
type Operator = (a: Operand, b: Operand) => Operand;

/** Whole numbers give an exact result; with a fraction or for `/`, the large integer becomes a double. */
function mixed(a: unknown, b: unknown, operate: Operator, exact = true): unknown {
  const whole = (value: unknown) => typeof value === "bigint" || Number.isInteger(value);
  if (exact && whole(a) && whole(b)) return parseNumber(String(operate(BigInt(a as number), BigInt(b as number))));
  if (typeof a === "string" || typeof b === "string") {
    const joined = operate(String(a), String(b));
    if (typeof joined === "string") return joined;
  }
  return operate(Number(a), Number(b));
}

/** Under this key, an object has the methods that share a name with its properties. */
export const METHODS = Symbol.for("karate.methods");

const hasBigint = (a: unknown, b: unknown) => typeof a === "bigint" || typeof b === "bigint";

const objectMethods = () =>
  loadSync<typeof import("../../java/util/object_methods.ts")>(
    import.meta.resolve("../../java/util/object_methods.ts"),
  );

/** What rewritten scripts call. See rewrite.ts. */
export const scriptSupport = {
  probing: false,
  closure: undefined as Closure | undefined,
  answerProbe(scope: Scope, locals: ClosedOver[]): object {
    scriptSupport.closure = { scope, locals };
    return {};
  },
  declare(scope: Scope, name: string): void {
    if (!(name in scope)) scope[name] = undefined;
  },
  /** To a script, a large integer is a number like any other. */
  typed: (value: unknown): unknown => typeof value === "bigint" ? 0 : value,
  /** The object on which to call `length()`, `text()` and the like. */
  methodsOf: (value: Operand): unknown =>
    typeof value === "string" || Array.isArray(value) ? { length: () => value.length } : value?.[METHODS] ?? value,
  /** The object on which to call a method that Java's maps have. */
  withMapMethod: (value: Operand, name: string): unknown =>
    typeof value?.[name] === "function" || !isPlainObject(value) ? value : objectMethods().mapMethodsOf(value),
  /** `new java.lang.String(bytes)` has to make an object, but is meant to be a string like any other. */
  unboxed: (value: unknown): unknown =>
    value instanceof String || value instanceof Number || value instanceof Boolean ? value.valueOf() : value,
  /** Code waits for this value, and may hold a check, so the scenario must not end before it. */
  watched(value: unknown): unknown {
    if (!(value instanceof Promise) || !active || active.isSharing()) return value;
    const { root } = active;
    root.pendingPromises++;
    return value.finally(() => root.pendingPromises--);
  },
  add: (a: Operand, b: Operand): unknown => hasBigint(a, b) ? mixed(a, b, (a, b) => a + b) : a + b,
  subtract: (a: Operand, b: Operand): unknown => hasBigint(a, b) ? mixed(a, b, (a, b) => a - b) : a - b,
  multiply: (a: Operand, b: Operand): unknown => hasBigint(a, b) ? mixed(a, b, (a, b) => a * b) : a * b,
  divide: (a: Operand, b: Operand): unknown => hasBigint(a, b) ? mixed(a, b, (a, b) => a / b, false) : a / b,
  remainder: (a: Operand, b: Operand): unknown => hasBigint(a, b) ? mixed(a, b, (a, b) => a % b, b != 0) : a % b,
};
