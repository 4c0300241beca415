// Browsers and drivers that karate did not start.
import assert from "node:assert/strict";
import { findChrome } from "../../src/browser/cdp/find_chrome.ts";
import { parseOptions } from "../../src/browser/options.ts";
import { OwnedProcess } from "../../src/browser/process/owned_process.ts";
import { poll } from "../../src/browser/timing.ts";
import { assertPasses } from "../support/karate.ts";
import { BACK_ENDS } from "./support.ts";

const [chrome, chromedriver] = BACK_ENDS;
const FLAGS = [
  "--headless=new",
  "--no-sandbox",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

async function listening(command: string, args: (folder: string) => string[], announcement: RegExp) {
  const program = await OwnedProcess.start(command, { args });
  let output = "";
  for (const stream of [program.child.stdout!, program.child.stderr!]) stream.on("data", (text) => output += text);
  const port = await poll(60_000, () => announcement.exec(program.lastOutput + output)?.[1]);
  return { program, port, [Symbol.asyncDispose]: () => program.stop() };
}

Deno.test(
  "a running browser is used, by a new context or by its tab, and left running",
  { ignore: chrome.ignore },
  async () => {
    await using browser = await listening(
      findChrome(parseOptions({}).launch),
      (
        folder,
      ) => [
        ...FLAGS,
        `--user-data-dir=${folder}/profile`,
        "--remote-debugging-port=0",
        "data:text/html,<title>Mine</title>",
      ],
      /DevTools listening on ws:\/\/127.0.0.1:(\d+)/,
    );
    await assertPasses({
      "a.feature": `Feature:
  Scenario:
    * driver { start: false, port: ${browser.port}, url: 'data:text/html,<title>New</title>' }
    * match driver.title == 'New'
  Scenario:
    * driver { start: false, port: ${browser.port}, attach: 'Mine' }
    * match driver.title == 'Mine'`,
    });
    assert.ok(browser.program.running);
  },
);

Deno.test(
  "webDriverUrl gets the capabilities and credentials, and its session ends",
  { ignore: chromedriver.ignore },
  async () => {
    await using driver = await listening("chromedriver", () => ["--port=0"], /successfully on port (\d+)/);
    const requests: string[] = [];
    await using grid = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
      const path = new URL(request.url).pathname.replace("/wd/hub", "");
      requests.push(`${request.method} ${path} ${request.headers.get("authorization")}`);
      const body = request.method === "POST" ? await request.text() : undefined;
      return await fetch(`http://127.0.0.1:${driver.port}${path}`, { method: request.method, body });
    });
    const options = {
      type: "chromedriver",
      webDriverUrl: `http://user:key@127.0.0.1:${grid.addr.port}/wd/hub`,
      capabilities: { "goog:chromeOptions": { args: [...FLAGS, "--user-agent=Remote"] } },
    };
    await assertPasses({
      "a.feature": `Feature:
  Scenario:
    * configure driver = ${JSON.stringify(options)}
    * driver 'about:blank'
    * match script('navigator.userAgent') == 'Remote'`,
    });
    assert.equal(requests[0], `POST /session Basic ${btoa("user:key")}`);
    assert.match(requests.at(-1)!, /^DELETE \/session\/\w+ Basic/);
  },
);
