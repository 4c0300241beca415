import { setNumberText } from "./fidelity.ts";
import { setOwn } from "./kinds.ts";

/** The value of a decimal number's text: a `bigint` if it is an integer that a double would change. */
export function parseNumber(text: string): number | bigint {
  const value = Number(text);
  if (text.length < 16 || Number.isSafeInteger(value) || !/^-?\d+$/.test(text)) return value;
  const exact = BigInt(text);
  return String(value) === text && BigInt(value) === exact ? value : exact;
}

/** A number with a spelling that it would not print as, such as `12.0`, on its way into a container. */
export class SpeltNumber {
  constructor(readonly value: number, readonly text: string) {}
}

/** Reads a JSON number, and keeps the text where the value alone would lose it. */
export function readNumber(text: string): number | bigint | SpeltNumber {
  const value = parseNumber(text);
  return typeof value === "bigint" || String(value) === text ? value : new SpeltNumber(value, text);
}

/** A value with its spelling, if it has one. */
export function spelt(value: unknown, text: string | undefined): unknown {
  return text === undefined ? value : new SpeltNumber(value as number, text);
}

export function unspelt(value: unknown): unknown {
  return value instanceof SpeltNumber ? value.value : value;
}

/** As `setOwn`, for a value that may be a `SpeltNumber`. */
export function store(container: object, key: string | number, value: unknown): void {
  setOwn(container, key, unspelt(value));
  if (value instanceof SpeltNumber) setNumberText(container, key, value.text);
}
