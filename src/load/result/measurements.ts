import {
  addFailures,
  addHealth,
  type Batch,
  type FailureGroup,
  type GeneratorHealth,
  healthyGenerator,
} from "../batch.ts";
import { Latencies, type StoredLatencies } from "./latencies.ts";
import { RequestTable } from "./request_table.ts";
import { addFigures, type StoredTimeline, Timeline } from "./timeline.ts";

export interface StoredMeasurements {
  requests: { name: string; automatic: boolean; failed: number; latencies: StoredLatencies }[];
  folded: string[];
  failedWithoutRequest: number;
  unanswered: number;
  failures: FailureGroup[];
  flows: { name: string; silent: boolean; failed: number; durations: StoredLatencies }[];
  timeline: StoredTimeline;
  generator: GeneratorHealth;
}

/** All that a load test has measured, in a size that does not depend on its length. */
export class Measurements {
  readonly requests = new RequestTable();
  readonly failures = new Map<string, FailureGroup>();
  readonly flows: { name: string; silent: boolean; failed: number; durations: Latencies }[];
  readonly timeline = new Timeline();
  readonly generator = healthyGenerator();
  failedWithoutRequest = 0;
  unanswered = 0;

  constructor(flows: { name: string; silent: boolean }[]) {
    this.flows = flows.map(({ name, silent }) => ({ name, silent, failed: 0, durations: new Latencies() }));
  }

  /** Adds the measurements of runs, each of which started `offset` seconds after the first. */
  static merge(runs: { measurements: StoredMeasurements; offset: number }[]): Measurements {
    const sum = new Measurements(runs[0].measurements.flows);
    for (const start of runs.flatMap(({ measurements }) => measurements.folded)) sum.requests.fold(start);
    for (const { measurements } of runs) sum.#addStored(measurements);
    sum.timeline.addAlongside(runs.map(({ measurements: { timeline }, offset }) => ({ timeline, offset })));
    return sum;
  }

  addBatch(batch: Batch): void {
    for (const [name, { automatic, values }] of batch.requests) {
      const { latencies } = this.requests.rowFor(name, automatic);
      for (let at = 0; at < values.length; at += 2) {
        latencies.record(values[at + 1]);
        this.timeline.at(values[at]).latencies.record(values[at + 1]);
      }
    }
    for (const [name, second] of batch.failed) {
      if (name === undefined) this.failedWithoutRequest++;
      else this.requests.rowFor(this.requests.nameOf(name), false).failed++;
      this.timeline.at(second).failed++;
    }
    this.unanswered += batch.unanswered;
    for (const group of batch.failures.values()) addFailures(this.failures, group);
    batch.flows.forEach(({ durations, failed }, index) => {
      for (const millis of durations) this.flows[index].durations.record(millis);
      this.flows[index].failed += failed;
    });
    addFigures(this.timeline.at(batch.second), { ...batch, failed: 0 });
    addHealth(this.generator, batch.generator);
  }

  /** All requests together. `failed` includes the failures that no request came before. */
  total(): { latencies: Latencies; count: number; failed: number } {
    const latencies = new Latencies();
    let failed = this.failedWithoutRequest;
    for (const row of this.requests.rows.values()) {
      latencies.add(row.latencies);
      failed += row.failed;
    }
    return { latencies, count: latencies.count, failed };
  }

  store(): StoredMeasurements {
    return {
      requests: [...this.requests.rows].map(([name, row]) => ({ name, ...row, latencies: row.latencies.store() })),
      folded: [...this.requests.folded],
      failedWithoutRequest: this.failedWithoutRequest,
      unanswered: this.unanswered,
      failures: [...this.failures.values()],
      flows: this.flows.map((flow) => ({ ...flow, durations: flow.durations.store() })),
      timeline: this.timeline.store(),
      generator: this.generator,
    };
  }

  #addStored({ requests, failedWithoutRequest, unanswered, failures, flows, generator }: StoredMeasurements): void {
    for (const { name, automatic, failed, latencies } of requests) {
      const row = this.requests.rowFor(name, automatic);
      row.latencies.addStored(latencies);
      row.failed += failed;
    }
    this.failedWithoutRequest += failedWithoutRequest;
    this.unanswered += unanswered;
    for (const group of failures) addFailures(this.failures, group);
    flows.forEach(({ failed, durations }, index) => {
      this.flows[index].durations.addStored(durations);
      this.flows[index].failed += failed;
    });
    addHealth(this.generator, generator);
  }
}
