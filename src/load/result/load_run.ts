import type { Shard } from "../model/load_model.ts";
import type { Measurements } from "./measurements.ts";

/** Of result.json and summary.json. It rises when a field changes its meaning or goes away. */
export const FORMAT_VERSION = 1;

/** What is known of a load test besides its measurements. Times are in milliseconds. */
export interface RunFacts {
  /** The simulation, or the features of the quick form. */
  title: string;
  /** Of karate. */
  version: string;
  env?: string;
  threads: number;
  shard?: Shard;
  /** How many results were merged into this one. */
  merged?: number;
  /** The same for shards that split one test. */
  fingerprint: string;
  /** From `--start-at`. */
  plannedStart?: number;
  startTime: number;
  /** With the warm-up. */
  millis: number;
  warmUp: number;
  thresholds: string[];
  /** Faults that fail the run, whatever was measured. */
  errors: string[];
  warnings: string[];
}

export interface LoadRun {
  facts: RunFacts;
  measurements: Measurements;
}
