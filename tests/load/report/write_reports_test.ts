/// <reference lib="dom" />
import assert from "node:assert/strict";
import { pathToFileURL } from "../../../src/base/path.ts";
import { writeReports } from "../../../src/load/report/write_reports.ts";
import { summarize } from "../../../src/load/result/summarize.ts";
import { launchChromium, withoutChromium } from "../../report/chromium.ts";
import { Project } from "../../support/karate.ts";
import { batchOf, factsOf, measured } from "../result/sample_run.ts";

const MARKUP = "</script><img src=x onerror=alert(1)>";

Deno.test(
  "the HTML report draws its charts and tables, and users' text stays text",
  { ignore: withoutChromium },
  async () => {
    const failure = { file: "a.feature", line: 7, count: 1, request: MARKUP, messages: [MARKUP] };
    const measurements = measured([
      batchOf("GET /fast", [1, 2, 3], { users: 3 }),
      batchOf(MARKUP, [900], { second: 1, users: 8, failed: [[MARKUP, 1]], failures: new Map([["", failure]]) }),
    ]);
    const facts = factsOf({ millis: 2000, thresholds: ["p95<100"], title: MARKUP });
    using project = new Project();
    const path = writeReports(
      project.dir,
      { facts, measurements: measurements.store() },
      summarize({ facts, measurements }),
    );

    await using browser = await launchChromium();
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(pathToFileURL(path));
    await page.waitForSelector(".plot polyline");
    const texts = (selector: string) => page.$$eval(selector, (all) => all.map(({ textContent }) => textContent));

    assert.deepEqual(await texts("h1"), ["1 threshold broken"]);
    assert.deepEqual(await page.$$eval(".plot", (all) => all.map((plot) => plot.querySelectorAll("polyline").length)), [
      1,
      1,
      3,
      1,
      1,
      1,
    ]);
    assert.deepEqual(await texts(".failure :is(.name, pre)"), ["a.feature:7", MARKUP]);
    assert.equal(await page.$("img"), null);

    await page.click(".figures th:last-child button");
    assert.deepEqual(await texts("tbody th"), [MARKUP, "GET /fast"]);
    await page.focus(".plot");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    assert.deepEqual((await texts(".legend b")).slice(0, 3), ["8", "1", "900"]);
    assert.deepEqual(errors, []);
  },
);
