import assert from "node:assert/strict";
import { encodePng } from "../../scripts/compare_images/encode_png.ts";
import { paint } from "../../scripts/compare_images/pictures.ts";
import { RGB } from "../../src/image/png/header.ts";
import { assertErrors, assertPasses, Project, runFiles } from "../support/karate.ts";
import { BOXED, featureOf, LARGE, WHITE, withBox } from "./samples.ts";

const FILES = {
  "white.png": WHITE,
  "boxed.png": BOXED,
  "large.png": LARGE,
  "near.png": encodePng(paint({ width: 40, height: 30 }, () => [250, 250, 250])),
  "white-rgb.png": encodePng(paint({ width: 40, height: 30 }, () => [255, 255, 255]), { colorType: RGB, depth: 8 }),
  "icon.png": withBox(0, 0, { width: 5, height: 5 }),
  "black-icon.png": withBox(5, 5, { width: 5, height: 5 }),
  "cut.png": BOXED.subarray(0, 70),
  "empty.png": "",
  "notes.txt": "not an image",
};

const project = (scenarios: Record<string, string[]>) => ({ ...FILES, "a.feature": featureOf(scenarios) });
const compare = (baseline: string, latest: string, options = "{}") =>
  `compareImage { baseline: '${baseline}', latest: '${latest}', options: ${options} }`;
const configure = (settings: string) => `configure imageComparison = { ${settings} }`;
const result = (...args: string[]) => `def result = karate.compareImage(${args.join(", ")})`;

Deno.test("images are given as paths or bytes, and options as settings or for one comparison", async () => {
  await assertPasses({
    ...project({
      prefixes: [compare("classpath:white.png", "this:near.png"), compare("file:white.png", "white-rgb.png")],
      bytes: ["def a = read('white.png')", "def b = karate.readAsBytes('near.png')", compare("#(a)", "#(b)")],
      variable: ["def pair = { baseline: 'white.png', latest: 'near.png' }", "compareImage pair"],
      "doc string": ['compareImage\n"""\n{ baseline: "white.png",\n  latest: "near.png" }\n"""'],
      threshold: [configure("failureThreshold: 10.1"), compare("white.png", "boxed.png")],
      override: [configure("failureThreshold: 1"), compare("white.png", "boxed.png", "{ failureThreshold: 11 }")],
      callee: [configure("failureThreshold: 11"), "call read('called.feature')"],
      scaling: [configure("allowScaling: true"), compare("white.png", "large.png")],
      "equal pixels": ["WEBER", "FAST"].map((ssim) =>
        compare("white.png", "white-rgb.png", `{ engine: 'ssim', ssim: '${ssim}' }`)
      ),
    }),
    "called.feature": `@ignore\n${featureOf({ called: [compare("white.png", "boxed.png")] })}`,
  });
});

Deno.test("the result tells which engines ran and what they found", async () => {
  const boxed = (options: string) => result("'white.png'", "'boxed.png'", `{ ${options} }`);
  const lenient = configure("mismatchShouldPass: true");
  await assertPasses(project({
    match: [
      configure("failureThreshold: 3"),
      result("'white.png'", "'near.png'", "{ failureThreshold: 1 }"),
      "match result.baseline == read('white.png')",
      "match result.latest == read('near.png')",
      "match result contains { mismatchPercentage: 0, engine: 'resemble', failureThreshold: 1, defaultFailureThreshold: 3 }",
      "match result contains { isMismatch: false, isBaselineMissing: false, isScaleMismatch: false, error: '#notpresent' }",
    ],
    lowest: [
      boxed("engine: ' SSIM , resemble', failureThreshold: 50"),
      "match result contains { engine: 'ssim,resemble', mismatchPercentage: 10, ssimMismatchPercentage: '#? _ > 19.8' }",
    ],
    fallback: [
      boxed("engine: 'ssim|resemble', failureThreshold: 50"),
      "match result contains { mismatchPercentage: '#? _ > 19.8', resembleMismatchPercentage: '#notpresent' }",
      boxed("engine: 'ssim|resemble', failureThreshold: 15"),
      "match result contains { mismatchPercentage: 10, ssimMismatchPercentage: '#number' }",
    ],
    mismatch: [lenient, boxed(""), "match result contains { isMismatch: true, error: '#regex .*by 10%.*' }"],
    sizes: [lenient, result("'white.png'", "'large.png'"), "match result contains { isScaleMismatch: true }"],
    missing: [
      lenient,
      ...["'none.png'", "'empty.png'", "null"].flatMap((baseline) => [
        result(baseline, "'white.png'"),
        "match result contains { isBaselineMissing: true, baseline: null, error: '#string' }",
      ]),
    ],
  }));
});

