// The one module that loads csv-parse.
import { CsvError, parse } from "csv-parse/sync";
import { KarateError } from "../base/errors.ts";
import { type JsonObject, setOwn } from "./kinds.ts";

interface Row {
  cells: string[];
  /** The line that the row ends on. */
  line: number;
}

const delimiters = [",", ";", "\t"];
/** Rows read to find the delimiter. */
const sampleSize = 50;

export function readCsv(source: string): JsonObject[] {
  const normalized = source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  // Excel's `sep=` line is blanked, which keeps the line numbers.
  const declared = /^"?sep=(.)"?[,;\t ]*(?=\n|$)/i.exec(normalized);
  const text = normalized.slice(declared?.[0].length ?? 0);
  const [header, ...rows] = fromHeader(readRows(text, declared?.[1] ?? detectDelimiter(text)));
  if (!header) return [];
  // Spreadsheets write unused columns as trailing delimiters.
  const names = header.cells.slice();
  while (names.at(-1) === "" && rows.every(({ cells }) => !cells[names.length - 1]?.trim())) names.pop();
  return rows.map(({ cells, line }) => {
    if (cells.length < names.length || cells.slice(names.length).some((cell) => cell.trim() !== "")) {
      throw new KarateError(
        `invalid CSV: this row has ${cells.length} cells but the header on line ${header.line} has ${names.length}`,
        { line, hint: "give each row a cell for each column, and quote a value that holds the delimiter" },
      );
    }
    const object = {};
    names.forEach((name, index) => setOwn(object, name, cells[index]));
    return object;
  });
}

function readRows(text: string, delimiter: string, limit?: number): Row[] {
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record(cells: string[], { lines }) {
        const isBlank = cells.length === 1 && cells[0] !== "" && cells[0].trim() === "";
        if (!isBlank) rows.push({ cells, line: lines });
        return limit === undefined ? null : cells;
      },
      to: limit,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (limit !== undefined) return rows;
    const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quoted value is not closed" : error.message;
    throw new KarateError(`invalid CSV: ${cause}`, { line: (rows.at(-1)?.line ?? 0) + 1 });
  }
  return rows;
}

/** The delimiter that splits the header, and the most rows into as many cells. The comma wins a tie. */
function detectDelimiter(text: string): string {
  const present = delimiters.filter((delimiter) => text.includes(delimiter));
  if (present.every((delimiter) => delimiter === ",")) return ",";
  const scores = present.map((delimiter) => {
    const rows = fromHeader(readRows(text, delimiter, sampleSize));
    const width = rows[0]?.cells.length ?? 0;
    return width < 2 ? 0 : rows.filter(({ cells }) => cells.length === width).length;
  });
  const best = Math.max(...scores);
  return best === 0 ? "," : present[scores.indexOf(best)];
}

const filled = ({ cells }: Row) => cells.filter((cell) => cell.trim() !== "").length;

/** Drops a title: rows of one cell at most, above a header that names several columns and has data below it. */
function fromHeader(rows: Row[]): Row[] {
  const start = rows.findIndex((row) => filled(row) > 1);
  if (start <= 0) return rows;
  const [header, ...data] = rows.slice(start);
  const above = rows.slice(0, start);
  if (above.every((row) => filled(row) === 0)) return rows.slice(start);
  // `,name` is a header whose first column has no name, and a list of single values may have a stray delimiter.
  const isTitle = above.every((row) => filled(row) === 0 || row.cells[0].trim() !== "") &&
    data.length > 0 && data.every(({ cells }) => cells.length >= filled(header));
  return isTitle ? rows.slice(start) : rows;
}
