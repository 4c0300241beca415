// No browser may outlive its run. Each test gives karate a temporary folder, whose name then marks its processes.
import assert from "node:assert/strict";
import { poll } from "../../src/browser/timing.ts";
import { assertErrors, Project } from "../support/karate.ts";
import { BACK_ENDS } from "./support.ts";

const PAGE = "data:text/html,<title>Page</title>";

class Watched extends Project {
  readonly temp = Deno.makeTempDirSync();
  readonly options = { env: { TMPDIR: this.temp } };

  constructor(type: string, scenarios: string) {
    super({
      "a.feature": `Feature:
  Background:
    * configure driver = { type: '${type}', headless: true }
    * driver '${PAGE}'\n${scenarios}`,
    });
  }

  /** The browsers that this run has started, their helpers, and their parents if those are drivers. */
  processes(): { pid: number; command: string }[] {
    const { stdout } = new Deno.Command("ps", { args: ["-A", "-ww", "-o", "pid=,ppid=,args="] }).outputSync();
    const all = [...new TextDecoder().decode(stdout).matchAll(/^\s*(\d+)\s+(\d+) (.*)$/gm)]
      .map(([, pid, parent, command]) => ({ pid: Number(pid), parent: Number(parent), command }));
    const marked = all.filter(({ command }) => command.includes(`${this.temp}/karate-browser-`));
    const drivers = all.filter(({ pid, command }) =>
      /chromedriver/.test(command) && marked.some(({ parent }) => parent === pid)
    );
    return [...marked, ...drivers];
  }

  browsers(): number[] {
    return this.processes().filter(({ command }) => /--user-data-dir/.test(command) && !/--type=/.test(command))
      .map(({ pid }) => pid);
  }

  /** `earlier` are processes seen during the run, which may have lost their mark with their children. */
  async assertNothingLeft(earlier: { pid: number }[] = []): Promise<void> {
    const left = () => [
      ...this.processes().map(({ command }) => command),
      ...earlier.filter(({ pid }) => isRunning(pid)).map(({ pid }) => `process ${pid}`),
      ...Array.from(Deno.readDirSync(this.temp), ({ name }) => name),
    ];
    await poll(20_000, () => left().length === 0 || undefined);
    assert.deepEqual(left(), []);
  }

  override [Symbol.dispose](): void {
    super[Symbol.dispose]();
    Deno.removeSync(this.temp, { recursive: true });
  }
}

function isRunning(pid: number): boolean {
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", `${pid}`] }).outputSync();
  return /^\s*[^Z\s]/.test(new TextDecoder().decode(stdout));
}

const waitsForEver = (name: string) => `
  Scenario: ${name}
    * print 'waiting in ${name}'
    * retry(1000, 1000).waitFor('#never')`;

for (const { type, ignore: absent } of BACK_ENDS) {
  const ignore = absent || Deno.build.os === "windows";

  Deno.test(
    `${type}: a browser that dies or hangs fails only its scenario, and Ctrl-C ends the last`,
    { ignore },
    async () => {
      using project = new Watched(
        type,
        `${waitsForEver("dies")}
  Scenario: hangs
    * timeout(300)
    * script('while (true);')
  Scenario: passes
    * match driver.title == 'Page'${waitsForEver("interrupted")}`,
      );
      await using run = project.spawn(["run", "-f", "~html,karate:jsonl", "a.feature"], project.options);
      await run.waitFor(/waiting in dies/);
      const seen = project.processes();
      for (const pid of project.browsers()) Deno.kill(pid, "SIGKILL");
      await run.waitFor(/waiting in interrupted/);
      assert.equal(project.browsers().length, 1);
      seen.push(...project.processes());
      const { code, output } = await run.stop("SIGINT");
      assert.equal(code, 130);
      const results = project.events().find(({ type }) => type === "FEATURE_EXIT").data.scenarioResults;
      assert.match(results[0].error, /the browser has died/, output);
      assert.match(results[1].error, /did not answer within 300 ms/, output);
      assert.equal(results[2].failed, false, output);
      await project.assertNothingLeft(seen);
    },
  );

  Deno.test(`${type}: scenarios share a browser, and kill -9 leaves none of it`, { ignore }, async () => {
    using project = new Watched(type, `Scenario:\n* print 'first'\n* match 1 == 2${waitsForEver("second")}`);
    await using run = project.spawn(["run", "a.feature"], project.options);
    await run.waitFor(/first/);
    const first = project.browsers();
    await run.waitFor(/waiting in second/);
    assert.deepEqual([first.length, project.browsers()], [1, first]);
    const seen = project.processes();
    await run.stop("SIGKILL");
    await project.assertNothingLeft(seen);
  });
}

const ignore = BACK_ENDS[0].ignore || Deno.build.os === "windows";

Deno.test("the browser of a scenario that times out is ended before the run is", { ignore }, async () => {
  using project = new Watched(
    "chrome",
    `Scenario: starts the browser, so that the time-out is not spent on that
    * match driver.title == 'Page'
  @timeout=3000
  Scenario: loops
    * print 'looping'
    * eval while (true);`,
  );
  project.write({ "b.feature": "Feature:\nScenario:\n* print 'in the last'\n* listen 600000" });
  await using run = project.spawn(["run", "a.feature", "b.feature"], project.options);
  await run.waitFor(/looping|in the last/);
  const seen = project.processes();
  await run.waitFor(/in the last/);
  await project.assertNothingLeft(seen);
  assert.match(run.output, /1 passed, 1 failed/);
  assert.equal((await run.stop()).code, 143);
});

Deno.test("a sandboxed run starts a browser only with --allow-run", { ignore }, async () => {
  using project = new Watched("chrome", "Scenario: opens\n* match driver.title == 'Page'");
  assertErrors(await project.run(["--sandbox", "a.feature"]), { opens: /add --allow-run/ });
  const { code, output } = await project.run(["--allow-run", "a.feature"]);
  assert.equal(code, 0, output);
  const written = Array.from(Deno.readDirSync(project.path("target/karate-reports")), ({ name }) => name);
  assert.deepEqual(written.filter((name) => name.startsWith("karate-browser")), []);
});
