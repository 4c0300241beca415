import assert from "node:assert/strict";
import { caseFiles, isCase, separator } from "./case_file.ts";
import { runCase, withOurExceptions } from "./run_case.ts";

for (const file of caseFiles()) {
  for (const group of Deno.readTextFileSync(file).split(/^# /m).slice(1)) {
    const [title, ...lines] = group.split("\n");
    // The recorded paths are POSIX ones.
    const ignore = Deno.build.os === "windows" && file.pathname.endsWith("files.txt");
    Deno.test(`as on the JDK, ${title}`, { ignore }, () => {
      for (const [expression, expected] of lines.filter(isCase).map((line) => line.split(separator))) {
        assert.equal(runCase(expression), withOurExceptions(expected), expression);
      }
    });
  }
}
