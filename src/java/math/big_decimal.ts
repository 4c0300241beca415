import { asBigInt, asDouble, asInstance, asInt, asText, type Long } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { compareNumbers, doubleText, unboxed } from "../semantics.ts";
import { BigInteger } from "./big_integer.ts";
import {
  abs,
  type Decimal,
  digitCount,
  divideRounded,
  exactDecimal,
  jsonNumber,
  parseDecimal,
  plainText,
  powerOfTen,
  rescale,
  type Rounding,
  roundingNames,
  roundToPrecision,
  stripZeros,
} from "./decimal.ts";
import { asRounding, MathContext } from "./rounding_mode.ts";

const arithmetic = (message: string) => javaException("ArithmeticException", message);
const valueOf = (other: unknown) => asInstance(other, BigDecimal)._value;

function of({ unscaled, scale }: Decimal, context?: unknown): BigDecimal {
  return new BigDecimal(new BigInteger(unscaled), scale, context);
}

function aligned(a: Decimal, b: Decimal): [bigint, bigint, number] {
  const scale = Math.max(a.scale, b.scale);
  return [rescale(a, scale).unscaled, rescale(b, scale).unscaled, scale];
}

function quotient(a: Decimal, b: Decimal, scale: number, rounding: Rounding): Decimal {
  if (b.unscaled === 0n) throw arithmetic(a.unscaled === 0n ? "Division undefined" : "Division by zero");
  const shift = scale - a.scale + b.scale;
  const [dividend, divisor] = [
    a.unscaled * powerOfTen(Math.max(shift, 0)),
    b.unscaled * powerOfTen(Math.max(-shift, 0)),
  ];
  return { unscaled: divideRounded(dividend, divisor, rounding), scale };
}

/** `a / b` to `precision` digits, or exactly when that is 0. */
function preciseQuotient(a: Decimal, b: Decimal, precision: number, rounding: Rounding): Decimal {
  const preferred = a.scale - b.scale;
  // A quotient that ends has fewer than four decimals for each digit of the divisor.
  const scale = preferred + 4 * digitCount(b.unscaled) + precision + 1;
  const down = quotient(a, b, scale, "DOWN"), isExact = down.unscaled === quotient(a, b, scale, "UP").unscaled;
  if (!isExact && precision === 0) {
    throw arithmetic("Non-terminating decimal expansion; no exact representable decimal result.");
  }
  // A last digit of 1 stands for the rest, so that a value just past a half is not taken for one.
  const digits = isExact ? down : { unscaled: down.unscaled * 10n + (down.unscaled < 0n ? -1n : 1n), scale: scale + 1 };
  const rounded = roundToPrecision(digits, precision, rounding);
  const lostNothing = isExact && rescale(rounded, scale).unscaled === down.unscaled;
  return lostNothing ? stripZeros(rounded, preferred) : rounded;
}

export class BigDecimal extends JavaValue {
  static {
    Object.assign(this, Object.fromEntries(roundingNames.map((name, i) => [`ROUND_${name}`, i])));
    defineClass(this, "java.math.BigDecimal", "new");
  }
  readonly _value: Decimal;

  constructor(boxed: unknown, ...rest: unknown[]) {
    super();
    const source = unboxed(boxed),
      scale = source instanceof BigInteger && typeof rest[0] === "number" ? asInt(rest.shift()) : 0;
    if (source instanceof BigInteger) this._value = { unscaled: source._value, scale };
    else if (typeof source === "bigint") this._value = { unscaled: source, scale };
    else this._value = typeof source === "number" ? exactDecimal(source) : parseDecimal(asText(source));
    if (rest[0] === undefined) return;
    const { _precision, _rounding } = asInstance(rest[0], MathContext);
    this._value = roundToPrecision(this._value, _precision, _rounding);
  }
  static ZERO = new this(0);
  static ONE = new this(1);
  static TWO = new this(2);
  static TEN = new this(10);
  static override valueOf(value?: unknown, scale = 0): BigDecimal {
    const isLong = typeof value === "bigint" || (Number.isInteger(value) && Math.abs(asDouble(value)) < 2 ** 63);
    return isLong
      ? of({ unscaled: asBigInt(value), scale: asInt(scale) })
      : new BigDecimal(doubleText(asDouble(value)));
  }

