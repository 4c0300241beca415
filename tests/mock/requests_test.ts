import assert from "node:assert/strict";
import { assertPasses } from "../support/karate.ts";

/** Runs scenarios that start with `url` set to the mock. */
function against(mock: string, scenarios: string, files = {}) {
  return assertPasses({
    ...files,
    "mock.feature": `@ignore\nFeature:\n${mock}`,
    "test.feature": `Feature:
      Background:
        * def server = karate.start('mock.feature')
        * url server.url
      ${scenarios}`,
  });
}

Deno.test("a mock sees each part of a request", async () => {
  await against(
    `Scenario: pathMatches('/upload')
      * def file = requestParts.file[0]
      * def response = { fields: '#(requestParams)', name: '#(file.filename)', type: '#(file.contentType)', size: '#(file.value.length)' }
    Scenario: pathMatches('/view')
      * def response = ([karate.request.method, karate.request.header('x-one'), headerValue('X-TWO'), headerValue('none')])
    Scenario: pathMatches('/echo/{first}/{second}')
      * def response = ({ method: requestMethod, path: requestPath, uri: requestUri, base: requestUrlBase, pathParams, params: requestParams, headers: requestHeaders, cookies: requestCookies, body: request })`,
    `Scenario: target, headers and cookies
      * url server.url + '/echo/a%20b/c%2Fd?x=1&x=2&__proto__=p'
      * header X-Many = ['a, b', 'c']
      * cookie session = 'abc'
      * method get
      * match response contains { method: 'GET', path: '/echo/a b/c/d', uri: '/echo/a%20b/c%2Fd?x=1&x=2&__proto__=p', base: '#(server.url)', body: null }
      * match response.pathParams == { first: 'a b', second: 'c/d' }
      * match karate.keysOf(response.params) == ['x', '__proto__']
      * match response.params.x == ['1', '2']
      * match response.headers['X-Many'] == ['a, b', 'c']
      * match response.cookies == { session: { name: 'session', value: 'abc' } }
    Scenario Outline: a body with <verb>
      * path 'echo/a/b'
      * request { big: 9007199254740993, price: 12.0 }
      * method <verb>
      * string text = responseBytes
      * match text contains '"body":{"big":9007199254740993,"price":12.0}'
      * match response.method == '<verb>'
      Examples:
        | verb |
        | POST |
        | GET  |
    Scenario: a form
      * path 'echo/a/b'
      * form field name = 'Zoë & co'
      * method post
      * match response.params == { name: ['Zoë & co'] }
    Scenario: an upload
      * path 'upload'
      * multipart field note = 'é'
      * multipart file file = { read: 'data.bin', filename: 'a "b".bin', contentType: 'image/png' }
      * method post
      * match response == { fields: { note: ['é'] }, name: 'a "b".bin', type: 'image/png', size: 6 }
    Scenario: karate.request and headerValue
      * path 'view'
      * headers { X-One: '1', X-Two: ['2', '3'] }
      * method delete
      * match response == ['DELETE', '1', '3', null]`,
    { "data.bin": Uint8Array.of(13, 10, 45, 45, 0, 255) },
  );
});

Deno.test("the first scenario whose condition is true answers", async () => {
  await against(
    `Scenario: methodIs('put') && typeContains('xml') && bodyPath('/order/id') == '7'
      * def response = 'xpath'
    Scenario: bodyPath('$.order.id') == 7
      * def response = 'jsonpath'
    Scenario: paramExists('flag') && paramValue('n') == '2'
      * def response = 'params'
    Scenario: acceptContains('csv') || headerContains('X-Mode', 'export')
      * def response = 'headers'
    Scenario: request.missing.deeper
      * def response = 'a condition that throws'
    Scenario:
      * def response = 'anything'`,
    `Scenario Outline: <answer>
      * <step>
      * method put
      * match response == answer
      Examples:
        | step                               | answer   |
        | request <order><id>7</id></order>  | xpath    |
        | request { order: { id: 7 } }       | jsonpath |
        | params { flag: '', n: 2 }          | params   |
        | header Accept = 'text/csv'         | headers  |
        | header x-mode = 'full export'      | headers  |
        | request { order: { id: 8 } }       | anything |`,
  );
});

