import assert from "node:assert/strict";
import { Project } from "../support/karate.ts";

Deno.test("the github format annotates the failed line, and nothing in a test can forge a command", async () => {
  using project = new Project({
    "a,b.feature": [
      "Feature:",
      "Scenario: 100%: `odd` <b>",
      "* karate.log('x\\n::error::forged ##[error]too')",
      "* karate.fail('one\\n::warning::two\\n```')",
      "Scenario: fine",
      "* def a = 1",
    ].join("\n"),
  });
  const env = { GITHUB_WORKSPACE: project.path(".."), GITHUB_STEP_SUMMARY: project.path("summary.md") };
  const { code, output } = await project.karate(["run", "-f", "github"], { env });
  assert.equal(code, 1, output);
  const commands = output.split("\n").filter((line) => /^\s*::|##\[/.test(line));
  assert.equal(commands.length, 1, output);
  assert.match(
    commands[0],
    /^::error file=karate-test-\w+\/a%2Cb.feature,line=4,title=100%25%3A `odd` <b>::.*one%0A +::warning::two/,
  );

  const summary = project.read("summary.md");
  assert.match(summary, /^### ❌ Karate: 1 passed, 1 failed/);
  assert.ok(summary.includes("`` 100%: `odd` <b> ``") && summary.includes("\n````text\n"), summary);
  assert.match(summary, /\| ❌ ` a,b.feature ` \| 1 \| 1 \|/);
});
