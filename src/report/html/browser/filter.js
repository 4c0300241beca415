import { formatCount, h } from "./page.js";

/** The order in which scenarios are listed. */
export const VERDICTS = ["failed", "flaky", "passed", "skipped"];

export function reportLinks(root, current) {
  return [["Summary", "karate-summary.html"], ["Timeline", "karate-timeline.html"]]
    .map(([label, file]) => ({ label, href: root + file, current: label === current }));
}

export function tagChips(names) {
  return names.length > 0 && h("span.tags", [...new Set(names)].map((name) => h("span.tag", name)));
}

export function countVerdicts(items) {
  const counts = Object.fromEntries(VERDICTS.map((verdict) => [verdict, 0]));
  for (const { verdict } of items) counts[verdict]++;
  return counts;
}

/** A bar in which each verdict has its share. */
export function verdictBar(counts) {
  const present = VERDICTS.filter((verdict) => counts[verdict] > 0);
  const label = present.map((verdict) => `${counts[verdict]} ${verdict}`).join(", ");
  const shares = present.map((verdict) => h(`span.${verdict}`, { style: `flex-grow: ${counts[verdict]}` }));
  return h(".bar", { role: "img", "aria-label": label, title: label }, shares);
}

/**
 * The search box and the filters for items that have `verdict` and `tags`. It calls `show` with the items that pass,
 * now and at each change, and with whether anything is filtered out.
 */
export function filterBar(items, textOf, show) {
  const texts = new Map();
  let chosen = "all";

  function apply() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const tag = tags.value;
    const hasWords = (item) => {
      if (!texts.has(item)) texts.set(item, `${textOf(item)} ${item.tags.join(" ")}`.toLowerCase());
      return words.every((word) => texts.get(item).includes(word));
    };
    const found = items.filter((item) =>
      (chosen === "all" || item.verdict === chosen) && (!tag || item.tags.includes(tag)) &&
      (words.length === 0 || hasWords(item))
    );
    const filtered = found.length < items.length;
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === chosen);
    status.textContent = filtered ? `${formatCount(found.length)} of ${formatCount(items.length)}` : "";
    show(found, filtered);
  }

  function choose(verdict) {
    chosen = verdict;
    apply();
  }

  const counts = { all: items.length, ...countVerdicts(items) };
  const buttons = Object.entries(counts).filter(([verdict, count]) => count > 0 || verdict === "all").map((
    [verdict, count],
  ) => h("button", { value: verdict, onclick: () => choose(verdict) }, verdict, h("span.count", formatCount(count))));
  const search = h("input", { type: "search", placeholder: "Search  ( / )", "aria-label": "Search", oninput: apply });
  const names = [...new Set(items.flatMap((item) => item.tags))].sort();
  const tags = h(
    "select",
    { "aria-label": "Tag", onchange: apply, hidden: names.length === 0 },
    h("option", { value: "" }, "All tags"),
    names.map((name) => h("option", { value: name }, name)),
  );
  const status = h("span.muted", { role: "status" });
  apply();
  return h(".filters", search, status, h(".segments", { role: "group", "aria-label": "Status" }, buttons), tags);
}

export function nothingFound() {
  return h("p.empty", "No scenario to show.");
}
