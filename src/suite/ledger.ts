import type { ScenarioResult, SuiteResult } from "../engine/results.ts";
import { count, noCounts } from "../report/tally.ts";
import type { Broadcaster } from "./broadcaster.ts";
import { OpenFeature } from "./open_feature.ts";
import type { SelectedFile } from "./select.ts";

export interface LedgerOptions {
  events: Broadcaster;
  /** For the hooks that run after a feature or an outline. */
  timeout?: number;
  /** Once it aborts, no hook runs and no failure is made up. */
  signal?: AbortSignal;
  onFailure(): void;
  onClose(feature: OpenFeature): void;
}

/** Knows which features are open, counts the results, and announces both. */
export class Ledger {
  readonly counts: Pick<SuiteResult, "features" | "scenarios"> = {
    features: { passed: 0, failed: 0 },
    scenarios: noCounts(),
  };
  readonly #options: LedgerOptions;
  readonly #open = new Set<OpenFeature>();

  constructor(options: LedgerOptions) {
    this.#options = options;
  }

  /** `wanted` is false if a listener skips the feature. It must still be closed. */
  async open(file: SelectedFile): Promise<{ feature: OpenFeature; wanted: boolean }> {
    const feature = new OpenFeature(file);
    this.#open.add(feature);
    return { feature, wanted: await this.#options.events.emit({ type: "FEATURE_ENTER", feature: file.source.info }) };
  }

  record(feature: OpenFeature, result: ScenarioResult): unknown {
    count(feature.counts, result);
    count(this.counts.scenarios, result);
    if (result.failed) this.#options.onFailure();
    return this.#options.events.emit({ type: "SCENARIO_EXIT", feature: feature.file.source.info, result });
  }

  /** Records a failure for which no scenario was entered. */
  async recordUnrun(feature: OpenFeature, result: ScenarioResult): Promise<void> {
    const { events, signal } = this.#options;
    if (signal?.aborted) return;
    const { name, description, line, rerunLine, sectionIndex, exampleIndex, tags } = result;
    const scenario = { name, description, line, rerunLine, sectionIndex, exampleIndex, tags };
    await events.emit({ type: "SCENARIO_ENTER", feature: feature.file.source.info, scenario });
    if (!signal?.aborted) await this.record(feature, result);
  }

  /** Runs `afterFeature`, or with a section its `afterScenarioOutline`. */
  async runHook(feature: OpenFeature, outline?: number): Promise<void> {
    const { events, signal, timeout } = this.#options;
    const failure = signal?.aborted ? undefined : await feature.runHook(timeout, outline);
    // As in JVM Karate, these hooks come after the verdicts and do not change them.
    if (failure && !signal?.aborted) await events.emit({ type: "LOG", entry: { level: "error", text: failure } });
  }

  async close(feature: OpenFeature): Promise<void> {
    await this.runHook(feature);
    if (!this.#open.delete(feature)) return;
    this.#options.onClose(feature);
    const { passed, failed } = feature.counts;
    if (passed + failed > 0) this.counts.features[failed > 0 ? "failed" : "passed"]++;
    await this.#options.events.emit({ type: "FEATURE_EXIT", result: feature.close() });
  }

  /** Closes what a run that stopped early has left open. */
  async closeAll(): Promise<void> {
    for (const feature of this.#open) await this.close(feature);
  }
}