Deno.test("each kind of failure has its own message", async () => {
  const lenient = configure("mismatchShouldPass: true");
  const outcome = await runFiles(project({
    differs: [compare("white.png", "boxed.png")],
    "at the threshold": [configure("failureThreshold: 10"), compare("white.png", "boxed.png")],
    "from a script": ["karate.compareImage('white.png', 'boxed.png')"],
    "both engines": [compare("white.png", "boxed.png", "{ engine: 'resemble|ssim' }")],
    replaced: [configure("failureThreshold: 50"), configure("engine: 'resemble'"), compare("white.png", "boxed.png")],
    "smaller than a window": [compare("icon.png", "black-icon.png", "{ engine: 'ssim' }")],
    "no number": [compare("white.png", "boxed.png", "{ engine: 'ssim', k1: 0, k2: 0 }")],
    sizes: [compare("white.png", "large.png")],
    "no baseline": [compare("whit.png", "white.png")],
    "empty baseline": [compare("empty.png", "white.png")],
    "no latest": [lenient, compare("white.png", "none.png")],
    corrupt: [lenient, compare("cut.png", "white.png")],
    "both corrupt alike": [compare("cut.png", "cut.png")],
    "both empty": [lenient, compare("empty.png", "empty.png")],
    text: [compare("white.png", "notes.txt")],
    "undefined variable": [lenient, compare("#(nothing)", "white.png")],
    engine: [compare("white.png", "white.png", "{ engine: 'sim' }")],
    preset: [compare("white.png", "white.png", "{ ignore: 'all' }")],
    window: [compare("white.png", "white.png", "{ engine: 'ssim', windowSize: 0 }")],
    argument: ["compareImage 'white.png'"],
    settings: ["configure imageComparison = 5"],
  }));
  assertErrors(outcome, {
    differs: /the latest image differs from the baseline white.png by 10% \(resemble\), but failureThreshold is 0/,
    "at the threshold": /by 10% \(resemble\), but must be under 10%/,
    "from a script": /by 10%/,
    "both engines": /by 10% \(resemble 10%, ssim 19.82%\)/,
    replaced: /failureThreshold is 0/,
    "smaller than a window": /by 99.99% \(ssim\)/,
    "no number": /k1 and k2 must not be 0/,
    sizes: /the latest image is 80×60, but the baseline white.png is 40×30/,
    "no baseline": /the baseline was not found: whit.png; did you mean "white.png"\?/,
    "empty baseline": /the baseline empty.png is missing or empty/,
    "no latest": /the latest image was not found: none.png/,
    corrupt: /the baseline cut.png is a corrupt or unsupported PNG: it ends too early/,
    "both corrupt alike": /the latest image cut.png is a corrupt/,
    "both empty": /the latest image empty.png is empty/,
    text: /the latest image notes.txt is not a PNG or a JPEG/,
    "undefined variable": /the baseline must be a path or bytes, but is "#\(nothing\)"/,
    engine: /unknown image engine "sim"; did you mean "ssim"\?/,
    preset: /ignore must be one of nothing, less, antialiasing, colors, alpha, but is "all"/,
    window: /windowSize must be at least 1/,
    argument: /compareImage needs \{ baseline, latest, options \}/,
    settings: /configure imageComparison needs an object/,
  });
  assert.match(outcome.output, /the differences lie within \{ top: 0, left: 0, bottom: 11, right: 9 \}/);
});

Deno.test("options that have no effect are pointed out", async () => {
  const { output } = await assertPasses(project({
    all: [
      configure("ignore: 'nothing', failureThreshold: '5'"),
      compare("white.png", "near.png", "{ ignoreColours: true, name: 'mine', ignoredBoxes: [{ x: 1 }] }"),
    ],
  }));
  assert.match(output, /ignore has no effect in configure imageComparison/);
  assert.match(output, /failureThreshold has no effect: it must be a number, but is "5"/);
  assert.match(output, /ignoreColours has no effect; did you mean "ignoreColors"/);
  assert.match(output, /ignoredBoxes\[0\].x has no effect/);
  assert.doesNotMatch(output, /option name/);
});

