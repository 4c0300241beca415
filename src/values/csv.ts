import { KarateError } from "../base/errors.ts";
import { loadSync } from "../base/load_sync.ts";
import { numberText } from "./fidelity.ts";
import { isPlainObject, type JsonObject, keysOf, typeOf } from "./kinds.ts";
import { toText } from "./text.ts";

/** Parses CSV into one object a row, keyed by the header. Every value is a string. */
export function parseCsv(text: string): JsonObject[] {
  return loadSync<typeof import("./csv_parser.ts")>(import.meta.resolve("./csv_parser.ts")).readCsv(text);
}

/** Writes a list of objects as CSV, with a column for every key and CRLF line ends. */
export function toCsv(list: unknown): string {
  if (!Array.isArray(list)) throw new KarateError(`CSV is made from a list of objects, not a ${typeOf(list)}`);
  if (list.length === 0) return "";
  const rows = list.map((row, index) => {
    if (isPlainObject(row)) return row;
    throw new KarateError(`CSV is made from a list of objects, but item ${index} is a ${typeOf(row)}`);
  });
  const header = [...new Set(rows.flatMap(keysOf))];
  const cell = (row: JsonObject, key: string) =>
    Object.hasOwn(row, key) ? numberText(row, key) ?? toText(row[key] ?? "") : "";
  return [header, ...rows.map((row) => header.map((key) => cell(row, key)))].map(writeLine).join("");
}

function writeLine(cells: string[]): string {
  // Without quotes, a row of blanks would be skipped when read.
  const isBlank = cells.every((cell) => cell.trim() === "");
  const quoted = cells.map((cell) => isBlank || /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return quoted.join(",") + "\r\n";
}
