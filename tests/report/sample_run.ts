import type { ReportEvent, SuiteInfo } from "../../src/engine/events.ts";
import type {
  CalledFeatureResult,
  FeatureInfo,
  FeatureResult,
  HttpExchange,
  ScenarioResult,
  StepResult,
  SuiteResult,
} from "../../src/engine/results.ts";
import { createReporter, type Format } from "../../src/report/reporters.ts";
import { count, noCounts, tally } from "../../src/report/tally.ts";

export const START = Date.UTC(2026, 0, 2, 3, 4, 5);
export const FILE_FORMATS: Format[] = ["html", "junit:xml", "cucumber:json", "karate:jsonl"];

/** Text that means something to HTML, XML, JSON, a terminal, Markdown or GitHub's runner. */
export const AWKWARD =
  "</script><img src=x onerror=\"document.title='ran'\"><!-- ]]> &amp; ``` %0A \x1b[2J\x00\ud800 é";

export function feature(relativePath: string, more: Partial<FeatureInfo> = {}): FeatureInfo {
  return { name: `About ${relativePath}`, description: "", relativePath, line: 1, tags: [], ...more };
}

/** It failed if it has a `failure`. */
export function step(line: number, text: string, more: Partial<StepResult> = {}): StepResult {
  const status = more.failure ? "failed" : "passed";
  return { step: { index: 0, line, prefix: "*", text }, result: { status, startTime: START, millis: 2 }, ...more };
}

/** It failed if a step did. */
export function scenario(
  line: number,
  name: string,
  steps: StepResult[],
  more: Partial<ScenarioResult> = {},
): ScenarioResult {
  const error = steps.find(({ failure }) => failure)?.failure?.message;
  return {
    name,
    description: "",
    line,
    rerunLine: line,
    sectionIndex: line,
    exampleIndex: -1,
    tags: [],
    failed: error !== undefined,
    ...error !== undefined && { error },
    executorName: "worker-1",
    startTime: START + line * 10,
    endTime: START + line * 10 + 8,
    stepResults: steps,
    ...more,
  };
}

export function called(relativePath: string, ...scenarioResults: ScenarioResult[]): CalledFeatureResult[] {
  return [{ ...feature(relativePath), callDepth: 1, loopIndex: -1, scenarioResults }];
}

export function exchange(url: string, status: number, body: string, more: Partial<HttpExchange> = {}): HttpExchange {
  const response = {
    status,
    headers: [["Content-Type", "application/json"]] as [string, string][],
    body,
    size: body.length,
  };
  return { method: "GET", url, request: { headers: [], size: 0 }, response, startTime: START, millis: 12, ...more };
}

export type SampleFeature = [FeatureInfo, Iterable<ScenarioResult>];

export interface SampleOptions {
  suite?: Partial<SuiteInfo>;
  result?: Partial<SuiteResult>;
}

export function* eventsOf(features: SampleFeature[], options: SampleOptions = {}): Generator<ReportEvent> {
  const suite = {
    version: "1.0.0",
    threads: 1,
    tags: [],
    paths: [],
    dryRun: false,
    scenarioCount: 0,
    startTime: START,
  };
  const result = {
    features: { passed: 0, failed: 0 },
    scenarios: noCounts(),
    startTime: START,
    endTime: START,
    errors: [],
  };
  yield { type: "SUITE_ENTER", suite: { ...suite, ...options.suite } };
  for (const [feature, scenarios] of features) {
    let sum: FeatureResult | undefined;
    yield { type: "FEATURE_ENTER", feature };
    for (const scenario of scenarios) {
      yield { type: "SCENARIO_ENTER", feature, scenario };
      yield { type: "SCENARIO_EXIT", feature, result: scenario };
      sum = tally(sum, feature, scenario);
      count(result.scenarios, scenario);
    }
    yield { type: "FEATURE_EXIT", result: sum! };
    result.features[sum!.scenarios.failed ? "failed" : "passed"]++;
    result.endTime = Math.max(result.endTime, sum!.endTime);
  }
  yield { type: "SUITE_EXIT", result: { ...result, ...options.result } };
}

export async function writeReports(
  outputDir: string,
  events: Iterable<ReportEvent>,
  formats = FILE_FORMATS,
  secrets: string[] = [],
) {
  const report = await createReporter({ outputDir, formats, console: false, secrets });
  for (const event of events) report(event);
}

export function tempFolder(): { path: string } & Disposable {
  const path = Deno.makeTempDirSync({ prefix: "karate-report-" });
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

/** Every file under a folder, by its relative path. */
export function filesIn(folder: string, prefix = ""): Record<string, string> {
  const entries = [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1).flatMap((
    { name, isDirectory },
  ) =>
    isDirectory
      ? Object.entries(filesIn(`${folder}/${name}`, `${prefix}${name}/`))
      : [[prefix + name, Deno.readTextFileSync(`${folder}/${name}`)]]
  );
  return Object.fromEntries(entries);
}

export function embed(mime_type: string, text: string) {
  return { mime_type, data: new TextEncoder().encode(text).toBase64() };
}
