import { KarateError } from "../base/errors.ts";
import { Deadline, loadDriver } from "./connection.ts";
import { Session } from "./session.ts";
import type { Target } from "./target.ts";
import { timedOut } from "./timed_out.ts";

/** Who wants a connection, and to what. It comes with every request. */
export interface Claim {
  target: Target;
  timeoutMs: number;
  /** Whose transaction a statement is part of. */
  owner: string;
  /** The thread whose end is the owner's end. */
  thread: number;
  /** Names the one connection that must be used. Without it, any of this thread's to the same target will do. */
  dedicated?: string;
  /** Whether a dedicated connection outlives the owner. */
  lasting: boolean;
}

interface Slot {
  /** Absent while it connects. */
  session?: Session;
  /** Slots of one group can stand in for each other. */
  group: string;
  /** The thread that it was opened for. */
  thread: number;
  lasting: boolean;
  /** The owner that is using it, or has a transaction or settings on it. */
  holder?: Claim;
  busy: boolean;
}

const groupOf = ({ dedicated, thread, target }: Claim) =>
  dedicated ?? `${thread} ${JSON.stringify(target, (_key, value) => value instanceof Map ? [...value] : value)}`;

/**
 * The connections of one worker. Nobody is given a connection on which another has a transaction: they get a new one,
 * or wait if it has to be that one.
 */
export class Pool {
  readonly #slots = new Set<Slot>();
  readonly #goneThreads = new Set<number>();
  #change = Promise.withResolvers<void>();

  /** Connects, unless a connection for this claim is there already. */
  async open(claim: Claim): Promise<void> {
    const group = groupOf(claim);
    if (!this.#find((slot) => slot.group === group && !!slot.session)) await this.use(claim, () => {}, true);
  }

  async use<T>(claim: Claim, work: (session: Session, deadline: Deadline) => T, opening = false): Promise<Awaited<T>> {
    let deadline = new Deadline(claim.timeoutMs);
    const slot = await this.#take(claim, deadline, opening);
    try {
      if (!slot.session) {
        const connect = await loadDriver(claim.target);
        // The time that a driver takes to load is not the database's.
        deadline = new Deadline(claim.timeoutMs);
        slot.session = new Session(await connect(deadline));
      }
      return await work(slot.session, deadline);
    } finally {
      slot.busy = false;
      const { session } = slot;
      if (!session) this.#slots.delete(slot);
      if (!session?.inTransaction && !(session?.altered && !claim.dedicated)) slot.holder = undefined;
      if (this.#goneThreads.has(claim.thread)) await this.#free(slot, claim);
      this.#announce();
    }
  }

  /** The owner is done: what it left uncommitted is rolled back, and its own connection closed. */
  async release(claim: Claim): Promise<void> {
    const slot = this.#find(({ holder }) => holder?.owner === claim.owner) ??
      this.#find(({ group }) => group === claim.dedicated);
    if (slot) await this.#free(slot, claim);
  }

  async releaseThread(thread: number): Promise<void> {
    this.#goneThreads.add(thread);
    const slots = [...this.#slots].filter((slot) =>
      slot.lasting ? slot.holder?.thread === thread : slot.thread === thread
    );
    // A lasting connection that is busy is freed when its statement ends.
    await Promise.all(
      slots.map((slot) => !slot.lasting ? this.#close(slot) : !slot.busy && this.#free(slot, slot.holder!)),
    );
  }

  async closeAll(): Promise<void> {
    await Promise.all([...this.#slots].map((slot) => this.#close(slot)));
  }

  async #take(claim: Claim, deadline: Deadline, opening: boolean): Promise<Slot> {
    const group = groupOf(claim);
    const { dedicated, owner, target, thread } = claim;
    while (!this.#goneThreads.has(thread)) {
      let slot = this.#find(({ holder }) => holder?.owner === owner) ??
        this.#find((slot) => slot.group === group && (!!dedicated || !slot.holder));
      if (!slot) {
        if (target.dialect === "sqlite" && !target.path && !opening) {
          throw new KarateError(`${target.label} has been closed, and its data is gone`, {
            hint: "to keep an in-memory database for the whole run, open it in karate.callSingle",
          });
        }
        this.#slots.add(slot = { group, thread, lasting: false, busy: false });
      }
      if (!slot.busy && (!slot.holder || slot.holder.owner === owner)) {
        const { session } = slot;
        // A connection that had nothing on it can be replaced without anyone's noticing.
        if (session?.connection.lost && !session.altered && !session.inTransaction) {
          session.connection.close();
          slot.session = undefined;
        }
        return Object.assign(slot, { group, holder: claim, busy: true, lasting: slot.lasting || claim.lasting });
      }
      const awaited = `another scenario to end its ${slot.busy ? "statement" : "transaction"} on ${target.label}`;
      await deadline.race(this.#change.promise, () => timedOut(awaited, claim.timeoutMs));
    }
    throw new KarateError("the scenario has been stopped");
  }

  async #free(slot: Slot, claim: Claim): Promise<void> {
    slot.lasting ||= claim.lasting;
    if (!slot.lasting) return await this.#close(slot);
    if (slot.holder?.owner !== claim.owner) return;
    slot.busy = true;
    await slot.session?.rollBackAll(new Deadline(claim.timeoutMs));
    Object.assign(slot, { busy: false, holder: undefined });
    this.#announce();
  }

  async #close(slot: Slot): Promise<void> {
    this.#slots.delete(slot);
    await slot.session?.connection.close();
    this.#announce();
  }

  #find(test: (slot: Slot) => boolean): Slot | undefined {
    return this.#slots.values().find(test);
  }

  #announce(): void {
    this.#change.resolve();
    this.#change = Promise.withResolvers();
  }
}
