import assert from "node:assert/strict";
import http from "node:http";
import * as fc from "fast-check";
import { latin1Bytes, latin1Text } from "../../src/http/bytes.ts";
import { ResponseParser } from "../../src/http/response_parser.ts";
import { serveRaw } from "./servers.ts";

/** Feeds `text` through one reused buffer, in pieces of the given sizes. */
function parse(text: string, sizes = [text.length], method = "GET") {
  const parser = new ResponseParser(method);
  const buffer = new Uint8Array(Math.max(...sizes));
  let done = false;
  for (let at = 0, turn = 0; at < text.length && !done; turn++) {
    const piece = latin1Bytes(text.slice(at, at += sizes[turn % sizes.length]));
    buffer.set(piece);
    done = parser.push(buffer.subarray(0, piece.length));
    buffer.fill(0);
  }
  if (!done) parser.end();
  return { ...parser.response, body: latin1Text(parser.response.body), reusable: parser.reusable };
}

function parseWithNode(url: string) {
  return new Promise((resolve, reject) => {
    http.get(url, { agent: false }, async (response) => {
      const { statusCode: status, statusMessage: statusText, rawHeaders: raw } = response;
      const headers = raw.flatMap((name, index) => index % 2 ? [] : [[name, raw[index + 1]]]);
      resolve({ status, statusText, headers, body: (await response.setEncoding("latin1").toArray()).join("") });
    }).on("error", reject);
  });
}

const bytes = fc.array(
  fc.oneof(fc.uint8Array({ minLength: 1 }).map(latin1Text), fc.constantFrom("\r\n", "0\r\n\r\n")),
  {
    maxLength: 5,
  },
);
const header = fc.tuple(fc.stringMatching(/^[xX]-[\w!#.-]{1,8}$/), fc.stringMatching(/^[ \t]?[ -~\xa0-\xff]{0,20}$/));
const responses = fc.record({
  interim: fc.constantFrom("", "HTTP/1.1 100 Continue\r\n\r\n", "HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n"),
  status: fc.constantFrom("200 OK", "201 ", "404 Not Found", "599 Very  odd: yes", "204 No Content", "304 Same"),
  headers: fc.array(header, { maxLength: 5 }),
  framing: fc.constantFrom("length", "chunks", "close"),
  chunks: bytes,
  extension: fc.constantFrom("", ";a=b"),
  trailer: fc.constantFrom("", "X-Sum: 1\r\n"),
}).map(({ interim, status, headers, framing, chunks, extension, trailer }) => {
  const head = `${interim}HTTP/1.1 ${status}\r\n${headers.map(([name, value]) => `${name}:${value}\r\n`).join("")}`;
  if (/^[23]04/.test(status)) return `${head}\r\n`;
  const body = chunks.join("");
  if (framing === "close") return `${head}\r\n${body}`;
  if (framing === "length") return `${head}content-LENGTH: ${body.length}\r\n\r\n${body}`;
  const framed = chunks.map((chunk) => `${chunk.length.toString(16).toUpperCase()}${extension}\r\n${chunk}\r\n`);
  return `${head}Transfer-Encoding: chunked\r\n\r\n${framed.join("")}0\r\n${trailer}\r\n`;
});
const splits = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

Deno.test("a response split anywhere reads as it does in Node's parser", async () => {
  let text = "";
  using server = serveRaw((peer) => peer.write(text).then(peer.close));
  const property = fc.asyncProperty(responses, splits, async (response, sizes) => {
    const { reusable: _, ...ours } = parse(text = response, sizes);
    assert.deepEqual(ours, await parseWithNode(server.url));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

Deno.test("a framed response that is cut anywhere is never taken for whole", () => {
  const framed = responses.filter((text) => /content-LENGTH|Transfer-Encoding/.test(text));
  const property = fc.property(framed, fc.nat(), splits, (text, cut, sizes) => {
    assert.throws(() => parse(text.slice(0, cut % text.length), sizes), /cut short/);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

Deno.test("malformed framing is refused, with its cause", () => {
  const head = "HTTP/1.1 200 OK\r\n";
  const chunked = `${head}Transfer-Encoding: chunked\r\n\r\n`;
  const faults: [string, RegExp][] = [
    ["SSH-2.0-server\r\n", /not HTTP\/1.1: it starts with "SSH-2.0-server"/],
    [`${head}no colon\r\n\r\n`, /"no colon" is not a header/],
    [`${head}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab`, /"1,2" is not a Content-Length/],
    [`${head}Content-Length: -1\r\n\r\n`, /is not a Content-Length/],
    [`${head}Content-Length: 99999999999\r\n\r\n`, /--limit responseSize/],
    [`${chunked}zz\r\n`, /"zz" is not a chunk size/],
    [`${chunked}1\r\nab\r\n0\r\n\r\n`, /longer than its size/],
    [`${head}X: ${"a".repeat(1 << 20)}`, /headers are larger than/],
    ["HTTP/1.1 100 Continue\r\n\r\n".repeat(50_000), /headers are larger than/],
    [`${chunked}0\r\n${"X: trailer\r\n".repeat(100_000)}`, /headers are larger than/],
  ];
  for (const [text, message] of faults) assert.throws(() => parse(text), message);
});

Deno.test("bare line feeds, folded headers and a missing reason are read", () => {
  const { status, headers, body } = parse("HTTP/1.1 200\nA: one\n two\nContent-Length: 2\n\nhi");
  assert.deepEqual([status, headers[0], body], [200, ["A", "one two"], "hi"]);
});

Deno.test("a connection is reusable only after a cleanly framed, persistent response", () => {
  const reusable = (text: string, method?: string) => parse(text, undefined, method).reusable;
  assert.equal(reusable("HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\na"), true);
  assert.equal(reusable("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n", "HEAD"), true);
  assert.equal(reusable("HTTP/1.0 204 OK\r\nConnection: Keep-Alive\r\n\r\n"), true);
  assert.equal(reusable("HTTP/1.0 204 OK\r\n\r\n"), false);
  assert.equal(reusable("HTTP/1.1 204 OK\r\nConnection: close\r\n\r\n"), false);
  assert.equal(reusable("HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\nab"), false);
  assert.equal(reusable("HTTP/1.1 200 OK\r\n\r\nab"), false);
});
