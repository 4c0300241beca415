import type { LogEntry } from "../../engine/results.ts";
import { type Paint, painter, paintLog } from "../../report/paint.ts";
import { printLines, terminalWidth } from "../../report/terminal.ts";
import { cut, duration, oneLine, printable } from "../../report/text.ts";
import type { Measurements } from "../result/measurements.ts";
import { formatMillis } from "../result/summarize.ts";
import type { Interval } from "../result/timeline.ts";
import { alignColumns, formatCount } from "./columns.ts";

export interface LiveViewOptions {
  color: boolean;
  redact(text: string): string;
  /** Whether to go on printing what scenarios log, however much it is. */
  allLogs: boolean;
}

/** In milliseconds. */
export interface Schedule {
  startTime: number;
  /** Infinite if it is not known. */
  length: number;
  warmUp: number;
}

const REDRAW_INTERVAL = 500;
const LINE_INTERVAL = 5000;
const MOST_LOGS = 100;
const MOST_ROWS = 8;
const BAR_WIDTH = 20;
const SPARK_WIDTH = 30;
const SPARKS = "▁▂▃▄▅▆▇█";

/** Shows a load test as it runs: a panel that is redrawn on a terminal, and elsewhere a line now and then. */
export class LiveView {
  readonly #options: LiveViewOptions;
  readonly #paint: Paint;
  #timer?: ReturnType<typeof setInterval>;
  #panel: string[] = [];
  #logs = 0;

  constructor(options: LiveViewOptions) {
    const paint = painter(options.color);
    this.#options = options;
    this.#paint = (style, text) => paint(style, options.redact(text));
  }

  start(measurements: Measurements, schedule: Schedule): void {
    this.#timer = terminalWidth() === undefined
      ? setInterval(() => this.note(progressLine(measurements, schedule)), LINE_INTERVAL)
      : setInterval(() => this.#redraw([], this.#drawPanel(measurements, schedule)), REDRAW_INTERVAL);
  }

  log(entry: LogEntry): void {
    if (this.#options.allLogs || ++this.#logs <= MOST_LOGS) {
      this.#redraw([paintLog(entry, this.#paint)]);
    } else if (this.#logs === MOST_LOGS + 1) {
      this.note("further logs are hidden; to see them all, add --log-console info");
    }
  }

  note(text: string): void {
    this.#redraw([this.#paint("dim", text)]);
  }

  stop(): void {
    clearInterval(this.#timer);
    // Printing ends in a line break, so the cursor goes up by one more.
    if (this.#panel.length > 0) printLines(`\x1b[${this.#panel.length}A\x1b[J\x1b[1A`);
    this.#panel = [];
  }

  /** Prints lines that stay, and below them the panel. */
  #redraw(lines: string[], panel = this.#panel): void {
    const erase = this.#panel.length > 0 ? `\x1b[${this.#panel.length}A\x1b[J` : "";
    printLines(erase + [...lines, ...panel].join("\n"));
    this.#panel = panel;
  }

  #drawPanel(measurements: Measurements, schedule: Schedule): string[] {
    const width = (terminalWidth() ?? 80) - 1;
    // A line that wraps cannot be erased. Characters outside Latin scripts may take two columns.
    const line: Paint = (style, text) =>
      this.#paint(style, cut(text, width - (text.match(/[\u2e80-\uffff]/g)?.length ?? 0)));
    const done = Math.min(1, (Date.now() - schedule.startTime) / schedule.length);
    const progress = progressOf(measurements, schedule);
    // The bar gives way, as the line ends in the count of failures.
    const barWidth = schedule.length < Infinity ? Math.min(BAR_WIDTH, width - progress.length - 1) : 0;
    const bar = barWidth > 0 ? `${"━".repeat(Math.floor(barWidth * done)).padEnd(barWidth, "·")} ` : "";
    const recent = recentIntervals(measurements, schedule, SPARK_WIDTH);
    const rates = recent.map((interval) => (interval?.latencies.count ?? 0) / measurements.timeline.secondsEach);
    const slowest = recent.map((interval) => interval?.latencies.percentile(95) || 0);
    const rows = [...measurements.requests.rows].sort(([, a], [, b]) => b.latencies.count - a.latencies.count)
      .slice(0, MOST_ROWS);
    const cells = rows.map(([name, { latencies, failed }]) => [
      cut(printable(oneLine(this.#options.redact(name))), Math.max(12, width - 50)),
      ...[latencies.count, failed].map(formatCount),
      ...[50, 95, 99].map((percent) => formatMillis(latencies.percentile(percent))),
    ]);
    const { lag = 0, busy = 0 } = recent.at(-1) ?? {};
    return [
      line("bold", bar + progress),
      line("plain", `rate ${sparkline(rates)} ${formatCount(rates.at(-1) ?? 0)}/s`),
      line("plain", `p95  ${sparkline(slowest)} ${formatMillis(slowest.at(-1) || null)} ms`),
      ...alignColumns([["request (ms)", "count", "failed", "p50", "p95", "p99"], ...cells])
        .map((text, at) => line(at === 0 ? "dim" : rows[at - 1][1].failed > 0 ? "red" : "plain", text)),
      line(
        lag >= 100 || busy >= 0.85 ? "yellow" : "dim",
        `generator: ${Math.round(100 * busy)}% busy, lag ${duration(lag)}`,
      ),
    ];
  }
}

/** The last intervals that are complete, oldest first. */
function recentIntervals({ timeline }: Measurements, { startTime }: Schedule, most: number): (Interval | undefined)[] {
  // Workers send their batches a little after the fact.
  const complete = Math.max(0, Math.floor((Date.now() - startTime - 300) / 1000 / timeline.secondsEach));
  const first = Math.max(0, complete - most);
  return Array.from(
    { length: complete - first },
    (_, at) => timeline.intervals.get((first + at) * timeline.secondsEach),
  );
}

function progressOf(measurements: Measurements, schedule: Schedule): string {
  const elapsed = Date.now() - schedule.startTime;
  const users = recentIntervals(measurements, schedule, 1)[0]?.users ?? measurements.timeline.intervals.get(0)?.users ??
    0;
  const { count, failed } = measurements.total();
  const time = duration(elapsed) +
    (elapsed < schedule.length && schedule.length < Infinity ? ` of ${duration(schedule.length)}` : "");
  const counts = elapsed < schedule.warmUp
    ? "warming up"
    : `${formatCount(count)} requests, ${formatCount(failed)} failed`;
  return `${time}  ${formatCount(users)} user${users === 1 ? "" : "s"}  ${counts}`;
}

function progressLine(measurements: Measurements, schedule: Schedule): string {
  const latencies = recentIntervals(measurements, schedule, 1)[0]?.latencies;
  const now = latencies?.count
    ? `  now ${formatCount(latencies.count / measurements.timeline.secondsEach)}/s, p95 ${
      formatMillis(latencies.percentile(95))
    } ms`
    : "";
  return progressOf(measurements, schedule) + now;
}

function sparkline(values: number[]): string {
  const highest = Math.max(...values, Number.MIN_VALUE);
  return values.map((value) => SPARKS[Math.round((SPARKS.length - 1) * value / highest)]).join("").padEnd(SPARK_WIDTH);
}
