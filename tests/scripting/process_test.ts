import assert from "node:assert/strict";
import * as fc from "fast-check";
import { split } from "../../src/scripting/process/command.ts";
import { assertErrors, Project, runFiles } from "../support/karate.ts";

const posix = { ignore: Deno.build.os === "windows" };
const linux = { ignore: Deno.build.os !== "linux" };

Deno.test("a quoted word of a command line is one argument", async () => {
  assert.deepEqual(split(`a  "b c" --d='e f' C:\\g "h\\"i" '' it's`), [
    "a",
    "b c",
    "--d=e f",
    "C:\\g",
    'h"i',
    "",
    "it's",
  ]);
  const words = fc.array(fc.string().filter((word) => !word.includes("'")));
  await fc.assert(
    fc.property(words, (list) => assert.deepEqual(split(list.map((word) => `'${word}'`).join(" ")), list)),
    { seed: 1 },
  );
});

Deno.test("exec and fork run programs and report on them", posix, async () => {
  const result = await runFiles({
    "sub/here.txt": "found\n",
    "once.js": "function() { return karate.fork(['cat']) }",
    "a.feature": `Feature:
Scenario: exec
* match karate.exec(['echo', '$HOME; a  b']) == '$HOME; a  b'
* match karate.exec({ line: 'cat here.txt', workingDir: 'sub' }) == 'found'
* match karate.exec({ line: 'echo $A; echo b >&2; echo c; exit 3', useShell: true, env: { A: 1 } }) == '1\\nb\\nc'
* match karate.exec('cat') == ''
Scenario: streams
* def heard = []
* def options = { args: ['sh', '-c', 'echo a; printf b; echo c >&2; exit 3'], redirectErrorStream: false, start: false }
* def p = karate.fork(options)
* p.onStdOut(line => heard.push(line))
* match p.exitCode == -1
* match p.start().waitSync() == 3
* match heard == ['a', 'b']
* match p.stdOut == 'a\\nb'
* match p.getSysErr() == 'c\\n'
* assert !p.isAlive()
Scenario: signal
* def p = karate.fork({ line: 'cat', listener: line => karate.signal(line) })
* p.write('ping\\n')
* listen 60000
* match listenResult == 'ping'
* p.close()
* assert !p.alive
Scenario: shared
* def p = karate.callSingle('once.js')
* p.write('one\\ntwo\\n')
* match p.waitForOutput(line => line.startsWith('t')) == 'two'
* p.closeInput()
* match p.waitSync() == 0
Scenario: no program
* karate.exec('no-such-program --password=hunter2')
Scenario: no folder
* karate.exec({ line: 'ls', workingDir: 'nowhere' })
Scenario: timeout
* karate.exec({ line: 'sleep 600', timeout: 1 })
Scenario: still running
* karate.fork('sleep 600').waitSync(1)
Scenario: no such line
* karate.fork('echo crashed').waitForOutput(line => line == 'ready')
Scenario: listener
* karate.fork({ line: 'echo a', listener: line => karate.fail('heard ' + line) }).waitSync()
Scenario: misspelt
* def x = karate.fork('true').stdout
Scenario: flood
* karate.exec('yes')
`,
  }, ["--limit", "responseSize=100000"]);
  assertErrors(result, {
    "no program": /^cannot run "no-such-program": there is no such program/,
    "no folder": /nowhere/,
    timeout: /ended after its timeout of 1 ms/,
    "still running": /still running after 1 ms/,
    "no such line": /before it ended with the exit code 0; its output ends with:\ncrashed/,
    listener: /heard a/,
    misspelt: /did you mean "stdOut"/,
    flood: /responseSize/,
  });
});

/** Prints the ids of itself, of a child that ignores SIGTERM, and of one that has left the process group. */
const FAMILY = `sh -c 'trap "" TERM; exec sleep 600' & stubborn=$!
setsid sleep 600 & daemon=$!
echo "family $$ $stubborn $daemon"
wait`;

const FORK_FAMILY = "* print karate.fork('sh family.sh').waitForOutput(line => line.startsWith('family'))";

function assertFamilyEnded(output: string): void {
  const pids = /^family (\d+) (\d+) (\d+)/m.exec(output)?.slice(1);
  assert.ok(pids, output);
  assert.deepEqual(pids.filter(isRunning), []);
}

function isRunning(pid: string): boolean {
  try {
    // A process that has ended has no command line, even before it is reaped.
    return Deno.readTextFileSync(`/proc/${pid}/cmdline`) !== "";
  } catch {
    return false;
  }
}

Deno.test("no descendant outlives a run that may start only one program", linux, async () => {
  const feature = `Feature:\nScenario: allowed\n${FORK_FAMILY}\nScenario: other\n* karate.exec('ls')`;
  const result = await runFiles({ "family.sh": FAMILY, "a.feature": feature }, ["--allow-run=sh"]);
  assertErrors(result, { other: /--allow-run=ls/ });
  assertFamilyEnded(result.output);
});

Deno.test("no descendant outlives an interrupted run", linux, async () => {
  using project = new Project({
    "family.sh": FAMILY,
    "a.feature": `Feature:\nScenario:\n${FORK_FAMILY}\n* listen 600000`,
  });
  await using running = project.spawn(["run", "-f", "~html"]);
  await running.waitFor(/^family \d+ \d+ \d+\n/m);
  assertFamilyEnded((await running.stop("SIGINT")).output);
});

Deno.test("a time-out ends that scenario's processes, and not those of earlier ones", linux, async () => {
  const result = await runFiles({
    "a.feature": `Feature:
Scenario: earlier
* karate.write(karate.fork('sleep 600').pid, 'earlier')
@timeout=2000
Scenario: stuck
* karate.exec({ line: 'echo $$ > target/stuck; exec sleep 600', useShell: true })
Scenario: later
* karate.exec({ line: 'while kill -0 $(cat target/stuck); do sleep 0.05; done', useShell: true, timeout: 60000 })
* match karate.fork({ line: 'kill -0 $(cat target/earlier)', useShell: true }).waitSync() == 0
`,
  });
  assertErrors(result, { stuck: /time/ });
});

Deno.test("no process that a helper module starts outlives the run", linux, async () => {
  const { output } = await runFiles({
    "family.sh": FAMILY,
    "m.js": `import { spawn } from "node:child_process";
export const byNode = () => new Promise((done) => spawn("sh", ["family.sh"]).stdout.once("data", (data) => done("" + data)));
export async function byDeno() {
  const { stdout } = new Deno.Command("sh", { args: ["family.sh"], stdout: "piped", stderr: "null" }).spawn();
  return new TextDecoder().decode((await stdout.getReader().read()).value);
}`,
    "a.feature": "Feature:\nScenario:\n* def m = karate.import('m.js')\n* print m.byNode()\n* print m.byDeno()",
  });
  const families = output.match(/^family .*/gm) ?? [];
  assert.equal(families.length, 2, output);
  families.forEach(assertFamilyEnded);
});
