import { filterBar, nothingFound, reportLinks, tagChips, VERDICTS } from "./filter.js";
import {
  copyButton,
  disclosure,
  fill,
  formatCount,
  formatDuration,
  h,
  readData,
  showPage,
  verdictMark,
} from "./page.js";
import { scenarioBody, verdictOf } from "./step.js";

/** On a page with more scenarios than this, those that passed start closed. */
const MOST_OPEN = 5;
const MOST_OPEN_FAILURES = 20;

function scenarioCard({ id, scenario, verdict, tags }, { feature, env }, open) {
  const { name, exampleIndex, rerunLine, startTime, endTime, executorName } = scenario;
  const summary = [
    verdictMark(verdict),
    h("span.name", name || `Scenario on line ${rerunLine}`),
    exampleIndex >= 0 && h("span.muted", `row ${exampleIndex + 1}`),
    tagChips(tags),
    h("span.time", formatDuration(endTime - startTime)),
  ];
  const word = (text) => /^[\w./:@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
  const command = `karate run ${env ? `-e ${word(env)} ` : ""}${word(`${feature.relativePath}:${rerunLine}`)}`;
  const body = () => [
    scenarioBody(scenario),
    h(
      "footer",
      h("code", command),
      copyButton("Copy", () => command),
      h("span.time", `${new Date(startTime).toLocaleTimeString()} on ${executorName}`),
    ),
  ];
  const card = disclosure(".card.scenario", summary, body, open);
  // A link to the scenario then moves the keyboard's focus too.
  card.querySelector("summary").id = id;
  return card;
}

/** Every text in a scenario but its pictures, so that a search finds an id that was only in a response. */
function textsIn(value) {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null) return "";
  const skipped = ["embeds", "images", "result", "level", "executorName"];
  return Object.entries(value).map(([key, field]) => skipped.includes(key) ? "" : textsIn(field)).join(" ");
}

function pager({ stem, part, last }) {
  if (part === 1 && last) return undefined;
  const link = (label, to) =>
    h("a.button", { href: `${encodeURIComponent(stem)}${to > 1 ? `~${to}` : ""}.html` }, label);
  return h(
    "nav.pager",
    { "aria-label": "Pages of this feature" },
    part > 1 && link("← Previous", part - 1),
    h("span.muted", `Page ${part}`),
    !last && link("Next →", part + 1),
  );
}

function featureHeading(data, items) {
  const { feature, part, last, dryRun } = data;
  const whole = part === 1 && last;
  const failed = items.filter(({ verdict }) => verdict === "failed").length;
  const facts = [
    feature.relativePath,
    formatCount(items.length, "scenario") + (whole ? "" : " on this page"),
    failed > 0 && `${formatCount(failed)} failed`,
    dryRun && "dry run",
  ];
  return h(
    "section.hero",
    h(
      ".title",
      // One page of several cannot say that the feature passed.
      h("h1", (whole || failed > 0) && verdictMark(items[0].verdict), feature.name || feature.relativePath),
      h("p.muted", facts.filter(Boolean).join("  ·  ")),
      feature.description && h("p.description", feature.description),
    ),
    pager(data),
  );
}

function revealLinkedScenario() {
  const card = document.getElementById(location.hash.slice(1))?.closest(".scenario");
  if (!card) return;
  card.open = true;
  // Its content is made once it is open, and the page may be too short to scroll before that.
  setTimeout(() => card.scrollIntoView());
}

function showFeature(data) {
  const rank = ({ verdict }) => Math.min(VERDICTS.indexOf(verdict), 2);
  const items = data.scenarios
    .toSorted((a, b) => a.sectionIndex - b.sectionIndex || a.exampleIndex - b.exampleIndex)
    .map((scenario) => ({
      id: `s${scenario.sectionIndex + 1}-${scenario.exampleIndex + 1}`,
      scenario,
      verdict: verdictOf(scenario),
      tags: scenario.tags.map(({ name }) => name),
    }))
    .sort((a, b) => rank(a) - rank(b));
  const list = h(".scenarios");
  const filters = filterBar(items, ({ scenario }) => textsIn(scenario), (found) => {
    const isOpen = ({ verdict }, index) =>
      verdict === "failed" ? index < MOST_OPEN_FAILURES : found.length <= MOST_OPEN;
    fill(
      list,
      found.length ? found.map((item, index) => scenarioCard(item, data, isOpen(item, index))) : nothingFound(),
    );
  });
  showPage(reportLinks("../"), featureHeading(data, items), filters, list);
  addEventListener("hashchange", revealLinkedScenario);
  revealLinkedScenario();
}

showFeature(readData());
