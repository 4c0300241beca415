import { KarateError } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import { active } from "../engine/current.ts";
import { fileContextOf, locate } from "../engine/files.ts";
import { PACK_HANDLE, type PackedHandle } from "../engine/transfer/packed.ts";
import { type JsonObject, typeOf } from "../values/kinds.ts";
import { toText } from "../values/text.ts";
import { Client, type ClientState } from "./client.ts";
import { type Parameter, toParameters } from "./parameters.ts";
import { hideInSteps, hidePasswordInSteps, withoutRefusedLogin } from "./passwords.ts";
import { recorded } from "./record.ts";
import type { Results, ResultSet } from "./results.ts";
import { firstValue, toRows } from "./rows.ts";
import { scanStatement } from "./statement.ts";
import { readTarget } from "./target.ts";

const IDENTIFIER = String.raw`[\p{L}_][\p{L}\p{N}_$]*|"[^"\\\0]+"|${"`[^`\\0]+`"}`;
const ROUTINE_NAME = new RegExp(`^(?:(${IDENTIFIER})\\.)?(${IDENTIFIER})$`, "u");

/** The method that takes one step of a transaction, which scripts are not to see. */
export const CONTROL = Symbol("control");
export type TransactionStep = "begin" | "commit" | "rollBack";

/** `karate.db`. */
export function openDatabase(options: unknown): Database {
  const { workingDir } = settings;
  const files = active ? fileContextOf(active) : { folder: workingDir, rootFolder: workingDir };
  let read;
  try {
    read = readTarget(options, (path) => locate(path, files));
  } catch (error) {
    hideInSteps(active, (text) => withoutRefusedLogin(text, options));
    throw error;
  }
  hidePasswordInSteps(active, read.target);
  return new Database(Client.open(read.target, read.timeoutMs));
}

export function unpackHandle(state: ClientState): Database {
  return new Database(new Client(state));
}

export class Database {
  readonly #client: Client;
  #closed = false;
  #transactions = 0;

  constructor(client: Client) {
    this.#client = client;
  }

  /** `sqlite`, `postgres` or `mysql`. */
  get dialect(): string {
    return this.#client.state.target.dialect;
  }

  query(sql: unknown, ...params: unknown[]): JsonObject[] {
    return toRows(onlySet(this.#run(sql, parametersOf(params))));
  }

  /** The first row, or null. */
  row(sql: unknown, ...params: unknown[]): JsonObject | null {
    return toRows(onlySet(this.#run(sql, parametersOf(params))), 1)[0] ?? null;
  }

  /** The first column of the first row, or null. */
  value(sql: unknown, ...params: unknown[]): unknown {
    return firstValue(onlySet(this.#run(sql, parametersOf(params))));
  }

  /** Gives the number of rows that it changed. */
  execute(sql: unknown, ...params: unknown[]): number {
    return this.#run(sql, parametersOf(params)).count;
  }

  /** Gives the rows of all that a procedure or function returns; OUT parameters make the last. */
  call(procedure: unknown, ...params: unknown[]): JsonObject[] {
    const [text, schema, name] = (typeof procedure === "string" && ROUTINE_NAME.exec(procedure)) || [];
    const foreignQuote = this.dialect === "mysql" ? '"' : "`";
    // A name cannot be bound, so nothing but a name may pass.
    if (!text || text.includes(foreignQuote)) {
      throw new KarateError(`call takes a procedure's name, such as "billing.add_order", but got "${procedure}"`);
    }
    const parameters = parametersOf(params);
    const sql = this.#open().ask((service, claim) =>
      service.call("callSql", claim, { text, schema, name }, parameters.length)
    );
    return this.#run(sql, parameters).sets.flatMap((set) => toRows(set));
  }

  /** Commits what `work` did and gives its result, or rolls back if it throws. Inside another, it is a savepoint. */
  transaction(work: unknown): unknown {
    if (typeof work !== "function") throw new KarateError(`transaction takes a function, but got ${typeOf(work)}`);
    if (work.constructor.name === "AsyncFunction") throw notSynchronous();
    this[CONTROL]("begin");
    let result;
    try {
      result = work(this);
      if (result instanceof Promise) throw notSynchronous();
    } catch (error) {
      this[CONTROL]("rollBack");
      throw error;
    }
    this[CONTROL]("commit");
    return result;
  }

  /** A database that scenarios share stays open for the others. */
  close(): void {
    if (this.#closed) return;
    this.#client.ask((service, claim) => service.call("release", claim));
    this.#closed = this.#client.state.ownerThread !== undefined;
  }

  toString(): string {
    return this.#client.state.target.label;
  }

  [CONTROL](step: TransactionStep): void {
    const sql = step.toUpperCase();
    const exchange = { target: this.#client.state.target, sql, shape: sql, parameters: [] };
    try {
      recorded(active, exchange, () => this.#open().ask((service, claim) => service.call(step, claim)));
      if (step === "begin") this.#transactions++;
    } catch (error) {
      // A rollback fails only when the connection is gone, and the error that led to it is the one to report.
      if (step !== "rollBack") throw error;
    } finally {
      if (step !== "begin") this.#transactions--;
    }
  }

  [PACK_HANDLE](): PackedHandle {
    return { url: import.meta.resolve("./database.ts"), state: this.#client.share() };
  }

  #open(): Client {
    if (this.#closed) throw new KarateError(`${this} has been closed`);
    return this.#client;
  }

  #run(given: unknown, parameters: Parameter[]): Results {
    const client = this.#open();
    const { target } = client.state;
    // `read` gives the bytes of an .sql file.
    const text = given instanceof Uint8Array ? toText(given) : given;
    if (typeof text !== "string") throw new KarateError(`SQL must be a string, but got ${typeOf(text)}`);
    const { sql, shape, parameterCount, aloneInList, changesSession } = scanStatement(text, target.dialect);
    if (!/[^\s;]/.test(shape)) throw new KarateError("the SQL holds no statement");
    // In CREATE FUNCTION and PREPARE, $1 is not for us to fill.
    const serverDecides = target.dialect === "postgres" && parameters.length === 0 && sql === text;
    if (parameterCount !== parameters.length && !serverDecides) {
      throw countMismatch(parameterCount, parameters.length, target.dialect);
    }
    // As JSON text it would match no row, and let a test for absence pass.
    if (aloneInList.some((at) => parameters[at]?.type === "list")) throw listForOneValue(target.dialect);
    if (changesSession) client.noteSessionChange();
    const request = { sql, parameters, changesSession, inTransaction: this.#transactions > 0 };
    const outcome = recorded(
      active,
      { target, sql: text, shape, parameters },
      () => client.ask((service, claim) => service.call("run", claim, request)),
    );
    if (outcome.committedEarly) {
      active?.log("warn", `a rollback cannot undo the work up to here: ${shape} committed it`);
    }
    return outcome;
  }
}

/** Takes `(sql, [a, b])` and `(sql, a, b)` alike. */
function parametersOf(params: unknown[]): Parameter[] {
  return toParameters(params.length === 1 ? params[0] : params);
}

function onlySet({ sets }: Results): ResultSet {
  if (sets.length > 1) throw new KarateError(`the SQL gave ${sets.length} result sets; run one query at a time`);
  return sets[0] ?? { columns: [], rows: [] };
}

function countMismatch(placeholders: number, given: number, dialect: string): KarateError {
  const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const hint = given > placeholders
    ? "a ? stands for one value, and is no placeholder inside quotes"
    : dialect === "postgres"
    ? "for PostgreSQL's ? operator, write ??"
    : undefined;
  const message = `the SQL has ${counted(placeholders, "placeholder")}, but got ${counted(given, "parameter")}`;
  return new KarateError(message, { hint });
}

function listForOneValue(dialect: string): KarateError {
  const hint = dialect === "postgres" ? "write = ANY (?)" : "write one ? for each value: ids.map(() => '?').join()";
  return new KarateError("IN (?) stands for one value, but got a list", { hint });
}

function notSynchronous(): KarateError {
  return new KarateError(
    "the function of a transaction cannot be asynchronous: it would commit before its work is done",
  );
}
