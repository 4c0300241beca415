import type { Reporter } from "../engine/events.ts";
import type { Embed, ScenarioResult, StepResult } from "../engine/results.ts";
import { eachFeature } from "./each_feature.ts";
import type { OutputFolder } from "./output_folder.ts";
import { sourceOrder, Spool } from "./spool.ts";
import { stepLog } from "./text.ts";

/** Cucumber's schema wants to know the code that a step ran. */
const MATCH = { location: "karate", arguments: [] };

/** `cucumber:json`: a list of one feature in each file. */
export function cucumberReporter(folder: OutputFolder): Reporter {
  return eachFeature(({ name, description, relativePath, line, tags }) => {
    const elements = new Spool(folder, ",");
    return {
      add: (result) => elements.add(JSON.stringify(elementsOf(result)).slice(1, -1), sourceOrder(result)),
      close() {
        const head = JSON.stringify({
          keyword: "Feature",
          id: idOf(name),
          name: relativePath,
          description: `${name}\n${description}`.trim(),
          uri: relativePath,
          line,
          tags,
        });
        const file = `cucumber-json/${folder.stemOf(relativePath)}.json`;
        folder.write(file, `[${head.slice(0, -1)},"elements":[`, elements, "]}]\n");
        elements.discard();
      },
    };
  });
}

function idOf(name: string): string {
  return name.toLowerCase().replace(/[\s_]+/g, "-");
}

/** The scenario, after its own run of the Background if it has one. */
function elementsOf(result: ScenarioResult): object[] {
  const background = result.stepResults.filter(({ step }) => step.background);
  const steps = result.stepResults.filter(({ step }) => !step.background).flatMap((step) => stepsOf(step, result, 0));
  // Readers take a scenario's verdict from its steps, some without the Background. If no step shows it, one is added.
  const showsFailure = result.stepResults.some(({ step, result }) => !step.background && result.status === "failed");
  if (result.confidential || (result.failed && !showsFailure)) {
    const verdict = { status: result.failed ? "failed" : "passed", duration: 0, error_message: result.error };
    steps.push({ keyword: "*", name: "the scenario", line: result.line, match: MATCH, result: verdict });
  }
  const scenario = {
    type: "scenario",
    keyword: result.exampleIndex < 0 ? "Scenario" : "Scenario Outline",
    id: idOf(result.name),
    name: result.name,
    description: result.description,
    line: result.rerunLine,
    start_timestamp: new Date(result.startTime).toISOString(),
    tags: result.tags,
    steps,
  };
  if (background.length === 0) return [scenario];
  return [{
    type: "background",
    keyword: "Background",
    name: "",
    description: "",
    line: Math.max(background[0].step.line - 1, 1),
    steps: background.flatMap((step) => stepsOf(step, result, 0)),
  }, scenario];
}

/** The step, then the steps of the features that it called, with a `>` for each level. */
function stepsOf(stepResult: StepResult, scenario: ScenarioResult, depth: number): object[] {
  const { step: { line, prefix, text, comments, docString, table }, result, failure, callResults = [] } = stepResult;
  const marks = ">".repeat(depth);
  const value = [docString, stepLog(stepResult)].filter(Boolean).join("\n");
  const own = {
    keyword: `${marks} ${prefix}`.trim(),
    name: text,
    line,
    match: MATCH,
    result: {
      // A failure that `@fail` asked for must not fail the scenario in a reader's eyes.
      status: result.status === "failed" && !scenario.failed ? "passed" : result.status,
      duration: Math.round(result.millis * 1e6),
      error_message: failure?.message,
    },
    comments,
    doc_string: value ? { content_type: "", value, line } : undefined,
    rows: table?.map((cells, index) => ({ line: line + 1 + index, cells })),
    embeddings: embeddingsOf(stepResult),
  };
  return [
    own,
    ...callResults.flatMap((call) => [
      { keyword: marks, name: call.relativePath, line, match: MATCH, result: { status: "passed", duration: 0 } },
      ...call.scenarioResults.flatMap((called) =>
        called.stepResults.flatMap((step) => stepsOf(step, scenario, depth + 1))
      ),
    ]),
  ];
}

function embeddingsOf({ embeds = [], images = [] }: StepResult): Embed[] | undefined {
  const compared = images.flatMap((image) =>
    (["baseline", "latest", "difference"] as const).flatMap((name) => {
      const [, mime_type, data] = image[name]?.match(/^data:([^;,]+);base64,(.*)/) ?? [];
      return data ? [{ mime_type, data, name }] : [];
    })
  );
  return embeds.length + compared.length > 0 ? [...embeds, ...compared] : undefined;
}
