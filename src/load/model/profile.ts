/** A stretch of a flow, over which a level changes steadily: users if closed, arrivals a second if open. */
export interface Stage {
  from: number;
  to: number;
  /** Infinite in a last stage that only a count of iterations ends. */
  millis: number;
  /** Arrivals at the very start of an open stage. */
  atOnce?: number;
}

/** Sums of fractions are inexact, and must not gain or lose an arrival. */
const SLACK = 1e-6;

export function lengthOf(stages: Stage[]): number {
  return stages.reduce((sum, { millis }) => sum + millis, 0);
}

function arrivalsIn({ from, to, millis, atOnce }: Stage): number {
  return atOnce ?? (from + to) / 2 * millis / 1000;
}

export function totalArrivals(stages: Stage[]): number {
  return Math.max(0, Math.ceil(stages.reduce((sum, stage) => sum + arrivalsIn(stage), 0) - SLACK));
}

/** When arrival `index` (from 0) is due, in milliseconds from the start; `undefined` if there are not that many. */
export function arrivalTime(stages: Stage[], index: number): number | undefined {
  let start = 0;
  let left = index;
  for (const stage of stages) {
    const arrivals = arrivalsIn(stage);
    if (arrivals > 0 && left < arrivals - SLACK) {
      if (stage.atOnce !== undefined || left <= 0) return start;
      // Solves from·t + slope·t²/2 = left, in the form that also holds when the slope is 0.
      const slope = (stage.to - stage.from) / (stage.millis / 1000);
      return start + 2000 * left / (stage.from + Math.sqrt(Math.max(0, stage.from ** 2 + 2 * slope * left)));
    }
    left -= arrivals;
    start += stage.millis;
  }
}

export function peakUsers(stages: Stage[]): number {
  return Math.max(...stages.flatMap(({ from, to }) => [from, to]));
}

/** The first moment from `time` on at which a closed flow wants user `index` (from 0); `undefined` if never. */
export function nextTurn(stages: Stage[], index: number, time: number): number | undefined {
  let start = 0;
  for (const { from, to, millis } of stages) {
    if (index < Math.max(from, to)) {
      const crossing = index < Math.min(from, to) ? undefined : start + millis * (index - from) / (to - from);
      const joins = to > from ? crossing ?? start : start;
      const leaves = to < from ? crossing ?? start + millis : start + millis;
      if (time < leaves) return Math.max(time, joins);
    }
    start += millis;
  }
}
