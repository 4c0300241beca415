import type { Parameter } from "../parameters.ts";
import { type CellForm, isoDateTime } from "../results.ts";

/** The ids of built-in types, which are the same on every server. */
export const OID = {
  unspecified: 0,
  bool: 16,
  bytea: 17,
  name: 19,
  int8: 20,
  int2: 21,
  int4: 23,
  text: 25,
  oid: 26,
  json: 114,
  float4: 700,
  float8: 701,
  bpchar: 1042,
  varchar: 1043,
  date: 1082,
  timestamp: 1114,
  timestamptz: 1184,
  numeric: 1700,
  uuid: 2950,
  jsonb: 3802,
};

const NUMBERS = [OID.int2, OID.int4, OID.int8, OID.oid, OID.float4, OID.float8, OID.numeric];

export interface ArrayType {
  element: number;
  delimiter: string;
}

export function formOf(type: number): CellForm {
  return NUMBERS.includes(type) ? "number" : type === OID.json || type === OID.jsonb ? "json" : "value";
}

export function fromPostgres(text: string, type: number): unknown {
  if (type === OID.bool) return text === "t";
  if (type === OID.bytea) return text.startsWith("\\x") ? Uint8Array.fromHex(text.slice(2)) : unescaped(text);
  return type === OID.timestamp || type === OID.timestamptz ? isoDateTime(text) : text;
}

/** Bytes as they come after `SET bytea_output = escape`, which a dump may hold. */
function unescaped(text: string): Uint8Array {
  return Uint8Array.from(
    text.matchAll(/\\(\d{3})|\\\\|[^]/g),
    ([token, octal]) => octal ? parseInt(octal, 8) : token.charCodeAt(0),
  );
}

/** Reads `{1,NULL,"a \"b\""}`, of any depth, with or without bounds in front. */
export function fromPostgresArray(text: string, { element, delimiter }: ArrayType): unknown {
  const tokens = new RegExp(String.raw`[{}]|"([^"\\]*(?:\\[^][^"\\]*)*)"|[^{}${RegExp.escape(delimiter)}]+`, "g");
  const open: unknown[][] = [[]];
  for (const [token, quoted] of text.slice(text.indexOf("{")).matchAll(tokens)) {
    if (token === "{") open.push([]);
    else if (token === "}") open.at(-2)!.push(open.pop());
    else open.at(-1)!.push(token === "NULL" ? null : fromPostgres(quoted?.replace(/\\([^])/g, "$1") ?? token, element));
  }
  return open[0][0];
}

/** Text has no type of its own, so that it serves as a UUID, a date, an enum or JSON. The rest is typed as in JDBC. */
export function parameterType(parameter: Parameter): number {
  if (parameter.type === "integer") return Math.abs(Number(parameter.value)) < 2 ** 31 ? OID.int4 : OID.int8;
  const types: Record<string, number> = {
    boolean: OID.bool,
    decimal: OID.numeric,
    float: OID.float8,
    bytes: OID.bytea,
  };
  return types[parameter.type] ?? OID.unspecified;
}

export function toPostgres(parameter: Parameter): string | null {
  if (parameter.type === "null") return null;
  return parameter.type === "bytes" ? `\\x${parameter.value.toHex()}` : String(parameter.value);
}

export function toPostgresArray(parameter: Parameter): string {
  if (parameter.type === "list") return `{${parameter.items.map(toPostgresArray).join(",")}}`;
  return parameter.type === "null" ? "NULL" : `"${toPostgres(parameter)!.replace(/["\\]/g, "\\$&")}"`;
}
