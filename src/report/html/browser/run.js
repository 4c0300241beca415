import { formatDuration, h, readData, verdictMark } from "./page.js";

/** The data of the summary and the timeline, with each row made into a scenario. */
export function readRun() {
  const { rows, ...run } = readData();
  const scenarios = rows.map((
    [feature, part, section, example, line, name, verdict, start, millis, thread, tags, why],
  ) => ({
    feature: run.features[feature],
    part,
    section,
    example,
    line,
    name: name || `Scenario on line ${line}`,
    verdict,
    start,
    millis,
    thread,
    tags: tags.map((index) => run.tags[index]),
    why,
  }));
  return { ...run, scenarios };
}

export function featureLink({ stem }, part = 1) {
  return `feature-html/${encodeURIComponent(stem)}${part > 1 ? `~${part}` : ""}.html`;
}

export function scenarioLink({ feature, part, section, example }) {
  return `${featureLink(feature, part)}#s${section + 1}-${example + 1}`;
}

export function searchTextOf({ name, feature, why = "" }) {
  return `${name} ${feature.name} ${feature.relativePath} ${why}`;
}

export function scenarioRow(scenario, ...details) {
  return h(
    "a.row.stop",
    { href: scenarioLink(scenario) },
    verdictMark(scenario.verdict),
    h("span.name", scenario.name),
    details,
    h("span.time", formatDuration(scenario.millis)),
  );
}

export function placeOf({ feature, line }) {
  return h("span.path", `${feature.relativePath}:${line}`);
}
