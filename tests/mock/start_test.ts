import assert from "node:assert/strict";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

const counter = `@ignore
  Feature:
  Background:
    * def count = 0
  Scenario: pathMatches('/stuck')
    * while (true) {}
  Scenario:
    * def count = count + 1
    * def response = { count }`;

function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

Deno.test("karate.start takes several features, arguments, a prefix and TLS, and skips karate-config.js", async () => {
  await assertPasses({
    "karate-config.js": "function fn() { return { configured: true } }",
    "first.feature": `@ignore
      Feature:
      Background:
        * def greeting = shout(word)
      Scenario: pathMatches('/first')
        * def response = ([requestUri, karate.get('configured')])`,
    "second.feature": "@ignore\nFeature:\nScenario:\n* def response = greeting",
    "test.feature": `Feature:
      Scenario:
        * def mark = '!'
        * def arg = { word: 'hi', shout: text => text + mark }
        * def server = karate.start({ mock: ['first.feature', read('second.feature')], arg, pathPrefix: 'api/', ssl: true })
        * match server.url == 'https://localhost:' + server.port
        * configure ssl = true
        * url server.url
        * path 'api/first'
        * method get
        * match response == ['/first', null]
        * path 'apifirst'
        * method get
        * match response == 'hi!'`,
  });
});

Deno.test("the journal holds the latest requests as they were sent, even once the mock has stopped", async () => {
  await assertPasses({
    "mock.feature": "@ignore\nFeature:\nScenario: methodIs('post')\n* request.changed = true",
    "test.feature": `Feature:
      Scenario:
        * def server = karate.start({ mock: 'mock.feature', journalSize: 2 })
        * match server.requests == []
        * karate.http(server.url + '/forgotten').get()
        * karate.http(server.url + '/a?q=1').header('X-Id', '7').post({ n: 1 })
        * karate.http(server.url + '/b').get()
        * match server.requests[0] contains deep { method: 'POST', path: '/a', params: { q: ['1'] }, headers: { x-id: ['7'] }, status: 200 }
        * match server.requests[0].body == { n: 1 }
        * match server.requests[*].path == ['/a', '/b']
        * match server.requests[?(@.status == 404)].path == ['/b']
        * server.clearRequests()
        * karate.http(server.url + '/c').get()
        * server.stop()
        * server.stop()
        * match server.requests[*].path == ['/c']`,
  });
});

Deno.test("a mock that another's Background started stops with it", async () => {
  const result = await runFiles({
    "counter.feature": counter,
    "outer.feature": "@ignore\nFeature:\nBackground:\n* def inner = karate.start('counter.feature').url",
    "test.feature": `Feature:
      Scenario: nested
        * def outer = karate.start('outer.feature')
        * url outer.getVariable('inner')
        * method get
        * status 200
        * outer.stop()
        * method get`,
  });
  assertErrors(result, { nested: /refused/ });
  assert.match(result.output, /test\.feature:8/);
});

