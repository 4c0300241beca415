import { connect } from "node:net";
import pg from "pg";
import { KarateError } from "../../base/errors.ts";
import type { Deadline, RoutineName } from "../connection.ts";
import type { Parameter } from "../parameters.ts";
import { type Results, type ResultSet, rowBudget } from "../results.ts";
import { scanStatement } from "../statement.ts";
import type { ServerTarget } from "../target.ts";
import {
  type ArrayType,
  formOf,
  fromPostgres,
  fromPostgresArray,
  OID,
  parameterType,
  toPostgres,
  toPostgresArray,
} from "./postgres_values.ts";
import type { TlsOptions } from "./server.ts";
import { FAREWELL_MS, ServerConnection } from "./server_connection.ts";

type Result = pg.QueryArrayResult<(string | null)[]>;

/** The library's own parsers would round numbers and move dates into this machine's zone. */
const AS_TEXT = { getTypeParser: () => (text: string) => text };
const SESSION_SETUP = "SET TimeZone = 'UTC'; SET DateStyle = 'ISO'; SET IntervalStyle = 'iso_8601'; " +
  "SET bytea_output = 'hex'; SET extra_float_digits = 3; SET standard_conforming_strings = on";
const ARRAY_TYPES = `SELECT t.oid, coalesce(nullif(e.typbasetype, 0), e.oid), e.typdelim
  FROM pg_catalog.pg_type t JOIN pg_catalog.pg_type e ON e.typarray = t.oid WHERE t.oid = ANY ($1)`;
const IS_PROCEDURE = `SELECT 1 FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
  WHERE prokind = 'p' AND proname = $1 AND coalesce(nspname = $2, pg_function_is_visible(p.oid))`;
const CANCEL_REQUEST = 80877102;

export class PostgresConnection extends ServerConnection {
  readonly begin = "BEGIN";
  readonly #target: ServerTarget;
  readonly #client: pg.Client;
  /** Null for a type that is known not to be an array. */
  readonly #arrayTypes = new Map<number, ArrayType | null>(Object.values(OID).map((type) => [type, null]));

