import { messageOf } from "../base/errors.ts";
import { examplesOf, type Plan, rowsExpression, scenarioInfo } from "../engine/plan.ts";
import type { Failure, ScenarioResult, SuiteResult } from "../engine/results.ts";
import type * as ExamplesService from "../runtime/examples_service.ts";
import type { Broadcaster } from "./broadcaster.ts";
import { Countdown } from "./countdown.ts";
import { attempt, type Job, locksOf } from "./job.ts";
import { type Lane, withDeadline } from "./lane.ts";
import type { Unpassed } from "./last_failed.ts";
import { parseFailure, skippedResult, unrunResult } from "./made_up_results.ts";
import { addToCounts, noCounts, OpenFeature } from "./open_feature.ts";
import type { RunOptions } from "./options.ts";
import type { RunHub } from "./run_hub.ts";
import { Scheduler } from "./scheduler.ts";
import type { SelectedFile } from "./select.ts";

export interface SuiteParts extends RunHub {
  lanes: Lane[];
  events: Broadcaster;
  unpassed: Unpassed;
  options: RunOptions;
}

type Scenarios = AsyncGenerator<Pick<Job, "plan" | "info" | "row">>;

/** Runs the selected scenarios on the lanes, and emits the events of features and scenarios. */
export class SuiteRun {
  readonly #parts: SuiteParts;
  readonly #scheduler: Scheduler<Job>;
  readonly #open = new Set<OpenFeature>();
  readonly #features = { passed: 0, failed: 0 };
  readonly #scenarios = noCounts();
  #stopped?: string;
  #interrupted = false;

  constructor(files: SelectedFile[], parts: SuiteParts) {
    this.#parts = parts;
    this.#scheduler = new Scheduler(this.#jobs(files));
  }

