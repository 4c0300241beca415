// What must hold on every database. Each driver's test file runs these steps against its own.
import assert from "node:assert/strict";
import { join } from "../../src/base/path.ts";
import { assertErrors, assertPasses, type Files, ROOT, runFiles } from "../support/karate.ts";

/** Gives scenarios `dbUrl`, `errorOf(fn)`, and `until(fn)`, by which threads wait for each other. */
export function project(url: string, files: Files): Files {
  return {
    "karate-config.js": `() => ({
      dbUrl: ${JSON.stringify(url)},
      errorOf: action => { try { action() } catch (error) { return error.message } return 'no error' },
      reach: name => java.lang.System.setProperty(name, 'yes'),
      reached: name => java.lang.System.getProperty(name) == 'yes',
      until: test => {
        for (let tries = 0; !test(); tries++) {
          if (tries == 2000) karate.fail('never true: ' + test)
          java.lang.Thread.sleep(10)
        }
      },
    })`,
    ...files,
  };
}

export const CONNECTED = "Feature:\nBackground:\n* def db = karate.db(dbUrl)\n";
export const SHARED = "Feature:\nBackground:\n* def db = karate.callSingle('shared.js')\n";
export const DB_UTILS = {
  "com/mycompany/DbUtils.ts": Deno.readTextFileSync(join(ROOT, "examples/database/com/mycompany/DbUtils.ts")),
};

