import assert from "node:assert/strict";
import zlib from "node:zlib";
import { limits } from "../../src/base/limits.ts";
import { latin1Text, utf8 } from "../../src/http/bytes.ts";
import { type Header, headerValue } from "../../src/http/headers.ts";
import { delay, freePort, get, ok, serve, serveRaw, textOf } from "./servers.ts";

const post = { method: "POST", body: utf8("pay") };

Deno.test("a request leaves as it was given: path, header case, order, repeats, and a GET's body", async () => {
  using server = serveRaw();
  const headers: Header[] = [["x-B", "1"], ["HOST", "shop.test"], ["x-B", "é"], ["Content-Length", "99"]];
  await get(`${server.url}/a/../%2e b?q=%7E+é#part`, { headers, body: utf8("hi") });
  assert.deepEqual(server.seen[0].request.split("\r\n"), [
    "GET /a/../%2e%20b?q=%7E+%C3%A9 HTTP/1.1",
    ...["x-B: 1", "HOST: shop.test", "x-B: é", "Content-Length: 2"],
    ...["User-Agent: karate", "Accept-Encoding: gzip, deflate, br", "", "hi"],
  ]);
});

Deno.test("a body is chunked when the request says so", async () => {
  using server = serveRaw();
  await get(server.url, { ...post, headers: [["Transfer-Encoding", "chunked"]] });
  assert.match(server.seen[0].request, /\r\n\r\n3\r\npay\r\n0\r\n\r\n$/);
  assert.doesNotMatch(server.seen[0].request, /content-length/i);
});

Deno.test("a line break in a header, a method or a token is refused before anything is sent", async () => {
  using server = serveRaw();
  await assert.rejects(get(server.url, { headers: [["A", "x\r\nB: y"]] }), /header A has a line break/);
  await assert.rejects(get(server.url, { headers: [["A\nB", "x"]] }), /not a valid header name/);
  await assert.rejects(get(server.url, { method: "GET / HTTP/1.1\r\n" }), /not a valid HTTP method/);
  await assert.rejects(get(server.url, { options: { auth: { type: "bearer", token: "t\n" } } }), /line break/);
  assert.equal(server.seen.length, 0);
});

Deno.test("megabytes go up and come back unchanged", async () => {
  using server = serve(async (request) => new Response(await request.bytes()));
  const body = new Uint8Array(5_000_000).map((_, index) => index % 251);
  for (const options of [{}, { localAddress: "127.0.0.1" }, { http2: true }]) {
    assert.deepEqual((await get(server.url, { method: "PUT", body, options })).body, body);
  }
});

Deno.test("requests share a connection", async () => {
  using server = serveRaw();
  for (let count = 0; count < 5; count++) await get(server.url);
  assert.deepEqual(server.seen.map((peer) => peer.connection), [1, 1, 1, 1, 1]);
});

Deno.test("a connection that the server closed while idle is not used for a POST", async () => {
  using server = serveRaw((peer) => peer.write(ok()).then(peer.close));
  for (let count = 0; count < 20; count++) assert.equal((await get(server.url, post)).status, 200);
  assert.equal(server.seen.length, 20);
});

Deno.test("when a reused connection closes on a request, a GET is sent again and a POST is not", async () => {
  using server = serveRaw((peer) => peer.turn === 1 ? peer.write(ok()) : peer.close());
  await get(server.url);
  assert.equal((await get(server.url)).status, 200);
  using closing = serveRaw((peer) => peer.request.startsWith("GET") ? peer.write(ok()) : peer.close());
  await get(closing.url);
  await assert.rejects(get(closing.url, { ...post, options: { retry: true } }), /closed the connection without/);
  assert.equal(closing.seen.length, 2);
});

Deno.test("retry repeats an idempotent request that got no response", async () => {
  using server = serveRaw((peer) => peer.connection < 3 ? peer.close() : peer.write(ok("at last")));
  await assert.rejects(get(server.url), /without a response/);
  assert.equal(textOf(await get(server.url, { method: "PUT", options: { retry: true } })), "at last");
});

