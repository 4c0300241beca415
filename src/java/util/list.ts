import { asItems, varargs } from "../arguments.ts";
import { classNameOf, defineClass, describeClass } from "../class_registry.ts";
import { javaException } from "../lang/exceptions.ts";
import { copyOfSameClass, javaEquals, javaHash, javaText } from "../semantics.ts";
import { asCompare } from "./comparator.ts";
import * as listMethods from "./list_methods.ts";

/** Lists and sets are real arrays, so that Karate takes them wherever it takes JSON. */
export class Collection extends Array<unknown> {
  static {
    for (const [name, method] of Object.entries(listMethods)) {
      const value = function (this: unknown[], ...args: unknown[]) {
        return Reflect.apply(method, undefined, [this, ...args]);
      };
      if (name !== "removeValue") {
        Object.defineProperty(this.prototype, name, { value, writable: true, configurable: true });
      }
    }
    // Not a class member, as `Stack` has a method of this name.
    Object.defineProperty(this.prototype, "empty", {
      get(this: unknown[]) {
        return this.length === 0;
      },
    });
    defineClass(this, "java.util.Collection");
  }
  // `map`, `filter` and `slice` give ordinary arrays.
  static override get [Symbol.species]() {
    return Array;
  }
  override sort(order?: unknown): this {
    return super.sort(asCompare(order));
  }
  getFirst(): unknown {
    if (this.length === 0) throw javaException("NoSuchElementException");
    return this[0];
  }
  getLast(): unknown {
    this.getFirst();
    return this.at(-1);
  }
  removeFirst(): unknown {
    this.getFirst();
    return this.shift();
  }
  removeLast(): unknown {
    this.getFirst();
    return this.splice(-1)[0];
  }
  reversed(): unknown[] {
    return new ArrayList(this.toReversed());
  }
  clone(): unknown[] {
    return Reflect.construct(this.constructor, [this]);
  }
  [copyOfSameClass](): unknown[] {
    return this.clone();
  }
  equals(other: unknown): boolean {
    return javaEquals(this, other);
  }
  hashCode(): number {
    return javaHash(this);
  }
  getClass(): object {
    return describeClass(classNameOf(this)!);
  }
  override toString(): string {
    return javaText(this);
  }
}

/** Makes the methods that change a collection throw, as they do on the result of `List.of`. */
export function forbidChanges(prototype: object): void {
  const names =
    "add addAll addFirst addLast clear remove removeAll removeFirst removeIf removeLast replaceAll retainAll set sort";
  const value = () => {
    throw javaException("UnsupportedOperationException", "this collection cannot be changed");
  };
  Object.defineProperty(prototype, "_refuseChange", { value });
  for (const name of names.split(" ")) Object.defineProperty(prototype, name, { value });
}

export class List extends Collection {
  static {
    defineClass(this, "java.util.List");
  }
  /** `source` is the items, or a capacity, which has no meaning here. */
  constructor(source: unknown = []) {
    super();
    if (typeof source !== "number") asItems(source).forEach((item, i) => this[i] = item);
  }
  static override of = (...items: unknown[]): never[] => new UnmodifiableList(varargs(items)) as unknown[] as never[];
  static copyOf = (items: unknown) => new UnmodifiableList(asItems(items));
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (!Array.isArray(value)) return false;
    return Object.prototype.isPrototypeOf.call(this.prototype, value) ||
      (this.prototype === List.prototype && !classNameOf(value));
  }
  override lastIndexOf(wanted: unknown): number {
    return this.findLastIndex((item) => javaEquals(item, wanted));
  }
  /** A copy, where Java gives a view, so it refuses changes rather than lose them. */
  subList(from: number, to: number): unknown[] {
    return new UnmodifiableList(listMethods.subList(this, from, to));
  }
  addFirst(item: unknown): void {
    this.unshift(item);
  }
  addLast(item: unknown): void {
    this[this.length] = item;
  }
  replaceAll(replace: (item: unknown) => unknown): void {
    this.forEach((item, i) => this[i] = replace(item));
  }
}

export class ArrayList extends List {
  static {
    defineClass(this, "java.util.ArrayList", "new");
  }
}

export class UnmodifiableList extends List {
  static {
    forbidChanges(this.prototype);
    defineClass(this, "java.util.Collections$UnmodifiableList");
  }
}

/** A list that is also a queue and a stack, whose top is its first item. */
class LinkedList extends List {
  static {
    defineClass(this, "java.util.LinkedList", "new");
  }
  add(...args: unknown[]): unknown {
    return args.length > 1 ? this.splice(args[0] as number, 0, args[1]) && null : this.offer(args[0]);
  }
  addAll(...args: unknown[]): boolean {
    const items = [...this], changed = listMethods.addAll(items, ...args);
    items.forEach((item, i) => this[i] = item);
    return changed;
  }
  remove(...target: unknown[]): unknown {
    return target.length === 0 ? this.removeFirst() : listMethods.remove(this, target[0]);
  }
  override push(item: unknown): number {
    return this.unshift(item);
  }
  override pop(): unknown {
    return this.removeFirst();
  }
  offer(item: unknown): boolean {
    this.addLast(item);
    return true;
  }
  offerFirst(item: unknown): boolean {
    return this.unshift(item) > 0;
  }
  peek(): unknown {
    return this[0] ?? null;
  }
  peekLast(): unknown {
    return this.at(-1) ?? null;
  }
  poll(): unknown {
    return this.shift() ?? null;
  }
  pollLast(): unknown {
    return this.splice(-1)[0] ?? null;
  }
  static {
    const { offer, peek, poll, getFirst } = this.prototype;
    for (
      const [name, value] of Object.entries({ offerLast: offer, peekFirst: peek, pollFirst: poll, element: getFirst })
    ) {
      Object.defineProperty(this.prototype, name, { value });
    }
  }
}

/** A queue has no indexes, so `remove(1)` removes the item 1. */
class ArrayDeque extends LinkedList {
  static {
    defineClass(this, "java.util.ArrayDeque", "new");
  }
  override remove(...target: unknown[]): unknown {
    return target.length === 0 ? this.removeFirst() : listMethods.removeValue(this, target[0]);
  }
}

export class Stack extends List {
  static {
    defineClass(this, "java.util.Stack", "new");
  }
  override pop(): unknown {
    return this.removeLast();
  }
  peek(): unknown {
    return this.getLast();
  }
  empty(): boolean {
    return this.length === 0;
  }
}

defineClass(class Vector extends List {}, "java.util.Vector", "new");
defineClass(class CopyOnWriteArrayList extends List {}, "java.util.concurrent.CopyOnWriteArrayList", "new");
defineClass(class ConcurrentLinkedQueue extends ArrayDeque {}, "java.util.concurrent.ConcurrentLinkedQueue", "new");
