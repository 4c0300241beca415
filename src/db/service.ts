// Holds connections for scenarios' threads, which block while it works. One instance serves all servers. SQLite blocks
// the worker that it runs in, so each thread has an instance for that.
import { KarateError, messageOf } from "../base/errors.ts";
import type { RoutineName } from "./connection.ts";
import type { Parameter } from "./parameters.ts";
import { type Claim, Pool } from "./pool.ts";
import { type Outcome, transactionClosed } from "./session.ts";

const pool = new Pool();

export function open(claim: Claim): Promise<void> {
  return pool.open(claim);
}

export interface Request {
  sql: string;
  parameters: Parameter[];
  changesSession: boolean;
  /** Whether it comes from the function of a `transaction()`. */
  inTransaction: boolean;
}

export function run(claim: Claim, { sql, parameters, changesSession, inTransaction }: Request): Promise<Outcome> {
  return pool.use(claim, async (session, deadline) => {
    if (inTransaction && !session.inTransaction) throw transactionClosed();
    const wasAltered = session.altered;
    session.altered ||= changesSession;
    try {
      return await session.run(sql, parameters, deadline);
    } catch (error) {
      if (session.connection.lost) session.altered = wasAltered;
      throw error instanceof KarateError ? error : new KarateError(`${claim.target.label}: ${messageOf(error)}`);
    }
  });
}

export function callSql(claim: Claim, name: RoutineName, argumentCount: number): Promise<string> {
  return pool.use(claim, (session, deadline) => {
    session.checkUsable();
    return session.connection.callSql(name, argumentCount, deadline);
  });
}

export function begin(claim: Claim): Promise<void> {
  return pool.use(claim, (session, deadline) => session.begin(deadline));
}

export function commit(claim: Claim): Promise<void> {
  return pool.use(claim, (session, deadline) => session.commit(deadline));
}

export function rollBack(claim: Claim): Promise<void> {
  return pool.use(claim, (session, deadline) => session.rollBack(deadline));
}

export function release(claim: Claim): Promise<void> {
  return pool.release(claim);
}

export function clientGone(threadId: number): Promise<void> {
  return pool.releaseThread(threadId);
}

export function shutdown(): Promise<void> {
  return pool.closeAll();
}
