import assert from "node:assert/strict";
import { filesUnder, ROOT } from "../scripts/bundle.ts";
import { basename, dirname, join } from "../src/base/path.ts";
import { assertPasses, Project } from "./support/karate.ts";

const pages = [join(ROOT, "README.md"), ...filesUnder(join(ROOT, "docs"))].filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: Deno.readTextFileSync(path) }));

Deno.test("every whole feature in the docs passes", async () => {
  const features = pages.flatMap(({ path, text }) =>
    Array.from(
      text.matchAll(/^```gherkin\n(Feature:[^]*?)^```/gm),
      ([, feature], at) => [`${basename(path)}-${at}.feature`, feature],
    )
  );
  const { events } = await assertPasses(Object.fromEntries(features));
  assert.equal(events.filter(({ type }) => type === "FEATURE_EXIT").length, features.length);
});

Deno.test("every link in the docs leads somewhere, and the README lists every page", () => {
  const anchorsOf = (path) =>
    Array.from(
      Deno.readTextFileSync(path).matchAll(/^#+ (.*)/gm),
      ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
    );
  for (const { path, text } of pages) {
    for (
      const [, file, anchor] of text.replace(/```[^]*?```|`[^`]*`/g, "").matchAll(
        /\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g,
      )
    ) {
      const target = file ? join(dirname(path), file) : path;
      Deno.statSync(target);
      if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${path}: ${file}#${anchor}`);
    }
  }
  for (const { path } of pages.slice(1)) assert.ok(pages[0].text.includes(`(docs/${basename(path)})`), path);
});

Deno.test("the docs explain every flag that --help lists", async () => {
  using project = new Project();
  const manual = pages.map(({ text }) => text).join("\n");
  for (const command of ["run", "mock", "perf", "check", "merge", "clean"]) {
    const { output } = await project.karate([command, "--help"]);
    const flags = Array.from(output.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm), ([, flag]) => flag);
    assert.ok(flags.length > 1, output);
    assert.deepEqual(flags.filter((flag) => !manual.includes(flag)), [], command);
  }
});
