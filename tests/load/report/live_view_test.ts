import assert from "node:assert/strict";
import { KARATE, Project, Running } from "../../support/karate.ts";
import { feature, get, startServer } from "../support.ts";

const COLUMNS = 72;

/** The lines that a terminal shows after this output. It knows the codes for "up" and "erase below", and no others. */
function screenAfter(output: string): string[] {
  const lines = [""];
  let row = 0;
  // deno-lint-ignore no-control-regex
  for (const [piece, up] of output.matchAll(/\x1b\[(\d+)A|\x1b\[J|\r\n|[^]/gu)) {
    if (up) row -= Number(up);
    else if (piece === "\x1b[J") lines.splice(row, Infinity, "");
    else if (piece === "\r\n") lines[++row] ??= "";
    else if (lines[row].length < COLUMNS) lines[row] += piece;
    else lines[++row] = piece;
    assert.ok(row >= 0, "the cursor left the top of the screen");
  }
  return lines;
}

Deno.test("a terminal gets one panel that is redrawn below the logs, and is gone at the end", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  let mayPrint = false;
  await using server = startServer(({ path, query }) => {
    if (!mayPrint || path === "/broken") return;
    mayPrint = false;
    query.print = "yes";
  });
  using project = new Project({
    "a.feature": feature(
      server.url,
      ...get("hunter-two", "{ delay: 20 }"),
      "if (response.print) karate.log('printed late')",
      "karate.capturePerfEvent('\\u001b[2J'.repeat(9) + 'long '.repeat(20), 0, 5)",
      ...get("broken", "{ status: 500 }"),
      "status 200",
    ),
  });
  const command =
    `stty cols ${COLUMNS} rows 40; echo before; exec "$KARATE" perf a.feature --duration 1m --secret TOKEN`;
  const child = new Deno.Command("script", {
    args: ["--quiet", "--return", "--command", command, "/dev/null"],
    env: { KARATE, TERM: "xterm", NO_COLOR: "1", TOKEN: "hunter-two" },
    cwd: project.dir,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  await using running = new Running(child);
  await running.waitFor(/rate [▁-█]+ +[1-9]/);
  mayPrint = true;
  const [drawn] = await running.waitFor(/^[^]*?printed late(?:[^]*?generator: .*\r\n){2}/);
  const keyboard = child.stdin.getWriter();
  await keyboard.write(new TextEncoder().encode("\x03"));
  const { code, output } = await running.finished;
  await keyboard.close();

  const during = screenAfter(drawn).join("\n");
  assert.match(during, /^before\nprinted late\n[━·]+ [\d.]+ s of 1 min 0 s {2}1 user {2}[\d,]+ requests, \d+ failed\n/);
  assert.match(
    during,
    /\nrate [▁-█]+ +[\d.]+\/s\np95 {2}[▁-█]+ +[\d.]+ ms\nrequest \(ms\) +count +failed +p50 +p95 +p99\n/,
  );
  assert.match(during, /^GET \/\*{3} +\d+ +0( +[\d.]+){3}$/m);
  assert.match(during, /^GET \/broken +(\d+) +\1( +[\d.]+){3}$/m);
  assert.match(during, /^\\u001b\[2J.*… +\d+ +0( +[\d.]+){3}$/m);
  assert.equal(during.match(/^generator: \d+% busy, lag /gm)!.length, 1);

  const after = screenAfter(output.replace("^C", "")).join("\n");
  assert.match(after, /^before\nprinted late\n\nrequest \(ms\) [^]*\nfailed: [\d,]+ requests/);
  assert.ok(!after.includes("\x1b") && !output.includes("hunter-two"), after);
  assert.equal(code, 130);
});
