import type { ScenarioResult, SuiteResult } from "../engine/results.ts";
import type { Broadcaster } from "./broadcaster.ts";
import { attempt, type Job } from "./job.ts";
import { jobsOf } from "./jobs_of.ts";
import type { Lane } from "./lane.ts";
import type { Unpassed } from "./last_failed.ts";
import { Ledger } from "./ledger.ts";
import { skippedResult } from "./made_up_results.ts";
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

/** Keeps each lane busy with the selected scenarios, until they run out or something stops the run. */
export class SuiteRun {
  readonly #parts: SuiteParts;
  readonly #ledger: Ledger;
  readonly #scheduler: Scheduler<Job>;
  #stopped?: string;

  constructor(files: SelectedFile[], parts: SuiteParts) {
    const { hub, lanes, events, unpassed, options: { bail, signal, timeout } } = this.#parts = parts;
    const ledger = this.#ledger = new Ledger({
      events,
      timeout,
      signal,
      onFailure: () => bail && this.#stop("--bail"),
      onClose: ({ id }) => parts.dropOnceGroup(id),
    });
    const rows = { hub, timeout, batchSize: lanes.length };
    this.#scheduler = new Scheduler(jobsOf(files, { ledger, unpassed, rows, isStopped: () => !!this.#stopped }));
  }

  async run(): Promise<Pick<SuiteResult, "features" | "scenarios" | "stopped">> {
    const { signal } = this.#parts.options;
    const { promise: interruption, resolve } = Promise.withResolvers<void>();
    const interrupt = () => {
      this.#stop(typeof signal!.reason === "string" && signal!.reason || "interrupted");
      resolve();
    };
    if (signal?.aborted) interrupt();
    signal?.addEventListener("abort", interrupt);
    await Promise.race([interruption, Promise.all(this.#parts.lanes.map((lane) => this.#drive(lane)))]);
    await this.#ledger.closeAll();
    signal?.removeEventListener("abort", interrupt);
    return { ...this.#ledger.counts, stopped: this.#stopped };
  }

  get #interrupted(): boolean {
    return this.#parts.options.signal?.aborted ?? false;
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
      const result = wanted && !this.#interrupted ? await this.#runWithRetries(job, lane) : skippedResult(info);
      if (this.#interrupted) return;
      outcome.failed ||= result.failed;
      await this.#ledger.record(feature, { ...result, executorName: lane.name });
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
}
