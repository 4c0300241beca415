import { asInt, asItems, checkIndex, checkRange, varargs, wrongArgument } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { javaEquals, javaHash, javaText } from "../semantics.ts";
import { asCompare, Comparator } from "./comparator.ts";
import { ArrayList, UnmodifiableList } from "./list.ts";
import { stream } from "./list_methods.ts";
import { UnmodifiableMap } from "./map.ts";
import { type HashSet, UnmodifiableSet } from "./set.ts";

function asList(value: unknown): unknown[] {
  if (Array.isArray(value) || value instanceof Uint8Array) return value as unknown[];
  throw wrongArgument("a list", value);
}

/** The items as Java sees them: its bytes are signed. */
function signed(array: unknown): unknown[] {
  return array instanceof Uint8Array ? [...new Int8Array(array)] : asItems(array);
}

function binarySearch(list: unknown, wanted: unknown, order?: unknown): number {
  const items = asList(list);
  let low = 0;
  for (let high = items.length - 1; low <= high;) {
    const middle = (low + high) >>> 1, comparison = asCompare(order)(items[middle], wanted);
    if (comparison === 0) return middle;
    if (comparison < 0) low = middle + 1;
    else high = middle - 1;
  }
  return -low - 1;
}

function extreme(items: unknown, order: unknown, sign: number): unknown {
  if (asItems(items).length === 0) throw javaException("NoSuchElementException");
  return asItems(items).reduce((best, item) => sign * asCompare(order)(item, best) > 0 ? item : best);
}

class Collections extends JavaObject {
  static {
    defineClass(this, "java.util.Collections");
  }
  static sort = (list: unknown, order?: unknown) => void asList(list).sort(asCompare(order));
  static reverse = (list: unknown) => void asList(list).reverse();
  static fill = (list: unknown, item: unknown) => void asList(list).fill(item);
  static reverseOrder = Comparator.reverseOrder;
  static binarySearch = binarySearch;
  static max = (items: unknown, order?: unknown) => extreme(items, order, 1);
  static min = (items: unknown, order?: unknown) => extreme(items, order, -1);
  static frequency = (items: unknown, wanted: unknown) =>
    asItems(items).filter((item) => javaEquals(item, wanted)).length;
  static disjoint = (a: unknown, b: unknown) => asItems(a).every((item) => Collections.frequency(b, item) === 0);
  static nCopies = (count: unknown, item: unknown) => new UnmodifiableList(new Array(asInt(count)).fill(item));
  static emptyList = () => new UnmodifiableList();
  static emptySet = () => new UnmodifiableSet();
  static emptyMap = () => new UnmodifiableMap();
  static singletonList = (item: unknown) => new UnmodifiableList([item]);
  static singleton = (item: unknown) => new UnmodifiableSet([item]);
  static singletonMap = (key: unknown, value: unknown) => new UnmodifiableMap([[key, value]]);
  static unmodifiableList = (items: unknown) => new UnmodifiableList(asItems(items));
  static unmodifiableCollection = this.unmodifiableList;
  static unmodifiableSet = (items: unknown) => new UnmodifiableSet(asItems(items));
  static unmodifiableMap = (map: unknown) => new UnmodifiableMap(map);
  static synchronizedList = (list: unknown) => list;
  static synchronizedSet = (set: unknown) => set;
  static synchronizedMap = (map: unknown) => map;

  static addAll(target: HashSet, ...items: unknown[]): boolean {
    return "addAll" in target ? target.addAll(varargs(items)) : asList(target).push(...varargs(items)) > 0;
  }
  static swap(list: unknown, i: number, j: number): void {
    const items = asList(list);
    [items[i], items[j]] = [items[checkIndex(j, items.length)], items[checkIndex(i, items.length)]];
  }
  static shuffle(list: unknown, random?: { nextInt(bound: number): number }): void {
    for (let count = asList(list).length; count > 1; count--) {
      Collections.swap(list, count - 1, random?.nextInt(count) ?? Math.floor(Math.random() * count));
    }
  }
  static rotate(list: unknown, distance: unknown): void {
    const items = asList(list);
    items.unshift(...items.splice(-asInt(distance) % items.length));
  }
}

class Arrays extends JavaObject {
  static {
    defineClass(this, "java.util.Arrays");
  }
  static asList = (...items: unknown[]) => new ArrayList(varargs(items));
  static binarySearch = binarySearch;
  static stream = (array: unknown) => stream(asItems(array));
  static override toString = (array?: unknown) =>
    array === null || array === undefined ? "null" : javaText(signed(array));
  static deepToString = this.toString;
  static equals = (a: unknown, b: unknown) => a === null || b === null ? a === b : javaEquals(signed(a), signed(b));
  static deepEquals = this.equals;
  static hashCode = (array: unknown) => array === null ? 0 : javaHash(signed(array));
  static copyOf = (array: unknown, length: number) => Arrays.copyOfRange(array, 0, length);

  static sort(array: unknown, ...args: unknown[]): void {
    const [from, to, order] = (args.length < 2 ? [0, asList(array).length, args[0]] : args) as [
      number,
      number,
      unknown,
    ];
    checkRange(from, to, asList(array).length);
    signed(array).slice(from, to).sort(asCompare(order)).forEach((item, i) => asList(array)[from + i] = item);
  }
  static fill(array: unknown, ...args: unknown[]): void {
    asList(array).fill(args.at(-1), ...args.slice(0, -1).map(asInt));
  }
  static copyOfRange(array: unknown, from: number, to: number): unknown {
    const items = asList(array);
    checkRange(from, Math.min(to, items.length), items.length);
    const copy = Array.from(
      { length: to - from },
      (_, i) => items[from + i] ?? (typeof items[0] === "number" ? 0 : null),
    );
    return array instanceof Uint8Array ? Uint8Array.from(copy) : copy;
  }
}

const isNull = (value: unknown) => value === null || value === undefined;

export class Objects extends JavaObject {
  static {
    defineClass(this, "java.util.Objects");
  }
  static equals = javaEquals;
  static deepEquals = (a: unknown, b: unknown) => a instanceof Uint8Array ? Arrays.equals(a, b) : javaEquals(a, b);
  static hashCode = javaHash;
  static hash = (...values: unknown[]) => javaHash(values);
  static isNull = isNull;
  static nonNull = (value: unknown) => !isNull(value);
  static override toString = (value?: unknown, fallback = "null") => isNull(value) ? fallback : javaText(value);
  static requireNonNullElse = (value: unknown, fallback: unknown) =>
    value ?? Objects.requireNonNull(fallback, "defaultObj");
  static requireNonNull(value: unknown, message?: string): unknown {
    if (isNull(value)) throw javaException("NullPointerException", message);
    return value;
  }
}
