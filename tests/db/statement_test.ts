import assert from "node:assert/strict";
import * as fc from "fast-check";
import { scanStatement } from "../../src/db/statement.ts";

Deno.test("PostgreSQL's placeholders are numbered, and its other question marks left alone", () => {
  const cases = {
    "a = ? AND b IN (?,?) LIMIT?": "a = $1 AND b IN ($2,$3) LIMIT $4",
    "'\\' || ? || E'\\'?' || \"a?\"": "'\\' || $1 || E'\\'?' || \"a?\"",
    "/* /* ? */ ? */ ? -- ?\n, ?": "/* /* ? */ ? */ $1 -- ?\n, $2",
    "$$ ? $$ || $a$ $$ ? $a$ || a$b$ || ?": "$$ ? $$ || $a$ $$ ? $a$ || a$b$ || $1",
    "j ?| ? AND j ?& ? AND j ? 'k' AND j ? ? AND j ?? k": "j ?| $1 AND j ?& $2 AND j ? 'k' AND j ? $3 AND j ? k",
    "?||? AND j @? p AND j <@? AND ? ?| k": "$1||$2 AND j @? p AND j <@$3 AND $4 ?| k",
  };
  for (const [text, sql] of Object.entries(cases)) assert.equal(scanStatement(text, "postgres").sql, sql);
  assert.equal(scanStatement("$2, $1, $2", "postgres").parameterCount, 2);
  assert.throws(() => scanStatement("$1, ?", "postgres"), /cannot mix/);
});

Deno.test("MySQL and SQLite have quotes and comments of their own", () => {
  assert.equal(scanStatement("'\\'?' \"\\\"?\" `?` # ?\n 1--? /*! ? */ /* ? */ -- ?", "mysql").parameterCount, 2);
  assert.equal(scanStatement("'\\' ? [?] `?` \"?\" --?", "sqlite").parameterCount, 1);
  assert.equal(scanStatement("?2, ?1, ?", "sqlite").parameterCount, 3);
  assert.throws(() => scanStatement("a = :name", "sqlite"), /named placeholders/);
});

Deno.test("nothing inside a string is a placeholder, or part of the shape", () =>
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(..."?'\"\\$-/*#`e \n") }),
      fc.constantFrom("sqlite", "postgres", "mysql" as const),
      (text, dialect) => {
        const literal = `'${text.replace(dialect === "mysql" ? /['\\]/g : /'/g, "$&$&")}'`;
        const { sql, shape, parameterCount } = scanStatement(`SELECT ${literal}, 1.5, t2.a, ?`, dialect);
        assert.deepEqual([parameterCount, shape, sql.includes(literal)], [1, "SELECT ?, ?, t2.a, ?", true]);
      },
    ),
    { seed: 1 },
  ));

Deno.test("statements that leave something on their connection are told from the rest", () => {
  const changes = (sql: string) => scanStatement(sql, "mysql").changesSession;
  const lasting = ["/* a */ SET a = 1", "DO 0;\nuse b", "create temp table t (n)", "SELECT @a := 1", "PRAGMA a = 1"];
  assert.deepEqual(lasting.filter(changes), lasting);
  assert.deepEqual(["UPDATE t SET a = 1", "SET LOCAL a = 1", "SELECT '; SET a'", "PRAGMA a"].filter(changes), []);
});