for (const flags of [[], ["--sandbox"]]) {
  Deno.test(`a mock for each scenario starts afresh, and a shared one is the same for all threads ${flags}`, async () => {
    const { scenarios } = await assertPasses({
      "counter.feature": counter,
      "shared.js": "function fn() { return { server: karate.start('classpath:counter.feature') } }",
      "karate-config.js": `function fn() {
        return { own: karate.start('classpath:counter.feature'), shared: karate.callSingle('classpath:shared.js').server }
      }`,
      "test.feature": `Feature:
        Scenario Outline:
          * url own.url
          * method post
          * match response == { count: 1 }
          * url shared.url + '/' + n
          * method post
          * match shared.requests[*].path contains '/' + n
          Examples:
            | karate.repeat(40, n => ({ n })) |`,
    }, ["-T", "2", ...flags]);
    assert.equal(scenarios.length, 40);
  });

  Deno.test(`a mock outlives its scenario only if later ones can know its port ${flags}`, async () => {
    const port = freePort();
    const result = await runFiles({
      "counter.feature": counter,
      "test.feature": `Feature:
        Background:
          * def count = port => karate.http('http://localhost:' + port).post({}).body.count
        Scenario: start
          * karate.start({ mock: 'counter.feature', port: ${port} })
          * java.lang.System.setProperty('kept', karate.start('counter.feature').port + '')
          * java.lang.System.setProperty('gone', karate.start('counter.feature').port.toString(36))
        Scenario: live on
          * match ([count(${port}), count(karate.properties.kept)]) == [1, 1]
        Scenario: gone
          * configure readTimeout = 300
          * count(parseInt(karate.properties.gone, 36))
        Scenario: replaced, stopped and started again
          * def server = karate.start({ mock: 'counter.feature', port: ${port} })
          * url server.url
          * method post
          * match response.count == 1
          * server.stop()
          * karate.start({ mock: 'counter.feature', port: ${port} })
          * method post
          * match response.count == 1
        Scenario: taken
          * karate.start({ mock: 'counter.feature', port: ${port} })
          * karate.start({ mock: 'counter.feature', port: ${port} })`,
    }, flags);
    assertErrors(result, { gone: /localhost/, taken: /another mock of this run has it/ });
  });

  Deno.test(`faults break the connection, and the mock lives on ${flags}`, async () => {
    const result = await runFiles({
      "mock.feature": `@ignore
        Feature:
        Scenario:
          * def responseFault = paramValue('fault')
          * def response = '0123456789'`,
      "test.feature": `Feature:
        Scenario Outline: <fault> <ssl>
          * def server = karate.start({ mock: 'mock.feature', ssl })
          * configure ssl = true
          * if (fault == 'hang') karate.configure('readTimeout', 200)
          * def failure = (() => { try { karate.http(server.url + '?fault=' + fault).post({}) } catch (error) { return error.message } })()
          * configure readTimeout = 30000
          * match karate.http(server.url).get().body == '0123456789'
          * karate.fail(failure)
          Examples:
            | fault    | ssl!  |
            | reset    | false |
            | reset    | true  |
            | truncate | false |
            | hang     | false |`,
    }, flags);
    assertErrors(result, {
      "reset false": /reset/,
      "reset true": /reset/,
      "truncate false": /after 5 of 10 bytes/,
      "hang false": /200 ms/,
    });
  });
}

Deno.test("a mock that cannot start, or is stuck, fails only its own scenario", async () => {
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const result = await runFiles({
    "counter.feature": counter,
    "mocks/failing.feature": "Feature:\nBackground:\n* def a = nothing",
    "mocks/broken.feature": "Feature:\nScenario:\n* def a =\n'''\nunclosed\nScenaro:",
    "not.pem": "text",
    "test.feature": `Feature:
      Scenario: missing
        * karate.start('countr.feature')
      Scenario: background
        * karate.start('mocks/failing.feature')
      Scenario: syntax
        * karate.start('mocks/broken.feature')
      Scenario: port
        * karate.start({ mock: 'counter.feature', port: ${taken.addr.port} })
      Scenario: no port
        * karate.start({ mock: 'counter.feature', port: 70000 })
      Scenario: certificate
        * karate.start({ mock: 'counter.feature', cert: 'not.pem', key: 'not.pem' })
      Scenario: proceed
        * karate.proceed()
      Scenario: stuck
        * configure readTimeout = 200
        * karate.http(karate.start('counter.feature').url + '/stuck').get()
      Scenario: fine
        * match karate.http(karate.start('counter.feature').url).get().body == { count: 1 }`,
  }, ["test.feature"]);
  assertErrors(result, {
    missing: /did you mean "counter\.feature"/,
    background: /Background failed at mocks\/failing\.feature:3: nothing is not defined/,
    syntax: /cannot load the mock mocks\/broken\.feature:\d/,
    port: /the port is in use/,
    "no port": /from 0 to 65535/,
    certificate: /not\.pem must hold a certificate/,
    proceed: /only in a mock/,
    stuck: /200 ms/,
  });
});
