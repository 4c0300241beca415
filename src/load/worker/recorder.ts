import { addFailures, type Batch, healthyGenerator } from "../batch.ts";

export interface RecordedFailure {
  file: string;
  line: number;
  message: string;
}

const LONGEST_MESSAGE = 2000;

/** Keeps the run's clock, and what this thread has measured until the main thread takes it. */
export class Recorder {
  batch: Batch;
  readonly #origin: number;

  /** `startTime` is on the wall clock, which threads and shards have in common. */
  constructor(startTime: number, readonly warmUp: number, readonly flowCount: number) {
    this.#origin = performance.now() + startTime - Date.now();
    this.batch = this.#emptyBatch();
  }

  /** Milliseconds since the start of the run. */
  now(): number {
    return performance.now() - this.#origin;
  }

  request(name: string, automatic: boolean, millis: number, endTime: number): void {
    let samples = this.batch.requests.get(name);
    if (!samples) this.batch.requests.set(name, samples = { automatic, values: [] });
    samples.values.push(secondOf(endTime), millis);
  }

  /** Counts one more failed request, or with no name a failure that no request came before. */
  failedRequest(name: string | undefined, endTime: number): void {
    this.batch.failed.push([name, secondOf(endTime)]);
  }

  failure({ file, line, message }: RecordedFailure, request: string | undefined): void {
    const kept = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE).toWellFormed()}…` : message;
    addFailures(this.batch.failures, { file, line, count: 1, request, messages: [kept] });
  }

  take(): Batch {
    const batch = this.batch;
    batch.second = secondOf(this.now());
    this.batch = this.#emptyBatch();
    return batch;
  }

  #emptyBatch(): Batch {
    return {
      second: 0,
      requests: new Map(),
      failures: new Map(),
      failed: [],
      unanswered: 0,
      flows: Array.from({ length: this.flowCount }, () => ({ durations: [], failed: 0 })),
      users: 0,
      lag: 0,
      busy: 0,
      generator: healthyGenerator(),
    };
  }
}

function secondOf(time: number): number {
  return Math.max(0, Math.floor(time / 1000));
}
