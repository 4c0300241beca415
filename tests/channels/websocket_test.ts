import assert from "node:assert/strict";
import { identity, lacksOpenssl } from "../http/certificates.ts";
import { serveRaw } from "../http/servers.ts";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";
import { certificateFiles, feature, freePorts, reportLog } from "./support.ts";
import { webServer } from "./web_server.ts";

const opening = (ws: string) => `def ws = '${ws}'\ndef s = karate.channel('websocket')\ns.url = ws`;

Deno.test("a WebSocket session exchanges text, JSON and bytes", async () => {
  using server = webServer();
  const { scenarios } = await assertPasses({
    "a.feature": feature(opening(server.ws), {
      "text": `s.start()
        s.send('héllo')
        match s.collect() == ['héllo']
        s.send('{"a":1}')
        assert s.pop() === '{"a":1}'
        s.send('')
        match s.pop() == ''`,
      "json": `def order = { id: 9007199254740993, price: 1.50, "__proto__": 1 }
        s.send(order)
        string echoed = s.pop()
        assert echoed == '{"id":9007199254740993,"price":1.50,"__proto__":1}'`,
      "format": `s.format = 'json'\ns.send('7')\nmatch s.pop() == 7`,
      "bytes": `bytes raw = 'é'\ns.send(raw)\nmatch s.pop() == raw\ns.sendBytes([-61, -87])\nmatch s.pop() == raw`,
      "headers": `s.config = { url: ws.replace('//', '//ada:hush@') + '/greet', headers: { 'X-Name': 'Ada' } }
        s.subProtocol = ['v1', 'v2']
        match s.pop() == 'Ada Basic ${btoa("ada:hush")}'
        match s.protocol == 'v2'`,
      "new headers need a new connection": `s.config = { url: ws + '/greet', headers: { 'X-Name': 'a' } }
        s.start()
        s.headers = { 'X-Name': 'b' }
        s.start()
        s.count = 1
        s.start()
        match s.pop() == 'b null'
        s.start()
        match s.drain(50) == []`,
      "count and filter": `s.config = { count: 2, filter: m => m != 'noise' }
        ['a', 'noise', 'b', 'c', 'd'].forEach(m => s.send(m))
        match s.collect() == ['a', 'b']
        match s.collect() == ['c', 'd']
        match s.drain(20) == []`,
      "a new filter applies to what is left": `s.count = 3
        ['a', 'b', 'c'].forEach(m => s.send(m))
        match s.pop() == 'a'
        s.filter = m => m == 'c'
        match s.pop() == 'c'`,
      "the same settings again": `s.start()\ns.url = ws\ns.send('a')\nmatch s.pop() == 'a'`,
      "close and start again": `s.send('bye')
        match s.status == { code: 4001, reason: 'as you wish' }
        s.start()
        s.send('back')
        match s.pop() == 'back'`,
      "mask": `configure logging = { mask: { jsonPaths: ['$.password'] } }
        s.send({ password: 'hush' })
        match s.pop().password == 'hush'`,
    }),
  }, ["-T", "2"]);
  const log = reportLog(scenarios);
  assert.match(log, /websocket ws:\S+ sent héllo\n[^]*received héllo/);
  assert.doesNotMatch(log, /hush/);
});

