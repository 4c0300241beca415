import assert from "node:assert/strict";
import { join } from "../../src/base/path.ts";
import { assertErrors, Project, ROOT, runFiles } from "../support/karate.ts";
import { BACK_ENDS, siteProject } from "./support.ts";

/** For each step of failures.feature, in order. */
const FAILURES = [
  /^waited 50 ms for #nothing on http:\/\/localhost:\d+\/form.html, but no element matches$/,
  /^waited 60 ms for #list b to contain "italic" on .*, but its text is "bold"$/,
  /for Promise.resolve\(false\) on .*, but it is false$/,
  /for a function to return true on .*, but it returned false$/,
  /for 1 of li on .*, but found 4$/,
  /for the tab "Elsewhere" on .*, but the tabs are "Form"$/,
  /^the text to wait for must be text, but is missing$/,
  /^li\[ is not a valid locator/,
  /it has no option "Peru", only \["None", "Portugal", "New Zealand"\]$/,
  /for #off on .*, but it is disabled$/,
  /for #email on .*, but it cannot take the focus/,
  /^there is no Key.ENTR; did you mean "ENTER"/,
  /^#files takes one file, but got 2$/,
  /^a filter must be synchronous/,
  /^the dimensions must be some of x, y, width and height/,
  /^a pattern must be text or \{ urlPattern/,
  /^#list: it is a <ul>, not a frame$/,
  /^the script failed in the browser: ReferenceError: nothing is not defined/,
  /^the script for the browser is not valid JavaScript/,
  /^the script failed in the browser: no/,
  /for a dialog on .*, but none is open$/,
  /^the driver's URL must be an absolute URL, but is form.html$/,
  /^a dialog is open, and blocks the page: "Stop"$/,
];

for (const { type, ignore } of BACK_ENDS) {
  Deno.test(`the driver over ${type}`, { ignore }, async (test) => {
    using project = siteProject();
    const cdp = type === "chrome";
    const features = ["elements", "pages", "clean", "failures", ...cdp ? ["calls"] : []].map((name) =>
      `${name}.feature`
    );
    const result = await project.run([`-Dtype=${type}`, ...cdp ? [] : ["-t", "~@cdp"], ...features]);
    const stepsOf = (name: string) => result.scenarios.find((each) => each.name === name).stepResults;

    await test.step("passes every scenario but those meant to fail", () => {
      assertErrors(result, { "every step fails": /#nothing/, "a screenshot": /Another/ });
      assert.equal(result.scenarios.length, cdp ? 23 : 17);
    });

    await test.step("says what it waited for, where, and what it found", () => {
      const steps = stepsOf("every step fails").slice(-FAILURES.length);
      FAILURES.forEach((pattern, at) => assert.match(steps[at].failure?.message ?? "it passed", pattern));
    });

    await test.step("embeds a screenshot in a failed step, unless told not to", () => {
      const [{ mime_type, data }] = stepsOf("a screenshot").at(-1).embeds;
      assert.deepEqual([mime_type, atob(data).slice(1, 4)], ["image/png", "PNG"]);
      assert.ok(stepsOf("every step fails").every((step: { embeds?: unknown }) => !step.embeds));
    });
  });
}

Deno.test("a driver that cannot start says why", async () => {
  const starts = (options: string) => `    * configure driver = ${options}\n    * driver 'about:blank'`;
  const result = await runFiles({
    "a.feature": `Feature:
  Scenario: type\n${starts("{ type: 'chromedrivr' }")}
  Scenario: option\n${starts("{ timeout: 'long' }")}
  Scenario: browser\n${starts("{ executable: './no-browser' }")}
  Scenario: program\n${starts("{ type: 'geckodriver', executable: './no-driver' }")}
  Scenario: target
    * configure driverTarget = { start: 1 }`,
  });
  assertErrors(result, {
    type: /"chromedrivr" is not supported; did you mean "chromedriver"/,
    option: /timeout must be a number from 0 up, but is long/,
    browser: /there is no browser at .\/no-browser/,
    program: /.\/no-driver was not found/,
    target: /needs an object with a start function/,
  });
  assert.match(result.output, /apt install chromium/);
});

Deno.test("the browser example passes", { ignore: BACK_ENDS[0].ignore }, async () => {
  using project = new Project();
  const { code, output, scenarios } = await project.run(["-e", "browser", join(ROOT, "examples/browser")]);
  assert.equal(code, 0, output);
  assert.equal(scenarios.length, 2);
});
