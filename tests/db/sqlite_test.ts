import assert from "node:assert/strict";
import { join } from "../../src/base/path.ts";
import { assertErrors, assertPasses, Project, ROOT, runFiles } from "../support/karate.ts";
import { CONNECTED, DB_UTILS, project, SHARED, testEveryDatabase } from "./every_database.ts";

const MEMORY = "sqlite::memory:";

Deno.test("an SQLite file", (t) => testEveryDatabase(t, "jdbc:sqlite:test.db"));

Deno.test("SQLite's declared types give booleans, dates, JSON and bytes", () =>
  assertPasses(project(MEMORY, {
    ...DB_UTILS,
    "procedures/twice.sql": "SELECT ? * 2 AS n",
    "a.feature": `${CONNECTED}
      Scenario: types
      * db.execute('CREATE TABLE t (at DATETIME, note TEXT, facts JSON, raw BLOB, exact TEXT)')
      * def values = ['not JSON', 0.12345678901234567890123]
      * db.execute('INSERT INTO t (facts, exact) VALUES (?, ?)', values)
      * def bytes = new Uint8Array([0, 255])
      * db.execute('UPDATE t SET at = ?, note = ?, raw = ?', [new Date(0), '2024-01-01 00:00:00', bytes])
      * match db.row('SELECT * FROM t') == { at: '1970-01-01T00:00:00', note: '2024-01-01 00:00:00', facts: 'not JSON', raw: '#(bytes)', exact: '0.12345678901234567890123' }
      * match db.value('SELECT at = datetime(0, ?) FROM t', ['unixepoch']) == 1
      Scenario: a trigger's body is part of its statement
      * db.execute('CREATE TABLE a (n); CREATE TABLE b (n); CREATE TRIGGER c AFTER INSERT ON a BEGIN INSERT INTO b VALUES (1); END;')
      * match db.execute('INSERT INTO a VALUES (1)') == 1
      * match db.value('SELECT count(*) FROM b') == 1
      Scenario: a long script
      * def long = 'a; '.repeat(2000)
      * def script = "CREATE TABLE a (t); -- " + long + "\\nINSERT INTO a VALUES ('" + long + "');" + "INSERT INTO a VALUES (';');".repeat(5000)
      * match db.execute(script) == 5001
      * match db.value('SELECT max(t) FROM a') == long
      Scenario: a transaction that SQLite has ended takes no more statements
      * db.execute('CREATE TABLE a (n UNIQUE ON CONFLICT ROLLBACK)')
      * def add = n => db.execute('INSERT INTO a VALUES (?)', [n])
      * match errorOf(() => db.transaction(() => { add(1); errorOf(() => add(1)); add(2) })) contains 'has ended the transaction'
      * match db.query('SELECT * FROM a') == []
      Scenario: what SQLite would misread is refused
      * match errorOf(() => db.query('SELECT 1; ' + String.fromCharCode(0) + 'SELECT 2')) contains 'NUL character'
      * match errorOf(() => db.value('SELECT ?', [NaN])) contains 'is NaN'
      Scenario: a list does not stand for the values of IN
      * match errorOf(() => db.query('SELECT ? WHERE 1 in ( ? )', [1, [1, 2]])) contains 'but got a list'
      * match db.value('SELECT json_array_length(?) WHERE 1 IN (?)', [[1, 2], 1]) == 2
      Scenario: a comment lasts to the end of its line
      * match db.value('-- a' + String.fromCharCode(13) + 'SELECT ?;' + String.fromCharCode(10) + 'SELECT 2') == 2
      Scenario: procedures
      * match errorOf(() => db.call('twice', [1])) == 'SQLite has no stored procedures'
      * match Java.type('com.mycompany.DbUtils').callStoredProc('twice', 4).resultSet == [{ n: 8 }]`,
  })));

Deno.test("a database in memory lasts for its scenario, or for the run if it is shared or named", async () => {
  const count = "* db.execute('INSERT INTO t VALUES (1)')\n* until(() => db.value('SELECT count(*) FROM t') == 2)";
  const named = `Feature:\nScenario:\n* def db = karate.db('jdbc:sqlite:file:one?mode=memory&cache=shared')
    * db.execute('CREATE TABLE IF NOT EXISTS t (n)')\n${count}`;
  const fresh = "Scenario:\n* db.execute('CREATE TABLE t (n)')\n";
  const files = project(MEMORY, {
    "shared.js": "() => { const db = karate.db(dbUrl); db.execute('CREATE TABLE t (n)'); return db }",
    "a.feature": `${SHARED}Scenario:\n${count}\n* db.close()`,
    "b.feature": `${SHARED}Scenario:\n${count}\n* db.close()`,
    "c.feature": named,
    "d.feature": named,
    "e.feature": CONNECTED + fresh + fresh,
    "f.feature": `${CONNECTED}* callonce read('seed.feature')\n${`Scenario:\n${count}\n`.repeat(2)}`,
    "seed.feature": "@ignore\nFeature:\nScenario:\n* db.execute('CREATE TABLE t (n)')\n* def db = db",
  });
  await assertPasses(files, ["-T", "4"]);
});

