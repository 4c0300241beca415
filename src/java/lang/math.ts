import { asBigInt, asDouble, type Long, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { divideRounded, exactDecimal, rescale } from "../math/decimal.ts";
import { javaException } from "./exceptions.ts";

const sameAsJavaScript =
  "acos asin atan atan2 cbrt ceil cos cosh exp expm1 floor hypot log log10 log1p pow random sin sinh sqrt tan tanh";

function exact(value: bigint, bits = 64): Long {
  if (BigInt.asIntN(bits, value) === value) return toLong(value);
  throw javaException("ArithmeticException", `${bits === 64 ? "long" : "integer"} overflow`);
}

function divide(a: unknown, b: unknown, rounding: "FLOOR" | "CEILING"): bigint {
  if (asBigInt(b) === 0n) throw javaException("ArithmeticException", "/ by zero");
  return divideRounded(asBigInt(a), asBigInt(b), rounding);
}

function round(value: unknown): Long {
  const rounded = Math.round(asDouble(value)) || 0;
  return toLong(rounded >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(Math.max(rounded, -(2 ** 63))));
}

const hasLong = (...values: unknown[]) => values.some((value) => typeof value === "bigint");
const max = (a: Long, b: Long) => hasLong(a, b) ? (a >= b ? a : b) : Math.max(asDouble(a), asDouble(b));
const min = (a: Long, b: Long) => hasLong(a, b) ? (a <= b ? a : b) : Math.min(asDouble(a), asDouble(b));

const members = {
  ...Object.fromEntries(
    sameAsJavaScript.split(" ").map((
      name,
    ) => [name, (...args: unknown[]) => Reflect.get(Math, name)(...args.map(asDouble))]),
  ),
  E: Math.E,
  PI: Math.PI,
  TAU: 2 * Math.PI,
  abs: (value: unknown) => typeof value === "bigint" ? toLong(value < 0n ? -value : value) : Math.abs(asDouble(value)),
  max,
  min,
  clamp: (value: Long, low: Long, high: Long) => min(max(value, low), high),
  round,
  rint: (value: number) =>
    Number.isFinite(asDouble(value)) ? Number(rescale(exactDecimal(value), 0, "HALF_EVEN").unscaled) : value,
  signum: (value: unknown) => Math.sign(asDouble(value)),
  copySign: (size: unknown, sign: unknown) => Math.abs(asDouble(size)) * (1 / asDouble(sign) < 0 ? -1 : 1),
  toDegrees: (radians: unknown) => asDouble(radians) * (180 / Math.PI),
  toRadians: (degrees: unknown) => asDouble(degrees) * (Math.PI / 180),
  floorDiv: (a: unknown, b: unknown) => toLong(divide(a, b, "FLOOR")),
  ceilDiv: (a: unknown, b: unknown) => toLong(divide(a, b, "CEILING")),
  floorMod: (a: unknown, b: unknown) => toLong(asBigInt(a) - divide(a, b, "FLOOR") * asBigInt(b)),
  addExact: (a: unknown, b: unknown) => exact(asBigInt(a) + asBigInt(b)),
  subtractExact: (a: unknown, b: unknown) => exact(asBigInt(a) - asBigInt(b)),
  multiplyExact: (a: unknown, b: unknown) => exact(asBigInt(a) * asBigInt(b)),
  negateExact: (value: unknown) => exact(-asBigInt(value)),
  toIntExact: (value: unknown) => exact(asBigInt(value), 32),
};

for (const name of ["Math", "StrictMath"]) defineClass(Object.assign(class {}, members), `java.lang.${name}`);
