import type { Reporter, SuiteInfo } from "../../engine/events.ts";
import type { FeatureInfo, FeatureResult, ScenarioResult } from "../../engine/results.ts";
import { eachFeature, type FeatureWriter } from "../each_feature.ts";
import { failureText } from "../explain_failure.ts";
import { type OutputFolder, SUMMARY_PAGE } from "../output_folder.ts";
import { Spool } from "../spool.ts";
import { verdictOf } from "../tally.ts";
import { cut, titleOf } from "../text.ts";
import { inlineJson, pageEnd, pageStart } from "./page.ts";
import featureScript from "./browser/feature.js" with { type: "text" };
import stepScript from "./browser/step.js" with { type: "text" };
import exchangeScript from "./browser/exchange.js" with { type: "text" };
import matchScript from "./browser/match.js" with { type: "text" };
import mediaScript from "./browser/media.js" with { type: "text" };
import comparisonScript from "./browser/comparison.js" with { type: "text" };
import filterScript from "./browser/filter.js" with { type: "text" };
import runScript from "./browser/run.js" with { type: "text" };
import codeScript from "./browser/code.js" with { type: "text" };
import summaryScript from "./browser/summary.js" with { type: "text" };
import timelineScript from "./browser/timeline.js" with { type: "text" };
import overviewStyles from "./browser/overview.css" with { type: "text" };
import featureStyles from "./browser/feature.css" with { type: "text" };

// A feature is split over pages of this size, so that neither the run nor the browser holds all of a huge outline.
const PAGE_SCENARIOS = 500;
const PAGE_CHARACTERS = 4_000_000;
/** The summary explains this many failures itself. The features' pages explain all. */
const MOST_EXPLAINED = 1000;

/** `html`: a page for each feature as it finishes, then the summary and the timeline. Browsers draw them from JSON. */
export function htmlReporter(folder: OutputFolder): Reporter {
  const featurePageEnd = new TextEncoder().encode(pageEnd({
    styles: [featureStyles],
    scripts: [
      filterScript,
      codeScript,
      exchangeScript,
      matchScript,
      mediaScript,
      comparisonScript,
      stepScript,
      featureScript,
    ],
  }));
  const rows = new Spool(folder, ",\n");
  const features: (FeatureInfo & { stem: string })[] = [];
  const tags = new Map<string, number>();
  const threads = new Map<string, number>();
  let suite: SuiteInfo | undefined;
  let explained = 0;

  /** A scenario in the summary and the timeline. `readRows` in the browser names the columns. */
  function addRow(featureIndex: number, part: number, result: ScenarioResult) {
    const why = result.failed && explained++ < MOST_EXPLAINED ? failureText(features[featureIndex], result) : "";
    rows.add(inlineJson([
      featureIndex,
      part,
      result.sectionIndex,
      result.exampleIndex,
      result.rerunLine,
      cut(titleOf(result), 300),
      verdictOf(result),
      Math.round(result.startTime - (suite?.startTime ?? 0)),
      Math.round((result.endTime - result.startTime) * 10) / 10,
      indexIn(threads, result.executorName),
      result.tags.map(({ name }) => indexIn(tags, name)),
      ...why ? [cut(why, 1500)] : [],
    ]));
  }

  function openFeature(feature: FeatureInfo): FeatureWriter {
    const stem = folder.stemOf(feature.relativePath);
    const index = features.push({ ...feature, stem }) - 1;
    let scenarios: string[] = [];
    let characters = 0;
    let part = 1;

    function writePage(last: boolean) {
      const head = inlineJson({ feature, stem, part, last, env: suite?.env, dryRun: suite?.dryRun }).slice(0, -1);
      const page = `${pageStart(feature.name || feature.relativePath)}${head},"scenarios":[${scenarios.join(",\n")}]}`;
      folder.write(`feature-html/${stem}${part > 1 ? `~${part}` : ""}.html`, page, featurePageEnd);
      [scenarios, characters] = [[], 0];
      part++;
    }

    return {
      add(result) {
        if (scenarios.length >= PAGE_SCENARIOS || characters >= PAGE_CHARACTERS) writePage(false);
        const json = inlineJson(result);
        scenarios.push(json);
        characters += json.length;
        addRow(index, part, result);
      },
      close({ startTime, endTime }: FeatureResult) {
        Object.assign(features[index], { millis: endTime - startTime });
        writePage(true);
      },
    };
  }

  const featurePages = eachFeature(openFeature);
  return (event) => {
    featurePages(event);
    if (event.type === "SUITE_ENTER") suite = event.suite;
    if (event.type !== "SUITE_EXIT") return;
    const run = { suite, result: event.result, features, tags: [...tags.keys()], threads: [...threads.keys()] };
    const head = `${inlineJson(run).slice(0, -1)},"rows":[`;
    const write = (name: string, title: string, script: string) =>
      folder.write(
        name,
        pageStart(title) + head,
        rows,
        `]}${pageEnd({ styles: [overviewStyles], scripts: [filterScript, runScript, script] })}`,
      );
    write(SUMMARY_PAGE, "Summary", summaryScript);
    write("karate-timeline.html", "Timeline", timelineScript);
  };
}

function indexIn(indexes: Map<string, number>, name: string): number {
  if (!indexes.has(name)) indexes.set(name, indexes.size);
  return indexes.get(name)!;
}
