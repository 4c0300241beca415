import { numberText } from "../values/fidelity.ts";
import { type Kind, typeOf } from "../values/kinds.ts";
import { SpeltNumber } from "../values/numbers.ts";

type Numeric = number | bigint | SpeltNumber;

/** A double holds every decimal of up to 15 digits, so shorter spellings lose nothing. */
const EXACT_LENGTH = 15;

/** `container[key]`, as a `SpeltNumber` if it was written with more digits than a double holds. */
export function valueAt(container: object, key: string | number): unknown {
  const value = (container as Record<string, unknown>)[key];
  if (typeof value !== "number") return value;
  const text = numberText(container, key);
  return text !== undefined && text.length > EXACT_LENGTH ? new SpeltNumber(value, text) : value;
}

export function kindOf(value: unknown): Kind {
  const kind = typeOf(value);
  return kind === "object" && value instanceof SpeltNumber ? "number" : kind;
}

/** Compares two values of the same kind, which is neither list, map nor XML. */
export function sameScalar(kind: Kind, actual: unknown, expected: unknown): boolean {
  if (actual === expected || kind === "null") return true;
  if (kind === "number") return sameNumber(actual as Numeric, expected as Numeric);
  if (kind === "bytes") return sameBytes(actual as Uint8Array, expected as Uint8Array);
  const { equals } = actual as { equals?: unknown };
  return kind === "object" && typeof equals === "function" && equals.call(actual, expected) === true;
}

function sameNumber(a: Numeric, b: Numeric): boolean {
  if (typeof a === "number" && typeof b === "number") return false;
  // Loose equality compares a bigint with a double exactly.
  if (typeof a !== "object" && typeof b !== "object" && a == b) return true;
  return canonicalDecimal(a) === canonicalDecimal(b);
}

/** The same text for every spelling of a number: 1.50, 15e-1 and 0.15E1 all give "15e-1". */
function canonicalDecimal(number: Numeric): string {
  const text = typeof number === "object" ? number.text : String(number);
  const parts = /^([-+]?)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(text);
  if (!parts) return text;
  const [, sign, whole, fraction, exponent = "0"] = parts;
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start < 0) return "0";
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return `${sign === "-" ? "-" : ""}${digits.slice(start, end)}e${Number(exponent) + whole.length - end}`;
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && firstDifference(a, b) === a.length;
}

/** The length of the common beginning. */
export function firstDifference(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  const length = Math.min(a.length, b.length);
  let index = 0;
  while (index < length && a[index] === b[index]) index++;
  return index;
}
