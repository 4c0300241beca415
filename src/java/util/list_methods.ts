// The methods of `List` for any array. `installJavaMethods` passes the array as the first argument.
import { loadSync } from "../../base/load_sync.ts";
import { asItems, checkIndex, checkRange } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { javaEquals } from "../semantics.ts";

type List = unknown[];

export const size = (list: List) => list.length;
export const isEmpty = (list: List) => list.length === 0;
export const get = (list: List, index: unknown) => list[checkIndex(index, list.length)];
export const indexOf = (list: List, wanted: unknown) => list.findIndex((item) => javaEquals(item, wanted));
export const contains = (list: List, wanted: unknown) => indexOf(list, wanted) >= 0;
export const containsAll = (list: List, wanted: unknown) => asItems(wanted).every((item) => contains(list, item));
export const toArray = (list: List) => [...list];
export const iterator = (list: List) => new Iterator(list);
export const stream = (list: List) =>
  new (loadSync<typeof import("./stream.ts")>(import.meta.resolve("./stream.ts")).Stream)([...list]);

export function subList(list: List, from: number, to: number): List {
  checkRange(from, to, list.length);
  return list.slice(from, to);
}

export function set(list: List, index: number, item: unknown): unknown {
  return list.splice(checkIndex(index, list.length), 1, item)[0];
}

export function add(list: List, ...args: unknown[]): boolean | null {
  if (args.length < 2) return list.push(args[0]) > 0;
  list.splice(checkIndex(args[0], list.length + 1), 0, args[1]);
  return null;
}

export function addAll(list: List, ...args: unknown[]): boolean {
  const items = asItems(args.at(-1));
  const tail = args.length < 2 ? [] : list.splice(checkIndex(args[0], list.length + 1));
  for (const item of [...items, ...tail]) list.push(item);
  return items.length > 0;
}

export function removeValue(list: List, unwanted: unknown): boolean {
  const index = indexOf(list, unwanted);
  if (index >= 0) list.splice(index, 1);
  return index >= 0;
}

/** As in Java, a whole number is an index and anything else is the item to remove. */
export function remove(list: List, target: unknown): unknown {
  return Number.isInteger(target) ? list.splice(checkIndex(target, list.length), 1)[0] : removeValue(list, target);
}

export function removeIf(list: List, test: (item: unknown) => unknown): boolean {
  const before = list.length, kept = list.filter((item) => !test(item));
  kept.forEach((item, i) => list[i] = item);
  list.length = kept.length;
  return kept.length < before;
}

export function removeAll(list: List, unwanted: unknown): boolean {
  const items = asItems(unwanted);
  return removeIf(list, (item) => contains(items, item));
}

export function retainAll(list: List, wanted: unknown): boolean {
  const items = asItems(wanted);
  return removeIf(list, (item) => !contains(items, item));
}

export function clear(list: List): void {
  list.length = 0;
}

class Iterator extends JavaObject {
  static {
    defineClass(this, "java.util.Iterator");
  }
  _next = 0;
  _canRemove = false;

  constructor(readonly _list: List) {
    super();
  }
  hasNext(): boolean {
    return this._next < this._list.length;
  }
  next(): unknown {
    if (!this.hasNext()) throw javaException("NoSuchElementException");
    this._canRemove = true;
    return this._list[this._next++];
  }
  remove(): void {
    (this._list as { _refuseChange?(): never })._refuseChange?.();
    if (!this._canRemove) throw javaException("IllegalStateException");
    this._canRemove = false;
    this._list.splice(--this._next, 1);
  }
  forEachRemaining(action: (item: unknown) => void): void {
    while (this.hasNext()) action(this.next());
  }
  hasMoreElements(): boolean {
    return this.hasNext();
  }
  nextElement(): unknown {
    return this.next();
  }
}
