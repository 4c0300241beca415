import assert from "node:assert/strict";
import { once } from "node:events";
import http2 from "node:http2";
import type { AddressInfo } from "node:net";
import type { TLSSocket } from "node:tls";
import { utf8 } from "../../src/http/bytes.ts";
import { headerValues } from "../../src/http/headers.ts";
import { loadKeyStore } from "../../src/http/key_store.ts";
import type { ClientOptions } from "../../src/http/message.ts";
import { bytesOf, identity, lacksOpenssl as ignore, pemOf, run } from "./certificates.ts";
import { delay, freePort, get, lacks, serve, textOf } from "./servers.ts";

const hello = () => new Response("hello");
const textFrom = async (url: string, options: ClientOptions) => textOf(await get(url, { options }));
const trusting = () => ({ trusted: [pemOf("ca.pem")] });

/** Answers with the HTTP version, the TLS version and the client's name. */
async function serveSecure(options: http2.SecureServerOptions = {}) {
  const server = http2.createSecureServer(
    { ...identity("server"), allowHTTP1: true, ...options },
    (request, response) => {
      const socket = request.socket as TLSSocket;
      if (request.url === "/silent") return;
      response.setHeader("set-cookie", ["a=1", "b=2"]);
      if (request.url === "/reset") return response.write("part", () => request.stream.destroy(new Error("reset")));
      response.end(`${request.httpVersion} ${socket.getProtocol()} ${socket.getPeerCertificate()?.subject?.CN}`);
    },
  );
  server.on("secureConnection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `https://localhost:${(server.address() as AddressInfo).port}`, [Symbol.dispose]: () => server.close() };
}

Deno.test("a certificate is verified unless that is turned off", { ignore }, async () => {
  for (const name of ["server", "own"]) {
    using server = serve(hello, identity(name));
    assert.equal(await textFrom(server.url, { tls: { trustAll: true } }), "hello");
    // The connection that trusted all is idle now, and must not be taken.
    await assert.rejects(get(server.url), /certificate is not trusted/);
    await assert.rejects(textFrom(server.url, { tls: {} }), /certificate is not trusted/);
  }
});

Deno.test("a trust store accepts its own certificates, for their own hosts", { ignore }, async () => {
  using signed = serve(hello, identity("server"));
  using own = serve(hello, identity("own"));
  using elsewhere = serve(hello, identity("elsewhere"));
  assert.equal(await textFrom(signed.url, { tls: trusting() }), "hello");
  assert.equal(await textFrom(own.url, { tls: { trusted: [pemOf("own.pem")] } }), "hello");
  await assert.rejects(textFrom(own.url, { tls: trusting() }), /not trusted/);
  await assert.rejects(textFrom(elsewhere.url, { tls: trusting() }), /for another host name/);
});

Deno.test("https to a plain server says so", async () => {
  using server = serve(hello);
  const url = server.url.replace("http", "https");
  for (const tls of [undefined, { trustAll: true }]) await assert.rejects(textFrom(url, { tls }), /does not speak TLS/);
});

Deno.test("mutual TLS presents the client's certificate, of either key type", { ignore }, async () => {
  using server = await serveSecure({ ca: pemOf("ca.pem"), requestCert: true, rejectUnauthorized: true });
  assert.equal(await textFrom(server.url, { tls: { ...trusting(), ...identity("client") } }), "1.1 TLSv1.3 client");
  const tls = { trustAll: true, ...identity("client-ec"), maxVersion: "TLSv1.2" } as const;
  assert.equal(await textFrom(server.url, { tls }), "1.1 TLSv1.2 client-ec");
  await assert.rejects(textFrom(server.url, { tls: trusting() }), /GET https:.* failed/);
});

Deno.test("HTTP/2 is used when asked for, and never silently replaced", { ignore }, async () => {
  using server = await serveSecure();
  const options = { http2: true, tls: trusting() };
  const responses = await Promise.all(
    [1, 2, 3].map(() => get(server.url, { options, headers: [["Connection", "close"]] })),
  );
  for (const response of responses) assert.match(textOf(response), /^2.0 /);
  assert.deepEqual(headerValues(responses[0].headers, "set-cookie"), ["a=1", "b=2"]);
  await assert.rejects(textFrom(`${server.url}/silent`, { ...options, readTimeout: 50 }), /read timed out/);
  await assert.rejects(textFrom(`${server.url}/reset`, options), /reset failed/);

  const listener = Deno.listenTls({
    hostname: "127.0.0.1",
    port: 0,
    ...identity("server"),
    alpnProtocols: ["http/1.1"],
  });
  const accepted = listener.accept().then((socket) => socket.handshake().catch(() => {}).then(() => socket));
  await assert.rejects(textFrom(`https://127.0.0.1:${listener.addr.port}`, options), /does not offer HTTP\/2/);
  (await accepted).close();
  listener.close();
});

function assertHolds(file: string, password: string, name: string) {
  const { key, cert, trusted } = loadKeyStore(bytesOf(file), { password });
  assert.deepEqual([key, cert], [pemOf(`${name}.key`), pemOf(`${name}.pem`) + pemOf("ca.pem")], file);
  assert.equal(trusted.length, 2);
  assert.throws(() => loadKeyStore(bytesOf(file), { password: "wrong" }), /password is wrong/, file);
}

Deno.test("PKCS#12 stores, old and new, give their key and chain", { ignore }, () => {
  for (const name of ["client", "client-ec"]) {
    for (const [password, flag] of [["secret", ""], ["secret", " -legacy"], ["sécret", ""], ["", ""]]) {
      const contents = `-inkey ${name}.key -in ${name}.pem -certfile ca.pem`;
      run(`openssl pkcs12 -export ${contents} -passout pass:${password} -out store.p12${flag}`);
      assertHolds("store.p12", password, name);
    }
  }
});

Deno.test("keytool's key and trust stores are read", { ignore: ignore || lacks("keytool", "-help") }, () => {
  run("openssl pkcs12 -export -inkey client.key -in client.pem -certfile ca.pem -passout pass:secret -out from.p12");
  for (const type of ["jks", "pkcs12"]) {
    const store = `-storetype ${type} -storepass secret -noprompt`;
    run(`keytool -importkeystore -srckeystore from.p12 -srcstorepass secret -keystore keys.${type} ${store}`);
    assertHolds(`keys.${type}`, "secret", "client");
    run(`keytool -importcert -file ca.pem -keystore trust.${type} ${store}`);
    assert.deepEqual(loadKeyStore(bytesOf(`trust.${type}`), { type, password: "secret" }).trusted, [pemOf("ca.pem")]);
  }
});

Deno.test("PEM and DER files are stores too, and anything else is refused", { ignore }, () => {
  run("openssl pkcs8 -topk8 -in client.key -passout pass:secret -out locked.key");
  const text = pemOf("ca.pem") + pemOf("locked.key") + pemOf("client.pem");
  const { key, cert } = loadKeyStore(utf8(text), { password: "secret" });
  assert.deepEqual([key, cert], [pemOf("client.key"), pemOf("client.pem") + pemOf("ca.pem")]);
  run("openssl x509 -in ca.pem -outform der -out ca.der");
  assert.deepEqual(loadKeyStore(bytesOf("ca.der")).trusted, [pemOf("ca.pem")]);
  assert.throws(() => loadKeyStore(bytesOf("client.key")), /no certificate for it/);
  assert.throws(() => loadKeyStore(utf8("hello")), /not PKCS#12, JKS or PEM/);
  assert.throws(() => loadKeyStore(bytesOf("ca.der").subarray(0, 99)), /damaged/);
});

Deno.test("a proxy carries plain requests and tunnels", { ignore: ignore || lacks("tinyproxy", "-v") }, async () => {
  const port = freePort();
  const file = Deno.makeTempFileSync();
  Deno.writeTextFileSync(file, `Port ${port}\nListen 127.0.0.1\nTimeout 30\nMaxClients 20\nBasicAuth user secret\n`);
  await using _proxy = new Deno.Command("tinyproxy", { args: ["-d", "-c", file], stdout: "null" }).spawn();
  while (!await Deno.connect({ port }).then((socket) => (socket.close(), true), () => false)) await delay(20);
  Deno.removeSync(file);
  using plain = serve(({ headers }) => new Response(`${headers.has("via")} ${headers.has("proxy-authorization")}`));
  using secure = await serveSecure();
  const proxy = { url: `127.0.0.1:${port}`, username: "user", password: "secret" };

  assert.equal(await textFrom(plain.url, { proxy }), "true false");
  assert.equal(await textFrom(plain.url, { proxy: { url: `http://user:secret@${proxy.url}` } }), "true false");
  assert.equal(await textFrom(plain.url, { proxy: { ...proxy, nonProxyHosts: ["127.0.*"] } }), "false false");
  assert.equal((await get(plain.url, { options: { proxy: { url: proxy.url } } })).status, 407);

  assert.match(await textFrom(secure.url, { proxy, tls: trusting() }), /^1.1 /);
  assert.match(await textFrom(secure.url, { proxy, tls: trusting(), http2: true }), /^2.0 /);
  await assert.rejects(textFrom(secure.url, { proxy }), /certificate is not trusted/);
  for (const tls of [undefined, trusting()]) {
    await assert.rejects(textFrom(secure.url, { proxy: { url: proxy.url }, tls }), /CONNECT was answered with 407/);
  }
});
