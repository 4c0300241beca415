import assert from "node:assert/strict";
import type { Page } from "puppeteer-core";
import { pathToFileURL } from "../../../src/base/path.ts";
import type { MatchFailure } from "../../../src/engine/results.ts";
import { launchChromium, withoutChromium } from "../chromium.ts";
import {
  AWKWARD,
  called,
  embed,
  eventsOf,
  exchange,
  feature,
  type SampleFeature,
  scenario,
  step,
  tempFolder,
  writeReports,
} from "../sample_run.ts";

const picture = (width: number) =>
  `data:image/svg+xml;base64,${btoa(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="50"/>`)}`;

function mismatch(line: number, operator: string, actual: unknown, expected: unknown, ...paths: string[]) {
  const text = (value: unknown) => typeof value === "string" ? value : JSON.stringify(value, null, 2);
  const differences = paths.map((path) => ({ path, expected: "one", actual: "another" }));
  const match: MatchFailure = { operator, actual: text(actual), expected: text(expected), differences };
  return step(line, "match a == b", { failure: { message: "differs", match } });
}

const post = exchange("http://localhost/users?a[]=1", 201, '{"id":9007199254740993,"b":12.0,"c":[]}', {
  method: "POST",
  request: { headers: [["X-Note", "it's"], ["Content-Length", "9"]], body: "@o'clock", size: 9 },
});
const images = [{
  baseline: picture(100),
  latest: picture(101),
  difference: picture(102),
  baselinePath: "shots/home.png",
  passed: false,
  summary: "3% differ",
}];

const FEATURES: SampleFeature[] = [
  [feature("a.feature"), [
    scenario(3, "lists orders", [step(4, "def a = 1"), step(5, "def quiet = 1", { hidden: true })], {
      tags: [{ name: "@smoke", line: 2 }],
    }),
    scenario(6, "pays", [], { earlierErrors: ["timed out"] }),
  ]],
  [feature("z #1.feature"), [
    scenario(2, "passes first", []),
    scenario(3, "creates a user", [
      step(4, "method post", { http: [post] }),
      mismatch(
        5,
        "==",
        { id: 1, list: [{ id: 2 }, { id: 3, "a b": 4 }] },
        { id: 1, role: "x" },
        '$.list[1]["a b"]',
        "$.role",
      ),
      mismatch(6, "each ==", [{ n: 1 }, { n: "2" }], { m: 0, n: "#number" }, "$[1].n"),
      mismatch(7, "==", "<a>\n  <b>1</b>\n  <b>2</b>\n</a>", "<a x='1'/>", "/a/b[2]", "/a/@x"),
    ]),
    scenario(10, "calls", [step(11, "call read('b.feature')", {
      failure: { message: "the call failed" },
      callResults: called(
        "b.feature",
        scenario(2, "inner", [step(3, "assert false", { failure: { message: "deep cause" } })]),
      ),
    })]),
    scenario(20, "looks", [step(21, "compareImage {}", { failure: { message: "3% differ" }, images })]),
  ]],
  [feature("awkward.feature", { name: `</title>${AWKWARD}`, description: AWKWARD }), [
    scenario(3, AWKWARD, [step(4, AWKWARD, {
      failure: { message: AWKWARD },
      http: [exchange(AWKWARD, 200, AWKWARD)],
      embeds: [embed("text/html", "<p>shown</p><script>document.querySelector('p').remove()</script>")],
    })]),
  ]],
  [
    feature("rows.feature"),
    Array.from({ length: 1100 }, (_, row) => scenario(5, `item ${row}`, [], { exampleIndex: row })),
  ],
];

const texts = (page: Page, selector: string) =>
  page.$$eval(selector, (elements) => elements.map((element) => element.textContent.trim()));

async function follow(page: Page, action: () => Promise<unknown>) {
  await Promise.all([page.waitForNavigation(), action()]);
}

Deno.test(
  "the HTML report in Chromium",
  { ignore: withoutChromium, sanitizeOps: false, sanitizeResources: false },
  async (t) => {
    using out = tempFolder();
    await writeReports(out.path, eventsOf(FEATURES), ["html"]);
    await using browser = await launchChromium();
    const page = await browser.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("request", (request) => /^(data:|file:.*\.html(#|$))/.test(request.url()) || faults.push(request.url()));
    const open = (name: string) => page.goto(pathToFileURL(`${out.path}/${name}`));

    await t.step("the summary puts failures first", async () => {
      await open("karate-summary.html");
      assert.deepEqual(await texts(page, "h1"), ["4 of 1,107 scenarios failed"]);
      assert.deepEqual(await texts(page, "h2"), ["Failures", "Flaky", "Features"]);
      assert.deepEqual(await texts(page, ".feature .path"), [
        "z #1.feature",
        "awkward.feature",
        "a.feature",
        "rows.feature",
      ]);
      assert.match((await texts(page, ".failure"))[1], /deep cause/);
    });

    await t.step("it filters by tag, status and words", async () => {
      await page.select("[aria-label=Tag]", "@smoke");
      assert.deepEqual(await texts(page, ".row .name"), ["lists orders"]);
      await page.select("[aria-label=Tag]", "");
      await page.click("button[value=flaky]");
      assert.deepEqual(await texts(page, ".feature .row .name"), ["pays"]);
      await page.click("button[value=all]");
      await page.keyboard.type("/CAUSE deep");
      assert.deepEqual(await texts(page, ".feature .row .name"), ["calls"]);
    });

    await t.step("the keyboard switches the theme and opens a failure", async () => {
      await open("karate-summary.html");
      const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
      const light = await background();
      await page.keyboard.type("tj");
      const dark = await background();
      assert.notEqual(dark, light);
      await follow(page, () => page.keyboard.press("Enter"));
      assert.deepEqual(await texts(page, ":focus .name"), ["creates a user"]);
      assert.equal(await background(), dark);
      assert.deepEqual(await texts(page, ".scenario > summary .name"), [
        "creates a user",
        "calls",
        "looks",
        "passes first",
      ]);
    });

    await t.step("a failed match marks the differing paths on both sides", async () => {
      assert.deepEqual(await texts(page, ".actual mark"), ['"a b": 4', '"n": "2"', "<a>", "<b>2</b>"]);
      assert.deepEqual(await texts(page, ".expected mark"), ['"role": "x"', '"n": "#number"', "<a x='1'/>"]);
    });

    await t.step("a request shows its bodies unchanged, and copies as curl", async () => {
      assert.deepEqual(await texts(page, ".exchange .block"), [
        "@o'clock",
        '{\n  "id": 9007199254740993,\n  "b": 12.0,\n  "c": []\n}',
      ]);
      await page.evaluate("navigator.clipboard.writeText = (text) => globalThis.copied = text");
      await page.click(".exchange button");
      assert.equal(
        await page.evaluate("copied"),
        "curl -X POST --globoff 'http://localhost/users?a[]=1' \\\n  -H 'X-Note: it'\\''s' \\\n  --data-raw '@o'\\''clock'",
      );
    });

    await t.step("a called feature nests, open at its failure", async () => {
      assert.deepEqual(await texts(page, ".step .call .step .notice"), ["deep cause"]);
    });

    await t.step("an image comparison has three pictures, a slider and a button that saves the latest", async () => {
      const shown = await page.$$eval(
        ".figures img",
        (all) => all.map(({ alt, naturalWidth }) => `${alt} ${naturalWidth}`),
      );
      assert.deepEqual(shown, ["Baseline 100", "Latest 101", "Difference 102"]);
      const saved = await page.$eval(".comparison a", ({ download, href }) => [download, href.split(",")[1]]);
      assert.deepEqual(saved, ["home.png", picture(101).split(",")[1]]);
      await page.click(".comparison .segments button:last-child");
      await page.focus(".slider input");
      await page.keyboard.press("Home");
      assert.equal(
        await page.evaluate("getComputedStyle(document.querySelector('.over')).clipPath"),
        "inset(0px 100% 0px 0px)",
      );
    });

    await t.step("a hidden step is left out", async () => {
      await open("feature-html/a.html");
      assert.deepEqual(await texts(page, ".step .text"), ["* def a = 1"]);
    });

    await t.step("markup stays text, and embedded HTML shows but runs no script", async () => {
      await open("feature-html/awkward.html");
      const visible = AWKWARD.slice(0, AWKWARD.indexOf("\x1b"));
      for (const part of ["h1", ".description", ".name", ".text", ".notice", ".exchange .url", ".exchange .block"]) {
        assert.ok((await texts(page, part))[0].includes(visible), part);
      }
      assert.deepEqual(await texts(page, "img"), []);
      const frame = await (await page.$("iframe"))!.contentFrame();
      assert.equal(await frame.$eval("p", (paragraph) => paragraph.textContent), "shown");
    });

    await t.step("a long outline is split over pages, and links find the right one", async () => {
      await open("karate-summary.html");
      await page.type("[type=search]", "item 1099 1100");
      await follow(page, () => page.click(".row"));
      assert.deepEqual(await texts(page, "[open] > summary .name"), ["item 1099"]);
      assert.deepEqual(await texts(page, ".pager > *"), ["← Previous", "Page 3"]);
    });

    await t.step("the timeline leads to a scenario", async () => {
      await open("karate-timeline.html");
      assert.deepEqual(await texts(page, ".lanes div"), ["worker-1"]);
      await page.focus("canvas");
      await page.keyboard.press("ArrowRight");
      await follow(page, () => page.keyboard.press("Enter"));
      assert.deepEqual(await texts(page, ":focus .name"), ["passes first"]);
    });

    await t.step("no page had an error or asked for another file", () => assert.deepEqual(faults, []));
  },
);
