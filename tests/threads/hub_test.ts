import assert from "node:assert/strict";
import { limits } from "../../src/base/limits.ts";
import { pathToFileURL } from "../../src/base/path.ts";
import { settings } from "../../src/base/settings.ts";
import { Hub } from "../../src/threads/hub.ts";
import { Project, ROOT } from "../support/karate.ts";

Deno.test("a call to a worker that cannot load, or tries to end itself, fails rather than waits", async () => {
  using project = new Project({
    "broken.js": "throw new Error('broken on load')",
    "leaving.js": "export const close = () => self.close(), exit = () => Deno.exit(0), ping = () => 'pong'",
  });
  const hub = new Hub({ settings, limits, methods: {}, onFault() {} });
  const start = (name) => hub.start(pathToFileURL(project.path(name))).remote;
  try {
    await assert.rejects(start("broken.js").promise("any"), /broken on load/);
    await assert.rejects(start("missing.js").promise("any"), /missing\.js/);
    const leaving = start("leaving.js");
    await assert.rejects(leaving.promise("close"), /a script called close/);
    await assert.rejects(leaving.promise("exit"), /a script called Deno\.exit/);
    assert.equal(await leaving.promise("ping"), "pong");
  } finally {
    await hub.close();
  }
  assert.throws(() => start("leaving.js"), /the run has ended/);
});

Deno.test("a service that a sandboxed worker asks for is bound like that worker", async () => {
  using outside = new Project({ "module.js": "export const read = () => 'outside'" });
  using project = new Project({
    "asking.js": `import { service } from "${pathToFileURL(`${ROOT}/src/threads/service.ts`)}";
      export const ask = (url, path) => service(url).promise("read", path);`,
    "reading.js": "export const read = (path) => Deno.readTextFileSync(path)",
  });
  const sandbox = { grants: {}, readable: [project.dir], writable: [] };
  const hub = new Hub({ settings, limits, sandbox, methods: {}, onFault() {} });
  const { remote } = hub.start(pathToFileURL(project.path("asking.js")));
  const [own, forbidden] = [project.path("reading.js"), outside.path("module.js")];
  try {
    assert.match(await remote.promise("ask", pathToFileURL(own), own), /readTextFileSync/);
    await assert.rejects(remote.promise("ask", pathToFileURL(own), forbidden), /Requires read access/);
    await assert.rejects(remote.promise("ask", pathToFileURL(forbidden)), /Requires read access/);
  } finally {
    await hub.close();
  }
});