Deno.test("a refused connection names the URL, but not its password", async () => {
  const host = `127.0.0.1:${freePort()}`;
  const message = `GET http://u:***@${host}/x failed: connection refused`;
  await assert.rejects(get(`http://u:secret@${host}/x`), { message });
  await assert.rejects(get("localhost:8080/x"), /"localhost:8080\/x" is not a valid URL/);
});

Deno.test("a server that is silent, stalls, drips or stops short fails the request", async () => {
  const head = "HTTP/1.1 200 OK\r\nContent-Length: 100000\r\n\r\n";
  using server = serveRaw(async ({ request, write, close }) => {
    if (request.includes("/silent")) return;
    await write(`${head}abc`);
    if (request.includes("/short")) return close();
    while (request.includes("/drip")) await write("x").then(() => delay(5));
  });
  const options = { readTimeout: 200 };
  await Promise.all([
    assert.rejects(
      get(`${server.url}/silent`, { options }),
      /silent failed: read timed out: no response came within 200/,
    ),
    assert.rejects(get(`${server.url}/stall`, { options }), /read timed out/),
    assert.rejects(get(`${server.url}/drip`, { options }), /read timed out/),
    assert.rejects(get(`${server.url}/short`), /cut short.* after 3 of 100000 bytes/),
  ]);
});

Deno.test("a short time-out applies on a connection that was opened with a long one", async () => {
  using server = serveRaw((peer) => peer.turn === 1 && peer.write(ok()));
  await get(server.url, { options: { readTimeout: 3_600_000 } });
  await assert.rejects(get(server.url, { options: { readTimeout: 20 } }), /within 20 ms/);
});

Deno.test("a TLS handshake that never ends is a connect time-out", async () => {
  using server = serveRaw(() => {});
  for (const tls of [undefined, { trustAll: true }]) {
    const options = { connectTimeout: 100, tls };
    await assert.rejects(get(server.url.replace("http", "https"), { options }), /connect timed out after 100 ms/);
  }
});

Deno.test("gzip, deflate in both forms, brotli and stacked codings are undone, within the size limit", async () => {
  const answers: [string, Uint8Array][] = [
    ["gzip", zlib.gzipSync("text")],
    ["deflate", zlib.deflateSync("text")],
    ["deflate", zlib.deflateRawSync("text")],
    ["br", zlib.brotliCompressSync("text")],
    ["GZIP, br", zlib.brotliCompressSync(zlib.gzipSync("text"))],
    ["gzip", zlib.gzipSync("text").subarray(0, 15)],
    ["gzip", zlib.gzipSync(new Uint8Array(100_000))],
    ["br", zlib.brotliCompressSync(new Uint8Array(100_000))],
  ];
  using server = serveRaw((peer) => {
    const [coding, body] = answers.shift()!;
    return peer.write(ok(latin1Text(body)).replace("\r\n", `\r\nContent-Encoding: ${coding}\r\n`));
  });
  for (let count = 0; count < 5; count++) assert.equal(textOf(await get(server.url)), "text");
  await assert.rejects(get(server.url), /cannot be decompressed/);
  const { responseSize } = limits;
  limits.responseSize = 50_000;
  try {
    while (answers.length > 0) await assert.rejects(get(server.url), /past the limit responseSize=50000/);
  } finally {
    limits.responseSize = responseSize;
  }
});

function serveRedirects() {
  return serve(async (request) => {
    const query = new URL(request.url).searchParams;
    if (!query.has("to")) {
      return Response.json({
        ...Object.fromEntries(request.headers),
        sent: `${request.method} ${await request.text()}`,
      });
    }
    const headers = [["Location", query.get("to")!], ...query.getAll("set").map((cookie) => ["Set-Cookie", cookie])];
    return new Response(null, { status: Number(query.get("status") ?? 302), headers });
  });
}

