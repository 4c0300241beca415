import assert from "node:assert/strict";
import { assertPasses } from "../support/karate.ts";
import { CONNECTED, project, testEveryDatabase } from "./every_database.ts";
import { testEveryServer } from "./every_server.ts";
import { lacksMariadb, startMariadb } from "./servers.ts";

Deno.test("MariaDB", { ignore: lacksMariadb }, async (t) => {
  await using server = await startMariadb();
  await testEveryDatabase(t, server.url);
  await testEveryServer(t, server, {
    sleep: "SELECT sleep(600)",
    sleepers: "SELECT count(*) FROM information_schema.processlist WHERE state = 'User sleep'",
    connectionId: "SELECT connection_id()",
    connectionsWithId: "SELECT count(*) FROM information_schema.processlist WHERE id = ?",
    disconnect: "KILL ID",
    encrypted: "SHOW STATUS WHERE variable_name = 'Ssl_cipher' AND value <> ''",
  });

  await t.step("its types, quotes and routines", async () => {
    const feature = String.raw`${CONNECTED}
      Scenario: types, with and without parameters
      * db.execute('CREATE TABLE kinds (u BIGINT UNSIGNED, d DECIMAL(40, 10), f FLOAT, b BIT(9), one BIT(1), tiny BOOLEAN, day DATE, at DATETIME(6), stamp TIMESTAMP, span TIME(3), raw BLOB)')
      * def values = [18446744073709551615, 12345678901234567890.0123456789, 0.1, 257, true, 7, '2024-02-29', '2024-02-29T10:00:00.25']
      * values.push(new Date(86400000), '-30:00:01', new Uint8Array([0, 255]))
      * db.execute('INSERT INTO kinds VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', values)
      * def expected = '[{"u":18446744073709551615,"d":12345678901234567890.0123456789,"f":0.1,"b":257,"one":true,"tiny":7,"day":"2024-02-29","at":"2024-02-29T10:00:00.25","stamp":"1970-01-02T00:00:00","span":"-30:00:01","raw":[0,-1]}]'
      * match karate.toString(db.query('SELECT * FROM kinds')) == expected
      * match karate.toString(db.query('SELECT * FROM kinds WHERE u = ?', [values[0]])) == expected
      * match db.value('SELECT unix_timestamp(stamp) FROM kinds') == 86400
      * match db.query('SELECT * FROM kinds WHERE u = ?', [18446744073709551614]) == []
      Scenario: quotes
      * match db.row("SELECT 'a\\'?' AS ${"`?`"}, ? AS __proto__ # ?", [2])['?'] == "a'?"
      * match karate.toString(db.row('SELECT 1 AS __proto__')) == '{"__proto__":1}'
      Scenario: routines
      * db.execute('CREATE PROCEDURE halve(n INT, OUT half INT) BEGIN SELECT n AS given; SET half = n / 2; END')
      * db.execute('CREATE FUNCTION twice(n INT) RETURNS INT DETERMINISTIC RETURN n * 2')
      * match db.call('shop.halve', [8, null]) == [{ given: 8 }, { half: 4 }]
      * match db.call('twice', [8]) == [{ twice: 16 }]
      Scenario: DDL commits
      * errorOf(() => db.transaction(() => { db.execute('CREATE TABLE late (n INT)'); db.execute('INSERT INTO late VALUES (1)'); throw 'no' }))
      * match db.query('SELECT * FROM late') == []
      Scenario: the server gets no file of ours
      * match errorOf(() => db.execute("LOAD DATA LOCAL INFILE 'a.feature' INTO TABLE late")) contains 'not allowed'`;
    const { output } = await assertPasses(project(server.url, { "a.feature": feature }));
    assert.match(output, /a rollback cannot undo the work up to here: CREATE TABLE late/);
  });
});
