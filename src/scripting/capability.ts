import type { Capability } from "../engine/capability.ts";
import { currentScenario } from "../engine/current.ts";
import { evaluateExpression } from "../engine/expression.ts";
import { runBlocking } from "../threads/task.ts";
import { listen, signal } from "./signal.ts";

export const scripting: Capability = {
  keywords: {
    *listen({ text }, scenario) {
      yield* listen(scenario, evaluateExpression(text, scenario));
    },
  },
  expressions: { listen: (text, scenario) => listen(scenario, evaluateExpression(text, scenario)) },
  karate: {
    signal: (value: unknown) => signal(currentScenario(), value),
    listen(timeout: unknown, trigger?: () => void): unknown {
      trigger?.();
      return runBlocking(listen(currentScenario(), timeout));
    },
  },
};
