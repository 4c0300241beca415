import assert from "node:assert/strict";
import { type Files, runFiles } from "../support/karate.ts";
import { certificateFolder, identity, lacksOpenssl } from "./certificates.ts";
import { delay, freePort, ok, serve, serveRaw } from "./servers.ts";

/** `/reply` answers as its query says; `/count/x` counts; any other path describes the request. */
function serveEcho() {
  const counts = new Map<string, number>();
  return serve(async (request) => {
    const { pathname, search, searchParams: query } = new URL(request.url);
    if (pathname === "/reply") {
      const headers = query.getAll("header").map((line) => line.split(/: (.*)/, 2));
      const body = query.has("hex") ? Uint8Array.fromHex(query.get("hex")!) : query.get("text");
      return new Response(body, { status: Number(query.get("status") ?? 200), headers });
    }
    const count = counts.set(pathname, (counts.get(pathname) ?? 0) + 1).get(pathname)!;
    const bytes = await request.bytes();
    const isForm = request.headers.get("content-type")?.startsWith("multipart/form-data");
    const parts = isForm &&
      await Promise.all(
        [...await new Response(bytes, { headers: request.headers }).formData()].map(async ([name, part]) =>
          typeof part === "string" ? [name, part] : [name, await part.text(), part.name, part.type]
        ),
      );
    return Response.json({
      line: `${request.method} ${pathname}${search}`,
      headers: Object.fromEntries(request.headers),
      body: new TextDecoder().decode(bytes),
      hex: bytes.toHex(),
      late: count > 2 ? { count } : undefined,
      parts,
    });
  });
}

/** Runs scenarios that start with `url base`. */
function run(base: string, scenarios: string, files: Files = {}, flags: string[] = []) {
  const main = `Feature:\nBackground:\n* def base = '${base}'\n* url base\n${scenarios}`;
  return runFiles({ ...files, "main.feature": main }, [...flags, "main.feature"]);
}

async function assertPasses(scenarios: string, files?: Files) {
  using server = serveEcho();
  const { code, output, scenarios: results } = await run(server.url, scenarios, files);
  assert.equal(code, 0, output);
  assert.equal(results.length, scenarios.match(/Scenario:/g)!.length);
}

Deno.test("steps describe the URL, the headers and the body", () =>
  assertPasses(
    String.raw`
    Scenario: paths and parameters are escaped, and last for one request
      * path 'a b/c', null, ['d', 9007199254740993], 'e\\/f', '/'
      * param q = 'old'
      * params { q: ['x&y', null, 1], none: null }
      * method get
      * match response.line == 'GET /a%20b/c/d/9007199254740993/e%2Ff/?q=x%26y&q=1'
      * def verb = 'patch'
      * method verb
      * match response.line == 'PATCH /'
    Scenario: configured headers win, and their function sees the body that is sent
      * configure headers = request => ({ 'X-Seen': request.method + ' ' + request.path + ' ' + request.body.a })
      * header x-seen = 'step'
      * path 'p'
      * request { a: 1 }
      * method put
      * match response.headers['x-seen'] == 'PUT /p 1'
      * match prevRequest.uri == base + '/p'
      * match karate.prevRequest.headers['content-length'] == ['7']
      * match karate.request.body == { a: 1 }
    Scenario: text is encoded in the charset that its type names
      * configure charset = 'iso-8859-1'
      * request 'é'
      * method post
      * match ([response.hex, response.headers['content-type']]) == ['e9', 'text/plain; charset=ISO-8859-1']
    Scenario: bytes get no charset
      * request karate.toBytes([0, -1])
      * method post
      * match ([response.hex, response.headers['content-type']]) == ['00ff', 'application/octet-stream']
    Scenario: multipart, as another parser reads it
      * form field plain = 'p'
      * multipart field json = { value: 1 }
      * multipart fields { many: ['x', 'y'], wrapped: { value: { a: 1 } } }
      * multipart file doc = { read: 'note.txt' }
      * multipart files [{ name: 'raw', value: 'v', filename: 'r.bin', contentType: 'image/png' }]
      * method post
      * match response.parts[0] == ['plain', 'p']
      * match response.parts[1] == ['json', '{"value":1}']
      * match response.parts.slice(2, 5) == [['many', 'x'], ['many', 'y'], ['wrapped', '{"a":1}']]
      * match response.parts[5] == ['doc', 'a note', 'note.txt', '#regex text/plain.*']
      * match response.parts[6] == ['raw', 'v', 'r.bin', 'image/png']
    Scenario: entities have no name, and use the boundary that is given
      * header Content-Type = 'multipart/related; boundary=b'
      * multipart entity { a: 1 }
      * method post
      * match response.body == '--b\r\ncontent-length: 7\r\ncontent-type: application/json; charset=UTF-8\r\n\r\n{"a":1}\r\n--b--\r\n'
    Scenario: soap action
      * request <a/>
      * soap action 'Add'
      * match response.headers contains { soapaction: 'Add', content-type: 'text/xml; charset=UTF-8' }
    Scenario: retry until outlasts responses that lack what it reads
      * configure retry = { count: 3, interval: 0 }
      * path 'count'
      * retry until response.late.count == 3
      * method get
      * match response.late.count == 3
    Scenario: a script's client takes neither headers nor auth, and sets no variable
      * configure headers = { 'X-Conf': 1 }
      * configure auth = { type: 'bearer', token: 't' }
      * def replies = [1, 2].map(n => karate.http(base).path('n', n).param('a', 1, 2).header('X-N', n).post({ n }))
      * match replies[1].body contains deep { line: 'POST /n/2?a=1&a=2', body: '{"n":2}', headers: { x-n: '2' } }
      * match replies[1].body.headers contains { x-conf: '#notpresent', authorization: '#notpresent' }
      * match replies[0].header('CONTENT-TYPE') == 'application/json'
      * match karate.get('response') == null
  `,
    { "note.txt": "a note" },
  ));

