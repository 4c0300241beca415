import { type ScenarioResult, type StepResult, WITHHELD } from "../engine/results.ts";

/** The result as report files may show it: a `@report=false` scenario, called or not, keeps its name and verdict. */
export function withhold(result: ScenarioResult): ScenarioResult {
  if (result.confidential) {
    const { exampleData: _, ...rest } = result;
    return withoutErrors({ ...rest, description: "", stepResults: [] });
  }
  if (!callsConfidential(result.stepResults, false)) return result;
  const shown = { ...result, stepResults: result.stepResults.map(withholdCalls) };
  // The caller's errors may quote the called scenario's, and an earlier attempt's steps are not there to tell.
  if (callsConfidential(result.stepResults, true)) return withoutErrors(shown);
  return { ...shown, earlierErrors: shown.earlierErrors?.map(() => WITHHELD) };
}

function withoutErrors(result: ScenarioResult): ScenarioResult {
  return {
    ...result,
    error: result.error === undefined ? undefined : WITHHELD,
    earlierErrors: result.earlierErrors?.map(() => WITHHELD),
  };
}

function withholdCalls(step: StepResult): StepResult {
  if (!step.callResults) return step;
  return {
    ...step,
    failure: step.failure && callsConfidential([step], true) ? { message: WITHHELD } : step.failure,
    callResults: step.callResults.map((call) => ({ ...call, scenarioResults: call.scenarioResults.map(withhold) })),
  };
}

function callsConfidential(steps: StepResult[], failedOnly: boolean): boolean {
  return steps.some((step) =>
    step.callResults?.some((call) =>
      call.scenarioResults.some((called) =>
        (called.confidential && (called.failed || !failedOnly)) || callsConfidential(called.stepResults, failedOnly)
      )
    )
  );
}
