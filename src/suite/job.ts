import { KarateError, messageOf } from "../base/errors.ts";
import { hasTag, type Plan, tagsOf } from "../engine/plan.ts";
import type { ScenarioInfo } from "../engine/results.ts";
import type { Packed } from "../engine/transfer/packed.ts";
import type { ScenarioReply } from "../runtime/scenario_service.ts";
import type { Countdown } from "./countdown.ts";
import { type Lane, withDeadline } from "./lane.ts";
import { interruptedResult } from "./made_up_results.ts";
import type { OpenFeature } from "./open_feature.ts";

/** One scenario to run. */
export interface Job {
  feature: OpenFeature;
  plan: Plan;
  info: ScenarioInfo;
  /** The row of a computed table. */
  row?: Packed;
  locks: string[];
  /** Shared by the rows of a computed table. It ends with whether all passed. */
  outcome: { failed: boolean; done: Countdown };
}

export function locksOf({ id, file }: OpenFeature, plan: Plan): string[] {
  const tags = tagsOf(file.source.feature, plan);
  // A bare `@lock` is one lock, named by nothing.
  const named = tags.filter(({ name }) => name === "lock").flatMap(({ values }) => values.length > 0 ? values : [""]);
  return hasTag(tags, "parallel", "false") ? [...named, `in order: ${id}`] : named;
}

function timeoutOf({ feature, plan }: Job, fallback: number | undefined): number | undefined {
  const tag = tagsOf(feature.file.source.feature, plan).findLast(({ name, values }) =>
    name === "timeout" && values.length > 0
  );
  if (!tag) return fallback;
  if (!/^[1-9]\d*$/.test(tag.values.join())) {
    throw new KarateError(`@${tag.text} on line ${tag.line} must be a number of milliseconds`);
  }
  return Number(tag.values[0]);
}

/** Runs a job once. A worker that times out or crashes gives a failed result like any other. */
export async function attempt(
  job: Job,
  lane: Lane,
  defaultTimeout: number | undefined,
): Promise<Omit<ScenarioReply, "afterHooks">> {
  const { feature, plan, row, info } = job;
  const startTime = Date.now();
  const worker = lane.worker();
  try {
    const timeout = timeoutOf(job, defaultTimeout);
    feature.introduceTo(worker);
    const reply = await withDeadline(worker, timeout, worker.remote.promise("run", feature.id, plan, row));
    feature.noteHooks(reply.afterHooks, worker, plan.sectionIndex);
    return reply;
  } catch (error) {
    const line = worker.ended ? worker.progress : 0;
    return {
      result: interruptedResult(feature.file.source.feature, plan, info, line, messageOf(error), startTime),
      abortSuite: false,
    };
  }
}
