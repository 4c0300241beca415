import assert from "node:assert/strict";
import { UsageError } from "../../src/base/errors.ts";
import { createReporter, parseFormats } from "../../src/report/reporters.ts";
import {
  called,
  embed,
  eventsOf,
  exchange,
  feature,
  FILE_FORMATS,
  filesIn,
  scenario,
  step,
  tempFolder,
  writeReports,
} from "./sample_run.ts";

const passing = (path: string) => eventsOf([[feature(path), [scenario(3, "fine", [step(4, "def a = 1")])]]]);

Deno.test("formats are added to html, and removed with ~", () => {
  assert.deepEqual(parseFormats([]), ["html"]);
  assert.deepEqual(parseFormats(["~html, karate:jsonl", "junit:xml"]), ["karate:jsonl", "junit:xml"]);
  assert.deepEqual(parseFormats(["github"], []), ["github"]);
});

Deno.test("an unknown format is a usage error with a suggestion", () => {
  assert.throws(() => parseFormats(["junit"]), /did you mean "junit:xml"/);
  assert.throws(() => parseFormats(["~htlm"]), /did you mean "html"/);
  assert.throws(() => parseFormats(["allure"]), UsageError);
});

Deno.test("reports are at JVM Karate's paths, and a run removes those of the last", async () => {
  using out = tempFolder();
  await writeReports(out.path, passing("old.feature"));
  await writeReports(out.path, passing("api/users.feature"));
  assert.deepEqual(Object.keys(filesIn(out.path)), [
    ".karate-files",
    "cucumber-json/api.users.json",
    "feature-html/api.users.html",
    "junit-xml/api.users.xml",
    "karate-json/karate-events.jsonl",
    "karate-summary.html",
    "karate-timeline.html",
  ]);
});

Deno.test("features whose names would collide or leave the folder get files of their own", async () => {
  using out = tempFolder();
  const paths = [
    "a/b.feature",
    "a.b.feature",
    "A/B.feature",
    "../../up.feature",
    "con.feature",
    `${"é".repeat(300)}.feature`,
  ];
  await writeReports(out.path, eventsOf(paths.map((path) => [feature(path), [scenario(2, "s", [])]])), ["junit:xml"]);
  assert.deepEqual(
    Object.keys(filesIn(`${out.path}/junit-xml`)),
    ["A.B-3.xml", "_con.xml", "a.b-2.xml", "a.b.xml", "up.xml", `${"é".repeat(100)}.xml`],
  );
});

Deno.test("an output folder that cannot be written is refused at once", async () => {
  using out = tempFolder();
  Deno.writeTextFileSync(`${out.path}/file`, "");
  await assert.rejects(
    writeReports(`${out.path}/file/reports`, []),
    (error) => error instanceof UsageError && /cannot write reports to .*file\/reports/.test(error.message),
  );
});

Deno.test("a format that cannot write fails the run at its end, and the others are whole", async () => {
  using out = tempFolder();
  Deno.writeTextFileSync(`${out.path}/junit-xml`, "in the way");
  await assert.rejects(writeReports(out.path, passing("a.feature")), /could not write the junit:xml report/);
  assert.match(filesIn(out.path)["karate-json/karate-events.jsonl"], /SUITE_EXIT/);
});

Deno.test("a feature's files are written as it finishes, or when the run stops in it", async () => {
  using out = tempFolder();
  const report = await createReporter({ outputDir: out.path, formats: FILE_FORMATS, console: false, secrets: [] });
  const events = [...eventsOf(["a", "b"].map((name) => [feature(`${name}.feature`), [scenario(2, name, [])]]))];
  events.slice(0, -2).forEach(report);
  assert.deepEqual(Object.keys(filesIn(`${out.path}/feature-html`)), ["a.html"]);
  report(events.at(-1)!);
  assert.deepEqual(Object.keys(filesIn(`${out.path}/feature-html`)), ["a.html", "b.html"]);
  assert.match(filesIn(out.path)["junit-xml/b.xml"], /tests="1"/);
});

Deno.test("secrets and @report=false hold in every file", async () => {
  using out = tempFolder();
  const telling = (word: string) => [
    step(4, `print '${word}'`, { logs: [{ level: "info", text: word }], embeds: [embed("text/plain", word)] }),
    step(5, "method get", { http: [exchange(`http://localhost/${word}`, 500, word)], failure: { message: word } }),
  ];
  const hidden = {
    confidential: true,
    description: "private",
    exampleData: '{"a":"private"}',
    earlierErrors: ["private"],
  };
  const callResults = called("b.feature", scenario(3, "inner", telling("private"), hidden));
  const scenarios = [
    scenario(3, "uses hunter22", telling("hunter22")),
    scenario(7, "withheld", telling("private"), hidden),
    scenario(9, "caller", [
      step(10, "call read('b.feature')", { failure: { message: "failed: private" }, callResults }),
    ]),
  ];
  await writeReports(out.path, eventsOf([[feature("a.feature"), scenarios]]), FILE_FORMATS, ["hunter22"]);
  for (const [name, text] of Object.entries(filesIn(out.path))) {
    for (const word of ["hunter22", "private"]) {
      assert.ok(!text.includes(word) && !text.includes(btoa(word)), `${word} in ${name}`);
    }
    if (name !== ".karate-files") assert.ok(text.includes("uses ***") && text.includes("withheld"), name);
  }
  assert.match(filesIn(out.path)["junit-xml/a.xml"], /failures="3"/);
});
