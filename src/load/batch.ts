/** What a worker has measured since its last batch. A `second` counts from the start of the run. */
export interface Batch {
  second: number;
  /** By name. */
  requests: Map<string, Samples>;
  /** By `file:line`. */
  failures: Map<string, FailureGroup>;
  /** The name, if there was a request to blame, and the second of each failure. */
  failed: [request: string | undefined, second: number][];
  /** HTTP requests that got no response. */
  unanswered: number;
  /** By flow. */
  flows: FlowSamples[];
  /** The most users that ran at once in the process. */
  users: number;
  /** The longest that the thread kept its users waiting, in milliseconds. */
  lag: number;
  /** The share of the last second that the thread was busy. */
  busy: number;
  generator: GeneratorHealth;
}

export interface Samples {
  /** Whether the name is a path that no pattern or resolver chose, and so may be grouped further. */
  automatic: boolean;
  /** Pairs of a second and a latency in milliseconds. */
  values: number[];
}

export interface FlowSamples {
  /** Of each finished iteration, in milliseconds. */
  durations: number[];
  failed: number;
}

/** The failures at one line. */
export interface FailureGroup {
  file: string;
  line: number;
  count: number;
  /** The request before the first of them. */
  request?: string;
  /** The first few that differ. */
  messages: string[];
}

/** What may have spoilt the measurements. Times are in milliseconds, summed over threads; the warm-up is left out. */
export interface GeneratorHealth {
  watched: number;
  /** Time in which a thread did not get to its timers and sockets. */
  stalled: number;
  longestStall: number;
  /** Time in which a thread had no capacity to spare. */
  saturated: number;
  /** Long stretches of steps that never let other users run, by `file:lines`. */
  blockers: [place: string, millis: number][];
  /** The most that an arrival started late, other than by queueing. */
  latestArrival: number;
  /** Arrivals that had to wait because of `maxUsers`. */
  queued: number;
  /** Failures in the warm-up and in silent flows. */
  silentFailures: number;
}

const KEPT_MESSAGES = 3;
const KEPT_BLOCKERS = 20;

export function healthyGenerator(): GeneratorHealth {
  const times = { watched: 0, stalled: 0, longestStall: 0, saturated: 0, latestArrival: 0 };
  return { ...times, blockers: [], queued: 0, silentFailures: 0 };
}

export function addHealth(sum: GeneratorHealth, part: GeneratorHealth): void {
  for (const key of ["watched", "stalled", "saturated", "queued", "silentFailures"] as const) sum[key] += part[key];
  for (const key of ["longestStall", "latestArrival"] as const) sum[key] = Math.max(sum[key], part[key]);
  const blockers = new Map(sum.blockers);
  for (const [place, millis] of part.blockers) blockers.set(place, (blockers.get(place) ?? 0) + millis);
  sum.blockers = [...blockers].sort((a, b) => b[1] - a[1]).slice(0, KEPT_BLOCKERS);
}

export function addFailures(groups: Map<string, FailureGroup>, added: FailureGroup): void {
  const key = `${added.file}:${added.line}`;
  const group = groups.get(key);
  if (!group) return void groups.set(key, { ...added, messages: [...added.messages] });
  group.count += added.count;
  for (const message of added.messages) {
    if (group.messages.length < KEPT_MESSAGES && !group.messages.includes(message)) group.messages.push(message);
  }
}
