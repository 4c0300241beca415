import { KarateError, messageOf } from "../base/errors.ts";
import { parseJson } from "../values/json.ts";
import { fromText, toBytes, toText } from "../values/text.ts";
import { oneOf } from "./rules.ts";

/** Messages cross threads as text or bytes, so that numbers keep their digits. */
export type Payload = string | Uint8Array;

export type Format = "auto" | "json" | "text" | "bytes";

export const format = oneOf<Format>("auto", "json", "text", "bytes");

export function toPayload(value: unknown): Payload {
  return value instanceof Uint8Array ? value : toText(value);
}

/** Text if the bytes are UTF-8, and otherwise the bytes. */
export function textOrBytes(bytes: Uint8Array): Payload {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return bytes;
  }
}

/** Bytes stay bytes unless JSON is asked for. */
export function fromPayload(payload: Payload, format: Format): unknown {
  if (format === "bytes") return toBytes(payload);
  if (format === "json") return strictJson(toText(payload));
  return format === "auto" && typeof payload === "string" && /^\s*[{[]/.test(payload) ? fromText(payload) : payload;
}

function strictJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    throw new KarateError(`the session's format is json, but a message is not: ${messageOf(error)}`);
  }
}

/** Named values as an object. A name that is repeated gets a list. */
export function toFieldMap(fields: [name: string, value: unknown][]): Record<string, unknown> {
  const groups = [...Map.groupBy(fields, ([name]) => name)];
  return Object.fromEntries(
    groups.map(([name, group]) => [name, group.length === 1 ? group[0][1] : group.map(([, value]) => value)]),
  );
}
