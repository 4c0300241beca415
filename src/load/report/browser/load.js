import {
  fill,
  formatCount,
  formatDuration,
  h,
  inBatches,
  readData,
  showPage,
  tile,
  verdictMark,
} from "../../../report/html/browser/page.js";
import { formatNumber, timeChart } from "./chart.js";

const CHARTS = [
  { title: "Users", least: 4, series: [{ key: "users", label: "running", tone: "indigo" }] },
  { title: "Requests a second", series: [{ key: "rate", label: "finished", tone: "teal" }] },
  {
    title: "Latency (ms)",
    series: [
      { key: "p50", label: "p50", tone: "teal" },
      { key: "p95", label: "p95", tone: "indigo" },
      { key: "p99", label: "p99", tone: "flaky" },
    ],
  },
  { title: "Failures a second", series: [{ key: "failedRate", label: "failed", tone: "failed" }] },
];

const GENERATOR_CHARTS = [
  { title: "Busiest thread (%)", least: 100, series: [{ key: "busyPercent", label: "busy", tone: "skipped" }] },
  { title: "Lag (ms)", least: 100, series: [{ key: "lag", label: "longest", tone: "skipped" }] },
];

const COLUMNS = Object.entries({
  count: "count",
  failed: "failed",
  rate: "per s",
  min: "min",
  mean: "mean",
  p50: "p50",
  p75: "p75",
  p90: "p90",
  p95: "p95",
  p99: "p99",
  p999: "p99.9",
  max: "max",
});

function formatPercent(percent) {
  return `${percent.toLocaleString("en", { maximumSignificantDigits: 3 })}%`;
}

function headline({ passed, errors, thresholds, total }) {
  const broken = thresholds.filter(({ passed }) => passed === false).length;
  if (passed) return "The load test passed";
  if (errors.length > 0) return "The load test failed";
  return broken > 0 ? `${formatCount(broken, "threshold")} broken` : `${formatCount(total.failed, "check")} failed`;
}

function overview(summary) {
  const { total, shard, merged } = summary;
  const facts = [
    summary.title,
    new Date(summary.startTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
    summary.env && `env ${summary.env}`,
    shard && `shard ${shard.index}/${shard.count}`,
    merged && `merged from ${formatCount(merged, "run")}`,
    formatCount(summary.threads, "thread"),
    `karate ${summary.version}`,
  ];
  return h(
    "section.hero",
    h(
      ".title",
      h("h1", verdictMark(summary.passed ? "passed" : "failed"), headline(summary)),
      h("p.muted", facts.filter(Boolean).join("  ·  ")),
    ),
    h(
      ".tiles",
      tile("requests", formatCount(total.count)),
      tile("failed", formatPercent(total.failedPercent), total.failed > 0 ? "failed" : "plain"),
      tile("a second", formatNumber(total.rate)),
      tile("p95", total.p95 === null ? "–" : `${formatNumber(total.p95)} ms`),
      tile("users at most", formatCount(summary.peakUsers)),
      tile("measured", formatDuration(Math.max(0, summary.millis - summary.warmUp))),
    ),
    summary.errors.map((text) => h("p.notice.failed", text)),
    summary.warnings.map((text) => h("p.notice.flaky", text)),
  );
}

function thresholdRow({ threshold, passed, finding }) {
  const verdict = passed === null ? "skipped" : passed ? "passed" : "failed";
  return h(".row", verdictMark(verdict), h("code", threshold), h(`span.finding.${verdict}`, finding));
}

function figuresRow(figures) {
  const cell = (key) =>
    key === "failed" && figures.failed > 0
      ? h("td.cause", `${formatCount(figures.failed)} (${formatPercent(figures.failedPercent)})`)
      : h("td", formatNumber(figures[key], key === "count" || key === "failed" ? 0 : 1));
  return h("tr", h("th", { scope: "row" }, figures.name), COLUMNS.map(([key]) => cell(key)));
}

/** A table that sorts by the column whose heading is pressed, highest first. */
function figuresTable(heading, rows, total) {
  const body = h("tbody", rows.map(figuresRow));
  const headings = [["name", heading], ...COLUMNS].map(([key, label]) => {
    function sort() {
      for (const other of headings) other.removeAttribute("aria-sort");
      cell.setAttribute("aria-sort", key === "name" ? "ascending" : "descending");
      fill(body, (key === "name" ? rows : rows.toSorted((a, b) => b[key] - a[key])).map(figuresRow));
    }
    const cell = h("th", { scope: "col" }, h("button", { onclick: sort }, label));
    return cell;
  });
  return h(".card.figures", h("table", h("thead", h("tr", headings)), body, total && h("tfoot", figuresRow(total))));
}

function failureCard({ file, line, count, request, messages }) {
  return h(
    "article.card.failure",
    h(
      ".row",
      h("span.pill.failed", `${formatCount(count)} ×`),
      h("span.name", line > 0 ? `${file}:${line}` : file),
      h("span.path", request ? `after ${request}` : "with no measured request before it"),
    ),
    messages.map((message) => h("pre.cause", message)),
  );
}

function section(title, note, content) {
  return h("section", h(".heading", h("h2", title), note && h("span.muted", note)), content);
}

function showLoadTest(summary) {
  const { thresholds, requests, total, flows, failures } = summary;
  const charts = (list) => h(".graphs", list.map((chart) => timeChart(chart, summary)));
  showPage(
    [{ label: "Load test", href: "", current: true }],
    overview(summary),
    thresholds.length > 0 && section("Thresholds", undefined, h(".card.thresholds", thresholds.map(thresholdRow))),
    section("Over time", undefined, charts(CHARTS)),
    section("Requests", "times in ms", figuresTable("request", requests, total)),
    failures.length > 0 && section("Failures", "by file and line", inBatches(failures, 20, failureCard)),
    flows.length > 0 && section("Iterations", "times in ms, with pauses", figuresTable("flow", flows)),
    section("Load generator", "its lag is part of every latency above", charts(GENERATOR_CHARTS)),
  );
}

showLoadTest(readData());
