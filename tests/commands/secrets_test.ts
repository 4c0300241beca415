import assert from "node:assert/strict";
import { Project } from "../support/karate.ts";

const SECRET = "s3cr3t-value";

Deno.test("a secret is hidden in what mocks and helpers print, in check's findings and in usage errors", async () => {
  using project = new Project({
    "mock.feature": "@ignore\nFeature:\nScenario:\n* print 'mock', request\n* karate.fail(request)",
    "helper.js": `export function say(text) {
      console.log("log", text);
      console.dir({ dir: text });
      console.table([{ table: text }]);
      process.stdout.write("stdout " + text + "\\n");
      process.stderr.write("stderr " + text + "\\n");
    }`,
    "listener.js": "throw new Error('listener ' + Deno.env.get('TOKEN'))",
    "a.feature": `Feature:
      Scenario:
        * def token = Deno.env.get('TOKEN')
        * karate.import('helper.js').say(token)
        * url karate.start('mock.feature').url
        * request token
        * method post`,
    "b.feature": `Feature:\nScenario:\n* read('${SECRET}.json')`,
  });
  const cases = [
    [["run", "a.feature"], /log \*{3}[^]*dir: '\*{3}'[^]*table[^]*stdout \*{3}\nstderr \*{3}[^]*mock \*{3}/],
    [["run", "--listener", "listener.js"], /listener \*{3}/],
    [["run", `${SECRET}.feature`], /no such file or folder: \*{3}/],
    [["run", `--token=${SECRET}`], /unknown option '--token=\*{3}'/],
    [["check", "b.feature"], /\*{3}\.json/],
  ];
  for (const [args, expected] of cases) {
    const { output } = await project.karate([...args, "--secret", "TOKEN"], { env: { TOKEN: SECRET } });
    assert.match(output, expected);
    assert.ok(!output.includes(SECRET), output);
  }
});
