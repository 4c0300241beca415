import assert from "node:assert/strict";
import * as fc from "fast-check";
import { resolve } from "../../src/base/path.ts";
import { withoutPasswords, withoutRefusedLogin } from "../../src/db/passwords.ts";
import { readTarget, type ServerTarget } from "../../src/db/target.ts";

const read = (given: unknown) => readTarget(given, (path) => `/found/${path}`).target;
const server = (given: unknown) => read(given) as ServerTarget;

Deno.test("a server's URL gives its address and login, in plain and JDBC form", () => {
  const cases: [unknown, unknown[]][] = [
    ["postgres://u:p@h:1/d", ["postgres", "h", 1, "d", "u", "p"]],
    ["jdbc:postgresql://h/d?user=a@b&password=p%26@q", ["postgres", "h", 5432, "d", "a@b", "p&@q"]],
    ["jdbc:postgresql:d", ["postgres", "localhost", 5432, "d", undefined, undefined]],
    ["JDBC:MariaDB://[::1]/a%20b?serverTimezone=UTC", ["mysql", "::1", 3306, "a b", undefined, undefined]],
    ["mysql://u:12/a?b#c@100%@h", ["mysql", "h", 3306, undefined, "u", "12/a?b#c@100%"]],
    [{ url: "mysql://u:p@h/d", username: "v", password: 1234 }, ["mysql", "h", 3306, "d", "v", "1234"]],
  ];
  for (const [given, expected] of cases) {
    const { dialect, host, port, database, user, password } = server(given);
    assert.deepEqual([dialect, host, port, database, user, password], expected);
  }
});

Deno.test("an SQLite URL names a file or a database in memory", () => {
  const place = (url: string) => ["path", "memoryName"].map((key) => Reflect.get(read(url), key));
  assert.deepEqual(place("sqlite:a/b.db"), [resolve("a/b.db"), undefined]);
  assert.deepEqual(place("sqlite:///a/b.db"), [resolve("/a/b.db"), undefined]);
  assert.deepEqual(place("jdbc:sqlite:file:a%20b.db?mode=ro"), [resolve("a b.db"), undefined]);
  assert.deepEqual(place("jdbc:sqlite::resource:b.db"), ["/found/classpath:b.db", undefined]);
  assert.deepEqual(place("jdbc:sqlite:"), [undefined, undefined]);
  assert.deepEqual(place("sqlite:file::memory:?cache=shared"), [undefined, ":memory:"]);
  assert.deepEqual(place("sqlite:file:one?mode=memory"), [undefined, "one"]);
});

Deno.test("each connector's way to ask for TLS is understood", () => {
  const modes = { "": "prefer", "useSSL=false": "disable", "useSSL=true": "require", "ssl=true": "verify-full" };
  for (const [query, mode] of Object.entries({ ...modes, "sslMode=VERIFY_IDENTITY": "verify-full" })) {
    assert.equal(server(`mysql://h/d?${query}`).tls.mode, mode);
  }
  assert.throws(() => read("mysql://h/d?sslmode=verify"), /sslmode must be/);
});

Deno.test("other databases are shown the way of a helper module, without their URL", () => {
  const urls = ["jdbc:h2:mem:a;PASSWORD=tiger", "jdbc:oracle:thin:u/tiger@h:1:x", "jdbc:sqlserver://h;password=tiger"];
  for (const url of urls) {
    assert.throws(
      () => read(url),
      ({ message }) => /helper module.*Java\.type/.test(message) && !/tiger/.test(message),
    );
  }
});

Deno.test("a wrong argument is refused", () => {
  assert.throws(() => read(undefined), /takes a URL or/);
  assert.throws(() => read({ url: "sqlite:", pasword: "a" }), /did you mean "password"/);
  assert.throws(() => read({ url: "sqlite:", timeout: 0 }), /timeout must be/);
  assert.throws(() => read("localhost:5432"), /must look like/);
  assert.throws(() => read("postgres://h:99999/d"), /must look like/);
  assert.throws(() => read("postgres:///d?host=other"), /no parameter "host"/);
});

Deno.test("any password is read from a URL, and hidden in it", () =>
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (tail) => {
      const url = `postgres://u:${encodeURIComponent(`s3cret${tail}`)}@h/d`;
      const target = server(url);
      assert.equal(target.password, `s3cret${tail}`);
      assert.equal(withoutPasswords(url, target), "postgres://u:***@h/d");
    }),
    { seed: 1 },
  ));

Deno.test("a password that is also a name is hidden only where it stands as a password", () => {
  const url = "postgres://shop:shop@h/d";
  assert.equal(withoutPasswords(`${url} has no table shop`, read(url)), "postgres://shop:***@h/d has no table shop");
});

Deno.test("a password in the wrong place is refused, and hidden", () => {
  const wrong = ["mysql://h/d;user=a;password=tiger", "postgres://h/d&password=tiger", {
    url: "sqlite:",
    pwd: "tiger",
  }];
  for (const options of wrong) {
    assert.throws(() => read(options), ({ message }) => !/tiger/.test(message));
    assert.doesNotMatch(withoutRefusedLogin(JSON.stringify(options), options), /tiger/);
  }
});

Deno.test("a password that SQL sets is hidden", () => {
  const sql = "CREATE USER a IDENTIFIED BY 'x''y'; ALTER ROLE b PASSWORD 'z'";
  assert.equal(
    withoutPasswords(sql, read("sqlite:")),
    "CREATE USER a IDENTIFIED BY '***'; ALTER ROLE b PASSWORD '***'",
  );
});

Deno.test("a password that SQL sets is hidden in each of a dialect's quotes", () => {
  const hidden = (url: string, sql: string) => withoutPasswords(sql, read(url));
  for (const quoted of [String.raw`E'a\'b'`, "$$a'b$$", "$q$a$$b$q$", String.raw`'a\'`]) {
    assert.equal(
      hidden("postgres://h/d", `ALTER ROLE r PASSWORD ${quoted} LOGIN`),
      "ALTER ROLE r PASSWORD '***' LOGIN",
    );
  }
  for (const start of ["CREATE USER u IDENTIFIED BY", "SET PASSWORD FOR 'u'@'h' ="]) {
    for (const quoted of [String.raw`'a\'b'`, '"a"']) {
      assert.equal(hidden("mysql://h/d", `${start} ${quoted};`), `${start} '***';`);
    }
  }
  assert.equal(hidden("mysql://h/d", '{"password":null,"a":1}'), '{"password":null,"a":1}');
});
