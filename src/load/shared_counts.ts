const USERS = 0;
const SLOTS_PER_FLOW = 2;

/** The few numbers that all threads of a load test change together. Send `memory` to a worker, and wrap it there. */
export class SharedCounts {
  constructor(readonly memory: BigInt64Array) {}

  static create(flowCount: number): SharedCounts {
    return new SharedCounts(new BigInt64Array(new SharedArrayBuffer(8 * (1 + flowCount * SLOTS_PER_FLOW))));
  }

  /** Those that are running now. */
  get users(): number {
    return Number(Atomics.load(this.memory, USERS));
  }

  /** Gives how many users are running, with this one. */
  join(): number {
    return Number(Atomics.add(this.memory, USERS, 1n)) + 1;
  }

  leave(): void {
    Atomics.sub(this.memory, USERS, 1n);
  }

  /** The number, from 0, of a closed flow's next iteration. */
  takeTurn(flow: number): number {
    return Number(Atomics.add(this.memory, turnSlot(flow), 1n));
  }

  turnsTaken(flow: number): number {
    return Number(Atomics.load(this.memory, turnSlot(flow)));
  }

  /** Lets no more iterations of the flow start. Gives false if it had been stopped already. */
  stop(flow: number): boolean {
    return Atomics.exchange(this.memory, stopSlot(flow), 1n) === 0n;
  }

  isStopped(flow: number): boolean {
    return Atomics.load(this.memory, stopSlot(flow)) !== 0n;
  }
}

function turnSlot(flow: number): number {
  return 1 + flow * SLOTS_PER_FLOW;
}

function stopSlot(flow: number): number {
  return turnSlot(flow) + 1;
}
