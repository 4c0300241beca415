import type { FeatureInfo, HttpExchange, ScenarioResult, StepResult } from "../engine/results.ts";
import { cut, describeExchange, oneLine, plural, stepText, titleOf } from "./text.ts";

export interface ExplanationLine {
  role: "heading" | "step" | "cause" | "note";
  text: string;
}

const MOST_FAILED_STEPS = 10;
/** How many calls are shown at each end of a long chain, such as endless recursion leaves. */
const CALLS_AT_EACH_END = 3;

function failedSteps(result: ScenarioResult): StepResult[] {
  return result.stepResults.filter((step) => step.result.status === "failed");
}

function callsDownToFailure(result: ScenarioResult): number {
  const called = failedSteps(result)[0]?.callResults?.flatMap((call) => call.scenarioResults).find(({ failed }) =>
    failed
  );
  return called ? 1 + callsDownToFailure(called) : 0;
}

/** The line of the scenario's first failed step, or else its own. */
export function failureLine(result: ScenarioResult): number {
  return failedSteps(result)[0]?.step.line || result.rerunLine;
}

/** Where a scenario failed and why, following calls down to the step at fault. The first line is the heading. */
export function explainFailure(feature: FeatureInfo, result: ScenarioResult): ExplanationLine[] {
  const lines: ExplanationLine[] = [];
  let lastRequest: HttpExchange | undefined;
  let shownRequest: HttpExchange | undefined;

  let depth = 0;
  let folded = false;

  function add(role: ExplanationLine["role"], indent: string, text: string) {
    if (folded) return;
    for (const line of text.trimEnd().split(/\r?\n/)) lines.push({ role, text: indent + line });
  }

  function explainScenario(path: string, scenario: ScenarioResult, indent: string, loopIndex = -1) {
    const item = loopIndex < 0 ? "" : ` (item ${loopIndex + 1} of the loop)`;
    add("heading", indent, `${path}:${failureLine(scenario)}  ${(titleOf(scenario) + item).trim()}`);
    if (scenario.exampleData) add("note", "  ", `row: ${cut(oneLine(scenario.exampleData), 200)}`);
    let failures = 0;
    for (const step of scenario.stepResults) {
      if (step.result.status === "failed" && ++failures <= MOST_FAILED_STEPS) explainStep(step);
      else lastRequest = lastExchange(step) ?? lastRequest;
    }
    if (failures === 0) add("cause", "     ", scenario.error ?? "failed");
    if (failures > MOST_FAILED_STEPS) {
      add("note", "  ", `and ${plural(failures - MOST_FAILED_STEPS, "more failed step")}`);
    }
  }

  function explainCall(path: string, called: ScenarioResult, loopIndex?: number) {
    const wasFolded = folded;
    const inTheMiddle = ++depth > CALLS_AT_EACH_END ? callsDownToFailure(called) + 1 - CALLS_AT_EACH_END : 0;
    if (inTheMiddle > 0) add("note", "  ", `and through ${plural(inTheMiddle, "more call")}`);
    folded = inTheMiddle > 0;
    explainScenario(path, called, "  in ", loopIndex);
    folded = wasFolded;
    depth--;
  }

  function explainStep(step: StepResult) {
    const number = step.step.line > 0 ? String(step.step.line).padStart(4) : "    ";
    const gutter = `${" ".repeat(number.length)} | `;
    for (const comment of step.step.comments ?? []) add("note", gutter, comment);
    const text = cut(stepText(step), 500).trim().replaceAll("\n", `\n${gutter}`);
    if (text) add("step", "", `${number} | ${text}`);

    let causeIsBelow = false;
    for (const call of step.callResults ?? []) {
      for (const called of call.scenarioResults) {
        if (called.failed && !causeIsBelow) {
          explainCall(call.relativePath, called, call.loopIndex);
          causeIsBelow = true;
        } else lastRequest = lastExchangeOf(called) ?? lastRequest;
      }
    }
    if (causeIsBelow) return;

    const { message = result.error ?? "failed", hint, origin } = step.failure ?? {};
    add("cause", "     ", message);
    if (origin) add("note", "  ", `at: ${origin}`);
    if (hint) add("note", "  ", `hint: ${hint.replaceAll("\n", "\n      ")}`);
    lastRequest = step.http?.at(-1) ?? lastRequest;
    if (lastRequest && lastRequest !== shownRequest) explainRequest(shownRequest = lastRequest);
  }

  function explainRequest(exchange: HttpExchange) {
    add("note", "  ", `last request: ${describeExchange({ ...exchange, url: cut(exchange.url, 500) })}`);
    // A server that refuses a request usually says why.
    const { status = 0, body } = exchange.response ?? {};
    if (status >= 400 && body) add("note", "  ", `its response: ${cut(oneLine(body.slice(0, 5000)), 300)}`);
  }

  explainScenario(feature.relativePath, result, "");
  return lines;
}

/** The explanation as plain text, without its heading. */
export function failureText(feature: FeatureInfo, result: ScenarioResult): string {
  return explainFailure(feature, result).slice(1).map(({ text }) => text).join("\n");
}

function lastExchange(step: StepResult): HttpExchange | undefined {
  return step.http?.at(-1) ??
    step.callResults?.flatMap((call) => call.scenarioResults).map(lastExchangeOf).findLast(Boolean);
}

function lastExchangeOf(scenario: ScenarioResult): HttpExchange | undefined {
  return scenario.stepResults.map(lastExchange).findLast(Boolean);
}
