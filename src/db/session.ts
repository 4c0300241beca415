import { KarateError } from "../base/errors.ts";
import { type Connection, Deadline } from "./connection.ts";
import type { Parameter } from "./parameters.ts";
import type { Results } from "./results.ts";

export interface Outcome extends Results {
  /** The statement committed a `transaction()` that is still running, as DDL does in MySQL. */
  committedEarly?: boolean;
}

export function transactionClosed(): KarateError {
  return new KarateError("the transaction was rolled back when its connection was closed");
}

/** A connection, and what its users have left on it. */
export class Session {
  /** Whether a statement has set a variable, made a temporary table or the like. */
  altered = false;
  /** For each `transaction()` that is running, its savepoint; none for one that began the transaction. */
  readonly #levels: (string | undefined)[] = [];
  /** The connection was lost in a transaction, which its user has since given up. */
  #lossWasHandled = false;

  constructor(readonly connection: Connection) {}

  get inTransaction(): boolean {
    return this.#levels.length > 0 || (this.connection.inTransaction && !this.#lossWasHandled);
  }

  async run(sql: string, parameters: Parameter[], deadline: Deadline): Promise<Outcome> {
    this.checkUsable();
    const results = await this.connection.run(sql, parameters, deadline);
    if (this.#levels.length === 0 || this.connection.inTransaction) return results;
    // As with JDBC, what follows is in a new transaction.
    await this.#control(this.connection.begin, deadline);
    for (const savepoint of this.#levels) if (savepoint) await this.#control(`SAVEPOINT ${savepoint}`, deadline);
    return { ...results, committedEarly: true };
  }

  async begin(deadline: Deadline): Promise<void> {
    this.checkUsable();
    const savepoint = this.inTransaction ? `karate_${this.#levels.length}` : undefined;
    await this.#control(savepoint ? `SAVEPOINT ${savepoint}` : this.connection.begin, deadline);
    this.#levels.push(savepoint);
  }

  async commit(deadline: Deadline): Promise<void> {
    const savepoint = this.#levels.at(-1);
    try {
      this.checkUsable();
      if (this.#levels.length === 0) throw transactionClosed();
      await this.#control(savepoint ? `RELEASE SAVEPOINT ${savepoint}` : "COMMIT", deadline);
    } catch (error) {
      await this.rollBack(new Deadline(deadline.timeoutMs));
      throw error;
    }
    this.#levels.pop();
  }

  /** Undoes the innermost `transaction()`. If even that fails, closing the connection undoes them all. */
  async rollBack(deadline: Deadline): Promise<void> {
    const savepoint = this.#levels.pop();
    const sql = savepoint ? `ROLLBACK TO SAVEPOINT ${savepoint}; RELEASE SAVEPOINT ${savepoint}` : "ROLLBACK";
    if (this.connection.inTransaction && !this.connection.lost) {
      await this.#control(sql, deadline).catch(() => this.connection.close());
    }
    this.#lossWasHandled = this.connection.lost && !savepoint;
  }

  rollBackAll(deadline: Deadline): Promise<void> {
    this.#levels.length = 0;
    return this.rollBack(deadline);
  }

  /** Statements that were meant to be in a transaction must not go on outside it, each committing by itself. */
  checkUsable(): void {
    if (this.connection.lost) {
      const loss = this.inTransaction ? "its transaction was rolled back" : "its settings and temporary tables with it";
      throw new KarateError(`the connection has been lost, and ${loss}`);
    }
    if (this.#levels.length > 0 && !this.connection.inTransaction) {
      throw new KarateError("the database has ended the transaction, after an earlier error");
    }
  }

  #control(sql: string, deadline: Deadline): Promise<unknown> {
    return this.connection.run(sql, [], deadline);
  }
}
