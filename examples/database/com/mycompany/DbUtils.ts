// Stands in for the JDBC helper class that Karate suites commonly have. With this file on the classpath,
// Java.type('com.mycompany.DbUtils') loads it. For another class name, move it: com/acme/Db.ts is com.acme.Db.
//
//   karate run -Ddb.url=jdbc:postgresql://localhost/shop -Ddb.user=tester -Ddb.password=…

// deno-lint-ignore no-explicit-any
declare const karate: any;

/** In memory, and one for the whole run, like jdbc:h2:mem:testdb. */
const DEFAULT_URL = "sqlite:file:testdb?mode=memory";

let database: ReturnType<typeof karate.db>;

function db() {
  if (!database) {
    const { "db.url": url = DEFAULT_URL, "db.user": user, "db.password": password } = karate.properties;
    database = karate.db({ url, user, password });
  }
  return database;
}

export default class DbUtils {
  static query(sql: string) {
    return db().query(sql);
  }

  static queryWithParams(sql: string, ...params: unknown[]) {
    return db().query(sql, ...params);
  }

  static execute(sql: string, ...params: unknown[]) {
    return db().execute(sql, ...params);
  }

  static async executeInTransaction(...statements: (string | string[])[]) {
    await db().transaction(async () => {
      for (const sql of statements.flat()) await db().execute(sql);
    });
  }

  /** SQLite has no stored procedures, so there a file procedures/<name>.sql at the classpath's root plays the part. */
  static async callStoredProc(name: string, ...params: unknown[]) {
    const resultSet = db().dialect === "sqlite"
      ? await db().query(karate.readAsString(`classpath:procedures/${name}.sql`), ...params)
      : await db().call(name, ...params);
    // JDBC's count for a call that gave rows.
    return { resultSet, updateCount: resultSet.length > 0 ? -1 : 0 };
  }

  // The other common shape: new DbUtils({ url, username, password }).readRows(sql).
  readonly #db;

  constructor(config: { url: string; username?: string; password?: string }) {
    this.#db = karate.db({ url: config.url, user: config.username, password: config.password });
  }

  readRows(sql: string, ...params: unknown[]) {
    return this.#db.query(sql, ...params);
  }

  readRow(sql: string, ...params: unknown[]) {
    return this.#db.row(sql, ...params);
  }

  readValue(sql: string, ...params: unknown[]) {
    return this.#db.value(sql, ...params);
  }

  update(sql: string, ...params: unknown[]) {
    return this.#db.execute(sql, ...params);
  }
}
