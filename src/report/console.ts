import { pathToFileURL, resolve } from "../base/path.ts";
import { shellWord } from "../base/shell_word.ts";
import type { Reporter, SuiteInfo } from "../engine/events.ts";
import type { FeatureInfo, FeatureResult, ScenarioResult, SuiteResult } from "../engine/results.ts";
import { explainFailure, failureLine } from "./explain_failure.ts";
import { painter, paintLog } from "./paint.ts";
import { progressLine } from "./progress_line.ts";
import { verdictOf } from "./tally.ts";
import { printLines, terminalWidth } from "./terminal.ts";
import { cut, describeCounts, duration, oneLine, plural, titleOf } from "./text.ts";

export interface ConsoleOptions {
  color: boolean;
  rerunPrefix?: string;
  /** Whether GitHub's runner reads this output, and would obey a line that looks like a workflow command. */
  onGitHub: boolean;
  reportPath(): string | undefined;
}

const ROLE_STYLES = { heading: "alarm", step: "bold", cause: "red", note: "plain" } as const;
const MOST_LISTED = 20;

/** A line for each feature, each failure in full as it happens, and a summary. */
export function consoleReporter(options: ConsoleOptions): Reporter {
  const progress = terminalWidth() === undefined ? undefined : progressLine();
  const paint = painter(options.color, options.onGitHub);
  const listed = { failed: [] as string[], flaky: [] as string[] };
  let suite: SuiteInfo | undefined;
  let afterGap = true;

  function print(...lines: string[]) {
    printLines((afterGap && lines[0] === "" ? lines.slice(1) : lines).join("\n"));
    afterGap = lines.at(-1) === "";
  }

  function scenario(feature: FeatureInfo, result: ScenarioResult) {
    const verdict = verdictOf(result);
    if (verdict !== "failed" && verdict !== "flaky") return;
    const line = result.failed ? failureLine(result) : result.rerunLine;
    const heading = `${feature.relativePath}:${line}  ${titleOf(result)}`.trimEnd();
    const earlier = result.earlierErrors ?? [];
    if (listed[verdict].length < MOST_LISTED) listed[verdict].push(heading);
    if (verdict === "flaky") {
      const errors = earlier.map((error, index) => `  attempt ${index + 1}: ${cut(oneLine(error), 300)}`);
      const lines = [`${heading}  is flaky: it passed on attempt ${earlier.length + 1}`, ...errors];
      return print("", ...lines.map((text, index) => paint(index ? "plain" : "yellow", text)), "");
    }
    const target = shellWord(`${feature.relativePath}:${result.rerunLine}`);
    print(
      "",
      ...explainFailure(feature, result).map(({ role, text }) => paint(ROLE_STYLES[role], text)),
      ...earlier.length ? [`  it failed all ${earlier.length + 1} attempts`] : [],
      paint("dim", `  run it again: ${options.rerunPrefix ?? "karate run"} ${target}`),
      "",
    );
  }

  function feature({ relativePath, scenarios, startTime, endTime }: FeatureResult) {
    if (scenarios.passed + scenarios.failed === 0) return;
    const mark = scenarios.failed ? paint("red", "✗") : paint(scenarios.flaky ? "yellow" : "green", "✓");
    const figures = `${describeCounts(scenarios)}  ${duration(endTime - startTime)}`;
    print(`${mark} ${paint("plain", relativePath)}  ${paint("dim", figures)}`);
  }

  function summary({ scenarios, features, errors, stopped, startTime, endTime }: SuiteResult) {
    const lines = [""];
    for (const [verdict, style] of [["flaky", "yellow"], ["failed", "red"]] as const) {
      if (listed[verdict].length === 0) continue;
      const more = scenarios[verdict] - listed[verdict].length;
      lines.push(paint(style, `${verdict}:`), ...listed[verdict].map((heading) => paint("plain", `  ${heading}`)));
      lines.push(...more > 0 ? [`  and ${more} more`, ""] : [""]);
    }
    lines.push(...errors.map((error) => paint("red", `error: ${error}`)));
    if (stopped) lines.push(paint("yellow", `stopped early: ${stopped}`));
    const facts = [
      plural(features.passed + features.failed, "feature"),
      duration(endTime - startTime),
      suite?.env && `env ${suite.env}`,
      suite?.shard && `shard ${suite.shard.index}/${suite.shard.count}`,
      suite?.dryRun && "dry run: no step was run",
    ];
    const style = scenarios.failed || errors.length ? "alarm" : stopped ? "yellow" : "good";
    const verdicts = describeCounts(scenarios) + (errors.length ? `, ${plural(errors.length, "error")}` : "");
    lines.push(`${paint(style, verdicts)}  ${paint("dim", `(${facts.filter(Boolean).join(", ")})`)}`);
    const report = options.reportPath();
    if (report) lines.push(paint("plain", `report: ${pathToFileURL(resolve(report))}`));
    print(...lines);
  }

  return (event) => {
    progress?.(event);
    if (event.type === "SUITE_ENTER") suite = event.suite;
    else if (event.type === "LOG") print(paintLog(event.entry, paint));
    else if (event.type === "SCENARIO_EXIT") scenario(event.feature, event.result);
    else if (event.type === "FEATURE_EXIT") feature(event.result);
    else if (event.type === "SUITE_EXIT") summary(event.result);
  };
}
