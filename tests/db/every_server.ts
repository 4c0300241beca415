// What must hold on PostgreSQL and MySQL alike.
import assert from "node:assert/strict";
import { filesUnder } from "../../scripts/bundle.ts";
import { pemOf } from "../http/certificates.ts";
import { assertErrors, assertPasses, Project, runFiles } from "../support/karate.ts";
import { CONNECTED, project, SHARED } from "./every_database.ts";
import { freePort, PASSWORD, type Server, USER } from "./servers.ts";

/** The SQL in which servers differ. */
export interface Dialect {
  sleep: string;
  /** Counts the connections that are running `sleep`. */
  sleepers: string;
  connectionId: string;
  /** Counts the connections with the id `?`. */
  connectionsWithId: string;
  /** With `ID` for the connection's id. */
  disconnect: string;
  /** Gives a row if the connection is encrypted. */
  encrypted: string;
}

export async function testEveryServer(t: Deno.TestContext, server: Server, sql: Dialect): Promise<void> {
  const { url, port, restartWith } = server;
  const noSleepers = `* until(() => db.value("${sql.sleepers}") == 0)`;

  await t.step("a statement that takes too long is stopped on the server too", async () => {
    const files = project(url, {
      "a.feature": `${CONNECTED}
        Scenario: alone
        * def hasty = karate.db({ url: dbUrl, timeout: 1000 })
        * match errorOf(() => hasty.query('${sql.sleep}')) contains 'timed out after 1000 ms'
        ${noSleepers}
        * match hasty.value('SELECT 1') == 1
        * def work = () => { errorOf(() => hasty.query('${sql.sleep}')); hasty.execute('SELECT 2') }
        * match errorOf(() => hasty.transaction(work)) contains 'its transaction was rolled back'
        * match hasty.value('SELECT 1') == 1
        @timeout=1000
        Scenario: stopped
        * db.query('${sql.sleep}')
        Scenario: after
        ${noSleepers}`,
    });
    assertErrors(await runFiles(files), { stopped: /time/ });
  });

  await t.step("a slow statement on a shared database does not hold up another thread", () =>
    assertPasses(
      project(url, {
        "shared.js": "() => karate.db(dbUrl)",
        "a.feature": `${SHARED}Scenario:
          * java.lang.System.setProperty('id', '' + db.value('${sql.connectionId}'))
          * errorOf(() => db.query('${sql.sleep}'))
          * assert reached('seen')`,
        "b.feature": `${SHARED}Scenario:
          * until(() => db.value("${sql.sleepers}") == 1)
          * reach('seen')
          * db.execute('${sql.disconnect}'.replace('ID', java.lang.System.getProperty('id')))`,
      }),
      ["-T", "2"],
    ));

  await t.step("a connection closes with its scenario, unless it is shared", () =>
    assertPasses(project(url, {
      "shared.js": "() => karate.db(dbUrl)",
      "a.feature": `${SHARED}
        * def System = java.lang.System
        Scenario: first
        * System.setProperty('own', '' + karate.db(dbUrl).value('${sql.connectionId}'))
        * System.setProperty('shared', '' + db.value('${sql.connectionId}'))
        Scenario: second
        * match '' + db.value('${sql.connectionId}') == System.getProperty('shared')
        * until(() => db.value('${sql.connectionsWithId}', [Number(System.getProperty('own'))]) == 0)
        * db.execute('CREATE TEMPORARY TABLE scratch (n INT)')
        * match db.query('SELECT * FROM scratch') == []
        Scenario: third
        * match errorOf(() => db.query('SELECT * FROM scratch')) contains 'scratch'`,
    })));

  await t.step("no password is in any output, whatever goes wrong", async () => {
    const wrong = "wr0ng-s3cret";
    const address = url.replace(/\/\/.*@/, "//");
    using folder = new Project(project(url, {
      "a.feature": `Feature:
        Scenario: right
        * def db = karate.db({ url: 'jdbc:${address}', user: '${USER}', password: '${PASSWORD}' })
        * print db, { db: db }
        * db.query('SELECT ? AS a', [decodeURIComponent(dbUrl.split(/[:@]/)[2])])
        Scenario: wrong
        * def written = 'jdbc:${address}?user=${USER}&password=${wrong}'
        * karate.db(written)
        * print 'skipped', '${wrong}'
        Scenario: other
        * karate.db('jdbc:sqlserver://127.0.0.1;password=${wrong}')
        Scenario: refused
        * karate.db('${url.replace(`:${port}`, `:${freePort()}`)}')`,
    }));
    const result = await folder.run(["-f", "html,junit:xml,cucumber:json,karate:jsonl", "--log-console", "debug"]);
    assertErrors(result, {
      wrong: /cannot connect to \w+:\/\/tester@127.0.0.1.*(password authentication failed|Access denied)/,
      other: /no driver for jdbc:sqlserver:/,
      refused: /cannot connect to .*ECONNREFUSED/,
    });
    const everything = [result.output, ...filesUnder(folder.path("target")).map((path) => Deno.readTextFileSync(path))];
    for (const secret of [PASSWORD, encodeURIComponent(PASSWORD), wrong]) {
      assert.ok(!everything.join().includes(secret), secret);
    }
  });

  await t.step("a sandboxed run connects only where --allow-net lets it", async () => {
    const files = project(url.replace("127.0.0.1", "localhost"), {
      "a.feature": `${CONNECTED}Scenario: a\n* match db.value('SELECT 1') == 1`,
    });
    assertErrors(await runFiles(files, ["--sandbox"]), { a: new RegExp(`add --allow-net=localhost:${port}`) });
    await assertPasses(files, [`--allow-net=localhost:${port}`]);
  });

  await t.step("TLS is used where it is offered, and required or verified on request", async () => {
    const check = (steps: string) =>
      assertPasses(project(url, {
        "ca.pem": pemOf("ca.pem"),
        "other.pem": pemOf("own.pem"),
        "a.feature": `Feature:\nScenario:
          * def isEncrypted = query => karate.db(dbUrl + query).row("${sql.encrypted}") != null
          * def refusal = query => errorOf(() => isEncrypted(query))
          ${steps}`,
      }));
    await check("* match refusal('?sslmode=require') contains 'not support'");
    await restartWith("elsewhere");
    await check(`* assert isEncrypted('') && isEncrypted('?sslmode=require') && !isEncrypted('?sslmode=disable')
      * assert isEncrypted('?sslmode=verify-ca&sslrootcert=ca.pem')
      * match refusal('?sslmode=verify-ca&sslrootcert=other.pem') == '#regex (?i)cannot connect.*(certificate|issuer).*'
      * match refusal('?sslmode=verify-full&sslrootcert=ca.pem') == '#regex cannot connect.*does not match.*127.0.0.1.*'`);
    await restartWith("server");
    await check(`* assert isEncrypted('?sslmode=verify-full&sslrootcert=ca.pem')
      * match refusal('?sslmode=verify-full') == '#regex (?i)cannot connect.*(certificate|issuer).*'`);
  });

  await t.step("a server that never answers is given up", async () => {
    using silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const feature = "Feature:\nScenario: a\n* karate.db({ url: dbUrl, timeout: 300 })";
    const result = await runFiles(project(url.replace(`:${port}`, `:${silent.addr.port}`), { "a.feature": feature }));
    assertErrors(result, { a: /timed out after 300 ms waiting for a connection to/ });
  });
}