Deno.test("karate.webSocket signals what its handler accepts", async () => {
  using server = webServer();
  const result = await runFiles({
    "a.feature": feature(`def ws = '${server.ws}'`, {
      "no handler": `def socket = karate.webSocket(ws)
        socket.send('{"a":1}')
        listen 30000
        assert listenResult === '{"a":1}'
        socket.close()`,
      "handler": `def socket = karate.webSocket(ws, m => m.startsWith('h'))
        ['x', 'h1', 'h2'].forEach(m => socket.send(m))
        listen 30000
        match listenResult == 'h1'
        match socket.listen(30000) == 'h2'
        listen 20
        match listenResult == null`,
      "handler that answers and signals":
        `def socket = karate.webSocket(ws, m => m == 'a' ? socket.send('b') : karate.signal(m + '!'))
        socket.send('a')
        listen 30000
        match listenResult == 'b!'`,
      "options":
        `def socket = karate.webSocket(ws + '/greet', null, { headers: { 'X-Name': 'Ada' }, subProtocol: 'v1' })
        listen 30000
        match listenResult == 'Ada null'`,
      "binary": `def socket = karate.webSocketBinary(ws)
        bytes raw = 'hi'
        socket.send('text is not heard')
        socket.sendBytes(raw)
        listen 30000
        match listenResult == raw`,
      "async handler": `def socket = karate.webSocket(ws, m => m == 'b' || Promise.resolve(false))
        socket.send('a')
        socket.send('b')
        listen 30000`,
      "handler that throws": `def socket = karate.webSocket(ws, m => m == 'a' ? m.no.such : true)
        socket.send('a')
        socket.send('b')
        listen 30000`,
    }),
  });
  assertErrors(result, { "handler that throws": /such/, "async handler": /cannot be async/ });
});

Deno.test("a WebSocket failure names its cause", async () => {
  using server = webServer();
  const result = await runFiles({
    "a.feature": feature(opening(server.ws), {
      "silence": `s.start()\ns.timeout = 50\ns.pop()`,
      "closed": `s.count = 2\ns.send('a')\ns.send('bye')\ns.collect()`,
      "a fault is no silence": `s.send('crash')\nmatch s.drain(30000) == []`,
      "send after close": `s.send('bye')\ns.status\ns.send('a')`,
      "still open": `s.start()\ns.timeout = 50\ns.status`,
      "denied": `s.url = ws + '/denied'\ns.start()`,
      "no server": `s.url = 'ws://127.0.0.1:${freePorts(1)}'\ns.start()`,
      "url": `s.url = 'localhost:80'`,
      "moved": `s.start()\ns.url = ws + '/greet'\ns.pop()`,
      "new headers": `s.start()\ns.headers = { a: 'b' }\ns.send('a')`,
      "count as an argument": `s.send('a')\ns.collect(2)`,
      "misspelt filter": `s.filter = ({}).missing`,
      "not bytes": `s.sendBytes([300])`,
      "password": `s.url = 'wx://ada:hush@h'`,
      "header": `s.headers = { a: 'b\\r\\nc: d' }`,
      "not json": `s.format = 'json'\ns.send('{')\ns.pop()`,
      "async filter": `s.filter = async m => false\ns.send('a')\ns.pop()`,
      "size": `s.send('x'.repeat(1001))\ns.drain(30000)`,
      "payload size": `s.maxPayloadSize = 10\ns.send('x'.repeat(11))\ns.pop()`,
      "code stays text": `s.send('#' + '? true')\ndef marker = s.pop()\nmatch 1 == marker`,
    }),
  }, ["--limit", "responseSize=1000"]);
  assertErrors(result, {
    "silence": /timed out after 50 ms waiting for a message from ws:\S+\nnothing arrived/,
    "closed":
      /expected 2 messages .* but the server closed the connection with code 4001 \(as you wish\)\n1 arrived:\n {2}a/,
    "a fault is no silence": /closed the connection with code 1011/,
    "send after close": /cannot send to ws:\S+ the server closed the connection/,
    "still open": /timed out after 50 ms waiting for ws:\S+ to close/,
    "denied": /status 401: token expired/,
    "no server": /cannot connect to ws:\S+ connection refused/,
    "url": /url needs a ws:\/\/ or wss:\/\/ URL/,
    "moved": /was started for/,
    "new headers": /started before "headers" was changed/,
    "count as an argument": /collect\(\) takes no argument/,
    "misspelt filter": /the filter is undefined/,
    "not bytes": /sendBytes needs bytes/,
    "password": /but got "wx:\/\/ada:\*\*\*@h"/,
    "header": /has a line break/,
    "not json": /format is json, but a message is not/,
    "async filter": /cannot be async/,
    "size": /past the limit responseSize=1000/,
    "payload size": /larger than maxPayloadSize/,
    "code stays text": /\? true/,
  });
});