Deno.test("a response is read by its type and charset, and is only ever data", () =>
  assertPasses(`
    Scenario: types
      * def read = (type, text) => karate.typeOf(karate.http(base).path('reply').params({ header: 'Content-Type: ' + type, text }).get().body)
      * match read('application/problem+json', ' {"a":1}') == 'map'
      * match read('application/json', '{a:1}') == 'string'
      * match read('application/atom+xml', '<a/>') == 'xml'
      * match read('text/plain', '<a/>') == 'xml'
      * match read('text/html', '<p/>') == 'string'
      * match read('image/png', '{}') == 'bytes'
    Scenario: a byte-order mark, and an unknown charset
      * path 'reply'
      * params { header: 'Content-Type: application/json; charset=nope', hex: 'efbbbf5b22c3a9225d' }
      * method get
      * match response == ['é']
    Scenario: headers are found in any case, and listed in the server's
      * path 'reply'
      * param header = 'x-one: 1'
      * method get
      * match responseHeaders['X-ONE'] == ['1']
      * match Object.keys(responseHeaders) contains 'x-one'
      * match header X-One == '1'
    Scenario: text that looks like an embedded expression
      * def code = '#' + '(karate.set("ran", true))'
      * path 'reply'
      * params ({ header: 'x-code: ' + code + ' ', text: JSON.stringify({ code }).replace('#', '\\\\u0023') })
      * method get
      * def copy = { body: '#(response)', header: '#(responseHeaders["x-code"][0])' }
      * request response
      * method post
      * match karate.get('ran') == null
      * assert JSON.parse(response.body).code == code && copy.header == code
  `));

Deno.test("cookies carry over, follow calls in shared scope, and can be deleted", () =>
  assertPasses(
    `
    Scenario: attributes, precedence and clearing
      * path 'reply'
      * param header = ['Set-Cookie: a="1"; Domain=.shop.test; Max-Age=60; HttpOnly', 'Set-Cookie: b=2']
      * method get
      * match responseCookies.a contains { value: '1', domain: 'shop.test', max-age: 60, httponly: true, secure: false }
      * cookie b = 'step'
      * method get
      * match response.headers.cookie == 'a="1"; b=step'
      * configure cookies = { a: 'configured' }
      * method get
      * match response.headers.cookie == 'a=configured; b=2'
      * configure cookies = null
      * method get
      * match response.headers.cookie == '#notpresent'
    Scenario: calls
      * def isolated = call read('set.feature') { line: 'isolated=1' }
      * callonce read('set.feature') { line: 'once=1' }
      * call read('set.feature') { line: 'gone=1' }
      * call read('set.feature') { line: 'gone=; Expires=Thu, 01 Jan 1970 00:00:00 GMT' }
      * method get
      * match response.headers.cookie == 'once=1'
    Scenario: a cached call gives its cookies again
      * callonce read('set.feature') { line: 'once=1' }
      * method get
      * match response.headers.cookie == 'once=1'
  `,
    {
      "set.feature": "Feature:\nScenario:\n* url base + '/reply'\n* param header = 'Set-Cookie: ' + line\n* method get",
    },
  ));

