// Helpers know a scenario by a number, which does not keep it in memory once it has ended.
import type { Scenario } from "../engine/scenario.ts";

const numbers = new WeakMap<Scenario, number>();
const scenarios = new Map<number, WeakRef<Scenario>>();
/** For the scenarios of mocks and of `callSingle`, which have no end. */
const collected = new FinalizationRegistry((number: number) => scenarios.delete(number));
let last = 0;

/** 0 stands for no scenario. */
export function numberOf(scenario: Scenario | undefined): number {
  if (!scenario) return 0;
  if (!numbers.has(scenario)) {
    const number = ++last;
    numbers.set(scenario, number);
    scenarios.set(number, new WeakRef(scenario));
    collected.register(scenario, number);
    scenario.onEnd(() => void scenarios.delete(number));
  }
  return numbers.get(scenario)!;
}

export function scenarioNumbered(number: number): Scenario | undefined {
  return scenarios.get(number)?.deref();
}
