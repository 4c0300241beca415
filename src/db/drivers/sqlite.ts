import { DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { delay } from "../../base/delay.ts";
import { KarateError, messageOf } from "../../base/errors.ts";
import { dirname } from "../../base/path.ts";
import { thread } from "../../threads/thread.ts";
import type { Connection, Deadline } from "../connection.ts";
import { type Parameter, wallTime } from "../parameters.ts";
import { type Column, isoDateTime, type Results, rowBudget } from "../results.ts";
import type { SqliteTarget } from "../target.ts";
import { timedOut } from "../timed_out.ts";

/** SQLite's own wait for a lock blocks this worker, whose other connections may hold that lock. So it is short. */
const BLOCKING_WAIT_MS = 20;
/** In `thread.progress`: inside SQLite, which cannot be interrupted, so that a stop should not wait for long. */
const IN_NATIVE_CODE = -2;
const CHANGES_ROWS = /^(?:insert|update|delete|replace|with)\b/i;
const NOTHING_TO_RUN = /^(?:[\s;]|--[^\n]*|\/\*[^]*?(?:\*\/|$))*/;

export class SqliteConnection implements Connection {
  readonly begin: string;
  readonly #database: DatabaseSync;

  constructor({ path, readOnly, label }: SqliteTarget) {
    // A transaction that took its write lock only at its first write could find it taken, and be unable to wait.
    this.begin = readOnly ? "BEGIN" : "BEGIN IMMEDIATE";
    try {
      this.#database = new DatabaseSync(path ?? ":memory:", { readOnly });
    } catch (error) {
      const hint = (error as Error).name === "NotCapable"
        ? undefined
        : `the ${readOnly ? `file ${path}` : `folder ${dirname(path ?? "")}`} must exist`;
      throw new KarateError(`cannot open ${label}: ${messageOf(error)}`, { hint });
    }
    this.#database.exec(`PRAGMA busy_timeout = ${BLOCKING_WAIT_MS}`);
  }

  get inTransaction(): boolean {
    return this.#database.isOpen && this.#database.isTransaction;
  }

  get lost(): boolean {
    return !this.#database.isOpen;
  }

  async run(sql: string, parameters: Parameter[], deadline: Deadline): Promise<Results> {
    const results: Results = { sets: [], count: 0 };
    for (let rest = nextStatement(sql); rest !== "";) {
      await this.#whenUnlocked(deadline, () => {
        const statement = this.#prepareFirst(rest);
        const others = nextStatement(rest.slice(statement.sourceSQL.length));
        if (others !== "" && parameters.length > 0) {
          throw new KarateError("SQL that has parameters must be a single statement");
        }
        this.#runOne(statement, parameters.map(toSqlite), deadline, results);
        rest = others;
      });
    }
    return results;
  }

  callSql(): Promise<string> {
    throw new KarateError("SQLite has no stored procedures");
  }

  close(): Promise<void> {
    if (this.#database.isOpen) this.#database.close();
    return Promise.resolve();
  }

  /** SQLite finds where a statement ends. It gets little more than that, or a long script would take quadratic time. */
  #prepareFirst(sql: string): StatementSync {
    for (let length = 1000; length < sql.length; length *= 2) {
      const start = sql.slice(0, sql.indexOf(";", length) + 2);
      try {
        const statement = this.#database.prepare(start);
        if (statement.sourceSQL.length < start.length) return statement;
      } catch {
        // It was cut short, or has a fault that the whole text will show too.
      }
    }
    return this.#database.prepare(sql);
  }

  #runOne(statement: StatementSync, values: SQLInputValue[], deadline: Deadline, results: Results): void {
    statement.setReadBigInts(true);
    statement.setReturnArrays(true);
    const declared = statement.columns().map(({ name, type }) => ({ name, type: type?.toUpperCase() ?? "" }));
    if (declared.length === 0) {
      const { changes } = statement.run(...values);
      // After a statement such as CREATE, `changes` still tells of the write before it.
      if (CHANGES_ROWS.test(statement.sourceSQL)) results.count += Number(changes);
      return;
    }
    const spend = rowBudget();
    const rows: unknown[][] = [];
    const cursor = statement.iterate(...values) as unknown as Iterable<unknown[]>;
    for (const row of cursor) {
      spend(row);
      if (deadline.left === 0) throw timedOut(`the statement's end; ${rows.length} rows came`, deadline.timeoutMs);
      rows.push(row.map((cell, at) => fromSqlite(cell, declared[at].type)));
    }
    const columns = declared.map(({ name, type }): Column => ({
      name,
      form: type.startsWith("JSON") ? "json" : "value",
    }));
    results.sets.push({ columns, rows });
    results.count += rows.length;
  }

  async #whenUnlocked(deadline: Deadline, action: () => void): Promise<void> {
    while (true) {
      try {
        thread.progress[0] = IN_NATIVE_CODE;
        return action();
      } catch (error) {
        if (error instanceof KarateError) throw error;
        if (!messageOf(error).startsWith("database is locked")) throw new KarateError(explain(messageOf(error)));
        if (deadline.left === 0) throw timedOut("another connection: database is locked", deadline.timeoutMs);
      } finally {
        thread.progress[0] = 0;
      }
      await delay(1);
    }
  }
}

function nextStatement(sql: string): string {
  return sql.slice(NOTHING_TO_RUN.exec(sql)![0].length);
}

function explain(message: string): string {
  return message.includes("attached databases - max 0")
    ? "ATTACH and VACUUM can reach any file, so only a run without --sandbox and --allow-* flags has them"
    : message.replace(/ in [^]* at offset \d+$/, "");
}

function toSqlite(parameter: Parameter): SQLInputValue {
  switch (parameter.type) {
    case "null":
      return null;
    case "boolean":
    case "integer":
      return BigInt(parameter.value);
    case "decimal": {
      // SQLite has only doubles. Digits that one would lose go as text, which a TEXT column keeps.
      const value = Number(parameter.value);
      const digits = parameter.value.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
      return digits.length <= 15 || String(value) === parameter.value ? value : parameter.value;
    }
    case "float":
      if (parameter.value === "NaN") throw new KarateError("a parameter is NaN, which SQLite would turn into NULL");
      return Number(parameter.value);
    case "instant":
      return wallTime(parameter.value);
    default:
      return parameter.value;
  }
}

/** SQLite stores no booleans or dates, so the column's declared type tells what a cell stands for. */
function fromSqlite(cell: unknown, type: string): unknown {
  if (typeof cell === "bigint") {
    if (type.startsWith("BOOL") && (cell === 0n || cell === 1n)) return cell === 1n;
    return Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
  }
  if (typeof cell === "number" && !Number.isFinite(cell)) return String(cell);
  return typeof cell === "string" && /^(DATE|TIMESTAMP)/.test(type) ? isoDateTime(cell) : cell;
}
