import { KarateError } from "../base/errors.ts";
import { classNameOf } from "../java/class_registry.ts";
import { numberText } from "../values/fidelity.ts";
import { stringifyJson } from "../values/json.ts";
import { isPlainObject, typeOf } from "../values/kinds.ts";
import { toText } from "../values/text.ts";

/** A value to bind, in a form that loses nothing on its way to the thread that has the connection. */
export type Parameter =
  | { type: "null" }
  | { type: "boolean"; value: boolean }
  /** An integer fits in 64 bits with a sign. An instant is ISO text in UTC. */
  | { type: "integer" | "decimal" | "float" | "text" | "instant"; value: string }
  | { type: "bytes"; value: Uint8Array }
  /** `value` is its JSON. */
  | { type: "list"; value: string; items: Parameter[] };

/** Takes a list of values, or one value that is not a list. */
export function toParameters(given: unknown): Parameter[] {
  if (given === undefined) return [];
  const list = Array.isArray(given) ? given : [given];
  return Array.from(list, (value, at) => {
    // A misspelt property would otherwise become NULL, match no row, and let a test for absence pass.
    if (value === undefined || typeof value === "function" || typeof value === "symbol") {
      const kind = value === undefined ? "undefined" : `a ${typeof value}`;
      throw new KarateError(`parameter ${at + 1} is ${kind}; for SQL's NULL, pass null`);
    }
    return toParameter(value, numberText(list, at));
  });
}

function toParameter(value: unknown, spelling?: string): Parameter {
  if (value === null || value === undefined) return { type: "null" };
  if (typeof value === "boolean") return { type: "boolean", value };
  if (typeof value === "number" && !Number.isFinite(value)) return { type: "float", value: String(value) };
  if (typeOf(value) === "number") return numeric(spelling ?? String(value));
  if (value instanceof Uint8Array) return { type: "bytes", value };
  if (value instanceof Date) return instant(value.getTime());
  if (Array.isArray(value)) {
    const json = stringifyJson(value);
    return { type: "list", value: json, items: value.map((item, at) => toParameter(item, numberText(value, at))) };
  }
  if (value instanceof Map) return { type: "text", value: stringifyJson(value) };
  const javaClass = typeof value === "object" && !isPlainObject(value) ? classNameOf(value) : undefined;
  if (javaClass?.startsWith("java.math.Big")) return numeric(String(value));
  if (javaClass === "java.util.Date") return instant((value as Date).getTime());
  if (javaClass === "java.time.Instant") return { type: "instant", value: String(value) };
  return { type: "text", value: toText(value) };
}

function numeric(text: string): Parameter {
  const fits = /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
  return { type: fits ? "integer" : "decimal", value: text };
}

function instant(millis: number): Parameter {
  if (Number.isNaN(millis)) throw new KarateError("a parameter is an invalid Date");
  return { type: "instant", value: new Date(millis).toISOString() };
}

/** An instant in the form of `CURRENT_TIMESTAMP` in SQLite and MySQL, where that is in UTC and has no zone. */
export function wallTime(instant: string): string {
  return instant.replace("T", " ").replace(/(\.0+)?Z$/, "");
}
