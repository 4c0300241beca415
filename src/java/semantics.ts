// Java's `toString`, `equals`, `hashCode` and `compareTo` for any value that a script can hold.

/** `Double.toString`. */
export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const [digits, exponent] = (size === Number.MIN_VALUE ? value.toExponential(1) : value.toExponential()).split("e");
  return `${digits.includes(".") ? digits : `${digits}.0`}E${Number(exponent)}`;
}

function isMap(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** `new String(…)` and `new Integer(…)` have to give objects; this gives back what they hold. */
export function unboxed(value: unknown): unknown {
  return value instanceof String || value instanceof Number || value instanceof Boolean ? value.valueOf() : value;
}

/** `String.valueOf`. A whole number counts as an integer. */
export function javaText(value: unknown): string {
  if (value === undefined) return "null";
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : doubleText(value);
  if (Array.isArray(value)) return `[${Array.from(value, javaText).join(", ")}]`;
  if (!isMap(value)) return String(value);
  return `{${Object.entries(value).map(([key, item]) => `${key}=${javaText(item)}`).join(", ")}}`;
}

/** Names the method by which Karate copies a Java collection without turning it into plain JSON. */
export const copyOfSameClass: unique symbol = Symbol.for("karate.shallowCopy");

/** Marks the arrays that stand for sets, whose order does not count. */
export const unordered = Symbol("unordered");

export function javaEquals(left: unknown, right: unknown): boolean {
  const a = unboxed(left) ?? null, b = unboxed(right) ?? null;
  if (a === b || Object.is(a, b)) return true;
  if (typeof a === "bigint" || typeof b === "bigint") return (typeof a === "number" || typeof b === "number") && a == b;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length || unordered in a !== unordered in b) return false;
    return a.every((item, i) => unordered in a ? b.some((other) => javaEquals(item, other)) : javaEquals(item, b[i]));
  }
  if (isMap(a)) {
    const keys = Object.keys(a);
    return isMap(b) && keys.length === Object.keys(b).length &&
      keys.every((key) => Object.hasOwn(b, key) && javaEquals(a[key], b[key]));
  }
  return "equals" in a && typeof a.equals === "function" && a.equals(b);
}

export function stringHash(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash;
}

export function longHash(value: bigint): number {
  return Number(BigInt.asIntN(32, value ^ (value >> 32n)));
}

export function doubleBits(value: number): bigint {
  return new BigInt64Array(Float64Array.of(value).buffer)[0];
}

export function javaHash(boxed: unknown): number {
  const value = unboxed(boxed);
  if (value === null || value === undefined) return 0;
  if (typeof value === "string") return stringHash(value);
  if (typeof value === "boolean") return value ? 1231 : 1237;
  if (typeof value === "bigint") return longHash(value);
  if (typeof value === "number") {
    return (value | 0) === value ? value : longHash(Number.isSafeInteger(value) ? BigInt(value) : doubleBits(value));
  }
  if (Array.isArray(value)) {
    const [factor, start] = unordered in value ? [1, 0] : [31, 1];
    return value.reduce((hash, item) => (Math.imul(hash, factor) + javaHash(item)) | 0, start);
  }
  if (isMap(value)) return Object.entries(value).reduce((sum, [k, v]) => (sum + (stringHash(k) ^ javaHash(v))) | 0, 0);
  const object = value as { hashCode(): number };
  return "hashCode" in object ? object.hashCode() : 0;
}

export function compareText(a: string, b: string): number {
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    if (a[i] !== b[i]) return a.charCodeAt(i) - b.charCodeAt(i);
  }
  return a.length - b.length;
}

/** Folds case one character at a time, as Java does: "ß" never becomes "ss". */
export function foldCase(text: string): string {
  return Array.from(text, (char) => {
    const upper = char.toUpperCase();
    return [...(upper.length === char.length ? upper : char).toLowerCase()][0];
  }).join("");
}

export function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The natural order. Values of different kinds have none. */
export function javaCompare(left: unknown, right: unknown): number {
  const a = unboxed(left), b = unboxed(right);
  const isNumber = (value: unknown) => typeof value === "number" || typeof value === "bigint";
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b);
  if (typeof a === "boolean" && typeof b === "boolean") return Number(a) - Number(b);
  if (typeof a === "object" && a && typeof b === "object" && b && "compareTo" in a) {
    return (a as { compareTo(other: unknown): number }).compareTo(b);
  }
  throw new TypeError(`${javaText(a)} and ${javaText(b)} have no natural order`);
}
