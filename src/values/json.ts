import { KarateError } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import { hasFidelity, numberText } from "./fidelity.ts";
import { JsonReader } from "./json_reader.ts";
import { isContainer, isPlainObject, isXml, type JsonObject, keysOf } from "./kinds.ts";

/** Finds what `JSON.parse` would change. A look-alike inside a string costs only time. */
const needsCare = new RegExp(
  [
    // Negative zero, sixteen digits, a tiny fraction, an exponent, or a fraction that ends in zero.
    String.raw`(?:^|[:,[])\s*(?:-0|-?(?:\d[\d.]{15,}|0\.0{6}\d+|\d[\d.]*[eE][+-]?\d+|\d+\.\d*0))\s*(?:[,\]}]|$)`,
    // An integer-like key.
    String.raw`"(?:\d|\\u003\d){1,10}"\s*:`,
  ].join("|"),
);

/** Parses strict JSON, and changes no number and no key's place. */
export function parseJson(text: string): unknown {
  if (!needsCare.test(text)) {
    try {
      const value = JSON.parse(text);
      if (text.length <= 2 * limits.nestingDepth || fitsDepth(value, limits.nestingDepth)) return value;
    } catch {
      // Our reader finds the same fault, and says where it is.
    }
  }
  return new JsonReader(text).read();
}

function fitsDepth(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (levels === 0) return false;
  if (Array.isArray(value)) return value.every((item) => fitsDepth(item, levels - 1));
  for (const key in value) if (!fitsDepth((value as JsonObject)[key], levels - 1)) return false;
  return true;
}

const { isRawJSON } = JSON as unknown as { isRawJSON(value: unknown): value is { rawJSON: string } };

export interface StringifyOptions {
  /** Indent by two spaces. Default: one line, without spaces. */
  pretty?: boolean;
  /** What a value that contains itself gives: an error (the default), or the text `#cycle` where it recurs. */
  cycles?: "error" | "mark";
}

/**
 * Writes JSON with numbers and keys as they were read. XML becomes a string of its markup and bytes a list of
 * numbers. `undefined` is `null`. A function is left out of an object, and is `null` in a list.
 */
export function stringifyJson(value: unknown, options: StringifyOptions = {}): string {
  if (isOrdinary(value, Math.min(limits.nestingDepth, 64))) return JSON.stringify(value, null, options.pretty ? 2 : 0);
  return writeJson(value, options);
}

/** Whether `JSON.stringify` would write the value as we do. A cycle runs out of levels. */
function isOrdinary(value: unknown, levels: number): boolean {
  const type = typeof value;
  if (type === "string" || type === "boolean" || value === null) return true;
  if (type === "number") return Number.isFinite(value);
  if (levels === 0 || !isContainer(value) || hasFidelity(value)) return false;
  if (Array.isArray(value)) return value.every((item) => isOrdinary(item, levels - 1));
  for (const key in value) if (!isOrdinary(value[key], levels - 1)) return false;
  return true;
}

/** `stringifyJson` without its fast path. */
export function writeJson(root: unknown, { pretty = false, cycles = "error" }: StringifyOptions = {}): string {
  const open = new Set<unknown>();
  const [step, colon] = pretty ? ["  ", ": "] : ["", ":"];
  return write(root, pretty ? "\n" : "");

  function write(value: unknown, indent: string): string {
    // NaN is not JSON. JVM Karate sends it too, and a server refuses it, where it might accept a null.
    if (typeof value === "bigint" || typeof value === "number") return String(value);
    if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
    if (isXml(value)) return JSON.stringify(String(value));
    if (isRawJSON(value)) return value.rawJSON;
    if (open.has(value)) {
      if (cycles === "mark") return '"#cycle"';
      throw new KarateError("a value that contains itself cannot be written as JSON");
    }
    if (open.size >= limits.nestingDepth) throw limitExceeded("nestingDepth", "the value's nesting");
    open.add(value);
    const text = isContainer(value) ? writeMembers(value, indent) : write(jsonFormOf(value), indent);
    open.delete(value);
    return text;
  }

  function writeMembers(container: JsonObject | unknown[], indent: string): string {
    const inner = indent + step;
    const members: string[] = [];
    if (Array.isArray(container)) {
      for (let index = 0; index < container.length; index++) {
        members.push(numberText(container, index) ?? write(container[index], inner));
      }
    } else {
      for (const key of keysOf(container)) {
        if (typeof container[key] === "function") continue;
        members.push(JSON.stringify(key) + colon + (numberText(container, key) ?? write(container[key], inner)));
      }
    }
    const body = members.length === 0 ? "" : inner + members.join("," + inner) + indent;
    return isPlainObject(container) ? `{${body}}` : `[${body}]`;
  }
}

function jsonFormOf(instance: object): unknown {
  // Java's bytes are signed.
  if (instance instanceof Uint8Array) return Array.from(instance, (byte) => byte << 24 >> 24);
  if ("toJSON" in instance && typeof instance.toJSON === "function") return instance.toJSON("");
  if (instance instanceof Map) {
    const keyOf = (key: unknown) => isContainer(key) ? stringifyJson(key) : String(key);
    return Object.fromEntries([...instance].map(([key, value]) => [keyOf(key), value]));
  }
  if (instance instanceof Set) return [...instance];
  return instance.toString === Object.prototype.toString ? { ...instance } : String(instance);
}
