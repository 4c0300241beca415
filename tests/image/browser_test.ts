import assert from "node:assert/strict";
import { join, pathToFileURL } from "../../src/base/path.ts";
import { launchChromium, withoutChromium } from "../report/chromium.ts";
import { Project, ROOT } from "../support/karate.ts";
import { BOXED, featureOf, WHITE } from "./samples.ts";

const IN_BROWSER = { ignore: withoutChromium, sanitizeOps: false, sanitizeResources: false };
const STEP = "compareImage { baseline: 'shots/home.png', latest: 'boxed.png', options: { name: '</script><b>' } }";
const REBASE = "function(config, download) { download('for-' + config.engine + '.png'); return config.name }";

Deno.test("the visual example passes in a browser, and fails once its page has changed", IN_BROWSER, async () => {
  const names = ["page.feature", "chart.html", "baselines/chart.png"];
  using project = new Project(
    Object.fromEntries(names.map((name) => [name, Deno.readFileSync(join(ROOT, "examples/visual", name))])),
  );
  const { scenarios, errors } = await project.run(["-e", "browser"]);
  assert.deepEqual([scenarios.length, errors], [1, {}]);
  project.write({ "chart.html": project.read("chart.html").replace("height: 50px", "height: 98px") });
  assert.match((await project.run(["-e", "browser"])).output, /differs from the baseline baselines\/chart.png by 5%/);
});

Deno.test("the report of real comparisons", IN_BROWSER, async (t) => {
  using project = new Project({
    "shots/home.png": WHITE,
    "boxed.png": BOXED,
    "a.feature": featureOf({
      plain: [STEP],
      callbacks: [
        `text rebase =\n"""\n${REBASE}\n"""`,
        "def show = (json, config) => 'threshold ' + JSON.parse(json).failureThreshold + ' of ' + config.engine",
        "configure imageComparison = { onShowRebase: '#(rebase)', onShowConfig: '#(show)' }",
        STEP,
      ],
      "faulty callbacks": [
        "configure imageComparison = { onShowRebase: 'function( {', onShowConfig: '() => parent.document.title' }",
        STEP,
      ],
    }),
  });
  await project.karate(["run"]);
  await using browser = await launchChromium();
  const session = await browser.target().createCDPSession();
  const downloadPath = project.path("saved");
  await session.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath, eventsEnabled: true });
  const page = await browser.newPage();
  await page.goto(pathToFileURL(project.path("target/karate-reports/feature-html/a.html")));
  const [plain, withCallbacks, faulty] = await page.$$(".comparison");

  const press = async (panel: typeof plain, label: string) => (await panel.$(`::-p-text(${label})`))!.click();
  const note = async (panel: typeof plain) =>
    (await panel.waitForSelector(".note pre"))!.evaluate((pre) => pre.textContent);
  async function save(panel: typeof plain, name: string) {
    const done = new Promise((resolve) =>
      session.on("Browser.downloadProgress", ({ state }) => state !== "inProgress" && resolve(state))
    );
    await press(panel, "Save as new baseline");
    assert.equal(await done, "completed");
    assert.deepEqual(Deno.readFileSync(join(downloadPath, name)), BOXED);
  }

  await t.step("shows three pictures that the browser can decode", async () => {
    const shown = await plain.$$eval(
      "img",
      (all) => Promise.all(all.map(async (img) => (await img.decode(), `${img.alt} ${img.naturalWidth}`))),
    );
    assert.deepEqual(shown, ["Baseline 40", "Latest 40", "Difference 40"]);
  });

  await t.step("saves the latest image under the baseline's name", () => save(plain, "home.png"));

  await t.step("shows the options", async () => {
    await press(plain, "Show config");
    assert.deepEqual(JSON.parse(await note(plain)), { name: "</script><b>", engine: "resemble", failureThreshold: 0 });
  });

  await t.step("lets onShowRebase name the file, and shows the text of both callbacks as text", async () => {
    await save(withCallbacks, "for-resemble.png");
    assert.equal(await note(withCallbacks), "</script><b>");
    await press(withCallbacks, "Show config");
    assert.equal(await note(withCallbacks), "threshold 0 of resemble");
  });

  await t.step("shows a callback's error, and keeps callbacks out of the page", async () => {
    await press(faulty, "Save as new baseline");
    assert.match(await note(faulty), /^onShowRebase: .*SyntaxError/);
    await press(faulty, "Show config");
    assert.match(await note(faulty), /^onShowConfig: .*SecurityError/);
  });
});
