import type { Table } from "./ast.ts";
import type { LineReader } from "./line_reader.ts";

/** Reads the rows at the cursor. */
export function readTable(reader: LineReader): Table {
  const table: Table = { line: reader.line, rows: [], rowLines: [] };
  for (; reader.at("row"); reader.advance()) {
    const width = table.rows[0]?.length;
    let cells = splitRow(reader.text);
    // JVM Karate reads "||" as one separator, so suites rely on both readings. The header decides.
    if (width !== undefined && cells.length > width) cells = cells.filter((cell) => cell !== "");
    if (width === undefined ? cells.length === 0 : cells.length !== width) {
      const count = splitRow(reader.text).length;
      throw reader.error(
        width === undefined
          ? "the table's header has no cells"
          : `this row has ${count} ${
            count === 1 ? "cell" : "cells"
          }, but the header on line ${table.line} has ${width}`,
        String.raw`every row needs one cell for each column; write a | inside a cell as \|`,
      );
    }
    table.rows.push(cells.map((cell) => cell.trim().replaceAll("\\|", "|")));
    table.rowLines.push(reader.line);
  }
  return table;
}

function splitRow(row: string): string[] {
  const cells = row.slice(1).split(/(?<!\\)\|/);
  // The closing bar is optional, and a comment may follow it.
  if (/^$|^\s+#\s/.test(cells.at(-1)!)) cells.pop();
  return cells;
}
