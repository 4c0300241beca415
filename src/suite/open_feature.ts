import { messageOf } from "../base/errors.ts";
import type { FeatureResult } from "../engine/results.ts";
import { noCounts } from "../report/tally.ts";
import type { AfterHook } from "../runtime/scenario_service.ts";
import { type ScenarioWorker, withDeadline } from "./lane.ts";
import type { SelectedFile } from "./select.ts";

/** A feature between its FEATURE_ENTER and its FEATURE_EXIT. */
export class OpenFeature {
  readonly file: SelectedFile;
  readonly id: string;
  readonly counts = noCounts();
  readonly #startTime = Date.now();
  readonly #workers = new Set<ScenarioWorker>();
  /** Where the last scenario with each hook ran. An outline's hook is kept under its section. */
  readonly #hooks = new Map<string, { worker: ScenarioWorker; sectionIndex: number }>();

  constructor(file: SelectedFile) {
    this.file = file;
    this.id = file.source.path;
  }

  /** Sends the feature to a worker, the first time that one is to run it. */
  introduceTo(worker: ScenarioWorker): void {
    if (this.#workers.has(worker)) return;
    this.#workers.add(worker);
    worker.remote.notify("openFeature", this.id, this.file.source);
  }

  noteHooks(names: AfterHook[], worker: ScenarioWorker, sectionIndex: number): void {
    for (const name of names) {
      this.#hooks.set(name === "afterFeature" ? name : `${sectionIndex}`, { worker, sectionIndex });
    }
  }

  /** Runs `afterFeature`, or with a section its `afterScenarioOutline`. Gives a message if that failed. */
  async runHook(timeout: number | undefined, outline?: number): Promise<string | undefined> {
    const name = outline === undefined ? "afterFeature" : "afterScenarioOutline";
    const { worker, sectionIndex } = this.#hooks.get(`${outline ?? name}`) ?? {};
    if (!worker) return;
    const call = worker.remote.promise("runAfterHook", this.id, sectionIndex!, name);
    const error = await withDeadline(worker, timeout, call).catch(messageOf);
    return error && `${this.file.source.info.relativePath}: ${name} failed: ${error}`;
  }

  close(): FeatureResult {
    for (const worker of this.#workers) worker.remote.notify("closeFeature", this.id);
    return { ...this.file.source.info, scenarios: this.counts, startTime: this.#startTime, endTime: Date.now() };
  }
}
