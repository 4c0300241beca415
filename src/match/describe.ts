import type { Difference } from "./report.ts";

/** One long entry should not push every other line to the right. */
const MAX_PADDING = 44;

/** One line for each difference, in aligned columns, with any hint on a line below it. */
export function describeDifferences(differences: Difference[]): string {
  const widthOf = (column: "path" | "expected") =>
    Math.max(0, ...differences.map((difference) => difference[column].length).filter((width) => width <= MAX_PADDING));
  const pathWidth = widthOf("path");
  const expectedWidth = widthOf("expected");
  return differences.map(({ path, expected, actual, hint }, index) => {
    const got = actual === "missing" ? actual : `got ${actual}`;
    const line = `${path.padEnd(pathWidth)}  expected ${expected.padEnd(expectedWidth)}   ${got}`;
    const isNewHint = hint && hint !== differences[index - 1]?.hint;
    return isNewHint ? `${line}\n${" ".repeat(pathWidth)}  ${hint}` : line;
  }).join("\n");
}
