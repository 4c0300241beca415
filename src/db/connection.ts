import type { Parameter } from "./parameters.ts";
import type { Results } from "./results.ts";
import type { Target } from "./target.ts";

/** What each driver gives. A connection runs one statement at a time. */
export interface Connection {
  /** The statement that starts a transaction. */
  readonly begin: string;
  /** As of the last statement, even one that failed. */
  readonly inTransaction: boolean;
  /** Whether it can no longer be used. */
  readonly lost: boolean;
  /** Without parameters, `sql` may hold several statements. */
  run(sql: string, parameters: Parameter[], deadline: Deadline): Promise<Results>;
  /** The SQL that calls a procedure or a function, with a `?` for each argument. */
  callSql(name: RoutineName, argumentCount: number, deadline: Deadline): Promise<string>;
  /** Also stops the running statement, and rolls back. It does not throw. */
  close(): Promise<void>;
}

export interface RoutineName {
  /** As written, and safe to put in SQL. */
  text: string;
  /** With their quotes, if any. */
  schema?: string;
  name: string;
}

export class Deadline {
  readonly #at: number;

  constructor(readonly timeoutMs: number) {
    this.#at = performance.now() + timeoutMs;
  }

  get left(): number {
    return Math.max(0, this.#at - performance.now());
  }

  /** Settles as `work` does, or else fails with `late()` when the time is up. */
  race<T>(work: Promise<T>, late: () => Error): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(late()), this.left);
      work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}

export type Connect = (deadline: Deadline) => Connection | Promise<Connection>;

export async function loadDriver(target: Target): Promise<Connect> {
  if (target.dialect === "sqlite") {
    const { SqliteConnection } = await import("./drivers/sqlite.ts");
    return () => new SqliteConnection(target);
  }
  const { connectServer } = await import("./drivers/server.ts");
  const driver = target.dialect === "postgres"
    ? (await import("./drivers/postgres.ts")).PostgresConnection
    : (await import("./drivers/mysql.ts")).MysqlConnection;
  return (deadline) => connectServer(driver, target, deadline);
}
