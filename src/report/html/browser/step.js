import { codeBlock, coloured } from "./code.js";
import { comparisonView } from "./comparison.js";
import { exchangeView, statusPill } from "./exchange.js";
import { matchView } from "./match.js";
import { embedView } from "./media.js";
import { disclosure, formatCount, formatDuration, h, inBatches, verdictMark } from "./page.js";

export function verdictOf({ failed, earlierErrors, skipped }) {
  return failed ? "failed" : earlierErrors?.length ? "flaky" : skipped ? "skipped" : "passed";
}

const hasFailed = ({ result }) => result.status === "failed";

/** All that is under a scenario's heading. */
export function scenarioBody(scenario) {
  const { description, exampleData, earlierErrors = [], confidential, failed, error, stepResults } = scenario;
  const steps = stepResults.filter((step) => !step.hidden || hasFailed(step));
  // The request before a failure is nearly always the next thing to read.
  const lastRequest = steps.slice(0, steps.findIndex(hasFailed) + 1).findLast((step) => step.http?.length);
  return [
    description && h("p.description", description),
    exampleData && h("p.description", "Row: ", h("code", coloured(exampleData))),
    confidential && h("p.description", "Its steps are withheld by @report=false."),
    earlierErrors.map((text, index) => h("pre.notice.flaky", `Attempt ${index + 1} failed: ${text}`)),
    failed && !confidential && !steps.some(hasFailed) && h("pre.notice.failed", error),
    h(".steps", steps.map((step) => stepView(step, step === lastRequest))),
  ];
}

function stepView(stepResult, isLastRequest) {
  const { step, result, failure, logs = [], http = [], embeds = [], images = [], callResults = [] } = stepResult;
  const [, keyword, rest] = /^([a-zA-Z]+(?=\s|$))?(.*)$/s.exec(step.text);
  const line = [
    h("span.number", step.line > 0 && String(step.line)),
    h("span.text", h("span.prefix", step.prefix), " ", keyword && h("b", keyword), coloured(rest)),
    step.background && h("span.tag", "background"),
    logs.length > 0 && h("span.tag", "log"),
    callResults.length > 0 && h("span.tag", formatCount(callResults.length, "call")),
    http.length > 1 && h("span.tag", formatCount(http.length, "request")),
    http.length > 0 && statusPill(http.at(-1)),
    result.status === "failed" && verdictMark("failed"),
    h("span.time", result.status === "skipped" ? "skipped" : result.millis >= 0.95 && formatDuration(result.millis)),
  ];
  const details = () => [
    failure && failureView(failure, images),
    logs.length > 0 && h("pre.block", { tabindex: 0 }, logs.map(({ level, text }) => h(`.log-${level}`, text))),
    http.length > 0 && inBatches(http, 10, exchangeView),
    images.map(comparisonView),
    embeds.map(embedView),
    callResults.length > 0 && callsView(callResults),
  ];
  const open = Boolean(failure) || isLastRequest || embeds.length + images.length > 0;
  return h(
    `.step.is-${result.status}`,
    step.comments?.map((comment) => h(".comment", comment)),
    open || logs.length + http.length + callResults.length > 0
      ? withArgument(disclosure("", line, details, open), step)
      : [h(".line", line), argumentView(step)],
  );
}

/** A doc string or a table is part of the step: it stands before the details, and shows when they are closed too. */
function withArgument(details, step) {
  const argument = argumentView(step);
  if (argument) details.querySelector(".text").append(argument);
  return details;
}

function argumentView({ docString, table }) {
  if (docString) return h(".argument", codeBlock(docString));
  if (!table) return undefined;
  const rows = table.map((cells, index) => h("tr", cells.map((cell) => h(index === 0 ? "th" : "td", cell))));
  return h(".argument", h("table", rows));
}

function failureView({ message, hint, origin, match }, images) {
  const isShownBelow = match?.differences.length > 0 || images.some(({ summary }) => summary === message);
  return [
    !isShownBelow && h("pre.notice.failed", message),
    match && matchView(match),
    origin && h("p.muted", "At ", h("code", origin)),
    hint && h("p.hint", `Hint: ${hint}`),
  ];
}

function callsView(calls) {
  const called = calls.flatMap((call) => call.scenarioResults.map((scenario) => ({ call, scenario })));
  // In a long loop, the failure is not to be left behind "Show more".
  if (called.length > 50) called.sort((a, b) => b.scenario.failed - a.scenario.failed);
  return inBatches(called, 50, ({ call, scenario }) => {
    const summary = [
      verdictMark(verdictOf(scenario)),
      h("span.name", scenario.name || call.name),
      call.loopIndex >= 0 && h("span.tag", `item ${call.loopIndex + 1}`),
      h("span.path", `${call.relativePath}:${scenario.line}`),
      h("span.time", formatDuration(scenario.endTime - scenario.startTime)),
    ];
    return disclosure(".call.panel", summary, () => scenarioBody(scenario), scenario.failed || called.length === 1);
  });
}