Deno.test("a closed database in memory does not come back empty", async () => {
  const feature =
    `${CONNECTED}* configure afterFeature = () => db.query('SELECT 1')\nScenario:\n* db.query('SELECT 1')`;
  assert.match((await runFiles(project(MEMORY, { "a.feature": feature }))).output, /has been closed, and its data/);
});

Deno.test("every wait for SQLite has an end", async () => {
  const endless = "WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c)";
  const files = project("sqlite:test.db", {
    "a.feature": `${CONNECTED}* def hasty = karate.db({ url: dbUrl, timeout: 200 })
      Scenario: lock
      * db.transaction(() => hasty.execute('CREATE TABLE t (n)'))
      Scenario: rows
      * hasty.query('${endless} SELECT n FROM c')
      Scenario: no row
      * hasty.query('${endless} SELECT count(*) FROM c')
      Scenario: after
      * match db.value('SELECT 1') == 1`,
  });
  assertErrors(await runFiles(files), {
    "lock": /timed out after 200 ms waiting for another connection: database is locked/,
    "rows": /timed out after 200 ms .* rows came/,
    "no row": /timed out after 200 ms/,
  });
});

Deno.test("a sandboxed run opens only the files that it may", async () => {
  using outside = new Project();
  using folder = new Project(project("sqlite:test.db", {
    "a.feature": `Feature:
      Scenario: memory\n* karate.db('${MEMORY}').query('SELECT 1')
      Scenario: write\n* karate.db(dbUrl).execute('CREATE TABLE IF NOT EXISTS t (n)')
      Scenario: read\n* karate.db('sqlite:classpath:test.db?mode=ro').query('SELECT * FROM t')
      Scenario: outside\n* karate.db('sqlite:${outside.path("a.db")}')
      Scenario: attach\n* karate.db('${MEMORY}').execute('ATTACH ? AS o', ['${outside.path("b.db")}'])`,
  }));
  const refused = { outside: /add --allow-read=.*a\.db/, attach: /ATTACH and VACUUM can reach any file/ };
  assertErrors(await folder.run(["--allow-write=."]), refused);
  assertErrors(await folder.run(["--sandbox"]), { ...refused, write: /add --allow-write=.*test\.db/ });
  assert.deepEqual([...Deno.readDirSync(outside.dir)], []);
});

Deno.test("threads that open and write one file at once lose no write, and repeat none", () => {
  const rows = "\n| 1 |".repeat(60);
  const feature = `${CONNECTED}* db.execute('CREATE TABLE IF NOT EXISTS t (n)')
    Scenario Outline:
    * db.execute('INSERT INTO t VALUES (1); CREATE TABLE t' + __num + ' (n)')
    * db.transaction(() => db.execute('INSERT INTO t SELECT max(n) + 1 FROM t'))
    Examples:\n| i |${rows}
    Scenario:
    * until(() => db.value('SELECT max(n) FROM t') == 61)
    * match db.value('SELECT count(*) FROM t') == 120`;
  return assertPasses(project("sqlite:test.db", { "a.feature": feature }), ["-T", "4"]);
});

Deno.test("a load test times each statement under its text without values", async () => {
  using folder = new Project(project("sqlite:test.db", {
    "shared.js": "() => karate.db(dbUrl)",
    "a.feature": `${SHARED}Scenario:\n* db.query('SELECT ' + Date.now() + ' IN (?, ?)', [1, 2])`,
  }));
  const { code, output } = await folder.karate(["perf", "a.feature", "--users", "3", "--iterations", "12"]);
  assert.equal(code, 0, output);
  assert.match(output, /SELECT \? IN \(\?\) +12 /);
});

Deno.test("the examples pass", async () => {
  const { scenarios } = await assertPasses({}, [join(ROOT, "examples/database")]);
  assert.equal(scenarios.length, 4);
});
