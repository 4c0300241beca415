import assert from "node:assert/strict";
import { filesUnder, ROOT } from "../scripts/bundle.ts";
import { dirname, join, relative } from "../src/base/path.ts";

/** Lowest first. A folder may import from the rows above its own; docs/architecture.md has the same table. */
const LAYERS = [
  ["base"],
  ["values", "gherkin"],
  ["match", "threads"],
  ["http", "java"],
  ["engine"],
  ["modules", "scripting", "mock", "image", "report"],
  ["browser", "db", "channels"],
  ["runtime"],
  ["suite"],
  ["load", "check"],
  ["commands"],
];

const read = (path) => Deno.readTextFileSync(join(ROOT, path));
const sources = [...filesUnder(join(ROOT, "src"))].filter((path) => path.endsWith(".ts")).map((path) =>
  relative(ROOT, path)
);
const folderOf = (path) => path.split("/")[1];
const layerOf = (path) => LAYERS.findIndex((folders) => folders.includes(folderOf(path)));

/** What a file imports, types aside if asked. */
function importsOf(path, { types }) {
  const found = read(path).matchAll(
    /^(?:import|export) (type )?(?:[^;"]*? from )?"([^"]+)"|await import\("([^"]+)"\)/gm,
  );
  return [...found].filter(([, type]) => types || !type).map(([, , name, lazy]) => name ?? lazy);
}

Deno.test("imports point one way", () => {
  assert.deepEqual(sources.filter((path) => layerOf(path) < 0), []);
  const wrong = sources.flatMap((path) =>
    importsOf(path, { types: true }).filter((name) => name.startsWith(".")).map((name) => join(dirname(path), name))
      .filter((target) => folderOf(target) !== folderOf(path) && layerOf(target) >= layerOf(path))
      .map((target) => `${path} imports ${target}`)
  );
  assert.deepEqual(wrong, []);
});

Deno.test("packages.ts names every package that the source runs", () => {
  const packagesIn = (path) =>
    importsOf(path, { types: false }).filter((name) => !/^(\.|node:)/.test(name)).map((name) =>
      /^(@[^/]+\/)?[^/]+/.exec(name)[0]
    );
  const used = new Set(sources.filter((path) => path !== "src/base/packages.ts").flatMap(packagesIn));
  assert.deepEqual(packagesIn("src/base/packages.ts").sort(), [...used].sort());
});

Deno.test("every file that pins a version agrees", () => {
  const { version, dependencies } = JSON.parse(read("package.json"));
  assert.equal(JSON.parse(read("deno.json")).version, version);
  for (const path of ["package.json", ".ci/run", ".github/workflows/release.yml", "README.md"]) {
    const pins = read(path).matchAll(/(?:deno@|DENO_VERSION=|deno-version: )([\d.]+\d)/g);
    assert.deepEqual([...new Set(Array.from(pins, ([, pin]) => pin))], [dependencies.deno], path);
  }
});
