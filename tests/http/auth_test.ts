import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";
import { utf8 } from "../../src/http/bytes.ts";
import type { OAuth2 } from "../../src/http/message.ts";
import { authenticateMessage } from "../../src/http/ntlm_messages.ts";
import { get, ok, serve, serveRaw, textOf } from "./servers.ts";

Deno.test("basic credentials are UTF-8, from the options or the URL", async () => {
  using server = serve(({ headers }) => new Response(headers.get("authorization")));
  const expected = `Basic ${Buffer.from("zoë:p@ss").toString("base64")}`;
  const auth = { type: "basic", username: "zoë", password: "p@ss" } as const;
  assert.equal(textOf(await get(server.url, { options: { auth } })), expected);
  assert.equal(textOf(await get(server.url.replace("//", "//zo%C3%AB:p%40ss@"))), expected);
});

function serveTokens(extra: object) {
  const grants: string[] = [];
  const revoked = new Set<string>();
  const server = serve(async (request) => {
    const authorization = request.headers.get("authorization") ?? "";
    if (!request.url.endsWith("/token")) {
      return new Response(authorization, { status: revoked.has(authorization) ? 401 : 200 });
    }
    const form = await request.text();
    if (form.includes("wrong")) return Response.json({ error: "invalid_client" }, { status: 401 });
    return Response.json({ access_token: `t${grants.push(authorization + form)}`, ...extra });
  });
  const call = (auth: Partial<OAuth2> = {}, method = "GET") =>
    get(server.url, {
      method,
      options: { auth: { type: "oauth2", tokenUrl: "/token", clientId: "id", clientSecret: "s", fields: [], ...auth } },
    });
  return { ...server, grants, revoked, call };
}

Deno.test("an OAuth2 token is fetched once for each client and scope", async () => {
  using server = serveTokens({ expires_in: 3600 });
  const responses = [...await Promise.all([server.call(), server.call()]), await server.call()];
  assert.deepEqual(responses.map(textOf), ["Bearer t1", "Bearer t1", "Bearer t1"]);
  assert.equal(textOf(await server.call({ fields: [["scope", "a b"]], clientAuthentication: "basic" })), "Bearer t2");
  assert.deepEqual(server.grants, [
    "grant_type=client_credentials&client_id=id&client_secret=s",
    "Basic aWQ6cw==grant_type=client_credentials&scope=a+b",
  ]);
  await assert.rejects(server.call({ clientSecret: "wrong" }), /no OAuth2 token: POST .* 401 \(invalid_client\)/);
});

Deno.test("an expired token is refreshed, or granted anew if the refresh is refused", async () => {
  for (const [token, grant] of [["r", /refresh_token=r/], ["wrong", /client_credentials/]] as const) {
    using server = serveTokens({ expires_in: 0, refresh_token: token });
    assert.deepEqual([textOf(await server.call()), textOf(await server.call())], ["Bearer t1", "Bearer t2"]);
    assert.match(server.grants[1], grant);
  }
});

Deno.test("a revoked token is replaced, but a POST is not sent again", async () => {
  using server = serveTokens({});
  await server.call();
  server.revoked.add("Bearer t1").add("Bearer t2");
  assert.equal(textOf(await server.call()), "Bearer t2");
  assert.equal((await server.call({}, "POST")).status, 401);
  assert.equal(textOf(await server.call({}, "POST")), "Bearer t3");
});

// The challenge, the key and the responses below are the test vectors of MS-NLMP 4.2.4.
const challenge = Buffer.from(
  "4e544c4d53535000020000000c000c003800000033828ae20123456789abcdef00000000000000002400240044000000" +
    "060070170000000f53006500720076006500720002000c0044006f006d00610069006e0001000c00530065007200760065007200" +
    "00000000",
  "hex",
);
const responseKey = Buffer.from("0c868a403bfd7a93a3001ef22ef02e3f", "hex");
const user = {
  type: "ntlm",
  username: "User",
  password: "Password",
  domain: "Domain",
  workstation: "COMPUTER",
} as const;

function field(message: Buffer, index: number): Buffer {
  const offset = message.readUInt32LE(16 + 8 * index);
  return message.subarray(offset, offset + message.readUInt16LE(12 + 8 * index));
}

Deno.test("NTLMv2 responses are those of the specification", () => {
  const message = authenticateMessage(challenge, user, Buffer.alloc(8, 0xaa), 0n);
  assert.equal(field(message, 0).toString("hex"), "86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa");
  assert.equal(field(message, 1).toString("hex", 0, 16), "68cd0ab851e51c96aabc927bebef6a1c");
  assert.deepEqual([2, 3, 4].map((index) => field(message, index).toString("utf16le")), ["Domain", "User", "COMPUTER"]);
  assert.throws(() => authenticateMessage(Buffer.from("junk"), user), /challenge is malformed/);
});

Deno.test("NTLM signs in on one connection, which no other request inherits", async () => {
  const deny = (offer: string) => `HTTP/1.1 401 No\r\nWWW-Authenticate: ${offer}\r\nContent-Length: 0\r\n\r\n`;
  const signedIn = new Set<number>();
  using server = serveRaw(({ request, connection, turn, write }) => {
    const message = Buffer.from(/^Authorization: NTLM (.*)/m.exec(request)?.[1] ?? "", "base64");
    if (message[8] === 1) return write(deny(`NTLM ${challenge.toString("base64")}`));
    if (message[8] === 3 && turn === 2) {
      const response = field(message, 1);
      const proof = createHmac("md5", responseKey).update(challenge.subarray(24, 32)).update(response.subarray(16));
      if (proof.digest().equals(response.subarray(0, 16))) signedIn.add(connection);
    }
    return write(signedIn.has(connection) ? ok(request.slice(-3)) : deny("NTLM"));
  });
  const auth = { ...user, username: "Domain\\User", domain: undefined };
  assert.equal(textOf(await get(server.url, { method: "POST", body: utf8("abc"), options: { auth } })), "abc");
  assert.equal((await get(server.url)).status, 401);
  assert.equal((await get(server.url, { options: { auth: { ...user, password: "other" } } })).status, 401);
});
