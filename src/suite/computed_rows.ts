import { messageOf } from "../base/errors.ts";
import { examplesOf, type Plan, scenarioInfo } from "../engine/plan.ts";
import type { Failure, ScenarioResult } from "../engine/results.ts";
import type * as ExamplesService from "../runtime/examples_service.ts";
import type { Hub } from "../threads/hub.ts";
import { withDeadline } from "./lane.ts";
import { unrunResult } from "./made_up_results.ts";
import type { OpenFeature } from "./open_feature.ts";

export interface RowSource {
  hub: Hub;
  /** How many rows a generator is asked for at a time. */
  batchSize: number;
  timeout?: number;
}

/** The rows of a computed Examples table, as they are needed. If it cannot be computed, a failed result comes last. */
export async function* computedRows(
  { id, file: { source } }: OpenFeature,
  plan: Plan,
  firstIndex: number,
  { hub, batchSize, timeout }: RowSource,
): AsyncGenerator<ExamplesService.RowBatch["rows"][0] | { failed: ScenarioResult }> {
  let failure: Failure | undefined;
  try {
    const worker = hub.service<typeof ExamplesService>(import.meta.resolve("../runtime/examples_service.ts"));
    failure = await withDeadline(worker, timeout, worker.remote.promise("openTable", id, source, plan, firstIndex));
    for (let done = failure !== undefined; !done;) {
      const batch = await withDeadline(worker, timeout, worker.remote.promise("takeRows", batchSize));
      yield* batch.rows;
      ({ done, failure } = batch);
    }
  } catch (error) {
    failure = { message: messageOf(error) };
  }
  if (!failure) return;
  const { table } = examplesOf(source.feature, plan)!;
  // JVM Karate reports this failure at the feature's line.
  const info = { ...scenarioInfo(source.feature, plan), line: source.feature.line };
  const origin = failure.origin ?? `${source.info.relativePath}:${table.line}`;
  yield { failed: unrunResult(info, 0, `Examples: ${table.rows[0][0]}`, { ...failure, origin }) };
}
