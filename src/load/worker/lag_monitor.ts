import { delay } from "../../base/delay.ts";
import type { Scenario } from "../../engine/scenario.ts";
import type { Task } from "../../threads/task.ts";
import type { Recorder } from "./recorder.ts";

const TICK = 10;
/** A timer that is later than this was held up; anything less is the system's ordinary jitter. */
const STALL = 20;
const BUSY_WINDOW = 1000;
const SATURATED = 0.85;

/** Measures how far this thread falls behind, which every latency that it records then includes. */
export class LagMonitor {
  readonly #recorder: Recorder;
  readonly #timer = setInterval(() => this.tick(), TICK);
  #lastTick: number;
  #window: { start: number; cpu: number; inSteps: number };

  constructor(recorder: Recorder) {
    this.#recorder = recorder;
    this.#lastTick = recorder.now();
    this.#window = { start: this.#lastTick, cpu: threadCpu(), inSteps: 0 };
  }

  /** Whether timers and sockets have been waiting for long, so that a loop should make way for them. */
  get starved(): boolean {
    return this.#recorder.now() - this.#lastTick > TICK + STALL;
  }

  /** Runs a scenario's task, and notes where it keeps the thread for long. */
  *watch(scenario: Scenario, task: Task): Task {
    let resume = () => task.next();
    while (true) {
      const from = scenario.step?.line;
      const start = this.#recorder.now();
      const next = resume();
      const millis = this.#recorder.now() - start;
      this.#window.inSteps += millis;
      if (millis > STALL && start >= this.#recorder.warmUp) {
        this.#recorder.batch.generator.blockers.push([placeOf(scenario, from), millis]);
      }
      if (next.done) return;
      try {
        const value = yield next.value;
        resume = () => task.next(value);
      } catch (error) {
        resume = () => task.throw(error);
      }
    }
  }

  tick(): void {
    const { batch, warmUp } = this.#recorder;
    const { generator } = batch;
    const now = this.#recorder.now();
    const lag = now - this.#lastTick - TICK;
    const measured = Math.max(0, now - Math.max(this.#lastTick, warmUp));
    this.#lastTick = now;
    batch.lag = Math.max(batch.lag, lag);
    generator.watched += measured;
    const stall = Math.min(lag, measured);
    if (stall > STALL) {
      generator.stalled += stall;
      generator.longestStall = Math.max(generator.longestStall, stall);
    }

    const { start, cpu, inSteps } = this.#window;
    if (now - start < BUSY_WINDOW) return;
    this.#window = { start: now, cpu: threadCpu(), inSteps: 0 };
    // A thread that is blocked, or that waits for a core, uses no CPU and still has no time to spare.
    const busy = Math.min(1, Math.max(this.#window.cpu - cpu, inSteps) / (now - start));
    batch.busy = Math.max(batch.busy, busy);
    if (busy >= SATURATED) generator.saturated += Math.max(0, now - Math.max(start, warmUp));
  }

  stop(): void {
    clearInterval(this.#timer);
    this.tick();
  }
}

/** The first use of a timer or of `process` loads Node's layer, which must not happen on the run's clock. */
export async function loadClocks(): Promise<void> {
  threadCpu();
  await delay(0);
}

/** In milliseconds. */
function threadCpu(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/** The steps from the one at line `from`, or the start, to the one that the scenario has reached. */
function placeOf({ featureRun: { source }, plan, step }: Scenario, from: number | undefined): string {
  const section = source.feature.sections[plan!.sectionIndex];
  const first = from ?? source.feature.background[0]?.line ?? section.line;
  const last = step?.line ?? section.steps.at(-1)?.line ?? first;
  return `${source.info.relativePath}:${first}${last > first ? `-${last}` : ""}`;
}
