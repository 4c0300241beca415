import { asBigInt, asDouble, asText, type Long, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { invalidNumber, parseInteger } from "../math/big_integer.ts";
import { compareNumbers, doubleBits, doubleText, javaHash, unboxed } from "../semantics.ts";
import { boxed } from "./boxed.ts";
import { javaException } from "./exceptions.ts";
import "./math.ts";
import { System } from "./system.ts";

/** Defines a wrapper class. Its instances are JavaScript's own values, boxed only when `new` leaves no choice. */
function defineWrapper(
  name: string,
  members: { valueOf(value: unknown): unknown },
  holds: (value: unknown) => boolean,
): void {
  const type = class {
    constructor(value: unknown) {
      return boxed(`java.lang.${name}`, members.valueOf(value));
    }
    static [Symbol.hasInstance] = (value: unknown) => holds(unboxed(value));
  };
  defineClass(Object.assign(type, { hashCode: javaHash }, members), `java.lang.${name}`, "new");
}

const isText = (value: unknown) => typeof unboxed(value) === "string" || value === null;

function defineInteger(name: string, parser: string, bits: number): void {
  const wrap = (value: bigint) => toLong(BigInt.asIntN(bits, value));
  const unsigned = (value: unknown) => BigInt.asUintN(bits, asBigInt(value));
  function parse(value: unknown, radix = 10, narrow = BigInt.asIntN): Long {
    if (value === null || value === undefined) throw javaException("NumberFormatException", "Cannot parse null string");
    const text = typeof value === "number" ? String(value) : asText(value), parsed = parseInteger(text, radix);
    if (narrow(bits, parsed) !== parsed) throw invalidNumber(text, radix);
    return wrap(parsed);
  }
  const members = {
    MIN_VALUE: wrap(1n << BigInt(bits - 1)),
    MAX_VALUE: wrap((1n << BigInt(bits - 1)) - 1n),
    SIZE: bits,
    BYTES: bits / 8,
    [`parse${parser}`]: (text: unknown, radix?: number) => parse(text, radix),
    [`parseUnsigned${parser}`]: (text: unknown, radix?: number) => parse(text, radix, BigInt.asUintN),
    valueOf: (value: unknown, radix?: number) => parse(isText(value) ? value : String(asBigInt(value)), radix),
    decode(text: unknown): Long {
      const [, sign, prefix, digits] = /^([+-]?)(0[xX]|#|0(?=.)|)(.*)$/s.exec(asText(text))!;
      return parse(sign + digits, prefix === "" ? 10 : prefix === "0" ? 8 : 16);
    },
    toString: (value: unknown, radix = 10) => asBigInt(value).toString(radix),
    toUnsignedString: (value: unknown, radix = 10) => unsigned(value).toString(radix),
    toHexString: (value: unknown) => unsigned(value).toString(16),
    toOctalString: (value: unknown) => unsigned(value).toString(8),
    toBinaryString: (value: unknown) => unsigned(value).toString(2),
    toUnsignedInt: (value: unknown) => toLong(unsigned(value)),
    toUnsignedLong: (value: unknown) => toLong(unsigned(value)),
    bitCount: (value: unknown) => unsigned(value).toString(2).replaceAll("0", "").length,
    signum: (value: unknown) => compareNumbers(asBigInt(value), 0),
    compare: (a: unknown, b: unknown) => compareNumbers(asBigInt(a), asBigInt(b)),
    max: (a: unknown, b: unknown) => asBigInt(a) >= asBigInt(b) ? a : b,
    min: (a: unknown, b: unknown) => asBigInt(a) <= asBigInt(b) ? a : b,
    sum: (a: unknown, b: unknown) => wrap(asBigInt(a) + asBigInt(b)),
  };
  defineWrapper(
    name,
    members,
    (value) => (typeof value === "bigint" || Number.isInteger(value)) && wrap(asBigInt(value)) === value,
  );
}

defineInteger("Byte", "Byte", 8);
defineInteger("Short", "Short", 16);
defineInteger("Integer", "Int", 32);
defineInteger("Long", "Long", 64);

function parseDouble(value: unknown): number {
  if (typeof value === "number") return value;
  const text = asText(value).trim();
  if (text === "") throw javaException("NumberFormatException", "empty String");
  if (!/^[+-]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[fFdD]?)$/.test(text)) throw invalidNumber(text);
  return Number(text.replace(/[fFdD]$/, ""));
}

/** The shortest decimal that is the same `float`: 0.1 rather than 0.10000000149011612, as Karate shows it in JSON. */
function asFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === Math.fround(value)) {
      return Number.isFinite(Math.fround(value)) ? shorter : Math.fround(value);
    }
  }
  return Number(Math.fround(value).toPrecision(9));
}

function defineFloatingPoint(name: string, narrow: (value: number) => number, extras: object): void {
  const members = {
    POSITIVE_INFINITY: Infinity,
    NEGATIVE_INFINITY: -Infinity,
    NaN: NaN,
    [`parse${name}`]: (text: unknown) => narrow(parseDouble(text)),
    valueOf: (value: unknown) => narrow(isText(value) ? parseDouble(value) : asDouble(value)),
    toString: (value: unknown) => doubleText(narrow(asDouble(value))),
    isNaN: (value: unknown) => Number.isNaN(asDouble(value)),
    isFinite: (value: unknown) => Number.isFinite(asDouble(value)),
    isInfinite: (value: unknown) => Math.abs(asDouble(value)) === Infinity,
    compare: (a: number, b: number) =>
      Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || compareNumbers(asDouble(a), asDouble(b)) ||
      compareNumbers(1 / a, 1 / b),
    max: (a: unknown, b: unknown) => Math.max(asDouble(a), asDouble(b)),
    min: (a: unknown, b: unknown) => Math.min(asDouble(a), asDouble(b)),
    sum: (a: unknown, b: unknown) => narrow(asDouble(a) + asDouble(b)),
    ...extras,
  };
  defineWrapper(name, members, (value) => typeof value === "number");
}

defineFloatingPoint("Float", asFloat, { MAX_VALUE: 3.4028235e38, MIN_VALUE: 1.4e-45 });
defineFloatingPoint("Double", (value) => value, {
  MAX_VALUE: Number.MAX_VALUE,
  MIN_VALUE: Number.MIN_VALUE,
  doubleToLongBits: (value: unknown) => toLong(doubleBits(asDouble(value))),
  longBitsToDouble: (bits: unknown) => new Float64Array(BigInt64Array.of(asBigInt(bits)).buffer)[0],
});

const parseBoolean = (value: unknown) => String(value).toLowerCase() === "true";
const booleanMembers = {
  TRUE: true,
  FALSE: false,
  parseBoolean,
  valueOf: parseBoolean,
  getBoolean: (name: unknown) => parseBoolean(System.getProperty(name)),
  toString: (value: unknown) => String(parseBoolean(value)),
  compare: (a: boolean, b: boolean) => Number(a) - Number(b),
  logicalAnd: (a: boolean, b: boolean) => a && b,
  logicalOr: (a: boolean, b: boolean) => a || b,
  logicalXor: (a: boolean, b: boolean) => a !== b,
};
defineWrapper("Boolean", booleanMembers, (value) => typeof value === "boolean");
