// Hostile servers and inputs, at the default limits, with a heap too small to hold what they describe.
import assert from "node:assert/strict";
import { crc32, gzipSync } from "node:zlib";
import { latin1Text } from "../../src/http/bytes.ts";
import { delay, ok, serveRaw } from "../http/servers.ts";
import { assertErrors, Project, runFiles } from "../support/karate.ts";

const env = { DENO_V8_FLAGS: "--max-old-space-size=256" };
const MEBIBYTE = 2 ** 20;

const typed = (type, body) => ok(body).replace("\r\n", `\r\nContent-Type: ${type}\r\n`);
const requesting = (url, names, method = "get") =>
  names.map((name) => `Scenario: ${name}\n* url '${url}/${name}'\n* method ${method}\n* match response == 'fine'\n`)
    .join("");
const serveByPath = (answers) => serveRaw((peer) => answers[/ \/([\w-]+)/.exec(peer.request)[1]](peer));

/** Only the head of a PNG: its pixels are never reached. */
function pngOf(side) {
  const head = Buffer.from("89504e470d0a1a0a0000000d494844520000000000000000080600000000000000", "hex");
  head.writeUInt32BE(side, 16);
  head.writeUInt32BE(side, 20);
  head.writeUInt32BE(crc32(head.subarray(12, 29)), 29);
  return head;
}

Deno.test("input past a limit is refused by the limit's name, within a cap on memory", async () => {
  const bomb = latin1Text(gzipSync(new Uint8Array(4 * MEBIBYTE))).repeat(2000);
  const chunk = `100000\r\n${"x".repeat(MEBIBYTE)}\r\n`;
  const answers = {
    announced: ({ write }) => write("HTTP/1.1 200 OK\r\nContent-Length: 99000000000\r\n\r\n"),
    async endless({ write }) {
      await write("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n");
      for (let sent = 0; sent < 300; sent++) await write(chunk);
    },
    bomb: ({ write }) => write(ok(bomb).replace("\r\n", "\r\nContent-Encoding: gzip\r\n")),
    json: ({ write }) => write(typed("application/json", "[".repeat(1e6) + "]".repeat(1e6))),
    xml: ({ write }) => write(typed("application/xml", "<a>".repeat(1e6) + "</a>".repeat(1e6))),
    fine: ({ write }) => write(ok("fine")),
  };
  using server = serveByPath(answers);
  const levels = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`);
  const result = await runFiles(
    {
      "aliases.yaml": ["a0: &a0 [x]", ...levels].join("\n"),
      "deep.yaml": "[".repeat(1e4) + "]".repeat(1e4),
      "huge.png": pngOf(60_000),
      "self.feature": "@ignore\nFeature:\nScenario:\n* call read('self.feature')",
      "mock.feature": "@ignore\nFeature:\nScenario:\n* def response = 'fine'",
      "a.feature": `Feature:
      ${requesting(server.url, Object.keys(answers))}
      Scenario: aliases
        * read('aliases.yaml')
      Scenario: yaml
        * read('deep.yaml')
      Scenario: image
        * compareImage { baseline: 'huge.png', latest: 'huge.png' }
      Scenario: calls
        * call read('self.feature')
      Scenario: mock
        * url karate.start('mock.feature').url
        * request new Uint8Array(65 * ${MEBIBYTE})
        * method post
        * status 413
        * match response.error contains '--limit mockRequestSize='`,
    },
    [],
    { env },
  );
  const past = (name) => new RegExp(`--limit ${name}=`);
  assertErrors(result, {
    announced: past("responseSize"),
    endless: past("responseSize"),
    bomb: past("responseSize"),
    json: past("nestingDepth"),
    xml: past("nestingDepth"),
    yaml: past("nestingDepth"),
    aliases: past("yamlAliases"),
    image: past("imagePixels"),
    calls: past("callDepth"),
  });
});

Deno.test("a limit is set by the project file or, before that, by --limit", async () => {
  using project = new Project({
    "karate-pom.json": '{ "limits": { "nestingDepth": 2 } }',
    "three.json": "[[[1]]]",
    "a.feature": "Feature:\nScenario: three\n* read('three.json')",
  });
  assertErrors(await project.run(), { three: /nestingDepth=2/ });
  assertErrors(await project.run(["--limit", "nestingDepth=3"]), {});
});

Deno.test("a faulty server fails only the scenario that met it, and gets no POST twice", async () => {
  const answers = {
    fine: ({ write }) => write(ok("fine")),
    closes: ({ close }) => close(),
    stalls() {},
    async drips({ write }) {
      await write("HTTP/1.1 200 OK\r\nContent-Length: 1000\r\n\r\n");
      for (let sent = 0; sent < 1000; sent++) await delay(50).then(() => write("x"));
    },
    truncates: ({ write, close }) => write(ok("fine").slice(0, -1)).then(close),
    loops: ({ write }) => write("HTTP/1.1 303 See Other\r\nLocation: /loops\r\nContent-Length: 0\r\n\r\n"),
    "closes-when-idle": ({ write, close }) => write(ok("fine")).then(close),
    "fine-again": ({ write }) => write(ok("fine")),
  };
  using server = serveByPath(answers);
  const result = await runFiles({
    "a.feature": `Feature:
      Background:
        * if (/stalls|drips/.test(karate.scenario.name)) karate.configure('readTimeout', 300)
        * if (karate.scenario.name == 'fine-again') java.lang.Thread.sleep(300)
      ${requesting(server.url, Object.keys(answers), "post")}`,
  });
  assertErrors(result, {
    closes: /without a response/,
    stalls: /300 ms/,
    drips: /too slow/,
    truncates: /closed/,
    loops: /50 redirects/,
  });
  const posted = server.seen.flatMap(({ request }) => /^POST \/(\S+)/.exec(request)?.[1] ?? []);
  assert.deepEqual(posted, Object.keys(answers));
});