Deno.test("--limit imagePixels bounds both images", async () => {
  const files = project({
    within: [compare("white.png", "white.png")],
    baseline: [compare("large.png", "white.png")],
    latest: [compare("white.png", "large.png")],
  });
  assertErrors(await runFiles(files, ["--limit", "imagePixels=1200"]), {
    baseline: /the baseline large.png, of 80×60 pixels, is past the limit imagePixels=1200/,
    latest: /the latest image large.png, of 80×60 pixels, is past/,
  });
});

Deno.test("--update-baselines saves what would have failed, and nothing else", async () => {
  using folder = new Project({
    ...project({
      differs: [compare("old/differs.png", "boxed.png")],
      sizes: [compare("old/sizes.png", "boxed.png")],
      corrupt: [compare("old/corrupt.png", "boxed.png")],
      read: ["def baseline = read('old/read.png')", compare("#(baseline)", "boxed.png")],
      created: [compare("new/deep/a.png", "boxed.png"), compare("classpath:shots/b.png", "boxed.png")],
      "close enough": [compare("white.png", "near.png")],
      "bad latest": [compare("white.png", "cut.png")],
      "not an image": [compare("notes.txt", "white.png")],
      "no path": ["def baseline = read('white.png').slice()", compare("#(baseline)", "boxed.png")],
    }),
    "old/differs.png": WHITE,
    "old/sizes.png": LARGE,
    "old/corrupt.png": "damaged",
    "old/read.png": WHITE,
    "src/test/java/.keep": "",
    "src/test/resources/shots/.keep": "",
  });
  const stillFailing = { "bad latest": /corrupt/, "not an image": /not a PNG/, "no path": /by 10%/ };
  const updating = await folder.run(["--update-baselines", "a.feature"]);
  assertErrors(updating, stillFailing);
  assert.match(updating.output, /updated the baseline old\/differs.png[^]*created the baseline new\/deep\/a.png/);
  assert.match(updating.output, /--update-baselines needs the baseline's path/);

  const saved = [...Deno.readDirSync(folder.path("old"))].map(({ name }) => `old/${name}`);
  assert.equal(saved.length, 4);
  for (const name of [...saved, "new/deep/a.png", "src/test/resources/shots/b.png"]) {
    assert.deepEqual(Deno.readFileSync(folder.path(name)), BOXED, name);
  }
  assert.deepEqual(Deno.readFileSync(folder.path("white.png")), WHITE);
  assert.equal(folder.read("notes.txt"), "not an image");
  assertErrors(await folder.run(["a.feature"]), stillFailing);
});

Deno.test("in a sandbox, images compare, but a baseline is saved only with --allow-write", async () => {
  using folder = new Project({
    ...project({ same: [compare("white.png", "near.png")], update: [compare("shots/a.png", "boxed.png")] }),
    "shots/a.png": WHITE,
  });
  assertErrors(await folder.run(["--sandbox", "--update-baselines"]), { update: /add --allow-write=\S*shots$/m });
  assert.deepEqual(Deno.readFileSync(folder.path("shots/a.png")), WHITE);
  assertErrors(await folder.run(["--allow-write=shots", "--update-baselines"]), {});
  assert.deepEqual(Deno.readFileSync(folder.path("shots/a.png")), BOXED);
});

Deno.test("hideUiOnSuccess keeps only mismatches for the report", async () => {
  const { scenarios } = await assertPasses(project({
    shown: [compare("white.png", "near.png")],
    hidden: [configure("hideUiOnSuccess: true"), compare("white.png", "near.png")],
    mismatch: [configure("hideUiOnSuccess: true, mismatchShouldPass: true"), compare("white.png", "boxed.png")],
  }));
  const kept = scenarios.map(({ stepResults }) =>
    stepResults.at(-1).images?.map(({ passed }: { passed: boolean }) => passed)
  );
  assert.deepEqual(kept, [[true], undefined, [false]]);
});
