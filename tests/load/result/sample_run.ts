import { type Batch, healthyGenerator } from "../../../src/load/batch.ts";
import type { RunFacts } from "../../../src/load/result/load_run.ts";
import { Measurements } from "../../../src/load/result/measurements.ts";

export function batchOf(name: string, latencies: number[], more: Partial<Batch> = {}): Batch {
  const { second = 0 } = more;
  return {
    second,
    requests: new Map([[name, { automatic: true, values: latencies.flatMap((millis) => [second, millis]) }]]),
    failures: new Map(),
    failed: [],
    unanswered: 0,
    flows: [],
    users: 1,
    lag: 0,
    busy: 0,
    generator: healthyGenerator(),
    ...more,
  };
}

export function measured(batches: Iterable<Batch>): Measurements {
  const measurements = new Measurements([]);
  for (const batch of batches) measurements.addBatch(batch);
  return measurements;
}

export function factsOf(more: Partial<RunFacts> = {}): RunFacts {
  const lists = { thresholds: [], errors: [], warnings: [] };
  return {
    title: "a",
    version: "0",
    threads: 1,
    fingerprint: "f",
    startTime: 0,
    millis: 1000,
    warmUp: 0,
    ...lists,
    ...more,
  };
}