  constructor(target: ServerTarget, tls: TlsOptions | undefined) {
    super();
    const { host, port, user, database, password, parameters } = target;
    this.#target = target;
    this.#client = new pg.Client({
      host,
      port,
      user,
      database,
      // As a function, it keeps the library from looking for one in ~/.pgpass.
      password: () => password ?? Promise.reject(new Error("the server asks for a password, and none was given")),
      ssl: tls ? { ...tls, ...!tls.verifyIdentity && { checkServerIdentity: () => undefined } } : false,
      application_name: parameters.get("application_name") ?? parameters.get("applicationname") ?? "karate",
      options: parameters.get("options"),
    });
    for (const event of ["error", "end"] as const) this.#client.on(event as "end", () => this.lost = true);
  }

  get inTransaction(): boolean {
    return this.#client.getTransactionStatus() !== "I";
  }

  protected async logIn(): Promise<void> {
    const { parameters } = this.#target;
    await this.#client.connect();
    await this.#query(SESSION_SETUP);
    const schema = parameters.get("currentschema");
    if (schema) await this.#query("SELECT set_config('search_path', $1, false)", [schema]);
    if (parameters.get("readonly") === "true") await this.#query("SET default_transaction_read_only = on");
  }

  run(sql: string, parameters: Parameter[], deadline: Deadline): Promise<Results> {
    return this.#within(deadline, async () => {
      const types = parameters.map(parameterType);
      const values = await this.#values(sql, parameters, types);
      const hadFailed = this.#client.getTransactionStatus() === "E";
      const results = await this.#query(sql, values, types);
      // PostgreSQL answers such a COMMIT with a rollback, and no error.
      if (hadFailed && /^[ ;]*(commit|end)\b/i.test(scanStatement(sql, "postgres").shape)) {
        throw new KarateError("the transaction was rolled back, because a statement in it had failed", {
          hint: "to carry on after an error, put the statement in a transaction() of its own, inside this one",
        });
      }
      const sets: ResultSet[] = [];
      for (const result of results) {
        if (result.fields.length + result.rows.length > 0) sets.push(await this.#read(result));
      }
      return { sets, count: results.reduce((sum, { rowCount }) => sum + (rowCount ?? 0), 0) };
    });
  }

  async callSql({ text, schema, name }: RoutineName, argumentCount: number, deadline: Deadline): Promise<string> {
    const stored = (part: string) => part.startsWith('"') ? part.slice(1, -1) : part.toLowerCase();
    const values = [stored(name), schema ? stored(schema) : null];
    const [{ rows }] = await this.#within(deadline, () => this.#query(IS_PROCEDURE, values));
    return `${rows.length > 0 ? "CALL" : "SELECT * FROM"} ${text}(${Array(argumentCount).fill("?").join(", ")})`;
  }

  protected logOut(): Promise<void> {
    return this.#client.end();
  }

  protected destroy(): void {
    this.#client.connection.stream.destroy();
  }

  protected cancelStatement(): Promise<unknown> {
    const { processID, secretKey } = this.#client as unknown as { processID: number; secretKey: number };
    const request = new DataView(new ArrayBuffer(16));
    [16, CANCEL_REQUEST, processID, secretKey].forEach((value, at) => request.setInt32(at * 4, value));
    const socket = connect(this.#target.port, this.#target.host);
    socket.setTimeout(FAREWELL_MS, () => socket.destroy()).write(new Uint8Array(request.buffer));
    return new Promise((resolve) => socket.on("error", resolve).on("close", resolve).resume());
  }

  #within<T>(deadline: Deadline, work: () => Promise<T>): Promise<T> {
    return this.within(deadline, async () => {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof pg.DatabaseError)) throw error;
        // An error is reported before the state of the transaction is; an empty statement waits for that.
        await this.#client.query("").catch(() => this.lost = true);
        const message = [`${error.message} (SQLSTATE ${error.code})`, error.detail].filter(Boolean).join(": ");
        throw new KarateError(message, { hint: error.hint });
      }
    });
  }

  #query(text: string, values: (string | null)[] = [], types: number[] = []): Promise<Result[]> {
    return new Promise((resolve, reject) => {
      const spend = rowBudget();
      // The library reads `types` both for the parameters' types and for the parsers of results.
      const config = { text, values, rowMode: "array", types: Object.assign([...types], AS_TEXT) };
      const query = new pg.Query(config as pg.QueryConfig);
      query.on("error", reject).on("end", (results) => resolve([results].flat() as unknown as Result[]));
      query.on("row", (row, result) => {
        if (this.lost) return;
        try {
          spend(row);
          result!.addRow(row);
        } catch (error) {
          this.close();
          reject(error);
        }
      });
      this.#client.query(query);
    });
  }

  /** A list is an array where the statement wants one, as in `= ANY (?)`, and JSON elsewhere. */
  async #values(sql: string, parameters: Parameter[], types: number[]): Promise<(string | null)[]> {
    if (!parameters.some(({ type }) => type === "list")) return parameters.map(toPostgres);
    const wanted = await this.#parameterTypes(sql, types);
    await this.#learnTypes(wanted);
    return parameters.map((parameter, at) =>
      parameter.type === "list" && this.#arrayTypes.get(wanted[at]) ? toPostgresArray(parameter) : toPostgres(parameter)
    );
  }

  #parameterTypes(text: string, types: number[]): Promise<number[]> {
    return new Promise((resolve, reject) => {
      let found: number[] = [];
      const describe = {
        submit(connection: pg.Connection) {
          connection.removeAllListeners("parameterDescription");
          connection.once("parameterDescription", ({ dataTypeIDs }) => found = dataTypeIDs);
          connection.parse({ name: "", text, types: types as unknown as string[] }, true);
          connection.describe({ type: "S" }, true);
          connection.sync();
        },
        handleRowDescription() {},
        handleError: reject,
        handleReadyForQuery: () => resolve(found),
      };
      this.#client.query(describe);
    });
  }

  async #learnTypes(types: number[]): Promise<void> {
    const unknown = types.filter((type) => !this.#arrayTypes.has(type));
    if (unknown.length === 0) return;
    const [{ rows }] = await this.#query(ARRAY_TYPES, [`{${unknown}}`]);
    for (const type of unknown) this.#arrayTypes.set(type, null);
    for (const [type, element, delimiter] of rows) {
      this.#arrayTypes.set(Number(type), { element: Number(element), delimiter: delimiter! });
    }
  }

  async #read({ fields, rows }: Result): Promise<ResultSet> {
    const types = fields.map(({ dataTypeID }) => dataTypeID);
    await this.#learnTypes(types);
    const arrays = types.map((type) => this.#arrayTypes.get(type));
    const read = (text: string | null, at: number) =>
      text === null ? null : arrays[at] ? fromPostgresArray(text, arrays[at]) : fromPostgres(text, types[at]);
    return {
      columns: fields.map(({ name }, at) => ({ name, form: formOf(arrays[at]?.element ?? types[at]) })),
      rows: rows.map((row) => row.map(read)),
    };
  }
}