Deno.test("response variables shape one response, and other variables last", async () => {
  await against(
    `Background:
      * def count = 0
      * def responseStatus = 202
      * configure responseHeaders = { X-All: 'default', X-Kept: 'yes' }
    Scenario: pathMatches('/custom')
      * def responseStatus = 418
      * def responseStatusText = 'Short and stout'
      * def responseHeaders = { x-all: 'mine', Set-Cookie: ['a=1', 'b=2'], Content-Length: 999 }
      * responseHeaders['Content-Type'] = 'text/plain; charset=ISO-8859-1'
      * def response = 'é'
    Scenario: pathMatches('/xml')
      * def response = <a>b</a>
    Scenario: pathMatches('/empty')
      * def responseStatus = 204
      * def response = 'dropped'
    Scenario: pathMatches('/called')
      * def result = call read('called.feature')
      * def response = result.seen
      * karate.abort()
      * def response = 'not reached'
    Scenario:
      * def count = count + 1
      * def response = { count }`,
    `Scenario:
      * path 'custom'
      * method get
      * match ([responseStatus, responseStatusText, response, responseBytes.length]) == [418, 'Short and stout', 'é', 1]
      * match responseHeaders contains { x-all: ['mine'], X-Kept: ['yes'], Set-Cookie: ['a=1', 'b=2'] }
      * method get
      * match ([responseStatus, responseStatusText, response]) == [202, 'Accepted', { count: 1 }]
      * match responseHeaders contains { X-All: ['default'], Set-Cookie: '#notpresent' }
      * method get
      * match response == { count: 2 }
      * match server.getVariable('count') == 2
      * path 'xml'
      * method get
      * match response == <a>b</a>
      * match header Content-Type contains 'application/xml'
      * path 'empty'
      * method get
      * match ([responseStatus, response]) == [204, '']
      * path 'called'
      * method get
      * match response == 'GET /called'`,
    { "called.feature": "@ignore\nFeature:\nScenario:\n* def seen = requestMethod + ' ' + requestPath" },
  );
});

Deno.test("a miss names the nearest scenario, and a failure gives a 500 that the mock outlives", async () => {
  const { output } = await against(
    `Scenario: pathMatches('/orders/{id}') && methodIs('get')
      * match pathParams.id == '1'
      * def response = 'fine'
    Scenario: pathMatches('/users/{id}') && methodIs('delete')
    Scenario: pathMatches('/users/{id}') && methodIs('get')
    Scenario: pathMatches('/search') && paramValue('q')
    Scenario: pathMatches('/bad')
      * karate.set(request)
    Scenario: not a condition`,
    `Scenario: misses
      * path 'user/3'
      * method get
      * status 404
      * match response == { error: 'no scenario matches GET /user/3', nearest: { scenario: "pathMatches('/users/{id}') && methodIs('get')", at: 'mock.feature:7' } }
      * url server.url + '/search?q=x'
      * method get
      * match response.nearest.why == 'the condition gave x rather than true'
    Scenario: a failing step
      * path 'orders/2'
      * method get
      * status 500
      * match response contains { error: '#string', at: 'mock.feature:4' }
      * path 'orders/1'
      * method get
      * match response == 'fine'
    Scenario Outline: <message>
      * path 'bad'
      * request variables
      * method post
      * status 500
      * match response.error contains message
      Examples:
        | variables!                                    | message                     |
        | { responseStatus: 'ok' }                      | responseStatus must be      |
        | { responseDelay: 'long' }                     | responseDelay must be       |
        | { responseHeaders: 'a' }                      | responseHeaders must be     |
        | { responseHeaders: { A: 'b\\u000aC: d' } }     | has a line break            |
        | { responseFault: 'rest' }                     | did you mean                |
        | { responseFault: 'reset' }                    | add \`* def responseFault    |`,
  );
  assert.match(output, /GET \/orders\/2 failed at mock\.feature:4/);
  assert.match(output, /mock\.feature:11 will answer no request/);
});

