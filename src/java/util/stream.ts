import { asDouble, asInstance, asInt, asItems, varargs } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { javaText } from "../semantics.ts";
import { asCompare } from "./comparator.ts";
import { ArrayList, UnmodifiableList } from "./list.ts";
import { iterator } from "./list_methods.ts";
import { HashMap, type JavaMap } from "./map.ts";
import { Optional } from "./optional.ts";
import { HashSet, LinkedHashSet } from "./set.ts";

type Callback = (...args: unknown[]) => unknown;

const sum = (items: unknown[]) => items.reduce((total: number, item) => total + asDouble(item), 0);

/** Lazy, as in Java, so that an endless stream can be limited. It stands for the streams of numbers too. */
export class Stream extends JavaObject {
  static {
    // Numbers need no unboxing here, so these are other names for the same steps.
    const { map, sequential } = this.prototype;
    for (const name of ["mapToInt", "mapToLong", "mapToDouble", "mapToObj"]) {
      Object.defineProperty(this.prototype, name, { value: map });
    }
    for (const name of ["boxed", "parallel"]) Object.defineProperty(this.prototype, name, { value: sequential });
    defineClass(this, "java.util.stream.Stream");
  }
  constructor(public _source: Iterable<unknown> | null) {
    super();
  }
  static of = (...items: unknown[]) => new Stream(varargs(items));
  static empty = () => new Stream([]);
  static concat = (first: Stream, second: Stream) => new Stream([first, second]).flatMap((stream) => stream);
  static generate = (supply: Callback) => Stream.iterate(null, () => null).map(() => supply());
  static iterate = (seed: unknown, ...steps: Callback[]) =>
    new Stream(function* () {
      for (let value = seed; steps.length < 2 || steps[0](value); value = steps.at(-1)!(value)) yield value;
    }());

  _take(): IteratorObject<unknown> {
    const source = this._source;
    if (!source) throw javaException("IllegalStateException", "stream has already been operated upon or closed");
    this._source = null;
    return Iterator.from(source);
  }
  sequential(): this {
    return this;
  }
  map(change: Callback): Stream {
    return new Stream(this._take().map((item) => change(item)));
  }
  flatMap(change: Callback): Stream {
    return new Stream(this._take().flatMap((item) => asInstance(change(item), Stream)._take()));
  }
  filter(test: Callback): Stream {
    return new Stream(this._take().filter((item) => test(item)));
  }
  peek(action: Callback): Stream {
    return this.map((item) => (action(item), item));
  }
  distinct(): Stream {
    const seen = new LinkedHashSet();
    return this.filter((item) => seen.add(item));
  }
  sorted(order?: unknown): Stream {
    return new Stream(this.toArray().sort(asCompare(order)));
  }
  limit(count: unknown): Stream {
    return new Stream(this._take().take(asInt(count)));
  }
  skip(count: unknown): Stream {
    return new Stream(this._take().drop(asInt(count)));
  }
  forEach(action: Callback): void {
    for (const item of this._take()) action(item);
  }
  toArray(): unknown[] {
    return this._take().toArray();
  }
  toList(): unknown[] {
    return new UnmodifiableList(this.toArray());
  }
  iterator(): unknown {
    return iterator(this.toArray());
  }
  collect(collector: unknown): unknown {
    return asInstance(collector, Collector)._collect(this.toArray());
  }
  count(): number {
    return this.toArray().length;
  }
  sum(): number {
    return sum(this.toArray());
  }
  average(): Optional {
    const items = this.toArray();
    return new Optional(items.length > 0 ? sum(items) / items.length : null);
  }
  reduce(...args: unknown[]): unknown {
    const combine = args[Math.min(args.length - 1, 1)] as Callback,
      items = [...args.slice(0, Math.min(args.length - 1, 1)), ...this._take()];
    const result = items.length > 0 ? items.reduce((a, b) => combine(a, b)) : null;
    return args.length > 1 ? result : new Optional(result);
  }
  min(order?: unknown): unknown {
    return this.reduce((a: unknown, b: unknown) => asCompare(order)(a, b) <= 0 ? a : b);
  }
  max(order?: unknown): unknown {
    return this.reduce((a: unknown, b: unknown) => asCompare(order)(a, b) >= 0 ? a : b);
  }
  findFirst(): Optional {
    return new Optional(this._take().next().value);
  }
  findAny(): Optional {
    return this.findFirst();
  }
  anyMatch(test: Callback): boolean {
    return this._take().some((item) => test(item));
  }
  allMatch(test: Callback): boolean {
    return this._take().every((item) => test(item));
  }
  noneMatch(test: Callback): boolean {
    return !this.anyMatch(test);
  }
  close(): void {
    this._source = null;
  }
}

export class IntStream extends Stream {
  static {
    defineClass(this, "java.util.stream.IntStream");
  }
  static range = (from: unknown, to: unknown) =>
    Stream.iterate(asInt(from), (i) => asInt(i) < asInt(to), (i) => asInt(i) + 1);
  static rangeClosed = (from: unknown, to: unknown) => IntStream.range(from, asInt(to) + 1);
}

class Collector extends JavaObject {
  static {
    defineClass(this, "java.util.stream.Collector");
  }
  constructor(readonly _collect: (items: unknown[]) => unknown) {
    super();
  }
}

function duplicateKey(a: unknown, b: unknown): never {
  throw javaException(
    "IllegalStateException",
    `Duplicate key (attempted merging values ${javaText(a)} and ${javaText(b)})`,
  );
}

export class Collectors extends JavaObject {
  static {
    defineClass(this, "java.util.stream.Collectors");
  }
  static toList = () => new Collector((items) => new ArrayList(items));
  static toUnmodifiableList = () => new Collector((items) => new UnmodifiableList(items));
  static toSet = () => new Collector((items) => new HashSet(items));
  static counting = () => new Collector((items) => items.length);
  static joining = (delimiter = "", prefix = "", suffix = "") =>
    new Collector((items) => prefix + items.map(javaText).join(delimiter) + suffix);
  static mapping = (change: Callback, next: Collector) =>
    new Collector((items) => next._collect(items.map((item) => change(item))));
  static summingInt = (change: Callback) => Collectors.mapping(change, new Collector(sum));
  static summingLong = this.summingInt;
  static summingDouble = this.summingInt;
  static toMap = (
    key: Callback,
    value: Callback,
    combine: Callback = duplicateKey,
    create = (): JavaMap => new HashMap(),
  ) =>
    new Collector((items) => {
      const map = create();
      for (const item of items) {
        map.put(key(item), map.containsKey(key(item)) ? combine(map.get(key(item)), value(item)) : value(item));
      }
      return map;
    });
  static groupingBy = (key: Callback, next = Collectors.toList()) =>
    new Collector((items) => {
      const groups = Map.groupBy(items, (item) => javaText(key(item))).values();
      return new HashMap(asItems(groups.map((group) => [key(group[0]), next._collect(group)])));
    });
}
