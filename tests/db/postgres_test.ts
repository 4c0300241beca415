import assert from "node:assert/strict";
import { join } from "../../src/base/path.ts";
import { assertPasses, ROOT } from "../support/karate.ts";
import { CONNECTED, DB_UTILS, project, testEveryDatabase } from "./every_database.ts";
import { testEveryServer } from "./every_server.ts";
import { lacksPostgres, startPostgres } from "./servers.ts";

Deno.test("PostgreSQL", { ignore: lacksPostgres }, async (t) => {
  await using server = await startPostgres();
  await testEveryDatabase(t, server.url);
  await testEveryServer(t, server, {
    sleep: "SELECT pg_sleep(600)",
    sleepers: "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'",
    connectionId: "SELECT pg_backend_pid()",
    connectionsWithId: "SELECT count(*) FROM pg_stat_activity WHERE pid = ?",
    disconnect: "SELECT pg_terminate_backend(ID)",
    encrypted: "SELECT 1 FROM pg_stat_ssl WHERE ssl AND pid = pg_backend_pid()",
  });

  await t.step("its types, operators and routines", async () => {
    const feature = String.raw`${CONNECTED}
      Scenario: numbers
      * def given = [12345678901234567890.123456789, 1.50]
      * string row = db.row("SELECT ? AS a, ? AS b, 0.1::real AS c, 'NaN'::numeric AS d, '-Infinity'::float8 AS e", given)
      * match row == '{"a":12345678901234567890.123456789,"b":1.50,"c":0.1,"d":"NaN","e":"-Infinity"}'
      * match db.row('SELECT ? AS a', [new java.math.BigDecimal('0.10000000000000000001')]) != { a: 0.10000000000000000002 }
      Scenario: times
      * match db.value("SELECT '2024-02-29'::date") == '2024-02-29'
      * match db.value("SELECT '2024-02-29 10:00:00.123456'::timestamp") == '2024-02-29T10:00:00.123456'
      * match db.value('SELECT ?::timestamptz', [new Date(1500)]) == '1970-01-01T00:00:01.5Z'
      * match db.value("SELECT '1 day 2 hours'::interval") == 'P1DT2H'
      * db.execute("SET TIME ZONE 'Europe/Paris'")
      * match db.value("SELECT '2024-01-01 00:00Z'::timestamptz") == '2024-01-01T01:00:00+01:00'
      Scenario: bytes and UUIDs
      * def bytes = new Uint8Array([0, 255, 92])
      * match db.value('SELECT ?', [bytes]) == bytes
      * def id = java.util.UUID.randomUUID()
      * match db.value('SELECT id FROM (SELECT ?::uuid AS id) t WHERE id = ?', [id, '' + id]) == '' + id
      Scenario: bytes in the escape format
      * def bytes = new Uint8Array([0, 255, 92, 49, 50, 51, 120])
      * db.execute('SET bytea_output = escape')
      * match db.value('SELECT ?', [bytes]) == bytes
      Scenario: a commit that rolls back fails, also after a comment
      * errorOf(() => db.execute('BEGIN; SELECT 1 / 0'))
      * match errorOf(() => db.execute('/* done */ COMMIT')) contains 'was rolled back'
      Scenario: arrays
      * match errorOf(() => db.value("SELECT 'a' IN ($1)", [['a']])) contains 'but got a list'
      * def texts = [['a,b', null], ['NULL', 'say "\\{"']]
      * match db.value('SELECT ?::text[]', [texts]) == texts
      * match db.row("SELECT '[2:3]={9007199254740993,2}'::int8[] AS a, '{}'::bool[] AS b") == { a: [9007199254740993, 2], b: [] }
      * match db.value('SELECT 2 = ANY (?)', [[1, 2]]) == true
      * db.execute("CREATE TYPE mood AS ENUM ('up', 'down')")
      * match db.value('SELECT ?::mood[]', [['down']]) == ['down']
      * match db.value('SELECT ?::jsonb[]', [[{ a: 1 }]]) == [{ a: 1 }]
      * match errorOf(() => db.value('SELECT nothing(?)', [[1]])) contains 'does not exist'
      Scenario: operators
      * def test = (condition, ...params) => db.value('SELECT ' + condition + ' FROM (SELECT ?::jsonb AS j) t', [...params, { a: 1 }])
      * assert test("j ? 'a'") && test('j ? ?', 'a') && test('j ?? lower(?)', 'A') && test("j @? '$.a'")
      * assert test('j ?| ?', ['a', 'b']) && !test("j ?& array['a', 'b']") && test("?||'b' = 'ab'", 'a')
      * match db.value('SELECT $x$?$$?$x$ || $1', ['!']) == '?$$?!'
      Scenario: routines
      * db.execute('CREATE PROCEDURE halve(n int, OUT half numeric) LANGUAGE sql AS $$ SELECT n * 0.5 $$')
      * db.execute('CREATE FUNCTION up_to(n int) RETURNS TABLE (i int) LANGUAGE sql AS $$ SELECT generate_series(1, n) $$')
      * match db.call('public.HALVE', [5, null]) == [{ half: 2.5 }]
      * match db.call('up_to', [2]) == [{ i: 1 }, { i: 2 }]
      * match Java.type('com.mycompany.DbUtils').callStoredProc('up_to', 1) == { resultSet: [{ i: 1 }], updateCount: -1 }
      * db.execute('CREATE FUNCTION twice(int) RETURNS int RETURN $1 * 2')
      * match db.call('twice', 8) == [{ twice: 16 }]
      Scenario: a transaction that PostgreSQL has given up does not pass for committed
      * match errorOf(() => db.transaction(() => errorOf(() => db.query('SELECT 1 / 0')))) contains 'was rolled back'
      * match db.value('SELECT 1') == 1
      Scenario: parameters of the URL
      * def other = karate.db(dbUrl + '?currentSchema=sales&readOnly=true')
      * match other.value('SHOW search_path') == 'sales'
      * match errorOf(() => other.execute('CREATE TABLE public.t ()')) contains 'read-only'`;
    await assertPasses(project(server.url, { ...DB_UTILS, "a.feature": feature }), [`-Ddb.url=${server.url}`]);
  });

  await t.step("the example passes", async () => {
    const example = join(ROOT, "examples/database/postgres.feature");
    const { scenarios } = await assertPasses({}, ["-e", "postgres", `-Ddb.url=${server.url}`, example]);
    assert.equal(scenarios.length, 1);
  });
});
