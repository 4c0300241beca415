import { limitExceeded, limits } from "../base/limits.ts";

/**
 * How to read a column's cells. Numbers and JSON cross threads as text, since their spelling would not survive as
 * values. A cell of any form may be null, or an array of such cells.
 */
export type CellForm = "value" | "number" | "json";

export interface Column {
  name: string;
  form: CellForm;
}

export interface ResultSet {
  columns: Column[];
  rows: unknown[][];
}

export interface Results {
  sets: ResultSet[];
  /** The rows that the statements changed or gave. */
  count: number;
}

const BYTES_PER_CELL = 8;

/** Gives a function to call with each row as it arrives, which throws once they are too many to hold. */
export function rowBudget(): (row: unknown[]) => void {
  let size = 0;
  return (row) => {
    for (const cell of row) size += BYTES_PER_CELL + ((cell as { length?: number } | null)?.length ?? 0);
    if (size > limits.responseSize) throw limitExceeded("responseSize", "the query's result");
  };
}

/** `2024-05-01 10:20:30.500000+00` as `2024-05-01T10:20:30.5Z`. Any other text stays as it is. */
export function isoDateTime(text: string): string {
  const parts = /^(\d{4,}-\d\d-\d\d) (\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[-+]\d\d(?::\d\d){0,2})?$/.exec(text);
  if (!parts) return text;
  const [, date, time, offset = ""] = parts;
  return `${date}T${shortTime(time)}${offset === "+00" ? "Z" : offset.length === 3 ? `${offset}:00` : offset}`;
}

/** A time without the zeros that end its fraction, so that it reads the same whatever the column's precision. */
export function shortTime(time: string): string {
  return time.includes(".") ? time.replace(/\.?0*$/, "") : time;
}
