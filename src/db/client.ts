import { KarateError } from "../base/errors.ts";
import { active } from "../engine/current.ts";
import type { Scenario } from "../engine/scenario.ts";
import { host } from "../threads/host.ts";
import { type Remote, service } from "../threads/service.ts";
import { thread } from "../threads/thread.ts";
import { withoutPasswords } from "./passwords.ts";
import type { Claim } from "./pool.ts";
import type { Target } from "./target.ts";
import { timedOut } from "./timed_out.ts";

type Service = Remote<typeof import("./service.ts")>;

/** All that a thread needs to reach a database. */
export interface ClientState {
  id: string;
  target: Target;
  timeoutMs: number;
  /** The thread of the scenario that it belongs to. Absent if it belongs to the run, and all scenarios may use it. */
  ownerThread?: number;
  /** Whether all its users need the same connection: for the data in memory, or for what was set up on it. */
  pinned: boolean;
  /** The instance of the service that has its own connection. */
  home: string;
}

const SERVICE_URL = import.meta.resolve("./service.ts");
/** The service keeps each deadline. This much later, it counts as stuck. */
const GRACE_MS = { statementInSqlite: 2000, otherwise: 20_000 };

const scenarioIds = new WeakMap<Scenario, number>();
let lastScenarioId = 0;

/** The way from a scenario's thread to the connections behind one `karate.db(…)`. */
export class Client {
  readonly state: ClientState;
  /** Set while the code that opened it for the run is still setting it up. */
  #settingUp = false;
  /** Whether what a scenario opened for itself has become part of a result that others reuse. */
  #handedOn = false;
  readonly #users = new WeakSet<Scenario>();

  constructor(state: ClientState) {
    this.state = state;
  }

  static open(target: Target, timeoutMs: number): Client {
    const client = new Client(newState(target, timeoutMs, !active || active.isSharing()));
    client.#settingUp = true;
    client.connect();
    return client;
  }

  connect(): void {
    this.ask((service, claim) => service.call("open", claim), GRACE_MS.otherwise);
  }

  /** Call before a statement that leaves something on its connection. */
  noteSessionChange(): void {
    if (this.#settingUp && (this.state.ownerThread !== undefined || active?.isSharing())) this.state.pinned = true;
  }

  /** The state for a copy, on this thread or another. */
  share(): ClientState {
    if (!active?.isSharing()) return { ...this.state };
    this.#settingUp = false;
    this.#handedOn = true;
    return { ...this.state, ownerThread: undefined };
  }

  ask<T>(request: (service: Service, claim: Claim) => T, graceMs?: number): T {
    const { target, timeoutMs } = this.state;
    const scenario = active;
    if (scenario && !scenario.isSharing() && !this.#users.has(scenario.root)) this.#releaseAtEnd(scenario);
    const patience = timeoutMs + (graceMs ?? GRACE_MS[target.dialect === "sqlite" ? "statementInSqlite" : "otherwise"]);
    try {
      return request(this.#service().within(patience), this.#claim(scenario));
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      if (error.message.endsWith(`gave no answer within ${patience} ms`)) {
        // SQLite cannot be interrupted, so its worker is given up.
        if (target.dialect === "sqlite") host().call("stopService", SERVICE_URL, this.#instance());
        throw timedOut("the statement's result", timeoutMs);
      }
      const { hint } = error as KarateError;
      throw new KarateError(withoutPasswords(error.message, target), { hint: hint && withoutPasswords(hint, target) });
    }
  }

  /** A later request connects anew: an `afterFeature` hook runs when its scenario has been cleaned up. */
  #releaseAtEnd(scenario: Scenario): void {
    this.#users.add(scenario.root);
    scenario.onEnd(() => {
      this.#users.delete(scenario.root);
      return this.#service().task("release", this.#claim(scenario));
    });
  }

  #claim(scenario: Scenario | undefined): Claim {
    const { id, target, timeoutMs, ownerThread, pinned } = this.state;
    if (ownerThread !== undefined) {
      return { target, timeoutMs, owner: id, thread: ownerThread, dedicated: id, lasting: this.#handedOn && pinned };
    }
    if (scenario && !scenarioIds.has(scenario.root)) scenarioIds.set(scenario.root, ++lastScenarioId);
    const owner = `${id} ${thread.id} ${scenario && scenarioIds.get(scenario.root)}`;
    return { target, timeoutMs, owner, thread: thread.id, dedicated: pinned ? id : undefined, lasting: pinned };
  }

  #instance(): string {
    const { pinned, ownerThread, home, target } = this.state;
    return pinned || ownerThread !== undefined ? home : instanceFor(target);
  }

  #service(): Service {
    return service(SERVICE_URL, this.#instance());
  }
}

export function newState(target: Target, timeoutMs: number, forRun: boolean): ClientState {
  const inMemory = target.dialect === "sqlite" && !target.path;
  if (inMemory && target.memoryName !== undefined) {
    const id = `memory ${target.memoryName}`;
    return { id, target, timeoutMs, pinned: true, home: id };
  }
  const home = inMemory && forRun ? `memory of ${thread.id}` : instanceFor(target);
  const ownerThread = forRun ? undefined : thread.id;
  return { id: crypto.randomUUID(), target, timeoutMs, ownerThread, pinned: inMemory, home };
}

function instanceFor({ dialect }: Target): string {
  return dialect === "sqlite" ? `sqlite of ${thread.id}` : "servers";
}