Deno.test("each mistake fails its scenario and says what is wrong", async () => {
  using server = serveEcho();
  const closed = `http://127.0.0.1:${freePort()}`;
  const mistakes = [
    ["status 200", "there is no response to check"],
    ["method get\n* status 201", "expected status 201 but got 200"],
    ["method get\n* status 'ok'", 'status takes a number, but got "ok"'],
    [`url '${closed}'\n* method get`, `GET ${closed} failed: connection refused`],
    ["configure url = null\n* method get", "the request has no URL"],
    ["header A = 'a\\nb'", "the header A has a line break"],
    ["headers 'text'", "headers takes an object"],
    ["request function(){}\n* method post", "a function cannot be sent"],
    ["multipart file f = { filename: 'a' }", 'needs "read" or "value"'],
    [
      "configure retry = { count: 2, interval: 0 }\n* retry until responseStatus == 1\n* method get",
      "too many retry attempts: 2",
    ],
    ["configure readTimout = 1", 'did you mean "readTimeout"'],
    ["configure readTimeout = 'soon'", "readTimeout needs a number"],
    ["configure auth = { type: 'digest' }", "basic, bearer, oauth2 or ntlm"],
    ["configure auth = { type: 'oauth2', clientId: 'a' }", "needs tokenUrl"],
    ["configure ssl = 'no'", "configure ssl needs true, false"],
    ["configure ssl = { keyStore: 'none.p12' }", "file not found: none.p12"],
    ["configure logging = { report: 'loud' }", "logging.report needs one of"],
  ];
  const { output } = await run(server.url, mistakes.map(([steps]) => `Scenario:\n* ${steps}\n`).join(""));
  assert.match(output, new RegExp(`\\b0 passed, ${mistakes.length} failed`));
  for (const [, message] of mistakes) assert.ok(output.includes(message), `${message}\n${output}`);
});

Deno.test("masks and log modifiers keep secrets out of the reports and the console", async () => {
  using server = serve(() => Response.json({ users: [{ token: "hidden-1" }, { name: "shown-1" }] }));
  const { output, events } = await run(
    server.url,
    String.raw`
    Scenario:
      * configure logging = { console: 'trace', mask: { headers: ['x-key'], jsonPaths: ['$.users[*].token', '$..pin'] } }
      * configure logging = { mask: { patterns: [{ regex: '(key=)[\\w-]+', replacement: '$1…' }] } }
      * header X-Key = 'hidden-' + 2
      * param key = 'hidden-' + 3
      * request ({ card: { pin: 'hidden-' + 4 } })
      * method post
      * url 'http://127.0.0.1:${freePort()}/?key=hidden-' + 5
      * method get
    Scenario:
      * configure logModifier = text => text.replace(/hidden-\d/g, 'modified')
      * header X-Key = 'hidden-' + 6
      * method get
    Scenario:
      * configure logging = { report: 'warn' }
      * method get
  `,
  );
  assert.doesNotMatch(output + JSON.stringify(events), /hidden-\d/);
  for (const shown of ["> X-Key: ***", "?key=…", '"pin": "***"', '"name": "shown-1"']) {
    assert.ok(output.includes(shown), output);
  }
  assert.match(JSON.stringify(events), /X-Key.{1,6}modified/);
});

Deno.test("a POST does not take a connection that closed while a script held the thread", async () => {
  using server = serveRaw(async (peer) => {
    await peer.write(ok());
    if (peer.request.includes("/last")) await delay(20).then(peer.close);
  });
  const round = "* method post\n* path 'last'\n* method post\n* java.lang.Thread.sleep(300)\n";
  const { code, output } = await run(server.url, `Scenario:\n${round}* method post`);
  assert.equal(code, 0, output);
  assert.equal(server.seen.length, 3);
});

