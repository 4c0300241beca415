import { KarateError } from "../base/errors.ts";
import type { Task } from "../threads/task.ts";
import { isPlainObject, type JsonObject, typeOf } from "../values/kinds.ts";
import { toText } from "../values/text.ts";
import { awaitExpression } from "./expression.ts";
import { type Plan, rowsExpression } from "./plan.ts";
import { runSteps } from "./run_step.ts";
import type { Scenario } from "./scenario.ts";

/** The items of a list, or of a generator function: one that takes an index and gives `null` after the last. */
export function* itemsOf(source: unknown[] | CallableFunction): Generator<unknown> {
  if (Array.isArray(source)) return yield* source;
  for (let index = 0;; index++) {
    const item = source(index);
    if (index === 0 && Symbol.iterator in Object(item) && "next" in Object(item)) return yield* item;
    if (!isPlainObject(item)) {
      if (item === null || item === undefined || item === false) return;
      throw new KarateError(`a generator must give an object or null, but for ${index} it gave ${describe(item)}`);
    }
    yield item;
  }
}

/** Evaluates a computed Examples table. Its rows are made as they are taken. */
export function* computeRows(plan: Plan, scenario: Scenario): Task<{ rows: Generator<JsonObject>; lazy: boolean }> {
  const { feature } = scenario.featureRun.source;
  const expression = rowsExpression(feature, plan)!;
  const source = yield* evaluateSource(expression, scenario);
  if (!Array.isArray(source) && typeof source !== "function") {
    throw new KarateError(`Examples need a list or a generator function, but "${expression}" gave ${describe(source)}`);
  }
  return { rows: checkedRows(itemsOf(source), `"${expression}"`), lazy: !Array.isArray(source) };
}

/** Before Karate 1.3 the rows could come from the Background, so that runs if the expression lacks a variable. */
function* evaluateSource(expression: string, scenario: Scenario): Task<unknown> {
  const { background } = scenario.featureRun.source.feature;
  try {
    return yield* awaitExpression(expression, scenario);
  } catch (error) {
    if (!(error instanceof ReferenceError) || background.length === 0) throw error;
  }
  yield* runSteps(background, scenario);
  if (scenario.failed) {
    throw new KarateError(`the Background failed at line ${scenario.failed.line}: ${scenario.failed.failure.message}`);
  }
  return yield* awaitExpression(expression, scenario);
}

function* checkedRows(items: Generator<unknown>, source: string): Generator<JsonObject> {
  let count = 0;
  for (const item of items) {
    if (!isPlainObject(item)) {
      throw new KarateError(`row ${count} of ${source} is not an object, but ${describe(item)}`);
    }
    count++;
    yield item;
  }
  if (count === 0) throw new KarateError(`${source} gave no rows, so the outline would test nothing`);
}

function describe(value: unknown): string {
  return value === null || value === undefined ? "null" : `the ${typeOf(value)} ${toText(value).slice(0, 80)}`;
}
