import { KarateError } from "../base/errors.ts";
import type { Capability } from "../engine/capability.ts";
import { currentScenario } from "../engine/current.ts";
import type { Observer, Scenario } from "../engine/scenario.ts";

/** An observer that also hears of each failed step, at the moment when it fails. */
export interface FailureObserver extends Observer {
  stepFailed(scenario: Scenario): void;
}

export const load: Capability = {
  karate: {
    /** Times anything under a name of its own. Outside a load test it only checks its arguments. */
    capturePerfEvent(name: unknown, start: unknown, end: unknown): void {
      const [startTime, endTime] = [start, end].map((time) => time === null ? NaN : Number(time));
      if (typeof name !== "string" || name === "" || !Number.isFinite(endTime - startTime) || endTime < startTime) {
        throw new KarateError(
          `karate.capturePerfEvent takes a name, a start and an end in milliseconds, but got ${name}, ${start}, ${end}`,
          { hint: "for example: karate.capturePerfEvent('checkout', start, Date.now())" },
        );
      }
      const scenario = currentScenario();
      const operation = { kind: "custom", name, startTime, millis: endTime - startTime };
      scenario.pendingPause += scenario.observer?.operation(operation, scenario) ?? 0;
    },
  },
  onStepFailure: (scenario) => (scenario.observer as Partial<FailureObserver> | undefined)?.stepFailed?.(scenario),
};
