import assert from "node:assert/strict";
import { serveRaw } from "../http/servers.ts";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";
import { feature, reportLog } from "./support.ts";
import { webServer } from "./web_server.ts";

const opening = "def s = karate.channel('sse')";
const streaming = (url: string, text: string) =>
  `s.url = '${url}${url.includes("?") ? "&" : "?"}text=${encodeURIComponent(text)}'`;

Deno.test("an event stream is read as the HTML standard says", async () => {
  using server = webServer();
  const text = '\ufeff: comment\r\nevent: price\r\nid: 7\r\ndata: {"id":9007199254740993}\r\n\r\n' +
    "data:one\ndata:  twö\nother: x\nretry: 5\n\nid\n\ndata: [DONE]\r\rdata: cut short\n";
  const { scenarios } = await assertPasses({
    "a.feature": feature(opening, {
      "fields": `${streaming(server.url, text)}
        s.start()
        match s.pop() == { event: 'price', id: '7', data: { id: 9007199254740993 } }
        match s.drain(30000) == [{ event: 'message', id: '7', data: 'one\\n twö' }, { event: 'message', data: '[DONE]' }]`,
      "filter and format": `${streaming(server.url, text)}
        s.config = { format: 'text', filter: e => e.event == 'price' }
        assert s.collect()[0].data === '{"id":9007199254740993}'`,
      "request": `s.config = { url: '${server.url}', headers: { 'X-Name': 'Ada' }, body: { q: 1 } }
        match s.pop().data == ['POST', 'text/event-stream', 'Ada', 'application/json', '{"q":1}']`,
      "left open": `${streaming(`${server.url}/open?id=left`, "data: a\n\n")}\nmatch s.pop().data == 'a'`,
      "was closed": `configure retry = { count: 500, interval: 20 }
        url '${server.url}/events'
        retry until response.includes('closed left')
        method get`,
    }),
  });
  assert.match(reportLog(scenarios), /sse http:\S+ received \{"event":"price"/);
});

Deno.test("a stream that fails is never taken for one with no events", async () => {
  using server = webServer();
  using cut = serveRaw(async (peer) => {
    await peer.write("HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\nTransfer-Encoding: chunked\r\n\r\n");
    peer.close();
  });
  const result = await runFiles({
    "a.feature": feature(opening, {
      "ended": `${streaming(server.url, "data: a\n\n")}\ns.count = 2\ns.collect()`,
      "silence": `${streaming(`${server.url}/open`, ": ping\n\n")}\ns.start()\ns.timeout = 50\ns.pop()`,
      "cut": `s.url = '${cut.url}'\ns.drain(30000)`,
      "denied": `s.url = '${server.url}/denied'\ns.start()`,
      "page": `s.url = '${server.url}/page'\ns.start()`,
      "large event": `${streaming(server.url, `data: ${"é".repeat(51)}\n\n`)}\ns.drain(30000)`,
      "endless line": `${streaming(`${server.url}/open`, `data: ${"x".repeat(2000)}`)}\ns.drain(30000)`,
    }),
  }, ["--limit", "responseSize=100"]);
  assertErrors(result, {
    "ended": /but the server ended the stream\n1 arrived/,
    "silence": /timed out after 50 ms/,
    "cut": /the connection was lost/,
    "denied": /status 401: token expired/,
    "page": /Content-Type is text\/html, not text\/event-stream/,
    "large event": /a message of 102 bytes is past the limit responseSize=100/,
    "endless line": /an event is past the limit responseSize=100/,
  });
});
