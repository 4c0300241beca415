import { Latencies, type StoredLatencies } from "./latencies.ts";

interface Figures {
  /** Failed requests, and failures that no request came before. */
  failed: number;
  /** The highest of each in the interval. */
  users: number;
  lag: number;
  busy: number;
}

export type Interval = Figures & { latencies: Latencies };

export interface StoredTimeline {
  secondsEach: number;
  intervals: (Figures & { second: number; latencies: StoredLatencies })[];
}

const MOST_INTERVALS = 400;

/** Figures over time. As a run goes on its intervals double, so that it takes no more memory. */
export class Timeline {
  secondsEach = 1;
  /** By their first second. */
  intervals = new Map<number, Interval>();

  at(second: number): Interval {
    while (second >= MOST_INTERVALS * this.secondsEach) this.#widen();
    const start = second - second % this.secondsEach;
    let interval = this.intervals.get(start);
    if (!interval) {
      this.intervals.set(start, interval = { latencies: new Latencies(2), failed: 0, users: 0, lag: 0, busy: 0 });
    }
    return interval;
  }

  store(): StoredTimeline {
    const intervals = [...this.intervals].sort(([a], [b]) => a - b)
      .map(([second, interval]) => ({ second, ...interval, latencies: interval.latencies.store() }));
    return { secondsEach: this.secondsEach, intervals };
  }

  /** Adds runs that went on side by side, each of which started `offset` seconds after this timeline. */
  addAlongside(runs: { timeline: StoredTimeline; offset: number }[]): void {
    // Peaks of users are added between runs but not within one, so the intervals must have their final width.
    for (const { timeline, offset } of runs) {
      while (this.secondsEach < timeline.secondsEach) this.#widen();
      this.at(offset + (timeline.intervals.at(-1)?.second ?? 0));
    }
    for (const { timeline, offset } of runs) {
      const peaks = new Map<Interval, number>();
      for (const { second, latencies, ...figures } of timeline.intervals) {
        const interval = this.at(offset + second);
        interval.latencies.addStored(latencies);
        addFigures(interval, { ...figures, users: 0 });
        peaks.set(interval, Math.max(peaks.get(interval) ?? 0, figures.users));
      }
      for (const [interval, users] of peaks) interval.users += users;
    }
  }

  #widen(): void {
    const narrow = this.intervals;
    this.secondsEach *= 2;
    this.intervals = new Map();
    for (const [second, part] of narrow) {
      const interval = this.at(second);
      interval.latencies.add(part.latencies);
      addFigures(interval, part);
    }
  }
}

export function addFigures(sum: Figures, part: Figures): void {
  sum.failed += part.failed;
  for (const key of ["users", "lag", "busy"] as const) sum[key] = Math.max(sum[key], part[key]);
}
