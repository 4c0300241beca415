import { asItems, varargs } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { illegalArgument } from "../lang/exceptions.ts";
import { javaText, unboxed, unordered } from "../semantics.ts";
import { asCompare } from "./comparator.ts";
import { slotOf, tableSize } from "./hash_order.ts";
import { Collection, forbidChanges } from "./list.ts";
import { contains, removeValue } from "./list_methods.ts";

function hide(set: object, name: string, value: unknown): void {
  Object.defineProperty(set, name, { value, writable: true, configurable: true });
}

/** The index after the last item that does not sort after `item`. */
function insertionPoint(items: unknown[], isAfter: (other: unknown) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isAfter(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

class JavaSet extends Collection {
  static {
    Object.defineProperty(this.prototype, unordered, { value: true });
    defineClass(this, "java.util.Set");
  }
  static override of = (...args: unknown[]): never[] => {
    const items = varargs(args), set = new UnmodifiableSet(items);
    if (set.length < items.length) throw illegalArgument(`duplicate element in ${javaText(items)}`);
    return set as unknown[] as never[];
  };
  static copyOf = (items: unknown) => new UnmodifiableSet(items);

  add(item: unknown): boolean {
    return this._insert(unboxed(item));
  }
  addAll(items: unknown): boolean {
    return asItems(items).filter((item) => this._insert(unboxed(item))).length > 0;
  }
  contains(item: unknown): boolean {
    return typeof item === "string" || typeof item === "number" ? this.includes(item) : contains(this, item);
  }
  remove(item: unknown): boolean {
    return removeValue(this, item);
  }
  _insert(item: unknown): boolean {
    return !this.contains(item) && this.push(item) > 0;
  }
}

export class LinkedHashSet extends JavaSet {
  static {
    defineClass(this, "java.util.LinkedHashSet", "new");
  }
  constructor(source: unknown = []) {
    super();
    if (typeof source !== "number") JavaSet.prototype.addAll.call(this, source);
  }
}

export class UnmodifiableSet extends LinkedHashSet {
  static {
    forbidChanges(this.prototype);
    defineClass(this, "java.util.Collections$UnmodifiableSet");
  }
}

export class HashSet extends JavaSet {
  static {
    defineClass(this, "java.util.HashSet", "new");
  }
  declare _tableSize: number;

  constructor(source: unknown = []) {
    super();
    const items = typeof source === "number" ? [] : asItems(source);
    hide(this, "_tableSize", tableSize(typeof source === "number" ? source : 16, items.length));
    this.addAll(items);
  }
  override _insert(item: unknown): boolean {
    if (this.contains(item)) return false;
    const size = tableSize(this._tableSize, this.length + 1), slot = slotOf(item, size);
    if (size !== this._tableSize) this.sort((a: unknown, b: unknown) => slotOf(a, size) - slotOf(b, size));
    this._tableSize = size;
    this.splice(insertionPoint(this, (other) => slotOf(other, size) > slot), 0, item);
    return true;
  }
}

export class TreeSet extends JavaSet {
  static {
    defineClass(this, "java.util.TreeSet", "new");
  }
  declare _order: unknown;

  constructor(source: unknown = []) {
    super();
    hide(this, "_order", Array.isArray(source) ? (source as TreeSet)._order : source);
    if (Array.isArray(source)) this.addAll(source);
  }
  override _insert(item: unknown): boolean {
    if (this.contains(item)) return false;
    this.splice(this._indexAfter(item), 0, item);
    return true;
  }
  _indexAfter(item: unknown): number {
    return insertionPoint(this, (other) => asCompare(this._order)(other, item) > 0);
  }
  override contains(item: unknown): boolean {
    const index = this._indexAfter(item);
    return index > 0 && asCompare(this._order)(this[index - 1], item) === 0;
  }
  override remove(item: unknown): boolean {
    return this.contains(item) && this.splice(this._indexAfter(item) - 1, 1).length > 0;
  }
  first(): unknown {
    return this.getFirst();
  }
  last(): unknown {
    return this.getLast();
  }
  floor(item: unknown): unknown {
    return this[this._indexAfter(item) - 1] ?? null;
  }
  ceiling(item: unknown): unknown {
    return this.contains(item) ? this.floor(item) : this[this._indexAfter(item)] ?? null;
  }
  descendingSet(): unknown[] {
    return new LinkedHashSet(this.toReversed());
  }
}
