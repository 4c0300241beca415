import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { javaEquals, javaHash, javaText } from "../semantics.ts";

type Callback = (...args: unknown[]) => unknown;

/** Stands for `OptionalInt`, `OptionalLong` and `OptionalDouble` too. */
export class Optional extends JavaObject {
  static {
    defineClass(this, "java.util.Optional");
  }
  constructor(readonly _value: unknown = null) {
    super();
  }
  static empty = () => new Optional();
  static ofNullable = (value: unknown) => new Optional(value);
  static of(value: unknown): Optional {
    if (value === null || value === undefined) throw javaException("NullPointerException");
    return new Optional(value);
  }
  isPresent(): boolean {
    return this._value !== null;
  }
  isEmpty(): boolean {
    return this._value === null;
  }
  get(): unknown {
    return this.orElseThrow();
  }
  getAsInt(): unknown {
    return this.get();
  }
  getAsLong(): unknown {
    return this.get();
  }
  getAsDouble(): unknown {
    return this.get();
  }
  orElse(fallback: unknown): unknown {
    return this._value ?? fallback;
  }
  orElseGet(supply: Callback): unknown {
    return this._value ?? supply();
  }
  orElseThrow(supply: Callback = () => javaException("NoSuchElementException", "No value present")): unknown {
    if (this.isEmpty()) throw supply();
    return this._value;
  }
  or(supply: Callback): unknown {
    return this.isPresent() ? this : supply();
  }
  map(change: Callback): unknown {
    return this.flatMap((value) => new Optional(change(value)));
  }
  flatMap(change: Callback): unknown {
    return this.isPresent() ? change(this._value) : this;
  }
  filter(test: Callback): unknown {
    return this.map((value) => test(value) ? value : null);
  }
  ifPresent(action: Callback): void {
    this.flatMap(action);
  }
  ifPresentOrElse(action: Callback, otherwise: Callback): void {
    if (this.isPresent()) action(this._value);
    else otherwise();
  }
  override equals(other: unknown): boolean {
    return other instanceof Optional && javaEquals(this._value, other._value);
  }
  override hashCode(): number {
    return javaHash(this._value);
  }
  override toString(): string {
    return this.isPresent() ? `Optional[${javaText(this._value)}]` : "Optional.empty";
  }
}
