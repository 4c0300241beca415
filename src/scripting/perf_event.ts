import { KarateError } from "../base/errors.ts";
import { currentScenario } from "../engine/current.ts";

/** Times anything under a name of its own. Outside a load test it only checks its arguments. */
export function capturePerfEvent(name: unknown, start: unknown, end: unknown): void {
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
}
