import { wrongArgument } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { compareText, foldCase, javaCompare } from "../semantics.ts";
import { constructorArguments } from "../transfer.ts";

export type Compare = (a: unknown, b: unknown) => number;
type Key = (value: unknown) => unknown;

/** One test of a comparator. It is data rather than a closure so that a comparator can cross threads. */
interface Rule {
  key?: Key;
  compare?: Compare;
  ignoresCase?: boolean;
  reversed?: boolean;
  /** Where `null` goes: -1 for first, 1 for last. */
  nulls?: number;
}

function apply(
  { key, compare = javaCompare, ignoresCase, reversed, nulls }: Rule,
  left: unknown,
  right: unknown,
): number {
  const [a, b] = (reversed ? [right, left] : [left, right]).map((value) => (key ? key(value) : value) ?? null);
  if (nulls && (a === null || b === null)) return a === b ? 0 : a === null ? nulls : -nulls;
  return ignoresCase ? compareText(foldCase(String(a)), foldCase(String(b))) : compare(a, b);
}

/** A `Comparator`. It is a function, so JavaScript's `sort` takes it too. */
export function comparator(rules: Rule[]): Compare {
  const compare: Compare = (a, b) => rules.reduce((order, rule) => order || apply(rule, a, b), 0);
  // As Java does by type, a function of two parameters is taken to compare, and one of one to extract a key.
  const thenComparing = (next: Key, order?: Compare) =>
    comparator([...rules, next.length === 2 ? { compare: next as Compare } : { key: next, compare: order }]);
  constructorArguments.set(compare, () => ({ className: "java.util.Comparator", args: [rules] }));
  return Object.assign(compare, {
    compare: (a: unknown, b: unknown) => compare(a, b),
    reversed: () => comparator(rules.map((rule) => ({ ...rule, reversed: !rule.reversed }))),
    thenComparing,
    thenComparingInt: thenComparing,
    thenComparingLong: thenComparing,
    thenComparingDouble: thenComparing,
  });
}

/** The order that an argument asks for: a function, an object with `compare`, or nothing for the natural order. */
export function asCompare(order: unknown): Compare {
  if (order === undefined || order === null) return javaCompare;
  if (typeof order === "function") return order as Compare;
  if (typeof order === "object" && "compare" in order) return (order.compare as Compare).bind(order);
  throw wrongArgument("a comparator", order);
}

export class Comparator {
  static {
    defineClass(this, "java.util.Comparator", "new");
  }
  constructor(order: unknown) {
    return comparator(Array.isArray(order) ? order : [{ compare: asCompare(order) }]);
  }
  static naturalOrder = () => comparator([{}]);
  static reverseOrder = (compare?: Compare) => comparator([{ compare, reversed: true }]);
  static nullsFirst = (compare: Compare) => comparator([{ compare, nulls: -1 }]);
  static nullsLast = (compare: Compare) => comparator([{ compare, nulls: 1 }]);
  static comparing = (key: Key, compare?: Compare) => comparator([{ key, compare }]);
  static comparingInt = this.comparing;
  static comparingLong = this.comparing;
  static comparingDouble = this.comparing;
}
