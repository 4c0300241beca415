import type { Reporter } from "../engine/events.ts";
import type { FeatureInfo, ScenarioResult } from "../engine/results.ts";
import { eachFeature } from "./each_feature.ts";
import { failureText } from "./explain_failure.ts";
import { type OutputFolder, qualifiedName } from "./output_folder.ts";
import { sourceOrder, Spool } from "./spool.ts";
import { printable, refId, stepText } from "./text.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** `junit:xml`: a `<testsuite>` for each feature, in a file of its own. */
export function junitReporter(folder: OutputFolder): Reporter {
  const features = eachFeature((feature) => {
    const cases = new Spool(folder, "");
    let seconds = 0;
    return {
      add(result) {
        seconds += secondsOf(result);
        cases.add(testCase(feature, result), sourceOrder(result));
      },
      close({ scenarios: { passed, failed, skipped } }) {
        const figures = { tests: passed + failed, failures: failed, errors: 0, skipped, time: seconds.toFixed(3) };
        const start = `<testsuite${attributes({ name: feature.relativePath, ...figures })}>\n`;
        folder.write(
          `junit-xml/${folder.stemOf(feature.relativePath)}.xml`,
          DECLARATION + start,
          cases,
          "</testsuite>\n",
        );
        cases.discard();
      },
    };
  });

  return (event) => {
    features(event);
    if (event.type !== "SUITE_EXIT") return;
    // A CI server that reads only these files must not show green for a run that failed outside any scenario, or
    // that left scenarios unrun.
    const { stopped, scenarios } = event.result;
    const errors = [...event.result.errors, ...stopped && scenarios.failed === 0 ? [`stopped early: ${stopped}`] : []];
    if (errors.length === 0) return;
    const cases = errors.map((message, index) =>
      element(
        "testcase",
        { classname: "karate", name: `error ${index + 1}`, time: 0 },
        element("error", { message }, ""),
      )
    );
    const figures = { tests: errors.length, failures: 0, errors: errors.length, skipped: 0, time: 0 };
    folder.write(
      "junit-xml/~run.xml",
      DECLARATION,
      element("testsuite", { name: "karate", ...figures }, cases.join("")),
    );
  };
}

function testCase(feature: FeatureInfo, result: ScenarioResult): string {
  const steps = result.stepResults.map((step) => `${`${stepText(step)} `.padEnd(75, ".")} ${step.result.status}\n`)
    .join("");
  // Maven Surefire's elements for retries, which Jenkins and others understand.
  const attempts = (result.earlierErrors ?? [])
    .map((message) => element(result.failed ? "rerunFailure" : "flakyFailure", { message, type: "failure" }, "")).join(
      "",
    );
  const content = result.failed
    ? element("failure", { message: result.error ?? "failed" }, escape(`${steps}\n${failureText(feature, result)}\n`)) +
      attempts
    : (result.skipped ? "<skipped/>" : "") + attempts + element("system-out", {}, escape(steps));
  const name = result.name || refId(result);
  const classname = qualifiedName(feature.relativePath);
  return `${element("testcase", { classname, name, time: secondsOf(result).toFixed(3) }, content)}\n`;
}

function secondsOf({ startTime, endTime }: ScenarioResult): number {
  return (endTime - startTime) / 1000;
}

function element(name: string, values: Record<string, string | number>, content: string): string {
  return `<${name}${attributes(values)}>${content}</${name}>`;
}

function attributes(values: Record<string, string | number>): string {
  // A parser turns a raw line break or tab in an attribute into a space.
  const quote = (text: string) => escape(text).replace(/["\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
  return Object.entries(values).map(([name, value]) => ` ${name}="${quote(String(value))}"`).join("");
}

function escape(text: string): string {
  return printable(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
