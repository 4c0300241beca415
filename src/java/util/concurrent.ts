import { asBigInt, asInstance, type Long, toLong } from "../arguments.ts";
import { classNameOf, defineClass } from "../class_registry.ts";
import { javaHost } from "../host.ts";
import { defineEnum, JavaEnum, JavaObject } from "../java_object.ts";
import { javaText } from "../semantics.ts";
import { constructorArguments } from "../transfer.ts";

const unitNanos = {
  NANOSECONDS: 1,
  MICROSECONDS: 1e3,
  MILLISECONDS: 1e6,
  SECONDS: 1e9,
  MINUTES: 6e10,
  HOURS: 36e11,
  DAYS: 864e11,
};
const longLimit = 2n ** 63n;

class TimeUnit extends JavaEnum {
  _to(amount: unknown, nanos: number): Long {
    const result = asBigInt(amount) * BigInt(Object.values(unitNanos)[this._ordinal]) / BigInt(nanos);
    return toLong(result >= longLimit ? longLimit - 1n : result < -longLimit ? -longLimit : result);
  }
  convert(amount: unknown, unit?: unknown): Long {
    const nanos = Object.values(unitNanos)[this._ordinal];
    return unit
      ? asInstance(unit, TimeUnit)._to(amount, nanos)
      : units[0]._to((amount as { toNanos(): Long }).toNanos(), nanos);
  }
  toNanos(amount: unknown): Long {
    return this._to(amount, unitNanos.NANOSECONDS);
  }
  toMicros(amount: unknown): Long {
    return this._to(amount, unitNanos.MICROSECONDS);
  }
  toMillis(amount: unknown): Long {
    return this._to(amount, unitNanos.MILLISECONDS);
  }
  toSeconds(amount: unknown): Long {
    return this._to(amount, unitNanos.SECONDS);
  }
  toMinutes(amount: unknown): Long {
    return this._to(amount, unitNanos.MINUTES);
  }
  toHours(amount: unknown): Long {
    return this._to(amount, unitNanos.HOURS);
  }
  toDays(amount: unknown): Long {
    return this._to(amount, unitNanos.DAYS);
  }
  sleep(amount: unknown): void {
    if (asBigInt(amount) > 0n) javaHost.sleep(Number(this.toNanos(amount)) / 1e6);
  }
}

const units = defineEnum(TimeUnit, "java.util.concurrent.TimeUnit", Object.keys(unitNanos));

/** Its cell is in shared memory, so that a counter from `callSingle` is still one counter on several threads. */
class AtomicLong extends JavaObject {
  static {
    defineClass(this, "java.util.concurrent.atomic.AtomicLong", "new");
  }
  readonly _memory: SharedArrayBuffer;

  /** `memory` is given to a copy. It does not survive a cache on disk, and the copy then starts from `initial`. */
  constructor(initial?: unknown, memory?: unknown) {
    super();
    this._memory = memory instanceof SharedArrayBuffer ? memory : new SharedArrayBuffer(8);
    if (initial !== undefined && this._memory !== memory) this.set(initial);
    constructorArguments.set(this, () => ({ className: classNameOf(this)!, args: [this.get(), this._memory] }));
  }
  get _cell(): BigInt64Array {
    return new BigInt64Array(this._memory);
  }
  _encode(value: unknown): bigint {
    return asBigInt(value);
  }
  _decode(stored: bigint): unknown {
    return toLong(stored);
  }
  /** The values before and after. */
  _update(change: (value: unknown) => unknown): unknown[] {
    for (;;) {
      const before = this.get(), after = this._decode(this._encode(change(before)));
      if (this.compareAndSet(before, after)) return [before, after];
    }
  }
  override [Symbol.toPrimitive](hint: string): string | number | bigint {
    const value = this.get();
    return hint !== "string" && (typeof value === "number" || typeof value === "bigint") ? value : this.toString();
  }
  get(): unknown {
    return this._decode(Atomics.load(this._cell, 0));
  }
  set(value: unknown): void {
    this.getAndSet(value);
  }
  getAndSet(value: unknown): unknown {
    return this._decode(Atomics.exchange(this._cell, 0, this._encode(value)));
  }
  compareAndSet(expected: unknown, value: unknown): boolean {
    return Atomics.compareExchange(this._cell, 0, this._encode(expected), this._encode(value)) ===
      this._encode(expected);
  }
  getAndUpdate(change: (value: unknown) => unknown): unknown {
    return this._update(change)[0];
  }
  updateAndGet(change: (value: unknown) => unknown): unknown {
    return this._update(change)[1];
  }
  accumulateAndGet(operand: unknown, combine: (a: unknown, b: unknown) => unknown): unknown {
    return this.updateAndGet((value) => combine(value, operand));
  }
  getAndAdd(amount: unknown): unknown {
    return this.getAndUpdate((value) => asBigInt(value) + asBigInt(amount));
  }
  addAndGet(amount: unknown): unknown {
    return this.updateAndGet((value) => asBigInt(value) + asBigInt(amount));
  }
  getAndIncrement(): unknown {
    return this.getAndAdd(1);
  }
  getAndDecrement(): unknown {
    return this.getAndAdd(-1);
  }
  incrementAndGet(): unknown {
    return this.addAndGet(1);
  }
  decrementAndGet(): unknown {
    return this.addAndGet(-1);
  }
  intValue(): number {
    return Number(BigInt.asIntN(32, asBigInt(this.get())));
  }
  longValue(): unknown {
    return this.get();
  }
  doubleValue(): number {
    return Number(this.get());
  }
  override toString(): string {
    return String(this.get());
  }
  override toJSON(): unknown {
    return this.get();
  }
}

export class AtomicInteger extends AtomicLong {
  static {
    defineClass(this, "java.util.concurrent.atomic.AtomicInteger", "new");
  }
  override _encode(value: unknown): bigint {
    return BigInt.asIntN(32, asBigInt(value));
  }
}

export class AtomicBoolean extends AtomicLong {
  static {
    defineClass(this, "java.util.concurrent.atomic.AtomicBoolean", "new");
  }
  override _encode(value: unknown): bigint {
    return value ? 1n : 0n;
  }
  override _decode(stored: bigint): boolean {
    return stored !== 0n;
  }
}

export class AtomicReference extends JavaObject {
  static {
    defineClass(this, "java.util.concurrent.atomic.AtomicReference", "new");
  }
  constructor(public _value: unknown = null) {
    super();
  }
  get(): unknown {
    return this._value;
  }
  set(value: unknown): void {
    this._value = value;
  }
  getAndSet(value: unknown): unknown {
    return this.getAndUpdate(() => value);
  }
  getAndUpdate(change: (value: unknown) => unknown): unknown {
    const before = this._value;
    this._value = change(before);
    return before;
  }
  updateAndGet(change: (value: unknown) => unknown): unknown {
    return this._value = change(this._value);
  }
  compareAndSet(expected: unknown, value: unknown): boolean {
    if (this._value !== expected) return false;
    this._value = value;
    return true;
  }
  override toString(): string {
    return javaText(this._value);
  }
}
