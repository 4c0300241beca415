import { asBigInt, asInstance, asText, type Long, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { abs, divideRounded, plainText, stripZeros } from "../math/decimal.ts";
import { compareNumbers } from "../semantics.ts";
import type { ChronoUnit } from "./chrono.ts";
import type { DateTime } from "./date_time.ts";

const second = 1_000_000_000n;
const sizes = {
  Nanos: 1n,
  Millis: 1_000_000n,
  Seconds: second,
  Minutes: 60n * second,
  Hours: 3600n * second,
  Days: 86_400n * second,
};
const nanosOf = (amount: unknown, unit?: ChronoUnit) =>
  unit ? asBigInt(amount) * unit._nanos : asInstance(amount, Duration)._nanos;

export class Duration extends JavaValue {
  static {
    const perNextUnit = { Nanos: second, Millis: 1000n, Seconds: 60n, Minutes: 60n, Hours: 24n, Days: 2n ** 63n };
    for (const [name, size] of Object.entries(sizes) as [keyof typeof sizes, bigint][]) {
      const methods: Record<string, (this: Duration, amount: unknown) => unknown> = {
        [`plus${name}`](amount) {
          return new Duration(this._nanos + asBigInt(amount) * size);
        },
        [`minus${name}`](amount) {
          return new Duration(this._nanos - asBigInt(amount) * size);
        },
        [`to${name}`]() {
          return toLong((size < second ? this._nanos : this._wholeSeconds * second) / size);
        },
        [`to${name}Part`]() {
          return toLong(
            (size < second ? BigInt(this.getNano()) : this._wholeSeconds * second) / size % perNextUnit[name],
          );
        },
      };
      for (const [key, value] of Object.entries(methods)) Object.defineProperty(this.prototype, key, { value });
      Object.assign(this, {
        [`of${name}`]: (amount: unknown, nanos = 0) => new Duration(asBigInt(amount) * size + asBigInt(nanos)),
      });
    }
    defineClass(this, "java.time.Duration");
  }
  constructor(readonly _nanos: bigint) {
    super();
  }
  static ZERO = new this(0n);
  static of = (amount: unknown, unit: ChronoUnit) => new Duration(nanosOf(amount, unit));
  static between = (start: DateTime, end: unknown) => new Duration(start._nanosUntil(end));
  static parse(text: unknown): Duration {
    const count = "([-+]?\\d+)";
    const pattern =
      `^([-+]?)P(?=.)(?:${count}D)?(?:T(?=.)(?:${count}H)?(?:${count}M)?(?:${count}(?:[.,](\\d{0,9}))?S)?)?$`;
    const parts = new RegExp(pattern, "i").exec(asText(text));
    if (!parts) throw javaException("DateTimeParseException", "Text cannot be parsed to a Duration");
    const [, sign, days = "0", hours = "0", minutes = "0", seconds = "0", fraction = ""] = parts;
    const nanos = BigInt(days) * sizes.Days + BigInt(hours) * sizes.Hours + BigInt(minutes) * sizes.Minutes +
      BigInt(seconds + fraction.padEnd(9, "0"));
    return new Duration(sign === "-" ? -nanos : nanos);
  }

  get _wholeSeconds(): bigint {
    return divideRounded(this._nanos, second, "FLOOR");
  }
  getSeconds(): Long {
    return toLong(this._wholeSeconds);
  }
  getNano(): number {
    return Number(this._nanos - this._wholeSeconds * second);
  }
  plus(amount: unknown, unit?: ChronoUnit): Duration {
    return new Duration(this._nanos + nanosOf(amount, unit));
  }
  minus(amount: unknown, unit?: ChronoUnit): Duration {
    return new Duration(this._nanos - nanosOf(amount, unit));
  }
  multipliedBy(factor: unknown): Duration {
    return new Duration(this._nanos * asBigInt(factor));
  }
  dividedBy(divisor: unknown): Duration | Long {
    const size = divisor instanceof Duration ? divisor._nanos : asBigInt(divisor);
    if (size === 0n) throw javaException("ArithmeticException", "Cannot divide by zero");
    return divisor instanceof Duration ? toLong(this._nanos / size) : new Duration(this._nanos / size);
  }
  truncatedTo(unit: ChronoUnit): Duration {
    return new Duration(this._nanos - this._nanos % unit._nanos);
  }
  negated(): Duration {
    return new Duration(-this._nanos);
  }
  abs(): Duration {
    return new Duration(abs(this._nanos));
  }
  isZero(): boolean {
    return this._nanos === 0n;
  }
  isNegative(): boolean {
    return this._nanos < 0n;
  }
  isPositive(): boolean {
    return this._nanos > 0n;
  }
  compareTo(other: unknown): number {
    return compareNumbers(this._nanos, nanosOf(other));
  }
  addTo(time: DateTime): DateTime {
    return time._plusNanos(this._nanos);
  }
  override toString(): string {
    const hours = this._nanos / sizes.Hours,
      minutes = this._nanos / sizes.Minutes % 60n,
      rest = this._nanos % sizes.Minutes;
    const seconds = rest || this.isZero() ? `${plainText(stripZeros({ unscaled: rest, scale: 9 }, 0))}S` : "";
    return `PT${hours ? `${hours}H` : ""}${minutes ? `${minutes}M` : ""}${seconds}`;
  }
}
