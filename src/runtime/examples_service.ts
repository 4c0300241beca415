// Computes Examples tables. It has a worker to itself, so that a generator is neither held up by a slow scenario
// nor lost with one that times out.
import { runConfigFiles } from "../engine/config_files.ts";
import { asCurrent, runAwaited, withCurrent } from "../engine/current.ts";
import { toFailure } from "../engine/failure.ts";
import { FeatureRun } from "../engine/feature_run.ts";
import type { FeatureSource } from "../engine/feature_source.ts";
import { type Plan, scenarioInfo } from "../engine/plan.ts";
import type { Failure, ScenarioInfo } from "../engine/results.ts";
import { computeRows } from "../engine/rows.ts";
import { rowPlaceholders, Scenario } from "../engine/scenario.ts";
import { pack } from "../engine/transfer/pack.ts";
import type { Packed } from "../engine/transfer/packed.ts";
import { forgetUntrusted } from "../engine/untrusted.ts";
import type { JsonObject } from "../values/kinds.ts";
import { startEngine } from "./start_engine.ts";

export interface RowBatch {
  rows: { row: Packed; plan: Plan; info: ScenarioInfo }[];
  done: boolean;
  failure?: Failure;
}

interface OpenTable {
  scenario: Scenario;
  plan: Plan;
  firstIndex: number;
  taken: number;
  rows: Iterator<JsonObject>;
  lazy: boolean;
}

const LIST_BATCH = 100;
let table: OpenTable;

startEngine();

/** Evaluates the table's expression. `firstIndex` counts the rows of the outline's earlier tables. */
export async function openTable(
  id: string,
  source: FeatureSource,
  plan: Plan,
  firstIndex: number,
): Promise<Failure | undefined> {
  forgetUntrusted();
  const scenario = new Scenario(new FeatureRun(source, id), { plan, recording: false });
  // The rows may use a mock or a process that `@setup` started.
  scenario.sharing = true;
  const evaluate = function* () {
    yield* runConfigFiles(scenario);
    if (scenario.failed) return scenario.failed.failure;
    table = { scenario, plan, firstIndex, taken: 0, ...yield* computeRows(plan, scenario) };
  };
  try {
    return await runAwaited(asCurrent(scenario, evaluate()));
  } catch (error) {
    return toFailure(error);
  }
}

/** The next rows. A generator makes at most `wanted`. */
export function takeRows(wanted: number): RowBatch {
  const { scenario, firstIndex, lazy } = table;
  const rows: RowBatch["rows"] = [];
  try {
    while (rows.length < (lazy ? wanted : LIST_BATCH)) {
      const { done, value } = withCurrent(scenario, () => table.rows.next());
      if (done) return { rows, done };
      const plan = { ...table.plan, rowIndex: table.taken, exampleIndex: firstIndex + table.taken++ };
      rows.push({
        row: pack(value),
        plan,
        info: scenarioInfo(scenario.featureRun.source.feature, plan, rowPlaceholders(value)),
      });
    }
    return { rows, done: false };
  } catch (error) {
    return { rows, done: true, failure: toFailure(error) };
  }
}
