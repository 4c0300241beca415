import { pathToFileURL, resolve } from "../../base/path.ts";
import { type Paint, painter } from "../../report/paint.ts";
import { printLines } from "../../report/terminal.ts";
import { cut, duration, oneLine } from "../../report/text.ts";
import { type Figures, formatMillis, formatPercent, type LoadSummary } from "../result/summarize.ts";
import { alignColumns, formatCount } from "./columns.ts";

const TIMES = ["min", "p50", "p90", "p95", "p99", "max"] as const;
const MOST_FAILURES = 10;
const MOST_MESSAGE_LINES = 8;

/** Prints the tables, the failures, the thresholds and the verdict. */
export function printSummary(summary: LoadSummary, reportPath: string, color: boolean): void {
  const paint = painter(color);
  const { requests, total, flows, thresholds, warnings, errors } = summary;
  const sections = [
    requests.length > 0 ? table("request (ms)", requests.length > 1 ? [...requests, total] : requests, paint) : [],
    flows.length > 0 ? table("iteration (ms)", flows, paint) : [],
    failureLines(summary, paint),
    thresholds.map(({ threshold, passed, finding }) =>
      `${passed === null ? paint("dim", "-") : passed ? paint("green", "✓") : paint("red", "✗")} ` +
      `${paint("plain", threshold)}  ${paint(passed === false ? "red" : "dim", finding)}`
    ),
    [
      ...warnings.map((text) => paint("yellow", `warning: ${text}`)),
      ...errors.map((text) => paint("red", `error: ${text}`)),
    ],
    [verdict(summary, paint), paint("dim", `report: ${pathToFileURL(resolve(reportPath))}`)],
  ];
  printLines(sections.filter((lines) => lines.length > 0).map((lines) => `\n${lines.join("\n")}`).join("\n"));
}

function table(heading: string, rows: Figures[], paint: Paint): string[] {
  const cells = rows.map((row) => [
    cut(oneLine(row.name), 60),
    ...[row.count, row.failed, row.rate].map(formatCount),
    ...TIMES.map((key) => formatMillis(row[key])),
  ]);
  return alignColumns([[heading, "count", "failed", "per s", ...TIMES], ...cells])
    .map((line, at) => paint(at === 0 ? "dim" : rows[at - 1].failed > 0 ? "red" : "plain", line));
}

function failureLines({ failures }: LoadSummary, paint: Paint): string[] {
  const lines = failures.slice(0, MOST_FAILURES).flatMap(({ file, line, count, request, messages }) => [
    paint(
      "alarm",
      `${file}${line > 0 ? `:${line}` : ""}  ${formatCount(count)} failed${request ? `, after ${request}` : ""}`,
    ),
    ...messages[0].split("\n").slice(0, MOST_MESSAGE_LINES).map((text) => paint("red", `  ${text}`)),
  ]);
  const more = failures.length - MOST_FAILURES;
  return more > 0 ? [...lines, paint("dim", `and ${more} more places, in the report`)] : lines;
}

function verdict({ passed, total, millis, warmUp, peakUsers }: LoadSummary, paint: Paint): string {
  const failed = total.failed > 0
    ? `${formatCount(total.failed)} failed (${formatPercent(total.failedPercent)})`
    : "none failed";
  const requests = `${formatCount(total.count)} request${total.count === 1 ? "" : "s"}`;
  const users = `up to ${formatCount(peakUsers)} user${peakUsers === 1 ? "" : "s"}`;
  const figures = `${requests} in ${duration(Math.max(0, millis - warmUp))}, ${failed}, ${users}`;
  return `${passed ? paint("good", "passed") : paint("alarm", "failed")}: ${figures}`;
}