Deno.test("no channel sends a misspelt property as an empty message", async () => {
  const result = await runFiles({
    "a.feature": feature("def p = karate.channel('kafka').producer()\ndef data = {}", {
      "value": "p.value = data.missing",
      "argument": "p.send(data.missing)",
      "key and value": "p.send('key', 'value')",
      "grpc": "karate.channel('grpc').send(data.missing)",
    }),
  });
  const unset = /is undefined/;
  assertErrors(result, { "value": unset, "argument": unset, "key and value": /only the value/, "grpc": unset });
});

Deno.test("wss and https streams verify the server, and obey --allow-net", { ignore: lacksOpenssl }, async () => {
  using server = webServer(identity("server"));
  using other = webServer();
  const echo = `s.send('a')\nmatch s.pop() == 'a'`;
  const stream = (url: string) => `def e = karate.channel('sse')\ne.url = '${url}'\nmatch e.pop().data[0] == 'GET'`;
  const result = await runFiles({
    ...certificateFiles(),
    "a.feature": feature(opening(server.ws), {
      "trustCert": `s.trustCert = 'ca.pem'\n${echo}`,
      "configure ssl": `configure ssl = true\n${echo}\n${stream(server.url)}`,
      "untrusted": echo,
      "untrusted stream": stream(server.url),
      "refused": `s.url = '${other.ws}'\n${echo}`,
      "refused stream": stream(other.url),
    }),
  }, [`--allow-net=127.0.0.1:${server.port}`]);
  const refused = new RegExp(`add --allow-net=127.0.0.1:${other.port}`);
  const untrusted = /certificate is not trusted/;
  assertErrors(result, { untrusted, "untrusted stream": untrusted, refused, "refused stream": refused });
});

Deno.test("a socket closes with its scenario, or with the run if callSingle opened it", async () => {
  using server = webServer();
  const shared = `def shared = karate.callSingle('open.feature')
    shared.s.send('a')
    match shared.s.pop() == 'a'
    shared.socket.send('b')
    listen 30000
    match listenResult == 'b'`;
  const closes = `configure retry = { count: 500, interval: 20 }
    url '${server.url}/events'
    retry until response.length >= 2
    method get`;
  const result = await runFiles({
    "open.feature": `@ignore\n${
      feature(opening(`${server.ws}?id=shared`), { "": "s.start()\ndef socket = karate.webSocket(ws)" })
    }`,
    "a.feature": feature(opening(server.ws), {
      "first": `${shared}\ns.url = ws + '?id=own'\ns.start()`,
      "never ends": `s.url = ws + '?id=stopped'\ns.start()\nwhile (true) {}`,
      "last": `${shared}\n${closes}\nmatch response == ['closed own 1000', 'closed stopped 1000']`,
    }).replace("Scenario: never", "@timeout=1000\nScenario: never"),
  });
  assertErrors(result, { "never ends": /time/ });
  assert.deepEqual(server.events.slice(2), ["closed shared 1000", "closed shared 1000"]);
});

Deno.test("a WebSocket goes through the configured proxy, by a tunnel", async () => {
  using server = webServer();
  const requests: string[] = [];
  using proxy = serveRaw((peer) => {
    requests.push(peer.request.split("\r\n")[0]);
    return peer.write("HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n");
  });
  const result = await runFiles({
    "a.feature": feature(opening(server.ws), { "proxied": `configure proxy = '${proxy.url}'\ns.start()` }),
  });
  assertErrors(result, { proxied: /403/ });
  assert.deepEqual(requests, [`CONNECT 127.0.0.1:${server.port} HTTP/1.1`]);
});
