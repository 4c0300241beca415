// Java refuses an argument of the wrong type, where JavaScript would go on with NaN or "undefined".
import { KarateError } from "../base/errors.ts";
import { classNames } from "./class_registry.ts";
import { javaException } from "./lang/exceptions.ts";
import { javaText, unboxed } from "./semantics.ts";

/** A `long`: a number while that is exact, and a bigint beyond. */
export type Long = number | bigint;

export function wrongArgument(expected: string, value: unknown): Error {
  if (value === null) return javaException("NullPointerException", `expected ${expected} but got null`);
  const shown = value === undefined ? "nothing" : typeof value === "string" ? JSON.stringify(value) : javaText(value);
  return new KarateError(`a Java method expected ${expected} but got ${shown.slice(0, 100)}`);
}

export function asText(value: unknown): string {
  if (typeof value === "string") return value;
  if (value instanceof String || (typeof value === "object" && value && "subSequence" in value)) return String(value);
  throw wrongArgument("a string", value);
}

export function asDouble(boxed: unknown): number {
  const value = unboxed(boxed);
  if (typeof value === "number" || typeof value === "bigint") return Number(value);
  throw wrongArgument("a number", value);
}

export function asInt(value: unknown): number {
  const number = asDouble(value);
  if (!Number.isInteger(number)) throw wrongArgument("a whole number", value);
  return number + 0;
}

export function asBigInt(value: unknown): bigint {
  return typeof value === "bigint" ? value : BigInt(asInt(value));
}

/** The low 64 bits of `value`, as a `long`. */
export function toLong(value: bigint): Long {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

/** A `byte[]`, or the part of it that an offset and a length name. An array of numbers may hold signed bytes. */
export function asBytes(value: unknown, offset?: unknown, length?: unknown): Uint8Array {
  const listed = value instanceof Int8Array || (Array.isArray(value) && value.every(Number.isInteger));
  const bytes = listed ? Uint8Array.from(value) : value;
  if (!(bytes instanceof Uint8Array)) throw wrongArgument("bytes", value);
  if (offset === undefined) return bytes;
  const end = asInt(offset) + asInt(length);
  checkRange(asInt(offset), end, bytes.length);
  return bytes.subarray(asInt(offset), end);
}

export function asInstance<T extends object>(value: unknown, type: abstract new (...args: never[]) => T): T {
  if (value instanceof type) return value;
  throw wrongArgument(`a ${classNames.get(type) ?? type.name}`, value);
}

export function asItems(value: unknown): unknown[] {
  if (typeof value === "object" && value && Symbol.iterator in value) return [...value as Iterable<unknown>];
  throw wrongArgument("a list", value);
}

/** Variable arguments, which may also be given as one array. */
export function varargs(args: unknown[]): unknown[] {
  return args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
}

export function checkIndex(index: unknown, length: number): number {
  const at = asInt(index);
  if (at >= 0 && at < length) return at;
  throw javaException("IndexOutOfBoundsException", `Index ${at} out of bounds for length ${length}`);
}

export function checkRange(start: number, end: number, length: number): void {
  if (asInt(start) >= 0 && start <= asInt(end) && end <= length) return;
  throw javaException("IndexOutOfBoundsException", `Range [${start}, ${end}) out of bounds for length ${length}`);
}

export function concatBytes(parts: Uint8Array[]): Uint8Array {
  const all = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}
