import { printable } from "../../report/text.ts";

const STYLES = { plain: "", bold: "1", dim: "2", red: "31", green: "32", yellow: "33", alarm: "1;31", good: "1;32" };

export type Paint = (style: keyof typeof STYLES, text: string) => string;

/** All text goes through the painter, so that none can steer the terminal or give GitHub's runner a command. */
export function painter(color: boolean): Paint {
  const onGitHub = Deno.env.get("GITHUB_ACTIONS") === "true";
  return (style, text) => {
    let safe = printable(text);
    if (onGitHub) safe = safe.replace(/^([^\S\n]*):(?=:)/gm, "$1\\u003a").replaceAll("##[", "#\\u0023[");
    return color && STYLES[style] ? `\x1b[${STYLES[style]}m${safe}\x1b[0m` : safe;
  };
}

/** Lines of a table whose first column is text, and whose others are numbers. */
export function alignColumns(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, at) => at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at])).join("  ")
  );
}

export function formatCount(count: number): string {
  return count.toLocaleString("en", { maximumFractionDigits: count < 100 ? 1 : 0 });
}
