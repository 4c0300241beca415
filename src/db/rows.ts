import { KarateError } from "../base/errors.ts";
import { noteUntrusted } from "../engine/untrusted.ts";
import { parseJson, stringifyJson } from "../values/json.ts";
import type { JsonObject } from "../values/kinds.ts";
import { readNumber, store, unspelt } from "../values/numbers.ts";
import type { CellForm, ResultSet } from "./results.ts";

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

export function toRows({ columns, rows }: ResultSet, limit = Infinity): JsonObject[] {
  const objects = rows.slice(0, limit).map((cells) => {
    const row: JsonObject = {};
    columns.forEach(({ name, form }, at) => {
      const value = readCell(cells[at], form);
      if (Object.hasOwn(row, name) && stringifyJson(row[name]) !== stringifyJson(unspelt(value))) {
        throw new KarateError(`the result has two columns named "${name}", and a row can hold only one of them`, {
          hint: "give one another name with AS",
        });
      }
      store(row, name, value);
    });
    return row;
  });
  noteUntrusted(objects);
  return objects;
}

/** The first column of the first row, or null. */
export function firstValue({ columns, rows }: ResultSet): unknown {
  const value = rows.length === 0 ? null : unspelt(readCell(rows[0][0] ?? null, columns[0]?.form));
  noteUntrusted(value);
  return value;
}

function readCell(cell: unknown, form: CellForm): unknown {
  if (Array.isArray(cell)) {
    const list: unknown[] = [];
    cell.forEach((item, at) => store(list, at, readCell(item, form)));
    return list;
  }
  if (typeof cell !== "string" || form === "value") return cell;
  // NaN, Infinity and what overflows a double stay text, as JSON would write them as null.
  if (JSON_NUMBER.test(cell)) {
    const number = readNumber(cell);
    return typeof number === "bigint" || Number.isFinite(unspelt(number)) ? number : cell;
  }
  if (form === "number") return cell;
  try {
    return parseJson(cell);
  } catch (error) {
    // SQLite lets a JSON column hold any text. Only a syntax error has a line.
    if (error instanceof KarateError && error.line !== undefined) return cell;
    throw error;
  }
}