Deno.test("configure ssl reads its stores, for steps and for scripts", { ignore: lacksOpenssl }, async () => {
  using server = serve(() => new Response("secure"), identity("server"));
  const { output } = await run(
    server.url,
    `
    Scenario: verified by default
      * method get
    Scenario:
      * configure ssl = true
      * method get
    Scenario:
      * configure ssl = { trustStore: 'file:${
      certificateFolder().replaceAll("\\", "/")
    }/ca.pem', keyStore: 'client.pem' }
      * configure httpVersion = 2
      * method get
      * match karate.http(base).get().body == response
  `,
    { "client.pem": Object.values(identity("client")).join("") },
  );
  assert.match(output, /verified by default[^]*certificate is not trusted[^]*2 passed, 1 failed/);
});

Deno.test("a sandbox refuses another server by every route, and names the flag", async () => {
  using allowed = serveEcho();
  let reached = 0;
  using other = serve(() => new Response(String(++reached)));
  const { output } = await run(
    allowed.url,
    `
    Scenario: allowed
      * method get
      * configure httpVersion = '2'
      * match karate.http(base.replace('127.0.0.1', 'localhost')).get().status == 200
    Scenario:
      * configure localAddress = '127.0.0.1'
      * method get
    Scenario:
      * url '${other.url}'
      * method get
    Scenario:
      * karate.http('${other.url}').get()
    Scenario:
      * configure httpVersion = '2'
      * url '${other.url}'
      * method get
    Scenario:
      * path 'reply'
      * params { status: 307, header: 'Location: ${other.url}' }
      * method post
  `,
    {},
    [`--allow-net=127.0.0.1:${allowed.port},localhost:${allowed.port}`],
  );
  assert.equal(output.split(`add --allow-net=127.0.0.1:${other.port}`).length - 1, 4, output);
  assert.match(output, /add --allow-net=127.0.0.1:0[^]*1 passed, 5 failed(?!,)/);
  assert.equal(reached, 0);
});

Deno.test("strictResponseParsing reads a body as JSON or XML only under that type", async () => {
  await assertPasses(
    `
    Scenario:
      * configure strictResponseParsing = true
      * def typeOf = (text, type) => karate.call('reply.feature', { text, type }).responseType
      * match typeOf('{"a":1}', 'application/problem+json') == 'json'
      * match typeOf('{"a":1}', 'text/plain') == 'string'
      * match typeOf('<a/>', 'text/xml') == 'xml'
      * match typeOf('<a/>', 'text/plain') == 'string'`,
    {
      "reply.feature": `Feature:
      Scenario:
        * url base + '/reply'
        * params ({ text, header: 'Content-Type: ' + type })
        * method get`,
    },
  );
});

Deno.test("a forgotten method step and a body with an unresolved name get a warning", async () => {
  using server = serveEcho();
  const { code, output } = await run(
    server.url,
    `Scenario:
      * def name = 'Ada'
      * request { name: '#(name)' }
      * method post
      * status 200
      * request { user: { name: '#(nmae)' } }
      * status 200`,
  );
  assert.equal(code, 0, output);
  assert.deepEqual(output.match(/(?<=warning: )\S+ \S+/g), ["main.feature:10: #(nmae)", "main.feature:11: status"]);
});

Deno.test("numbers keep their spelling in parameters, headers, cookies and fields", () =>
  assertPasses(`Scenario:
* def item = { price: 10.50, rate: 0.12345678901234567891 }
* params item
* param list = [1.0, 2]
* header X-Version = 2.0
* cookie price = item.price
* form field amount = 10.00
* method post
* match response.line == 'POST /?price=10.50&rate=0.12345678901234567891&list=1.0&list=2'
* match response.headers contains { 'x-version': '2.0', cookie: 'price=10.50' }
* match response.body == 'amount=10.00'
* multipart field a = [1.0]
* multipart fields { b: 2.50 }
* method post
* match response.parts == [['a', '1.0'], ['b', '2.50']]
* request item.price
* method post
* match response.body == '10.50'`));

Deno.test("a mask's paths cover the JSON parts of a multipart body", async () => {
  using server = serveEcho();
  const { output } = await run(
    server.url,
    `Scenario:
* configure logging = { console: 'trace', mask: { jsonPaths: ['$.password'] } }
* path 'reply'
* multipart field first = 'plain'
* multipart field user = { name: 'ada', password: 'hush' }
* method post`,
  );
  assert.match(output, /plain.*"name":"ada","password":"\*\*\*"/s);
  assert.doesNotMatch(output, /hush/);
});
