import assert from "node:assert/strict";
import { assertErrors, assertPasses, Project } from "../support/karate.ts";

const json = JSON.stringify;

const PACKAGES = {
  "node_modules/old/package.json": json({ main: "lib/main" }),
  "node_modules/old/lib/main.js": `#!/usr/bin/env node
exports.early = 1;
exports.cycle = require("./cycle").seen;
exports.version = require("../data").version;
exports.joined = require("path").posix.join("a", "b");
exports.dual = require("@acme/dual").way;
exports.nested = require("inner");
try { require("optional") } catch (error) { exports.optional = error.code }`,
  "node_modules/old/lib/cycle.js": 'exports.seen = require("./main.js").early;',
  "node_modules/old/data.json": json({ version: 2 }),
  "node_modules/old/node_modules/inner/index.js": 'export const from = "esm";',
  "node_modules/@acme/dual/package.json": json({
    name: "@acme/dual",
    exports: { ".": { import: "./a.mjs", require: "./a.cjs" }, "./parts/*": "./parts/*.mjs" },
    imports: { "#way": { node: "./way.mjs" } },
  }),
  "node_modules/@acme/dual/a.mjs": 'export { way } from "#way";',
  "node_modules/@acme/dual/way.mjs": 'export const way = "import";',
  "node_modules/@acme/dual/a.cjs": 'exports.way = "require";',
  "node_modules/@acme/dual/parts/x.mjs": 'export default "part";',
  "node_modules/round.js/index.js": "module.exports = Math.round;",
};

Deno.test("a module imports built-ins, files and both kinds of package", async () => {
  await assertPasses({
    ...PACKAGES,
    "deep/rates.json": json({ eur: 2 }),
    "deep/lib/index.ts": "export const late: number = await Promise.resolve(7);",
    "deep/m.ts": `import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { karate } from "karate";
import old, { version } from "old";
import { way } from "npm:@acme/dual@1";
import rates from "./rates.json" with { type: "json" };
export { late } from "./lib";
export const all = () => ({ ...old, version, way, rates, env: karate.env });
export const hash = (text: string) => createHash("md5").update(text).digest("hex");
export const part = async () => (await import("@acme/dual/parts/x")).default;
export const required = () => createRequire(import.meta.url)("@acme/dual").way;
export const file = import.meta.filename;`,
    "deep/a.feature": `Feature:
Scenario:
* def m = karate.import('m.ts')
* match m.all() ==
"""
{ early: 1, cycle: 1, version: 2, joined: 'a/b', dual: 'require', nested: { from: 'esm' },
  optional: 'MODULE_NOT_FOUND', way: 'import', rates: { eur: 2 }, env: 'qa' }
"""
* match m.hash('') == 'd41d8cd98f00b204e9800998ecf8427e'
* match ([m.late, m.part(), m.required()]) == [7, 'part', 'require']
* match m.file == karate.toAbsolutePath('m.ts')
* match karate.import('node:path').basename('/a/b') == 'b'
* match karate.import('@acme/dual').way == 'import'
* match karate.import('round.js')(1.6) == 2
`,
  }, ["-e", "qa"]);
});

Deno.test("a module has the run's permissions, and importing is no way round them", async () => {
  using outside = new Project({ "secret.json": json({ key: "s3cret" }), "code.js": "export default 1" });
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const [secret, url] = [json(outside.path("secret.json")), `http://127.0.0.1:${listener.addr.port}/`];
  using project = new Project({
    ...PACKAGES,
    "static.ts": `export { default } from ${secret} with { type: "json" };`,
    "remote.ts": `export * from "${url}m.js";`,
    "linked.js": 'export { default } from "./link.js";',
    "m.cjs": `exports.required = () => require(${secret});
exports.dynamic = () => import(${secret});
exports.get = () => fetch("${url}");
exports.version = require("old").version;`,
    "a.feature": `Feature:
Scenario: static
* karate.import('static.ts')
Scenario: link
* karate.import('linked.js')
Scenario: remote
* karate.import('remote.ts')
Scenario: required
* karate.import('m.cjs').required()
Scenario: dynamic
* karate.import('m.cjs').dynamic()
Scenario: fetch
* karate.import('m.cjs').get()
Scenario: the project's own
* match karate.import('m.cjs').version == 2
`,
  });
  Deno.symlinkSync(outside.path("code.js"), project.path("link.js"));
  const result = await project.run(["--sandbox"]);
  const read = /--allow-read=/;
  assertErrors(result, {
    static: read,
    link: read,
    required: read,
    dynamic: read,
    remote: /cannot import "http/,
    fetch: /--allow-net=127.0.0.1/,
  });
  assert.doesNotMatch(result.output, /s3cret/);
});
