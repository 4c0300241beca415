import type { FeatureSource } from "./feature_source.ts";

/** One run of a feature: what its scenarios on this thread share. */
export class FeatureRun {
  readonly source: FeatureSource;
  /** Set when scenarios of this run may be on other threads too. `callonce` then goes through the main thread. */
  readonly sharedId?: string;
  /** The results of `callonce` and `karate.setupOnce`. */
  readonly once = new Map<string, unknown>();

  constructor(source: FeatureSource, sharedId?: string) {
    this.source = source;
    this.sharedId = sharedId;
  }
}
