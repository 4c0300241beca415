import { type Connection, Deadline, type RoutineName } from "../connection.ts";
import type { Parameter } from "../parameters.ts";
import type { Results } from "../results.ts";
import { timedOut } from "../timed_out.ts";

/** How long a server gets to take note of a goodbye or a cancellation. */
export const FAREWELL_MS = 2000;

/** The life of a connection to a server, whatever its protocol. */
export abstract class ServerConnection implements Connection {
  abstract readonly begin: string;
  abstract readonly inTransaction: boolean;
  lost = false;
  #state: "opening" | "idle" | "running" = "opening";
  #closing?: Promise<void>;

  abstract run(sql: string, parameters: Parameter[], deadline: Deadline): Promise<Results>;
  abstract callSql(name: RoutineName, argumentCount: number, deadline: Deadline): Promise<string>;
  /** Also sets the session up. */
  protected abstract logIn(): Promise<void>;
  protected abstract logOut(): Promise<unknown>;
  /** A server does not notice that a busy connection has closed, so its statement would run on and keep its locks. */
  protected abstract cancelStatement(): Promise<unknown>;
  protected abstract destroy(): void;

  async open(): Promise<void> {
    await this.logIn();
    this.#state = "idle";
  }

  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  /** Work that is late is stopped, at the price of the connection. */
  protected async within<T>(deadline: Deadline, work: () => Promise<T>): Promise<T> {
    this.#state = "running";
    try {
      const done = work().finally(() => this.#state = "idle");
      return await deadline.race(done, () => timedOut("the statement's result", deadline.timeoutMs));
    } finally {
      if (this.#state === "running") await this.close();
    }
  }

  async #close(): Promise<void> {
    const reachable = !this.lost && this.#state !== "opening";
    this.lost = true;
    if (reachable) {
      const farewell = this.#state === "running" ? this.cancelStatement() : this.logOut();
      await new Deadline(FAREWELL_MS).race(farewell, () => new Error()).catch(() => {});
    }
    this.destroy();
  }
}