Deno.test("a request's text is never evaluated", async () => {
  await against(
    `Background:
      * def ran = []
      * def run = () => ran.push(1)
    Scenario: pathMatches('/{text}')
      * json body = request
      * set body.copy = request.text
      * def response = { body: '#(body)', param: "#(paramValue('q'))", header: '#(requestHeaders.q[0])', path: '#(pathParams.text)' }
      * karate.match(1, request.marker)
      * karate.match(1, headerValue('q'))`,
    `Scenario:
      * def code = '#' + '(run())'
      * path code
      * param q = code
      * header q = code
      * request ({ text: code, marker: '#' + '? run()' })
      * method post
      * match [response.body.text, response.body.copy, response.param, response.header, response.path].map(text => text === code) == [true, true, true, true, true]
      * match server.getVariable('ran') == []`,
  );
});

Deno.test("hooks run around each request, and CORS answers preflights", async () => {
  await against(
    `Background:
      * def calls = []
      * configure cors = true
      * configure responseHeaders = () => ({ 'X-Path': requestPath })
      * configure beforeScenario = () => { if (paramExists('deny')) karate.fail('denied'); calls.push('before') }
      * configure afterScenario = () => { calls.push('after'); karate.set('responseStatus', 201) }
    Scenario:
      * def response = calls`,
    `Scenario:
      * path 'a'
      * method get
      * match ([responseStatus, response]) == [201, ['before', 'after']]
      * match responseHeaders contains { Access-Control-Allow-Origin: ['*'], X-Path: ['/a'] }
      * header Access-Control-Request-Headers = 'x-token'
      * method options
      * status 200
      * match header Access-Control-Allow-Headers == 'x-token'
      * param deny = 1
      * method get
      * match ([responseStatus, response.error]) == [500, 'beforeScenario failed: denied']
      * match header Access-Control-Allow-Origin == '*'`,
  );
});

Deno.test("karate.proceed forwards a request, in the manner of Karate 1 and of Karate 2", async () => {
  await against(
    `Background:
      * def real = karate.start('real.feature').url
    Scenario: pathMatches('/one')
      * karate.proceed(real)
      * response.changed = true
    Scenario: pathMatches('/two')
      * def response = karate.proceed(real)
      * response.status = 299
    Scenario: pathMatches('/self')
      * karate.proceed()
    Scenario:
      * karate.proceed(real + '/')`,
    `Scenario:
      * path 'one'
      * param a = 1
      * header X-Token = 't'
      * request { b: 2 }
      * method post
      * match ([responseStatus, response]) == [201, { uri: '/one?a=1', body: { b: 2 }, token: 't', changed: true }]
      * match header X-Real == 'yes'
      * path 'two'
      * method get
      * match ([responseStatus, response]) == [299, { uri: '/two', body: null, token: null }]
      * path 'zip'
      * method get
      * match responseBytes == karate.readAsBytes('data.bin')
      * path 'self'
      * method get
      * match response.error contains 'back to this mock'`,
    {
      "data.bin": Uint8Array.of(80, 75, 255, 254, 0),
      "real.feature": `@ignore
        Feature:
        Scenario: pathMatches('/zip')
          * def responseHeaders = { Content-Type: 'application/zip' }
          * def response = karate.readAsBytes('data.bin')
        Scenario:
          * def responseStatus = 201
          * def responseHeaders = { X-Real: 'yes' }
          * def response = ({ uri: requestUri, body: request, token: headerValue('x-token') })`,
    },
  );
});
