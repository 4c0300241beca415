import { delay } from "../../base/delay.ts";
import { messageOf } from "../../base/errors.ts";
import { runAwaited } from "../../engine/current.ts";
import { reportFault } from "../../threads/thread.ts";
import type { JsonObject } from "../../values/kinds.ts";
import { type FlowModel, shareOf, usersOf } from "../model/load_model.ts";
import { arrivalTime, lengthOf, nextTurn } from "../model/profile.ts";
import type { Feed } from "./feeder.ts";
import type { LagMonitor } from "./lag_monitor.ts";
import type { Recorder } from "./recorder.ts";
import type { RequestNamer } from "./request_namer.ts";
import { type OpenLink, runIteration } from "./run_iteration.ts";
import type { SharedCounts } from "../shared_counts.ts";
import { UserObserver } from "./user_observer.ts";

/** A flow as one thread runs it. Users are dealt in turn to the shards, and a shard's to its threads. */
export interface FlowShare {
  index: number;
  model: FlowModel;
  chain: OpenLink[];
  feeds: Feed[];
  firstUserId: number;
  /** Both from 0. */
  shard: number;
  thread: number;
  /** Only those that have a user. */
  shards: number;
  threads: number;
}

export interface FlowTools {
  recorder: Recorder;
  monitor: LagMonitor;
  namer: RequestNamer;
  counts: SharedCounts;
}

/** A sleeper wakes this often to see whether the flow is over. */
const LONGEST_NAP = 200;

/** Starts this thread's users of a flow at their times. */
export class FlowRunner {
  readonly #share: FlowShare;
  readonly #tools: FlowTools;
  readonly #iterations: number;

  constructor(share: FlowShare, tools: FlowTools) {
    this.#share = share;
    this.#tools = tools;
    this.#iterations = shareOf(share.model.iterations, share.shard, share.shards);
  }

  /** Resolves when the last user has finished. */
  async run(): Promise<void> {
    const { model, shard, shards, thread, threads } = this.#share;
    if (model.open) return await this.#runArrivals();
    const users = [];
    for (let turn = thread; turn < shareOf(usersOf(model), shard, shards); turn += threads) {
      users.push(this.#repeat(turn * shards + shard));
    }
    await Promise.all(users);
  }

  get #over(): boolean {
    const { counts } = this.#tools;
    const { index, model } = this.#share;
    return counts.isStopped(index) || (!model.open && counts.turnsTaken(index) >= this.#iterations);
  }

  async #runArrivals(): Promise<void> {
    const { model, shard, shards, thread, threads } = this.#share;
    const { recorder, monitor, counts } = this.#tools;
    const mostUsers = Math.max(1, shareOf(shareOf(model.maxUsers, shard, shards), thread, threads));
    let running = 0;
    let onFinish = () => {};
    const oneFinishes = () => new Promise<void>((resolve) => onFinish = resolve);
    let queuedUntil = -Infinity;

    for (let turn = thread; turn < shareOf(usersOf(model), shard, shards); turn += threads) {
      const user = turn * shards + shard;
      const planned = arrivalTime(model.stages, user)!;
      if (monitor.starved) await delay(0);
      if (recorder.now() < planned) await this.#sleepUntil(planned);
      while (running >= mostUsers) {
        await oneFinishes();
        queuedUntil = recorder.now();
      }
      if (this.#over) break;
      const { generator } = recorder.batch;
      if (planned >= recorder.warmUp) {
        if (planned < queuedUntil) generator.queued++;
        else generator.latestArrival = Math.max(generator.latestArrival, recorder.now() - planned);
      }
      running++;
      this.#join();
      this.#iterate(user, turn, planned).finally(() => {
        running--;
        counts.leave();
        onFinish();
      });
    }
    // Rates are per second of the whole profile, though its last arrival comes before its end.
    if (model.iterations === Infinity) await this.#sleepUntil(lengthOf(model.stages));
    while (running > 0) await oneFinishes();
  }

  async #repeat(user: number): Promise<void> {
    const { model, index } = this.#share;
    const { recorder, monitor, counts } = this.#tools;
    let joined = false;
    while (!this.#over) {
      const now = recorder.now();
      const next = nextTurn(model.stages, user, now);
      if (next === undefined) break;
      if (next > now) {
        if (joined) counts.leave();
        joined = false;
        await this.#sleepUntil(next);
        if (this.#over) break;
      }
      const turn = counts.takeTurn(index);
      if (turn >= this.#iterations) break;
      if (!joined) this.#join();
      joined = true;
      await this.#iterate(user, turn);
      // An iteration that never waits for the network would otherwise keep the thread for good.
      if (monitor.starved) await delay(0);
    }
    if (joined) counts.leave();
  }

  #join(): void {
    const { recorder: { batch }, counts } = this.#tools;
    batch.users = Math.max(batch.users, counts.join());
  }

  async #sleepUntil(time: number): Promise<void> {
    for (let left; (left = time - this.#tools.recorder.now()) > 0 && !this.#over;) {
      await delay(Math.min(left, LONGEST_NAP));
    }
  }

  async #iterate(user: number, turn: number, planned?: number): Promise<void> {
    const { model, index, chain, feeds, firstUserId, shard, shards } = this.#share;
    const { recorder, monitor, namer, counts } = this.#tools;
    try {
      let fed: JsonObject = {};
      for (const feed of feeds) fed = { ...fed, ...await feed(turn) };
      const now = recorder.now();
      const start = planned ?? now;
      const observer = new UserObserver(recorder, namer, model, now - start);
      const identity = { userId: firstUserId + user, iteration: turn * shards + shard };
      const passed = await runAwaited(runIteration(chain, { ...identity, fed, observer, monitor }));
      if (model.silent || start < recorder.warmUp) return;
      const samples = recorder.batch.flows[index];
      samples.durations.push(recorder.now() - start);
      if (!passed) samples.failed++;
    } catch (error) {
      if (counts.stop(index)) reportFault(`the flow ${model.name} stopped: ${messageOf(error)}`);
    }
  }
}