export async function testEveryDatabase(t: Deno.TestContext, url: string): Promise<void> {
  await t.step("statements bind their parameters and give rows, values and counts", () =>
    assertPasses(project(url, {
      "a.feature": String.raw`${CONNECTED}
        * db.execute('DROP TABLE IF EXISTS pets; CREATE TABLE pets (id BIGINT PRIMARY KEY, name VARCHAR(99), fed BOOLEAN, facts JSON)')
        * match db.execute('INSERT INTO pets (id, name, fed) VALUES (?, ?, ?), (?, ?, ?)', [1, 'Rex', true, 2, null, false]) == 2
        Scenario: rows
        * match db.query('SELECT id, name, fed FROM pets ORDER BY id') == [{ id: 1, name: 'Rex', fed: true }, { id: 2, name: null, fed: false }]
        * match db.row('SELECT id FROM pets WHERE id > ? AND fed = ? ORDER BY id LIMIT ?', 0, false, 5) == { id: 2 }
        * match db.value('SELECT count(*) FROM pets') == 2
        * match db.query('SELECT * FROM pets WHERE id = ?', 7) == []
        * match db.row('SELECT * FROM pets WHERE id = ?', [7]) == null
        * match db.value('SELECT id FROM pets WHERE id = ?', [7]) == null
        * match db.row('SELECT ? AS a, ? AS b, ? AS c', [1, 1.5, '1']) == { a: 1, b: 1.5, c: '1' }
        Scenario: counts
        * match db.execute('UPDATE pets SET fed = ?', [true]) == 2
        * match db.execute('DROP TABLE IF EXISTS absent') == 0
        * match db.execute('DELETE FROM pets WHERE id = 9') == 0
        * match db.execute('DELETE FROM pets WHERE id = 1; DELETE FROM pets WHERE id = 2; -- all') == 2
        Scenario: text stays text
        * def name = "x'); DELETE FROM pets; -- \\ ? $1 😀"
        * db.execute('INSERT INTO pets (id, name) VALUES (3, ?)', [name])
        * match db.query('SELECT id, name FROM pets WHERE name = ?', [name]) == [{ id: 3, name: '#(name)' }]
        * match db.row("SELECT 'it''s ?' AS a, /* ? ' */ ? AS b -- ?", ['b']) == { a: "it's ?", b: 'b' }
        Scenario: 64 bits
        * def ids = [9223372036854775806, 9223372036854775807, -9223372036854775808]
        * db.execute('INSERT INTO pets (id) VALUES (?), (?), (?)', ids)
        * match karate.toString(db.query('SELECT id FROM pets WHERE id = ?', [ids[0]])) == '[{"id":9223372036854775806}]'
        * match '' + db.value('SELECT min(id) FROM pets') == '-9223372036854775808'
        * match db.row('SELECT max(id) AS id FROM pets') != { id: 9223372036854775806 }
        Scenario: JSON
        * def facts = { b: [1.10, 12345678901234567890], a: { __proto__: null } }
        * db.execute('UPDATE pets SET facts = ? WHERE id = 1', [facts])
        * db.execute('UPDATE pets SET facts = ? WHERE id = 2', [[1, 'two']])
        * string stored = db.query('SELECT facts FROM pets ORDER BY id')
        * match stored == '[{"facts":{"b":[1.10,12345678901234567890],"a":{"__proto__":null}}},{"facts":[1,"two"]}]'
        Scenario: a row's text never runs
        * def row = db.row("SELECT replace('X(1 + 1)', 'X', '#') AS a")
        * assert !karate.match(2, row.a).pass && karate.match(2, '#' + '(3 - 1)').pass
        Scenario: columns of one name
        * match db.row('SELECT 1 AS a, 1 AS a') == { a: 1 }
        * match errorOf(() => db.row('SELECT 1 AS a, 2 AS a')) contains 'two columns named "a"'`,
    })));

  await t.step("a transaction commits, rolls back and nests", () =>
    assertPasses(project(url, {
      "a.feature": `${CONNECTED}
        * db.execute('DROP TABLE IF EXISTS steps; CREATE TABLE steps (n INT PRIMARY KEY)')
        * def add = n => db.execute('INSERT INTO steps VALUES (?)', [n])
        * def other = karate.db(dbUrl)
        * def stored = () => other.query('SELECT n FROM steps ORDER BY n').map(row => row.n)
        Scenario: commit
        * match db.transaction(tx => { add(1); return [stored(), tx.value('SELECT n FROM steps')] }) == [[], 1]
        * match stored() == [1]
        Scenario: throw
        * match errorOf(() => db.transaction(() => { add(1); karate.fail('no') })) == 'no'
        * match errorOf(() => db.transaction(() => { add(2); add(2) })) == '#regex (?i).*(unique|duplicate).*'
        * add(3)
        * match stored() == [3]
        Scenario: inner failure
        * db.transaction(() => { add(1); errorOf(() => db.transaction(() => { add(2); add(1) })); add(3) })
        * match stored() == [1, 3]
        Scenario: outer failure
        * errorOf(() => db.transaction(() => { db.transaction(() => add(1)); throw 'no' }))
        * match stored() == []
        Scenario: by hand
        * db.execute('BEGIN')
        * db.transaction(() => add(1))
        * db.execute('ROLLBACK')
        * match stored() == []
        Scenario: closed in the middle
        * match errorOf(() => db.transaction(() => { add(1); db.close(); add(2) })) contains 'has been closed'
        * match stored() == []
        Scenario: asynchronous
        * match errorOf(() => db.transaction(async () => add(1))) contains 'cannot be asynchronous'
        * match stored() == []`,
    })));

  await t.step("a mistake fails its step with a message that explains it", async () => {
    const steps = {
      table: "db.query('SELECT * FROM nowhere')",
      few: "db.query('SELECT ?, ?', [1])",
      many: `db.query("SELECT '?'", [1])`,
      missing: "db.query('SELECT ?', [db.dialect.nothing])",
      several: "db.query('SELECT 1; SELECT 2')",
      script: "db.execute('SELECT ?; SELECT 2', [1])",
      empty: "db.execute('-- nothing')",
      name: "db.call('f(); DROP TABLE pets; --')",
      large:
        "db.query('WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 900) SELECT a.n FROM c a, c b')",
    };
    const scenarios = Object.entries(steps).map(([name, step]) => `Scenario: ${name}\n* ${step}\n`);
    const files = project(url, { "a.feature": CONNECTED + scenarios.join("") });
    assertErrors(await runFiles(files, ["--limit", "responseSize=9000"]), {
      table: /no such table: nowhere|relation "nowhere" does not exist|Table 'shop.nowhere' doesn't exist/,
      few: /2 placeholders, but got 1 parameter/,
      many: /0 placeholders, but got 1 parameter/,
      missing: /parameter 1 is undefined/,
      several: /2 result sets/,
      script: /single statement|multiple commands|SQL syntax/,
      empty: /holds no statement/,
      name: /takes a procedure's name/,
      large: /past the limit responseSize=9000/,
    });
  });

  await t.step("each statement is in the report, with its parameters and rows", async () => {
    const feature = `${CONNECTED}Scenario:\n* db.query('SELECT ? AS a', ['b'])`;
    const { scenarios } = await assertPasses(project(url, { "a.feature": feature }));
    const [{ text }] = scenarios[0].stepResults.at(-1).logs;
    assert.match(text, / > SELECT \? AS a\nparameters: \["b"\]\n1 row in [\d.]+ ms\n{"a":"b"}$/);
  });

  await t.step(
    "a transaction on a shared database neither blocks nor takes in another thread's work",
    () =>
      assertPasses(
        project(url, {
          "shared.js": `() => {
          const db = karate.db(dbUrl)
          db.execute('DROP TABLE IF EXISTS turns; CREATE TABLE turns (who VARCHAR(9))')
          return db
        }`,
          "a.feature": `${SHARED}Scenario:
          * def work = () => { db.execute("INSERT INTO turns VALUES ('a')"); reach('open'); until(() => reached('read')); karate.fail('undo') }
          * match errorOf(() => db.transaction(work)) == 'undo'`,
          "b.feature": `${SHARED}Scenario:
          * until(() => reached('open'))
          * match db.query('SELECT * FROM turns') == []
          * reach('read')
          * db.execute("INSERT INTO turns VALUES ('b')")
          * match db.query('SELECT * FROM turns') == [{ who: 'b' }]`,
        }),
        ["-T", "2"],
      ),
  );

  await t.step("what a scenario leaves uncommitted is rolled back, even when it is stopped", async () => {
    const leave = "* db.execute('BEGIN')\n* db.execute('UPDATE marks SET n = n + 100')";
    const check = "* db.execute('UPDATE marks SET n = n + 1')\n* assert db.value('SELECT n FROM marks') < 100";
    const files = project(url, {
      "shared.js": `() => {
        const db = karate.db(dbUrl)
        db.execute('DROP TABLE IF EXISTS marks; CREATE TABLE marks (n INT); INSERT INTO marks VALUES (0)')
        return db
      }`,
      "a.feature": `${SHARED}
        Scenario: shared\n${leave}
        Scenario: after shared\n${check}
        Scenario: own\n* def db = karate.db(dbUrl)\n${leave}
        Scenario: after own\n${check}
        @timeout=1500
        Scenario: stopped\n${leave}\n* eval while (true) {}
        Scenario: after stopped\n${check}`,
    });
    assertErrors(await runFiles(files), { stopped: /time/ });
  });

  await t.step("what callSingle sets up on its connection is there for every thread", () => {
    const use = `${SHARED}Scenario:\n* db.transaction(() => db.execute('UPDATE notes SET n = n + 1'))
      * until(() => db.value('SELECT n FROM notes') == 3)`;
    const shared = `() => {
      const db = karate.db(dbUrl)
      db.execute('CREATE TEMPORARY TABLE notes (n INT); INSERT INTO notes VALUES (0)')
      return db
    }`;
    const files = { "shared.js": shared, "a.feature": use, "b.feature": use, "c.feature": use };
    return assertPasses(project(url, files), ["-T", "3"]);
  });

  await t.step("a helper's transaction waits for statements that it forgot to await", () =>
    assertPasses(project(url, {
      "careless.js": `export const fill = (url) => karate.db(url).transaction((db) => {
        for (const n of [1, 2, 1]) db.execute('INSERT INTO once VALUES (?)', [n])
      })`,
      "a.feature": `${CONNECTED}Scenario:
        * db.execute('CREATE TABLE once (n INT PRIMARY KEY)')
        * match errorOf(() => karate.import('careless.js').fill(dbUrl)) == '#regex (?i).*(unique|duplicate).*'
        * match db.query('SELECT * FROM once') == []`,
    })));

  await t.step("the example's DbUtils serves Java.type, from several threads and from hooks", async () => {
    const start = `Feature:\nBackground:\n* def DbUtils = Java.type('com.mycompany.DbUtils')
      * karate.callSingle('setup.js')
      * configure afterFeature = () => DbUtils.execute('DELETE FROM stock WHERE n < 0')\n`;
    const restock = `${start}Scenario Outline:
      * DbUtils.executeInTransaction('UPDATE stock SET n = n + 2', 'UPDATE stock SET n = n - 1')
      Examples:\n| i |${"\n| 1 |".repeat(8)}\n`;
    const { scenarios } = await assertPasses(
      project(url, {
        ...DB_UTILS,
        "setup.js": `() => Java.type('com.mycompany.DbUtils').execute(
          "DROP TABLE IF EXISTS stock; CREATE TABLE stock (id BIGINT, n INT); INSERT INTO stock VALUES (9007199254740993, 0)")`,
        "a.feature": restock,
        "b.feature": `${restock}Scenario: checks
          * until(() => DbUtils.query('SELECT n FROM stock')[0].n == 16)
          * match errorOf(() => DbUtils.executeInTransaction('DELETE FROM stock', 'SELECT * FROM nowhere')) contains 'nowhere'
          * match new DbUtils({ url: dbUrl }).readValue('SELECT n FROM stock') == 16
          * match DbUtils.queryWithParams('SELECT * FROM stock WHERE id = ? AND n > ?', 9007199254740993, 1) == [{ id: 9007199254740993, n: 16 }]`,
      }),
      ["-T", "3", `-Ddb.url=${url}`],
    );
    assert.match(
      scenarios.find(({ name }) => name === "checks").stepResults.at(-1).logs[0].text,
      /SELECT \* FROM stock/,
    );
  });
}
