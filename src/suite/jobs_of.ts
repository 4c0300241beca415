import { type Plan, rowsExpression, scenarioInfo } from "../engine/plan.ts";
import { computedRows, type RowSource } from "./computed_rows.ts";
import { Countdown } from "./countdown.ts";
import { type Job, locksOf } from "./job.ts";
import type { Unpassed } from "./last_failed.ts";
import type { Ledger } from "./ledger.ts";
import { parseFailure } from "./made_up_results.ts";
import type { OpenFeature } from "./open_feature.ts";
import type { SelectedFile } from "./select.ts";

export interface JobSource {
  ledger: Ledger;
  unpassed: Unpassed;
  rows: RowSource;
  isStopped(): boolean;
}

/** The scenarios to run, in order. A feature opens when its first job is drawn, and closes when its last is done. */
export async function* jobsOf(files: SelectedFile[], source: JobSource): AsyncGenerator<Job> {
  const { ledger } = source;
  for (const file of files) {
    if (source.isStopped()) return;
    const { feature, wanted } = await ledger.open(file);
    const featureDone = new Countdown(() => ledger.close(feature));
    if (wanted && file.error) await ledger.recordUnrun(feature, parseFailure(file));
    for (const [sectionIndex, plans] of Map.groupBy(wanted ? file.plans : [], (plan) => plan.sectionIndex)) {
      featureDone.hold();
      const sectionDone = new Countdown(async () => {
        if (plans[0].examplesIndex >= 0) await ledger.runHook(feature, sectionIndex);
        await featureDone.release();
      });
      yield* jobsOfSection(feature, plans, sectionDone, source);
      await sectionDone.release();
    }
    await featureDone.release();
  }
}

async function* jobsOfSection(
  feature: OpenFeature,
  plans: Plan[],
  sectionDone: Countdown,
  { ledger, unpassed, rows }: JobSource,
): AsyncGenerator<Job> {
  const { file } = feature;
  const { examples = [] } = file.source.feature.sections[plans[0].sectionIndex];
  // Computed rows are numbered after the written ones.
  let nextIndex = examples.reduce((sum, { table }) => sum + table.rows.length - 1, 0);
  for (const plan of plans) {
    sectionDone.hold();
    const outcome: Job["outcome"] = {
      failed: false,
      done: new Countdown(() => {
        if (!outcome.failed) unpassed.passed(file, plan);
        return sectionDone.release();
      }),
    };
    const shared = { feature, outcome, locks: locksOf(feature, plan) };
    if (rowsExpression(file.source.feature, plan) === undefined) {
      yield { ...shared, plan, info: scenarioInfo(file.source.feature, plan) };
      continue;
    }
    for await (const next of computedRows(feature, plan, nextIndex, rows)) {
      if ("failed" in next) {
        outcome.failed = true;
        await ledger.recordUnrun(feature, next.failed);
      } else {
        nextIndex++;
        outcome.done.hold();
        yield { ...shared, ...next };
      }
    }
    await outcome.done.release();
  }
}