  async run(): Promise<Pick<SuiteResult, "features" | "scenarios" | "stopped">> {
    const { signal } = this.#parts.options;
    const { promise: interruption, resolve } = Promise.withResolvers<void>();
    const interrupt = () => {
      this.#interrupted = true;
      this.#stop(typeof signal!.reason === "string" ? signal!.reason : "interrupted");
      resolve();
    };
    if (signal?.aborted) interrupt();
    signal?.addEventListener("abort", interrupt);
    await Promise.race([interruption, Promise.all(this.#parts.lanes.map((lane) => this.#drive(lane)))]);
    signal?.removeEventListener("abort", interrupt);
    for (const feature of this.#open) await this.#close(feature);
    return { features: this.#features, scenarios: this.#scenarios, stopped: this.#stopped };
  }

  #stop(reason: string): void {
    this.#stopped ??= reason;
    this.#scheduler.stop();
  }

  async #drive(lane: Lane): Promise<void> {
    for (let job; (job = await this.#scheduler.take());) {
      const { feature, info, outcome } = job;
      const wanted = await this.#parts.events.emit({
        type: "SCENARIO_ENTER",
        feature: feature.file.source.info,
        scenario: info,
      });
      const result = wanted ? await this.#runWithRetries(job, lane) : skippedResult(info);
      if (this.#interrupted) return;
      outcome.failed ||= result.failed;
      await this.#record(feature, { ...result, executorName: lane.name });
      await outcome.done.release();
      this.#scheduler.finish(job);
    }
  }

  async #runWithRetries(job: Job, lane: Lane): Promise<ScenarioResult> {
    const { retries = 0, timeout } = this.#parts.options;
    const earlierErrors: string[] = [];
    while (true) {
      const { result, abortSuite } = await attempt(job, lane, timeout);
      if (result.failed && earlierErrors.length < retries && !this.#interrupted) {
        earlierErrors.push(result.error!);
        continue;
      }
      if (abortSuite) this.#stop("abortSuiteOnFailure");
      return earlierErrors.length > 0 ? { ...result, earlierErrors } : result;
    }
  }

  #record(feature: OpenFeature, result: ScenarioResult): unknown {
    addToCounts(feature.counts, result);
    addToCounts(this.#scenarios, result);
    if (result.failed && this.#parts.options.bail) this.#stop("--bail");
    return this.#parts.events.emit({ type: "SCENARIO_EXIT", feature: feature.file.source.info, result });
  }

  async #recordUnrun(feature: OpenFeature, result: ScenarioResult): Promise<void> {
    if (this.#interrupted) return;
    const { name, description, line, rerunLine, sectionIndex, exampleIndex, tags } = result;
    const scenario = { name, description, line, rerunLine, sectionIndex, exampleIndex, tags };
    await this.#parts.events.emit({ type: "SCENARIO_ENTER", feature: feature.file.source.info, scenario });
    await this.#record(feature, result);
  }

  async #runHook(feature: OpenFeature, outline?: number): Promise<void> {
    const failure = this.#interrupted ? undefined : await feature.runHook(this.#parts.options.timeout, outline);
    // As in JVM Karate, these hooks come after the verdicts and do not change them.
    if (failure) await this.#parts.events.emit({ type: "LOG", entry: { level: "error", text: failure } });
  }

  async #close(feature: OpenFeature): Promise<void> {
    await this.#runHook(feature);
    if (!this.#open.delete(feature)) return;
    this.#parts.dropOnceGroup(feature.id);
    const { passed, failed } = feature.counts;
    if (passed + failed > 0) this.#features[failed > 0 ? "failed" : "passed"]++;
    await this.#parts.events.emit({ type: "FEATURE_EXIT", result: feature.close() });
  }

  async *#jobs(files: SelectedFile[]): AsyncGenerator<Job> {
    for (const file of files) {
      if (this.#stopped) return;
      const feature = new OpenFeature(file);
      const featureDone = new Countdown(() => this.#close(feature));
      this.#open.add(feature);
      const wanted = await this.#parts.events.emit({ type: "FEATURE_ENTER", feature: file.source.info });
      if (wanted && file.error) await this.#recordUnrun(feature, parseFailure(file));
      for (const [sectionIndex, plans] of Map.groupBy(wanted ? file.plans : [], (plan) => plan.sectionIndex)) {
        featureDone.hold();
        const sectionDone = new Countdown(async () => {
          if (plans[0].examplesIndex >= 0) await this.#runHook(feature, sectionIndex);
          await featureDone.release();
        });
        yield* this.#jobsOfSection(feature, plans, sectionDone);
        await sectionDone.release();
      }
      await featureDone.release();
    }
  }

  async *#jobsOfSection(feature: OpenFeature, plans: Plan[], sectionDone: Countdown): AsyncGenerator<Job> {
    const { file } = feature;
    // Computed rows are numbered after the written ones.
    let nextIndex = file.source.feature.sections[plans[0].sectionIndex].examples?.reduce(
      (sum, { table }) => sum + table.rows.length - 1,
      0,
    ) ?? 0;
    for (const plan of plans) {
      sectionDone.hold();
      const outcome: Job["outcome"] = {
        failed: false,
        done: new Countdown(() => {
          if (!outcome.failed) this.#parts.unpassed.passed(file, plan);
          return sectionDone.release();
        }),
      };
      const shared = { feature, outcome, locks: locksOf(feature, plan) };
      if (rowsExpression(file.source.feature, plan) === undefined) {
        yield { ...shared, plan, info: scenarioInfo(file.source.feature, plan) };
        continue;
      }
      for await (const row of this.#computedRows(feature, plan, nextIndex, outcome)) {
        nextIndex++;
        outcome.done.hold();
        yield { ...shared, ...row };
      }
      await outcome.done.release();
    }
  }

  async *#computedRows(feature: OpenFeature, plan: Plan, firstIndex: number, outcome: Job["outcome"]): Scenarios {
    const { hub, lanes, options: { timeout } } = this.#parts;
    const { source } = feature.file;
    const worker = hub.service<typeof ExamplesService>(import.meta.resolve("../runtime/examples_service.ts"));
    let failure: Failure | undefined;
    try {
      failure = await withDeadline(
        worker,
        timeout,
        worker.remote.promise("openTable", feature.id, source, plan, firstIndex),
      );
      for (let done = failure !== undefined; !done;) {
        const batch = await withDeadline(worker, timeout, worker.remote.promise("takeRows", lanes.length));
        yield* batch.rows;
        ({ done, failure } = batch);
      }
    } catch (error) {
      failure = { message: messageOf(error) };
    }
    if (!failure) return;
    outcome.failed = true;
    const { table } = examplesOf(source.feature, plan)!;
    // JVM Karate reports this failure at the feature's line.
    const info = { ...scenarioInfo(source.feature, plan), line: source.feature.line };
    const origin = failure.origin ?? `${source.info.relativePath}:${table.line}`;
    await this.#recordUnrun(feature, unrunResult(info, 0, `Examples: ${table.rows[0][0]}`, { ...failure, origin }));
  }
}