Deno.test("a redirect turns a POST into a GET, except with 307 and 308", async () => {
  using server = serveRedirects();
  const after = async (status: number, method: string) =>
    JSON.parse(textOf(await get(`${server.url}/?to=/&status=${status}`, { ...post, method }))).sent;
  for (const status of [301, 302, 303]) assert.equal(await after(status, "POST"), "GET ");
  for (const status of [307, 308]) assert.equal(await after(status, "POST"), "POST pay");
  assert.deepEqual([await after(302, "PUT"), await after(303, "PUT")], ["PUT pay", "GET "]);
  const unfollowed = await get(`${server.url}/?to=/next`, { options: { followRedirects: false } });
  assert.equal(headerValue(unfollowed.headers, "location"), "/next");
});

Deno.test("a redirect keeps cookies set on the way, and drops those deleted", async () => {
  using server = serveRedirects();
  const response = await get(`${server.url}/?to=/&set=b=2&set=c=;Max-Age=0`, { headers: [["Cookie", "a=1; c=3"]] });
  assert.equal(JSON.parse(textOf(response)).cookie, "a=1; b=2");
  assert.deepEqual(response.cookies?.map(({ name }) => name), ["b", "c"]);
});

Deno.test("credentials do not follow a redirect to another origin, and return with it", async () => {
  using home = serveRedirects();
  using away = serveRedirects();
  const headers: Header[] = [["Cookie", "a=1"], ["X-Api-Key", "k"], ["X-Trace", "t"]];
  const secretNames = ["x-pwd", "x-bearer", "x-csrf", "x-xsrf", "x-otp", "x-sig", "x-hmac"];
  headers.push(...secretNames.map((name): Header => [name, "s"]));
  const request = { headers, options: { auth: { type: "bearer", token: "s" } as const } };
  const seenAt = async (url: string) => {
    const seen = JSON.parse(textOf(await get(`${home.url}/?set=h=1&to=${encodeURIComponent(url)}`, request)));
    assert.deepEqual(secretNames.filter((name) => name in seen), seen.authorization ? secretNames : []);
    return [seen.authorization, seen.cookie, seen["x-api-key"], seen["x-trace"]];
  };
  assert.deepEqual(await seenAt(away.url), [undefined, undefined, undefined, "t"]);
  assert.deepEqual(await seenAt(`${away.url}/?set=x=1&to=${home.url}`), ["Bearer s", "a=1; h=1", "k", "t"]);
});

Deno.test("endless redirects, and one to another scheme, are errors", async () => {
  using server = serveRaw((peer) => {
    const location = peer.request.includes("/other") ? "app://done" : "/loop";
    return peer.write(`HTTP/1.1 302 Found\r\nLocation: ${location}\r\nContent-Length: 0\r\n\r\n`);
  });
  await assert.rejects(get(server.url), /still redirects after 50/);
  await assert.rejects(get(`${server.url}/other`), /not an HTTP address/);
});

Deno.test("localAddress is where the connection comes from", { ignore: Deno.build.os !== "linux" }, async () => {
  using server = serve((_request, { remoteAddr }) => new Response(remoteAddr.hostname));
  assert.equal(textOf(await get(server.url, { options: { localAddress: "127.0.0.2" } })), "127.0.0.2");
  assert.equal(textOf(await get(server.url)), "127.0.0.1");
});

Deno.test("the error for a malformed URL leaves out its password", async () => {
  for (
    const url of [
      "http://u:hush@127.0.0.1:1x",
      "htp://u:hush@127.0.0.1",
      "http://u:hush/hush@127.0.0.1",
      "u:hush@127.0.0.1",
    ]
  ) {
    await assert.rejects(
      get(url),
      ({ message }: Error) => /not a valid URL/.test(message) && !message.includes("hush"),
    );
  }
});