  add(other: unknown, context?: unknown): BigDecimal {
    const [a, b, scale] = aligned(this._value, valueOf(other));
    return of({ unscaled: a + b, scale }, context);
  }
  subtract(other: unknown, context?: unknown): BigDecimal {
    return this.add(asInstance(other, BigDecimal).negate(), context);
  }
  multiply(other: unknown, context?: unknown): BigDecimal {
    const { unscaled, scale } = valueOf(other);
    return of({ unscaled: this._value.unscaled * unscaled, scale: this.scale() + scale }, context);
  }
  divide(other: unknown, how: unknown = MathContext.UNLIMITED, mode?: unknown): BigDecimal {
    if (how instanceof MathContext) {
      return of(preciseQuotient(this._value, valueOf(other), how._precision, how._rounding));
    }
    return of(
      quotient(this._value, valueOf(other), mode === undefined ? this.scale() : asInt(how), asRounding(mode ?? how)),
    );
  }
  divideToIntegralValue(other: unknown): BigDecimal {
    const preferred = this.scale() - valueOf(other).scale, whole = quotient(this._value, valueOf(other), 0, "DOWN");
    return of(preferred > 0 ? rescale(whole, preferred) : stripZeros(whole, preferred));
  }
  remainder(other: unknown): BigDecimal {
    return this.subtract(this.divideToIntegralValue(other).multiply(other));
  }
  divideAndRemainder(other: unknown): BigDecimal[] {
    return [this.divideToIntegralValue(other), this.remainder(other)];
  }
  pow(exponent: number, context?: unknown): BigDecimal {
    if (exponent < 0 && context) return BigDecimal.ONE.divide(this.pow(-exponent), context);
    if (exponent < 0) throw arithmetic("Invalid operation");
    return of({ unscaled: this._value.unscaled ** asBigInt(exponent), scale: this.scale() * exponent }, context);
  }
  negate(context?: unknown): BigDecimal {
    return of({ unscaled: -this._value.unscaled, scale: this.scale() }, context);
  }
  abs(context?: unknown): BigDecimal {
    return of({ unscaled: abs(this._value.unscaled), scale: this.scale() }, context);
  }
  plus(context?: unknown): BigDecimal {
    return of(this._value, context);
  }
  round(context: unknown): BigDecimal {
    return of(this._value, asInstance(context, MathContext));
  }
  setScale(scale: unknown, mode?: unknown): BigDecimal {
    return of(rescale(this._value, asInt(scale), mode === undefined ? "UNNECESSARY" : asRounding(mode)));
  }
  stripTrailingZeros(): BigDecimal {
    return of(stripZeros(this._value));
  }
  scaleByPowerOfTen(exponent: unknown): BigDecimal {
    return of({ unscaled: this._value.unscaled, scale: this.scale() - asInt(exponent) });
  }
  movePointRight(places: unknown): BigDecimal {
    const moved = this.scaleByPowerOfTen(places);
    return moved.setScale(Math.max(moved.scale(), 0));
  }
  movePointLeft(places: unknown): BigDecimal {
    return this.movePointRight(-asInt(places));
  }
  ulp(): BigDecimal {
    return of({ unscaled: 1n, scale: this.scale() });
  }
  compareTo(other: unknown): number {
    const [a, b] = aligned(this._value, valueOf(other));
    return compareNumbers(a, b);
  }
  min(other: unknown): unknown {
    return this.compareTo(other) <= 0 ? this : other;
  }
  max(other: unknown): unknown {
    return this.compareTo(other) >= 0 ? this : other;
  }
  signum(): number {
    return compareNumbers(this._value.unscaled, 0n);
  }
  scale(): number {
    return this._value.scale;
  }
  precision(): number {
    return digitCount(this._value.unscaled);
  }
  unscaledValue(): BigInteger {
    return new BigInteger(this._value.unscaled);
  }
  toBigInteger(): BigInteger {
    return new BigInteger(rescale(this._value, 0, "DOWN").unscaled);
  }
  toBigIntegerExact(): BigInteger {
    return this.setScale(0).unscaledValue();
  }
  intValue(): number {
    return this.toBigInteger().intValue();
  }
  longValue(): Long {
    return this.toBigInteger().longValue();
  }
  intValueExact(): number {
    return this.toBigIntegerExact().intValueExact();
  }
  longValueExact(): Long {
    return this.toBigIntegerExact().longValueExact();
  }
  doubleValue(): number {
    return Number(this.toString());
  }
  floatValue(): number {
    return Math.fround(this.doubleValue());
  }
  toPlainString(): string {
    return plainText(this._value);
  }
  override hashCode(): number {
    return (Math.imul(this.unscaledValue().hashCode(), 31) + this.scale()) | 0;
  }
  override toString(): string {
    const exponent = this.precision() - 1 - this.scale();
    if (this.scale() >= 0 && exponent >= -6) return this.toPlainString();
    const digits = plainText({ unscaled: this._value.unscaled, scale: this.precision() - 1 });
    return `${digits}E${exponent > 0 ? "+" : ""}${exponent}`;
  }
  /** Operators see a number. `+` may be joining text, so it gets the text when a number would print otherwise. */
  override [Symbol.toPrimitive](hint: string): string | number {
    const text = this.toString(), number = Number(text);
    return hint === "number" || (hint === "default" && String(number) === text) ? number : text;
  }
  override toJSON(key?: string): unknown {
    return jsonNumber(this.toString(), key);
  }
}
