import { javaException } from "../lang/exceptions.ts";

/** The exact number `unscaled` × 10^-`scale`. */
export interface Decimal {
  unscaled: bigint;
  scale: number;
}

export const roundingNames = [
  "UP",
  "DOWN",
  "CEILING",
  "FLOOR",
  "HALF_UP",
  "HALF_DOWN",
  "HALF_EVEN",
  "UNNECESSARY",
] as const;
export type Rounding = typeof roundingNames[number];

export const abs = (value: bigint) => value < 0n ? -value : value;
export const powerOfTen = (exponent: number) => 10n ** BigInt(exponent);
export const digitCount = (value: bigint) => abs(value).toString().length;

export function parseDecimal(text: string): Decimal {
  const parts = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/.exec(text);
  if (!parts) throw javaException("NumberFormatException", `"${text}" is not a decimal number`);
  const [, sign, whole, fraction = "", exponent = "0"] = parts;
  return { unscaled: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
}

/** Every digit of a binary number: 0.1 is 0.1000000000000000055511151231257827…. */
export function exactDecimal(value: number): Decimal {
  if (!Number.isFinite(value)) throw javaException("NumberFormatException", "Infinite or NaN");
  let scale = 0;
  for (; !Number.isInteger(value); scale++) value *= 2;
  return { unscaled: BigInt(value) * 5n ** BigInt(scale), scale };
}

export function divideRounded(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor, twiceRest = abs(dividend % divisor) * 2n, whole = abs(divisor);
  if (twiceRest === 0n) return quotient;
  if (rounding === "UNNECESSARY") throw javaException("ArithmeticException", "Rounding necessary");
  const negative = (dividend < 0n) !== (divisor < 0n);
  const awayFromZero = {
    UP: true,
    DOWN: false,
    CEILING: !negative,
    FLOOR: negative,
    HALF_UP: twiceRest >= whole,
    HALF_DOWN: twiceRest > whole,
    HALF_EVEN: twiceRest > whole || (twiceRest === whole && quotient % 2n !== 0n),
  }[rounding];
  return awayFromZero ? quotient + (negative ? -1n : 1n) : quotient;
}

export function rescale(
  { unscaled, scale: from }: Decimal,
  scale: number,
  rounding: Rounding = "UNNECESSARY",
): Decimal {
  if (scale >= from) return { unscaled: unscaled * powerOfTen(scale - from), scale };
  return { unscaled: divideRounded(unscaled, powerOfTen(from - scale), rounding), scale };
}

/** Keeps at most `precision` digits; 0 keeps them all. */
export function roundToPrecision(value: Decimal, precision: number, rounding: Rounding): Decimal {
  const excess = digitCount(value.unscaled) - precision;
  if (precision === 0 || excess <= 0) return value;
  // Rounding 999 up gives one digit too many, hence the second pass.
  return roundToPrecision(rescale(value, value.scale - excess, rounding), precision, rounding);
}

export function stripZeros({ unscaled, scale }: Decimal, lowestScale = -Infinity): Decimal {
  if (unscaled === 0n) return { unscaled, scale: Number.isFinite(lowestScale) ? lowestScale : 0 };
  for (; scale > lowestScale && unscaled % 10n === 0n; scale--) unscaled /= 10n;
  return { unscaled, scale };
}

/** The digits without an exponent. */
export function plainText({ unscaled, scale }: Decimal): string {
  if (scale <= 0) return String(unscaled * powerOfTen(-scale));
  const digits = abs(unscaled).toString().padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The result of a `toJSON`. Serialisers pass it a key, and get these exact digits; other callers get a number. */
export function jsonNumber(text: string, key: string | undefined): unknown {
  if (String(Number(text)) === text) return Number(text);
  if (key !== undefined) return (JSON as unknown as { rawJSON(text: string): unknown }).rawJSON(text);
  return /^-?\d+$/.test(text) ? BigInt(text) : Number(text);
}
