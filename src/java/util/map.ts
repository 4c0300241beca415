import { wrongArgument } from "../arguments.ts";
import { classNames, defineClass, describeClass, type Implementation } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { illegalArgument, javaException } from "../lang/exceptions.ts";
import { copyOfSameClass, javaEquals, javaHash, javaText, unboxed } from "../semantics.ts";
import { constructorArguments } from "../transfer.ts";
import { asCompare, comparator } from "./comparator.ts";
import { slotOf, tableSize } from "./hash_order.ts";
import { UnmodifiableList } from "./list.ts";
import { UnmodifiableSet } from "./set.ts";

type Data = Record<string, unknown>;
type Pair = [key: unknown, value: unknown];
type Remap = (...args: unknown[]) => unknown;

export class Entry extends JavaValue {
  static {
    defineClass(this, "java.util.Map$Entry");
  }
  constructor(readonly _key: unknown, public _value: unknown, readonly _map?: Data) {
    super();
  }
  static comparingByKey = (compare?: never) => comparator([{ key: (entry) => (entry as Entry).getKey(), compare }]);
  static comparingByValue = (compare?: never) => comparator([{ key: (entry) => (entry as Entry).getValue(), compare }]);
  getKey(): unknown {
    return this._key;
  }
  getValue(): unknown {
    return this._value;
  }
  setValue(value: unknown): unknown {
    const previous = this._value;
    this._value = value;
    if (this._map) this._map[javaText(this._key)] = value;
    return previous;
  }
  override toString(): string {
    return `${javaText(this._key)}=${javaText(this._value)}`;
  }
  override toJSON(): unknown {
    return { key: this._key, value: this._value };
  }
}

class SimpleEntry extends Entry {
  static {
    defineClass(this, "java.util.AbstractMap$SimpleEntry", "new");
  }
}

defineClass(Object.assign(class AbstractMap {}, { SimpleEntry }), "java.util.AbstractMap");

const mapsByView = new WeakMap<object, JavaMap>();

function pairsOf(source: unknown): Pair[] {
  if (typeof source !== "object" || source === null) throw wrongArgument("a map", source);
  return mapsByView.get(source)?._pairs() ?? (Array.isArray(source) ? source : Object.entries(source));
}

/**
 * The methods of a map. A script holds `_view` instead: an object that is plain JSON in every respect, except that a
 * name which is not one of its keys may be a method. JSON has only strings for keys, so `_keys` keeps the real ones.
 */
export class JavaMap {
  static {
    defineClass(this, "java.util.Map");
  }
  _data: Data = {};
  _keys = new Map<string, unknown>();
  _view = this._createView();
  /** A comparator or a capacity, as given to the constructor. */
  _setting: unknown;

  constructor(source: unknown = {}, setting?: unknown) {
    const isSetting = typeof source === "number" || typeof source === "function";
    this._setting = isSetting ? source : setting;
    if (!isSetting) { for (const [key, value] of pairsOf(source)) this._store(key, value); }
    return this._view as unknown as JavaMap;
  }
  static Entry = Entry;
  static entry = (key: unknown, value: unknown) => new Entry(key, value);
  static copyOf = (source: unknown) => new UnmodifiableMap(source);
  static ofEntries = (...entries: Entry[]) => JavaMap.of(...entries.flatMap((entry) => [entry._key, entry._value]));
  static of(...args: unknown[]): JavaMap {
    if (args.length % 2) throw wrongArgument("keys and values in pairs", args);
    const map = new UnmodifiableMap(args.flatMap((key, i) => i % 2 ? [] : [[key, args[i + 1]]]));
    if (Object.keys(map).length < args.length / 2) throw illegalArgument("duplicate key");
    return map;
  }
  static [Symbol.hasInstance](value: object): boolean {
    return Object.prototype.isPrototypeOf.call(this.prototype, mapsByView.get(value)!) ||
      (this.prototype === JavaMap.prototype && value?.constructor === Object);
  }

