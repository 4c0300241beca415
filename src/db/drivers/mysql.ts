import { connect, type Socket } from "node:net";
import mysql from "mysql2";
import { KarateError } from "../../base/errors.ts";
import { Deadline, type RoutineName } from "../connection.ts";
import type { Parameter } from "../parameters.ts";
import { type Results, rowBudget } from "../results.ts";
import type { ServerTarget } from "../target.ts";
import { formOf, fromMysql, toMysql } from "./mysql_values.ts";
import type { TlsOptions } from "./server.ts";
import { FAREWELL_MS, ServerConnection } from "./server_connection.ts";

const STATUS_IN_TRANSACTION = 1;
const ROUTINE_TYPES = "SELECT routine_type FROM information_schema.routines " +
  "WHERE routine_name = ? AND routine_schema = coalesce(?, database())";

export class MysqlConnection extends ServerConnection {
  readonly begin = "START TRANSACTION";
  inTransaction = false;
  readonly #target: ServerTarget;
  readonly #tls?: TlsOptions;
  readonly #socket: Socket;
  readonly #client: mysql.Connection;
  /** Fails what is under way, when the connection breaks. */
  #interrupt?: (error: Error) => void;

  constructor(target: ServerTarget, tls: TlsOptions | undefined) {
    super();
    const { host, port, user, password, database } = target;
    this.#target = target;
    this.#tls = tls;
    // Without `_host`, the certificate of a server given by its IP address would be checked against "localhost".
    this.#socket = Object.assign(connect({ host, port, noDelay: true }), { _host: host });
    this.#client = mysql.createConnection({
      stream: this.#socket,
      host,
      port,
      user,
      password,
      database,
      ssl: tls,
      connectTimeout: 0,
      // LOCAL_FILES would let a server ask for this machine's files.
      flags: ["-LOCAL_FILES", "PS_MULTI_RESULTS"],
      multipleStatements: true,
      // A server's limit on prepared statements is for all its clients together.
      maxPreparedStatements: 100,
      rowsAsArray: true,
      // The parsers that it would generate refuse a column named __proto__.
      disableEval: true,
      supportBigNumbers: true,
      bigNumberStrings: true,
      dateStrings: true,
      jsonStrings: true,
    });
    const broken = (error = new Error("the server closed the connection")) => {
      this.lost = true;
      this.#interrupt?.(error);
    };
    this.#client.on("error", broken);
    this.#socket.on("close", () => broken());
  }

  protected async logIn(): Promise<void> {
    await new Promise<void>((resolve, reject) => {
      this.#interrupt = reject;
      this.#client.connect((error) => error ? reject(error) : resolve());
    });
    await this.#query("SET time_zone = '+00:00', autocommit = 1");
    if (this.#target.parameters.get("readonly") === "true") await this.#query("SET SESSION TRANSACTION READ ONLY");
  }

  run(sql: string, parameters: Parameter[], deadline: Deadline): Promise<Results> {
    return this.within(deadline, async () => {
      try {
        return await this.#query(sql, parameters.map(toMysql));
      } catch (error) {
        const { sqlState, errno, message } = error as mysql.QueryError;
        if (!sqlState) throw error;
        // An error does not say whether it has ended the transaction, as a deadlock does.
        await this.#query("DO 0").catch(() => this.lost = true);
        throw new KarateError(`${message} (error ${errno}, SQLSTATE ${sqlState})`);
      }
    });
  }

  async callSql({ text, schema, name }: RoutineName, argumentCount: number, deadline: Deadline): Promise<string> {
    const stored = (part?: string): Parameter =>
      part ? { type: "text", value: part.replace(/^[`"]|[`"]$/g, "") } : { type: "null" };
    const { sets } = await this.run(ROUTINE_TYPES, [stored(name), stored(schema)], deadline);
    const call = `${text}(${Array(argumentCount).fill("?").join(", ")})`;
    return sets[0].rows.join() === "FUNCTION" ? `SELECT ${call} AS ${name}` : `CALL ${call}`;
  }

  /** The server closes its end once it has rolled back. */
  protected logOut(): Promise<unknown> {
    this.#client.end(() => {});
    return new Promise((resolve) => this.#socket.once("close", resolve));
  }

  protected destroy(): void {
    this.#client.destroy();
    this.#socket.destroy();
  }

  protected async cancelStatement(): Promise<void> {
    const other = new MysqlConnection(this.#target, this.#tls);
    const kill = other.open().then(() => other.#query(`KILL ${Number(this.#client.threadId)}`));
    await new Deadline(FAREWELL_MS).race(kill, () => new Error()).finally(() => other.close());
  }

  #query(sql: string, values: unknown[] = []): Promise<Results> {
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      const results: Results = { sets: [], count: 0 };
      const spend = rowBudget();
      let fields: mysql.FieldPacket[] = [];
      // `query` would splice values into the text. It is for SQL without any, which need not be preparable.
      const command = values.length > 0 ? this.#client.execute(sql, values as never) : this.#client.query(sql);
      command.on("error", reject).on("end", () => resolve(results));
      command.on("fields", (given?: mysql.FieldPacket[]) => {
        if (!given) return;
        fields = given;
        results.sets.push({ columns: fields.map((field) => ({ name: field.name, form: formOf(field) })), rows: [] });
      });
      command.on("result", (result: unknown) => {
        if (this.lost) return;
        if (!Array.isArray(result)) {
          const { affectedRows, serverStatus } = result as mysql.ResultSetHeader;
          this.inTransaction = (serverStatus & STATUS_IN_TRANSACTION) !== 0;
          results.count += Number(affectedRows);
          return;
        }
        try {
          spend(result);
          results.sets.at(-1)!.rows.push(result.map((cell, at) => fromMysql(cell, fields[at])));
          results.count++;
        } catch (error) {
          this.close();
          reject(error);
        }
      });
    });
  }
}
