import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { cleanOutput } from "../../src/report/clean.ts";
import { eventsOf, feature, filesIn, scenario, tempFolder, writeReports } from "./sample_run.ts";

const events = () => eventsOf([[feature("a.feature"), [scenario(2, "s", [])]]]);

Deno.test("clean removes a folder that holds only reports", async () => {
  using root = tempFolder();
  await writeReports(`${root.path}/out`, events());
  Deno.writeTextFileSync(`${root.path}/out/karate-last-failed.json`, "[]");
  assert.equal(cleanOutput(`${root.path}/out`).length, 7);
  assert.ok(!existsSync(`${root.path}/out`));
  assert.deepEqual(cleanOutput(`${root.path}/out`), []);
});

Deno.test("clean leaves the user's files, even among ours", async () => {
  using out = tempFolder();
  await writeReports(out.path, events());
  const theirs = { "index.html": "1", "junit-xml/unit-tests.xml": "2", "karate-config.js": "3" };
  for (const [name, text] of Object.entries(theirs)) Deno.writeTextFileSync(`${out.path}/${name}`, text);
  cleanOutput(out.path);
  assert.deepEqual(filesIn(out.path), theirs);
});

Deno.test("an edited list cannot make clean delete other files", () => {
  using root = tempFolder();
  Deno.mkdirSync(`${root.path}/out/junit-xml`, { recursive: true });
  for (const name of ["outside.txt", "out/notes.txt"]) Deno.writeTextFileSync(`${root.path}/${name}`, "");
  Deno.writeTextFileSync(`${root.path}/out/.karate-files`, "../outside.txt\njunit-xml/../../outside.txt\nnotes.txt\n");
  assert.deepEqual(cleanOutput(`${root.path}/out`), []);
  assert.deepEqual(Object.keys(filesIn(root.path)), ["out/notes.txt", "outside.txt"]);
});
