import assert from "node:assert/strict";
import { startMock } from "../../src/suite/start_mock.ts";
import { Project } from "../support/karate.ts";

Deno.test("startMock serves a feature to a Deno program, and records its requests", async () => {
  using project = new Project({
    "mock.feature": "Feature:\nScenario:\n* print 'asked'\n* def response = { greeting }",
  });
  const logs: string[] = [];
  await using mock = await startMock({
    mock: "mock.feature",
    workingDir: project.dir,
    arg: { greeting: "hello" },
    onLog: ({ text }) => logs.push(text.trim()),
  });
  const response = await fetch(`${mock.url}/a?b=c`, { method: "POST", body: '{"d":1}' });
  assert.deepEqual(await response.json(), { greeting: "hello" });
  const [{ headers, ...request }] = await mock.requests();
  assert.deepEqual(request, { method: "POST", path: "/a", params: { b: ["c"] }, body: { d: 1 }, status: 200 });
  assert.deepEqual(headers["content-length"], ["7"]);
  await mock.clearRequests();
  assert.deepEqual(await mock.requests(), []);
  assert.deepEqual(logs, ["asked"]);
  await mock.stop();
  await assert.rejects(fetch(mock.url));
});
