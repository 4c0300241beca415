import { asBigInt, asBytes, asInstance, asInt, asText, type Long, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { compareNumbers } from "../semantics.ts";
import { abs, jsonNumber } from "./decimal.ts";

export function parseInteger(text: string, radix: number): bigint {
  const digits = [...text.replace(/^[+-]/, "")].map((char) => /[\da-z]/i.test(char) ? parseInt(char, 36) : Infinity);
  if (digits.length === 0 || digits.some((digit) => digit >= radix)) throw invalidNumber(text, radix);
  const size = digits.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
  return text.startsWith("-") ? -size : size;
}

export function invalidNumber(text: string, radix = 10): Error {
  return javaException(
    "NumberFormatException",
    `For input string: "${text}"${radix === 10 ? "" : ` under radix ${radix}`}`,
  );
}

const arithmetic = (message: string) => javaException("ArithmeticException", message);
const unsigned = (bytes: Uint8Array) => BigInt(`0x0${bytes.toHex()}`);
const valueOf = (other: unknown) => asInstance(other, BigInteger)._value;
const of = (value: bigint) => new BigInteger(value);

function divisorOf(other: unknown): bigint {
  if (valueOf(other) === 0n) throw arithmetic("BigInteger divide by zero");
  return valueOf(other);
}

function construct(first: unknown, second: unknown): bigint {
  if (typeof first === "bigint") return first;
  if (typeof first === "string" || first instanceof String) return parseInteger(asText(first), asInt(second ?? 10));
  if (second === undefined) return BigInt.asIntN(asBytes(first).length * 8, unsigned(asBytes(first)));
  if (!(second instanceof Object && "nextBytes" in second)) return asBigInt(first) * unsigned(asBytes(second));
  const bytes = new Uint8Array(Math.ceil(asInt(first) / 8));
  (second.nextBytes as (bytes: Uint8Array) => void)(bytes);
  return BigInt.asUintN(asInt(first), unsigned(bytes));
}

export class BigInteger extends JavaValue {
  static {
    defineClass(this, "java.math.BigInteger", "new");
  }
  readonly _value: bigint;

  constructor(first: unknown, second?: unknown) {
    super();
    this._value = construct(first, second);
  }
  static ZERO = new this(0n);
  static ONE = new this(1n);
  static TWO = new this(2n);
  static TEN = new this(10n);
  static override valueOf = (value?: unknown) => of(asBigInt(value));

  add(other: unknown): BigInteger {
    return of(this._value + valueOf(other));
  }
  subtract(other: unknown): BigInteger {
    return of(this._value - valueOf(other));
  }
  multiply(other: unknown): BigInteger {
    return of(this._value * valueOf(other));
  }
  divide(other: unknown): BigInteger {
    return of(this._value / divisorOf(other));
  }
  remainder(other: unknown): BigInteger {
    return of(this._value % divisorOf(other));
  }
  divideAndRemainder(other: unknown): BigInteger[] {
    return [this.divide(other), this.remainder(other)];
  }
  mod(other: unknown): BigInteger {
    const modulus = valueOf(other);
    if (modulus <= 0n) throw arithmetic("BigInteger: modulus not positive");
    return of((this._value % modulus + modulus) % modulus);
  }
  pow(exponent: unknown): BigInteger {
    if (asInt(exponent) < 0) throw arithmetic("Negative exponent");
    return of(this._value ** asBigInt(exponent));
  }
  modPow(exponent: unknown, modulus: unknown): BigInteger {
    const base = valueOf(exponent) < 0n ? this.modInverse(modulus) : this.mod(modulus);
    let result = 1n;
    for (const bit of abs(valueOf(exponent)).toString(2)) {
      result = result * result * (bit === "1" ? base._value : 1n) % valueOf(modulus);
    }
    return of(result);
  }
  modInverse(modulus: unknown): BigInteger {
    let [a, b, x, y] = [this.mod(modulus)._value, valueOf(modulus), 1n, 0n];
    while (b !== 0n) [a, b, x, y] = [b, a % b, y, x - a / b * y];
    if (a !== 1n) throw arithmetic("BigInteger not invertible.");
    return of(x).mod(modulus);
  }
  gcd(other: unknown): BigInteger {
    let [a, b] = [this._value, valueOf(other)];
    while (b !== 0n) [a, b] = [b, a % b];
    return of(abs(a));
  }
  sqrt(): BigInteger {
    if (this._value < 0n) throw arithmetic("Negative BigInteger");
    let root = 1n << BigInt(Math.ceil(this.bitLength() / 2));
    while (root * root > this._value) root = (root + this._value / root) / 2n;
    return of(root);
  }
  negate(): BigInteger {
    return of(-this._value);
  }
  abs(): BigInteger {
    return of(abs(this._value));
  }
  signum(): number {
    return compareNumbers(this._value, 0n);
  }
  min(other: unknown): unknown {
    return this.compareTo(other) <= 0 ? this : other;
  }
  max(other: unknown): unknown {
    return this.compareTo(other) >= 0 ? this : other;
  }
  and(other: unknown): BigInteger {
    return of(this._value & valueOf(other));
  }
  or(other: unknown): BigInteger {
    return of(this._value | valueOf(other));
  }
  xor(other: unknown): BigInteger {
    return of(this._value ^ valueOf(other));
  }
  not(): BigInteger {
    return of(~this._value);
  }
  shiftLeft(bits: unknown): BigInteger {
    return of(this._value << asBigInt(bits));
  }
  shiftRight(bits: unknown): BigInteger {
    return of(this._value >> asBigInt(bits));
  }
  testBit(bit: unknown): boolean {
    return (this._value >> asBigInt(bit) & 1n) === 1n;
  }
  bitLength(): number {
    return (this._value < 0n ? ~this._value : this._value).toString(2).replace(/^0/, "").length;
  }
  toByteArray(): Uint8Array {
    const length = (this.bitLength() >> 3) + 1;
    return Uint8Array.fromHex(BigInt.asUintN(length * 8, this._value).toString(16).padStart(length * 2, "0"));
  }
  compareTo(other: unknown): number {
    return compareNumbers(this._value, valueOf(other));
  }
  intValue(): number {
    return Number(BigInt.asIntN(32, this._value));
  }
  longValue(): Long {
    return toLong(this._value);
  }
  intValueExact(): number {
    if (this.bitLength() > 31) throw arithmetic("BigInteger out of int range");
    return this.intValue();
  }
  longValueExact(): Long {
    if (this.bitLength() > 63) throw arithmetic("BigInteger out of long range");
    return this.longValue();
  }
  doubleValue(): number {
    return Number(this._value);
  }
  override hashCode(): number {
    let hash = 0;
    for (let shift = BigInt(this.bitLength() & ~31); shift >= 0n; shift -= 32n) {
      hash = (Math.imul(hash, 31) + Number(BigInt.asIntN(32, abs(this._value) >> shift))) | 0;
    }
    return Math.imul(hash, this.signum());
  }
  override toString(radix = 10): string {
    return this._value.toString(radix);
  }
  override [Symbol.toPrimitive](hint: string): string | number | bigint {
    if (hint === "string") return this.toString();
    return Number.isSafeInteger(Number(this._value)) ? Number(this._value) : this._value;
  }
  override toJSON(key?: string): unknown {
    return jsonNumber(this.toString(), key);
  }
}
