import { noteNewKey, orderedKeys, setNumberText } from "./fidelity.ts";

export type JsonObject = Record<string, unknown>;

declare const xmlBrand: unique symbol;

/** An XML document or element. Scripts see its JSON view, and `String()` gives its markup. See xml.ts. */
export interface Xml {
  readonly [xmlBrand]: true;
}

export type Kind = "null" | "boolean" | "number" | "string" | "bytes" | "list" | "map" | "xml" | "function" | "object";

/** The prototype of every `Xml` value, which tells them from JSON objects without the XML library. */
export const xmlPrototype: object = {};

export function isXml(value: unknown): value is Xml {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === xmlPrototype;
}

export function isPlainObject(value: unknown): value is JsonObject {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Whether a value is a JSON object or array. */
export function isContainer(value: unknown): value is JsonObject | unknown[] {
  return Array.isArray(value) || isPlainObject(value);
}

export function typeOf(value: unknown): Kind {
  if (value === null || value === undefined) return "null";
  const type = typeof value;
  if (type === "string" || type === "number" || type === "boolean" || type === "function") return type;
  if (type === "bigint") return "number";
  if (Array.isArray(value)) return "list";
  if (isPlainObject(value)) return "map";
  if (value instanceof Uint8Array) return "bytes";
  return isXml(value) ? "xml" : "object";
}

/** Sets an own property, even one named `__proto__`. A new key goes last, even an integer-like one. */
export function setOwn(object: object, key: string | number, value: unknown): void {
  if (Object.hasOwn(object, key)) setNumberText(object, key, undefined);
  else if (!Array.isArray(object)) noteNewKey(object, String(key));
  if (key !== "__proto__") (object as JsonObject)[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** An object's keys, in source order. */
export function keysOf(object: object): string[] {
  return orderedKeys(object);
}
