import { countVerdicts, filterBar, nothingFound, reportLinks, tagChips, verdictBar, VERDICTS } from "./filter.js";
import { disclosure, fill, formatCount, formatDuration, h, inBatches, showPage, tile, verdictMark } from "./page.js";
import { featureLink, placeOf, readRun, scenarioRow, searchTextOf } from "./run.js";

const ORDERS = {
  "Failures first": (a, b) => b.counts.failed - a.counts.failed || b.counts.flaky - a.counts.flaky,
  "Slowest first": (a, b) => b.feature.millis - a.feature.millis,
  "By path": () => 0,
};

const compareText = new Intl.Collator("en", { numeric: true }).compare;

function headline({ result, suite, scenarios }, counts) {
  const total = formatCount(scenarios.length, "scenario");
  if (counts.failed > 0) return ["failed", `${formatCount(counts.failed)} of ${total} failed`];
  if (result.errors.length > 0) return ["failed", "The run failed"];
  if (result.stopped) return ["flaky", `Stopped after ${total}`];
  if (suite?.dryRun) return ["skipped", `Dry run of ${total}`];
  if (scenarios.length === 0) return ["skipped", "No scenario ran"];
  return ["passed", `${scenarios.length > 1 ? "All " : ""}${total} passed`];
}

function overview(run) {
  const { result, suite = {}, features, scenarios } = run;
  const counts = countVerdicts(scenarios);
  const [verdict, title] = headline(run, counts);
  const facts = [
    new Date(result.startTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
    suite.env && `env ${suite.env}`,
    suite.tags?.length > 0 && `tags ${suite.tags.join(" ")}`,
    suite.shard && `shard ${suite.shard.index}/${suite.shard.count}`,
    suite.threads && formatCount(suite.threads, "thread"),
    suite.version && `karate ${suite.version}`,
  ];
  const shown = VERDICTS.filter((verdict) => counts[verdict] > 0 || verdict === "passed" || verdict === "failed");
  return h(
    "section.hero",
    h(".title", h("h1", verdictMark(verdict), title), h("p.muted", facts.filter(Boolean).join("  ·  "))),
    h(
      ".tiles",
      shown.map((verdict) => tile(verdict, formatCount(counts[verdict]), counts[verdict] > 0 ? verdict : "plain")),
      tile(features.length === 1 ? "feature" : "features", formatCount(features.length)),
      tile("elapsed", formatDuration(result.endTime - result.startTime)),
    ),
    verdictBar(counts),
    result.stopped && h("p.notice.flaky", `Stopped early: ${result.stopped}`),
    result.errors.map((error) => h("p.notice.failed", error)),
  );
}

function failureCard(scenario) {
  const lines = scenario.why?.split("\n").map((line) => {
    const role = /^ *\d+ \| |^ {2}in /.test(line) ? ".source" : /^ {5}[^|]/.test(line) ? ".cause" : ".muted";
    return h(role, line);
  });
  return h("article.card.failure", scenarioRow(scenario, placeOf(scenario)), lines && h("pre", lines));
}

function featureRow({ feature, scenarios, counts }, open) {
  const rank = ({ verdict }) => Math.min(VERDICTS.indexOf(verdict), 2);
  const inOrder = () =>
    scenarios.toSorted((a, b) => rank(a) - rank(b) || a.section - b.section || a.example - b.example);
  const summary = [
    verdictMark(VERDICTS.find((verdict) => counts[verdict] > 0)),
    h("a.name", { href: featureLink(feature) }, feature.name || feature.relativePath),
    h("span.path", feature.relativePath),
    h("span.score", `${formatCount(scenarios.length - counts.failed)} / ${formatCount(scenarios.length)}`),
    verdictBar(counts),
    h("span.time", formatDuration(feature.millis)),
  ];
  const rows = () => inBatches(inOrder(), 100, (scenario) => scenarioRow(scenario, tagChips(scenario.tags)));
  return disclosure(".feature", summary, rows, open);
}

function featureSection(scenarios, filtered, order) {
  const groups = [...Map.groupBy(scenarios, ({ feature }) => feature)]
    .map(([feature, scenarios]) => ({ feature, scenarios, counts: countVerdicts(scenarios) }))
    .sort((a, b) => compareText(a.feature.relativePath, b.feature.relativePath));
  const list = h(".card");
  const isOpen = (index) => filtered ? index < 10 : groups.length === 1;
  order.onchange = () =>
    fill(
      list,
      inBatches(groups.toSorted(ORDERS[order.value]), 200, (group, index) => featureRow(group, isOpen(index))),
    );
  order.onchange();
  return h("section.features", h(".heading", h("h2", "Features"), order), list);
}

function showSummary(run) {
  const results = h("div");
  const order = h(
    "select",
    { "aria-label": "Order of features" },
    Object.keys(ORDERS).map((name) => h("option", name)),
  );
  const filters = filterBar(run.scenarios, searchTextOf, (scenarios, filtered) => {
    const [failed, flaky] = ["failed", "flaky"].map((wanted) => scenarios.filter(({ verdict }) => verdict === wanted));
    const flakyRow = (scenario) => scenarioRow(scenario, placeOf(scenario));
    fill(
      results,
      failed.length > 0 && h("section.failures", h("h2", "Failures"), inBatches(failed, 10, failureCard)),
      flaky.length > 0 && h("section", h("h2", "Flaky"), h(".card", inBatches(flaky, 10, flakyRow))),
      scenarios.length > 0 ? featureSection(scenarios, filtered, order) : nothingFound(),
    );
  });
  showPage(reportLinks("", "Summary"), overview(run), filters, results);
}

showSummary(readRun());