  _createView(): Data {
    const view = new Proxy(this._data, {
      get: (data, key) => {
        if (key === copyOfSameClass) return () => this.clone();
        if (key === Symbol.toPrimitive) return () => this.toString();
        const isMethod = typeof key === "string" && !Object.hasOwn(data, key) && !/^(_|constructor$)/.test(key) &&
          key in this;
        return isMethod ? (Reflect.get(this, key) as Remap).bind(this) : Reflect.get(data, key);
      },
      defineProperty: (data, key, descriptor) => {
        if (typeof key === "string" && !this._keys.has(key)) this._keys.set(key, key);
        return Reflect.defineProperty(data, key, descriptor);
      },
      deleteProperty: (data, key) => (this._keys.delete(key as string), Reflect.deleteProperty(data, key)),
      ownKeys: (
        data,
      ) => [...this._sorted([...this._keys.values()]).map(javaText), ...Object.getOwnPropertySymbols(data)],
    });
    mapsByView.set(view, this);
    const className = classNames.get(this.constructor)!;
    constructorArguments.set(view, () => ({ className, args: [this._pairs(), this._setting] }));
    return view;
  }
  _sorted(keys: unknown[]): unknown[] {
    return keys;
  }
  _pairs(): Pair[] {
    return this._sorted([...this._keys.values()]).map((key) => [key, this._data[javaText(key)]]);
  }
  _nameOf(key: unknown): string {
    return javaText(unboxed(key));
  }
  _store(key: unknown, value: unknown): void {
    const name = this._nameOf(key);
    if (!this._keys.has(name)) this._keys.set(name, unboxed(key));
    Object.defineProperty(this._data, name, {
      value: unboxed(value),
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
  /** Stores `value`, or removes the key when there is none, as the `compute` methods do. */
  _update(key: unknown, value: unknown): unknown {
    if (value === null || value === undefined) this.remove(key);
    else this.put(key, value);
    return value ?? null;
  }

  size(): number {
    return this._keys.size;
  }
  isEmpty(): boolean {
    return this._keys.size === 0;
  }
  containsKey(key: unknown): boolean {
    return this._keys.has(this._nameOf(key));
  }
  containsValue(wanted: unknown): boolean {
    return Object.values(this._data).some((value) => javaEquals(value, wanted));
  }
  get(key: unknown): unknown {
    return this.getOrDefault(key, null);
  }
  getOrDefault(key: unknown, fallback: unknown): unknown {
    return this.containsKey(key) ? this._data[this._nameOf(key)] ?? null : fallback;
  }
  put(key: unknown, value: unknown): unknown {
    const previous = this.get(key);
    this._store(key, value);
    return previous;
  }
  putAll(source: unknown): void {
    for (const [key, value] of pairsOf(source)) this.put(key, value);
  }
  putIfAbsent(key: unknown, value: unknown): unknown {
    return this.get(key) ?? this.put(key, value);
  }
  replace(key: unknown, ...values: unknown[]): unknown {
    if (values.length < 2) return this.containsKey(key) ? this.put(key, values[0]) : null;
    const holds = this.containsKey(key) && javaEquals(this.get(key), values[0]);
    if (holds) this.put(key, values[1]);
    return holds;
  }
  remove(key: unknown, ...expected: unknown[]): unknown {
    const previous = this.get(key);
    const holds = this.containsKey(key) && expected.every((value) => javaEquals(value, previous));
    if (holds) delete this._view[this._nameOf(key)];
    return expected.length > 0 ? holds : previous;
  }
  clear(): void {
    for (const key of [...this._keys.values()]) this.remove(key);
  }
  compute(key: unknown, remap: Remap): unknown {
    return this._update(key, remap(key, this.get(key)));
  }
  computeIfAbsent(key: unknown, create: Remap): unknown {
    return this.get(key) ?? this._update(key, create(key));
  }
  computeIfPresent(key: unknown, remap: Remap): unknown {
    return this.get(key) === null ? null : this.compute(key, remap);
  }
  merge(key: unknown, value: unknown, combine: Remap): unknown {
    return this._update(key, this.get(key) === null ? value : combine(this.get(key), value));
  }
  replaceAll(remap: Remap): void {
    for (const [key, value] of this._pairs()) this.put(key, remap(key, value));
  }
  forEach(action: Remap): void {
    for (const [key, value] of this._pairs()) action(key, value);
  }
  keySet(): unknown[] {
    return snapshot(UnmodifiableSet, this._pairs().map(([key]) => key));
  }
  values(): unknown[] {
    return snapshot(UnmodifiableList, this._pairs().map(([, value]) => value));
  }
  entrySet(): unknown[] {
    return snapshot(UnmodifiableSet, this._pairs().map(([key, value]) => new Entry(key, value, this._view)));
  }
  clone(): unknown {
    return Reflect.construct(this.constructor, [this._view, this._setting]);
  }
  equals(other: unknown): boolean {
    return javaEquals(this._data, other);
  }
  hashCode(): number {
    return this._pairs().reduce((sum, [key, value]) => (sum + (javaHash(key) ^ javaHash(value))) | 0, 0);
  }
  getClass(): object {
    return describeClass(classNames.get(this.constructor)!);
  }
  toString(): string {
    return javaText(this._view);
  }
}

/** In Java a change to `keySet()` changes the map. Here it is a copy, which refuses changes rather than lose them. */
function snapshot(type: Implementation, items: unknown[]): unknown[] {
  return Object.setPrototypeOf(items, type.prototype);
}

export class HashMap extends JavaMap {
  static {
    defineClass(this, "java.util.HashMap", "new");
  }
  override _sorted(keys: unknown[]): unknown[] {
    const size = tableSize(typeof this._setting === "number" ? this._setting : 16, keys.length);
    return keys.map((key) => ({ key, slot: slotOf(key, size) })).sort((a, b) => a.slot - b.slot).map(({ key }) => key);
  }
}

export class LinkedHashMap extends JavaMap {
  static {
    defineClass(this, "java.util.LinkedHashMap", "new");
  }
}

export class UnmodifiableMap extends JavaMap {
  static {
    defineClass(this, "java.util.Collections$UnmodifiableMap", "new");
  }
  override put(): never {
    throw javaException("UnsupportedOperationException", "this map cannot be changed");
  }
  override remove(): never {
    return this.put();
  }
}

export class TreeMap extends JavaMap {
  static {
    defineClass(this, "java.util.TreeMap", "new");
  }
  override _sorted(keys: unknown[]): unknown[] {
    return keys.sort(asCompare(this._setting));
  }
  // The comparator decides which keys are the same, as in a map of headers that ignores case.
  override _nameOf(key: unknown): string {
    const same = this._setting ? this._keys.values().find((other) => asCompare(this._setting)(other, key) === 0) : key;
    return super._nameOf(same ?? key);
  }
  firstKey(): unknown {
    return (this.keySet() as UnmodifiableSet).getFirst();
  }
  lastKey(): unknown {
    return (this.keySet() as UnmodifiableSet).getLast();
  }
  firstEntry(): unknown {
    return this.entrySet()[0] ?? null;
  }
  lastEntry(): unknown {
    return this.entrySet().at(-1) ?? null;
  }
  descendingMap(): unknown {
    return new UnmodifiableMap(this._pairs().reverse());
  }
}

defineClass(class Hashtable extends HashMap {}, "java.util.Hashtable", "new");
defineClass(class ConcurrentHashMap extends HashMap {}, "java.util.concurrent.ConcurrentHashMap", "new");
