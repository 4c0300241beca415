import { relative, resolve } from "../base/path.ts";
import type { Reporter, SuiteInfo } from "../engine/events.ts";
import type { FeatureResult, SuiteResult } from "../engine/results.ts";
import { failureLine, failureText } from "./explain_failure.ts";
import type { OutputFolder } from "./output_folder.ts";
import { verdictOf } from "./tally.ts";
import { printLines } from "./terminal.ts";
import { cut, describeCounts, duration, oneLine, printable, titleOf } from "./text.ts";

// GitHub drops a job summary of more than 1 MiB. These keep ours well below that.
const MOST_EXPLAINED = 50;
const MOST_FEATURES = 200;
const LONGEST_EXPLANATION = 3000;

/** `github`: an annotation on the line of each failure, and a summary on the job's page. */
export function githubReporter(_folder: OutputFolder, workingDir: string): Reporter {
  const explained = { failed: [] as string[], flaky: [] as string[] };
  const features: FeatureResult[] = [];
  let suite: SuiteInfo | undefined;

  return (event) => {
    if (event.type === "SUITE_ENTER") {
      suite = event.suite;
    } else if (event.type === "SCENARIO_EXIT") {
      const { feature, result } = event;
      const verdict = verdictOf(result);
      if (verdict !== "failed" && verdict !== "flaky") return;
      const line = result.failed ? failureLine(result) : result.rerunLine;
      const title = cut(titleOf(result) || feature.name || feature.relativePath, 200);
      const why = result.failed
        ? failureText(feature, result)
        : `passed on a retry, after:\n${result.earlierErrors![0]}`;
      const text = cut(why, LONGEST_EXPLANATION);
      annotate(result.failed ? "error" : "warning", {
        file: inRepository(workingDir, feature.relativePath),
        line,
        title,
      }, text);
      if (explained[verdict].length >= MOST_EXPLAINED) return;
      const heading = `${result.failed ? "❌" : "⚠️"} ${code(title)} ${code(`${feature.relativePath}:${line}`)}`;
      explained[verdict].push(`#### ${heading}\n\n${codeBlock(text)}`);
    } else if (event.type === "FEATURE_EXIT") {
      if (event.result.scenarios.passed + event.result.scenarios.failed > 0) features.push(event.result);
    } else if (event.type === "SUITE_EXIT") {
      for (const error of event.result.errors) annotate("error", { title: "karate" }, error);
      const path = Deno.env.get("GITHUB_STEP_SUMMARY");
      const parts = [...overview(event.result, suite), ...explained.failed, ...explained.flaky];
      const left = event.result.scenarios.failed - explained.failed.length;
      if (left > 0) parts.push(`The report has ${left} more.`);
      if (path) {
        Deno.writeTextFileSync(path, `${[...parts, featureTable(features)].join("\n\n")}\n\n`, { append: true });
      }
    }
  };
}

/** Annotations name files from the root of the repository, which need not be the working folder. */
function inRepository(workingDir: string, path: string): string {
  const root = Deno.env.get("GITHUB_WORKSPACE");
  return root ? relative(root, resolve(workingDir, path)) : path;
}

function annotate(level: string, properties: Record<string, string | number>, message: string) {
  const escape = (text: string, special: RegExp) => printable(text).replace(special, encodeURIComponent);
  const list = Object.entries(properties).map(([name, value]) => `${name}=${escape(String(value), /[%\n:,]/g)}`);
  printLines(`::${level} ${list.join(",")}::${escape(message, /[%\n]/g)}`);
}

function overview({ scenarios, errors, stopped, startTime, endTime }: SuiteResult, suite?: SuiteInfo): string[] {
  const mark = scenarios.failed || errors.length ? "❌" : stopped ? "⚠️" : "✅";
  const shard = suite?.shard ? `, shard ${suite.shard.index}/${suite.shard.count}` : "";
  return [
    `### ${mark} Karate${shard}: ${describeCounts(scenarios)} in ${duration(endTime - startTime)}`,
    ...stopped ? [`Stopped early: ${code(stopped)}`] : [],
    ...errors.slice(0, MOST_EXPLAINED).map((error) => codeBlock(cut(error, LONGEST_EXPLANATION))),
  ];
}

function featureTable(features: FeatureResult[]): string {
  const rows = features.toSorted((a, b) => b.scenarios.failed - a.scenarios.failed).slice(0, MOST_FEATURES)
    .map(({ relativePath, scenarios: { passed, failed }, startTime, endTime }) => {
      const name = code(relativePath).replaceAll("|", "\\|");
      return `| ${failed ? "❌" : "✅"} ${name} | ${passed} | ${failed} | ${duration(endTime - startTime)} |`;
    });
  const title = features.length > MOST_FEATURES ? `${MOST_FEATURES} of ${features.length} features` : "Features";
  const table = ["| Feature | Passed | Failed | Time |", "| --- | --: | --: | --: |", ...rows].join("\n");
  return `<details><summary>${title}</summary>\n\n${table}\n\n</details>`;
}

/** Only as code is text safe from all of Markdown, HTML, mentions and automatic links. */
function code(text: string): string {
  const fence = fenceFor(text, 1);
  return `${fence} ${printable(oneLine(text))} ${fence}`;
}

function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}text\n${printable(text)}\n${fence}`;
}

function fenceFor(text: string, shortest: number): string {
  return "`".repeat(Math.max(shortest, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
}
