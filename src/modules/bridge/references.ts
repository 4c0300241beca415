/** Stands for a value that stays in its thread. */
export interface Reference {
  root:
    /** A value that the thread has lent. */
    | { thread: number; id: number }
    /** A module's exports. Such a reference outlasts a restart of the helpers' thread. */
    | { specifier: string; folder?: string }
    /** The `karate` object, acting on one scenario. */
    | { thread: number; scenario: number };
  /** The members that lead from the root to the value. */
  keys: string[];
  /** A function's number of parameters. Absent for any other value. */
  arity?: number;
  /** For messages. */
  label: string;
}

/** The reference behind each stand-in on this thread. */
export const referenceOf = new WeakMap<object, Reference>();

export function arityOf(value: unknown): number | undefined {
  return typeof value === "function" ? value.length : undefined;
}

export function labelOf(value: object): string {
  const known = referenceOf.get(value);
  if (known) return known.label;
  if (typeof value === "function") return typeof value.name === "string" && value.name ? value.name : "a function";
  const name = Object.getPrototypeOf(value)?.constructor?.name;
  return name && name !== "Object" ? `the ${name} object` : "the object";
}

/** The values that other threads hold references to. Each is kept until every reference to it has been given back. */
export class Lender {
  readonly #ids = new WeakMap<object, number>();
  readonly #loans = new Map<number, { value: object; count: number }>();
  // A reference from an earlier run, kept in the cache of `callSingle`, must not name some other object.
  #lastId = Math.floor(Math.random() * 2 ** 48);

  lend(value: object): number {
    if (!this.#ids.has(value)) this.#ids.set(value, ++this.#lastId);
    const id = this.#ids.get(value)!;
    this.#loans.set(id, { value, count: (this.#loans.get(id)?.count ?? 0) + 1 });
    return id;
  }

  valueOf(id: number): object | undefined {
    return this.#loans.get(id)?.value;
  }

  takeBack(id: number, count: number): void {
    const loan = this.#loans.get(id);
    if (loan && (loan.count -= count) <= 0) this.#loans.delete(id);
  }
}

interface Borrowed {
  key: string;
  root: Reference["root"];
  standIn: WeakRef<object>;
  count: number;
}

/** Makes one stand-in for each value, so that `==` works, and gives back references once that is garbage. */
export class Borrower {
  readonly #borrowed = new Map<string, Borrowed>();
  readonly #registry: FinalizationRegistry<Borrowed>;
  readonly #make: (reference: Reference) => object;

  constructor(make: (reference: Reference) => object, giveBack: (thread: number, id: number, count: number) => void) {
    this.#make = make;
    this.#registry = new FinalizationRegistry((borrowed) => {
      const { key, root, count } = borrowed;
      if (this.#borrowed.get(key) === borrowed) this.#borrowed.delete(key);
      if ("id" in root && count > 0) giveBack(root.thread, root.id, count);
    });
  }

  /** `count` is 0 for a reference that the lender did not send, but that was copied from another thread's. */
  standInFor(reference: Reference, count = 1): object {
    const key = JSON.stringify([reference.root, reference.keys]);
    let standIn = this.#borrowed.get(key)?.standIn.deref();
    if (!standIn) {
      standIn = this.#make(reference);
      const borrowed = { key, root: reference.root, standIn: new WeakRef(standIn), count: 0 };
      this.#borrowed.set(key, borrowed);
      this.#registry.register(standIn, borrowed);
    }
    this.#borrowed.get(key)!.count += count;
    return standIn;
  }
}
