import { build, decodeFromCompressedBase64, encodeIntoCompressedBase64, type Histogram } from "hdr-histogram-js";

/** Times are in whole microseconds. */
export interface StoredLatencies {
  /** HdrHistogram's compressed V2 encoding, in base64. */
  histogram: string;
  min: number;
  max: number;
  sum: number;
}

/** An HDR histogram of times in milliseconds, with their exact extremes and mean beside it. */
export class Latencies {
  readonly #histogram: Histogram;
  #min = Infinity;
  #max = 0;
  #sum = 0;

  /** Percentiles are right to this many digits. Each more takes eight times the memory. */
  constructor(digits: 2 | 3 = 3) {
    this.#histogram = build({ numberOfSignificantValueDigits: digits, bitBucketSize: digits === 3 ? 64 : 32 });
  }

  get count(): number {
    return this.#histogram.totalCount;
  }

  get mean(): number {
    return this.#sum / this.count / 1000;
  }

  record(millis: number): void {
    const micros = Math.round(millis * 1000);
    this.#histogram.recordValue(micros);
    if (micros < this.#min) this.#min = micros;
    if (micros > this.#max) this.#max = micros;
    this.#sum += micros;
  }

  /** The least time that this percentage of the records do not exceed, rounded up. NaN if there are none. */
  percentile(percent: number): number {
    if (this.count === 0) return NaN;
    return (percent === 0 ? this.#min : Math.min(this.#histogram.getValueAtPercentile(percent), this.#max)) / 1000;
  }

  add(other: Latencies): void {
    this.#add(other.#histogram, other.#min, other.#max, other.#sum);
  }

  addStored({ histogram, min, max, sum }: StoredLatencies): void {
    this.#add(decodeFromCompressedBase64(histogram, 64), min, max, sum);
  }

  store(): StoredLatencies {
    const histogram = encodeIntoCompressedBase64(this.#histogram);
    return { histogram, min: this.count > 0 ? this.#min : 0, max: this.#max, sum: this.#sum };
  }

  #add(histogram: Histogram, min: number, max: number, sum: number): void {
    if (histogram.totalCount === 0) return;
    this.#histogram.add(histogram);
    this.#min = Math.min(this.#min, min);
    this.#max = Math.max(this.#max, max);
    this.#sum += sum;
  }
}
