// The one module that loads csv-parse.
import { CsvError, parse } from "csv-parse/sync";
import { KarateError } from "../base/errors.ts";
import { type JsonObject, setOwn } from "./kinds.ts";

interface Row {
  cells: string[];
  /** The line that the row starts on. */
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
  while (names.at(-1) === "" && rows.every(({ cells }) => !isFilled(cells[names.length - 1]))) names.pop();
  return rows.map(({ cells, line }) => {
    if (cells.length < names.length || cells.slice(names.length).some(isFilled)) {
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

/** The rows that hold something. One of only spaces and delimiters is a spreadsheet's empty row; `""` is a value. */
function readRows(text: string, delimiter: string, limit?: number): Row[] {
  const rows: Row[] = [];
  let lastLine = 0;
  const keep = ({ record: cells, raw }: { record: string[]; raw: string }, { lines }: { lines: number }) => {
    if (raw.includes('"') || cells.some(isFilled)) rows.push({ cells, line: lastLine + 1 });
    lastLine = lines;
    return limit === undefined ? null : cells;
  };
  try {
    const leniency = { relax_column_count: true, relax_quotes: true };
    parse(text, { delimiter, record_delimiter: "\n", raw: true, to: limit, on_record: keep as never, ...leniency });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (limit !== undefined) return rows;
    const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quoted value is not closed" : error.message;
    throw new KarateError(`invalid CSV: ${cause}`, { line: lastLine + 1 });
  }
  return rows;
}

/** The delimiter that splits the header, and the most rows into as many cells. The comma wins a tie. */
function detectDelimiter(text: string): string {
  const present = delimiters.filter((delimiter) => text.includes(delimiter));
  if (present.every((delimiter) => delimiter === ",")) return ",";
  const scores = present.map((delimiter) => {
    const all = readRows(text, delimiter, sampleSize);
    const rows = fromHeader(all);
    const width = rows[0]?.cells.length ?? 0;
    // One word right above rows such as `a;b` is the header of a single column, not a title.
    const isColumnName = rows[0] === all[1] && all[1]?.line === all[0]?.line + 1 &&
      /^\S+$/.test(all[0].cells.join(" "));
    if (width < 2 || (isColumnName && delimiter !== ",")) return 0;
    return rows.filter(({ cells }) => cells.length === width).length;
  });
  const best = Math.max(...scores);
  return best === 0 ? "," : present[scores.indexOf(best)];
}

/** Drops a title: rows with only a first cell, above a row of several names that has data below it. */
function fromHeader(rows: Row[]): Row[] {
  const start = rows.findIndex(({ cells }) => cells.slice(1).some(isFilled));
  if (start <= 0 || start === rows.length - 1) return rows;
  const names = rows[start].cells.filter(isFilled);
  // A number, or the second half of `Smith, John`, is data.
  return names.length > 1 && names.every((name) => Number.isNaN(Number(name)) && name[0] !== " ")
    ? rows.slice(start)
    : rows;
}

function isFilled(cell: string | undefined): boolean {
  return cell !== undefined && cell.trim() !== "";
}
