import { KarateError, messageOf, UsageError } from "../../base/errors.ts";
import { join } from "../../base/path.ts";
import { statOf } from "../../base/stat_of.ts";
import { renderPage } from "../../report/html/page.ts";
import { FORMAT_VERSION } from "../result/load_run.ts";
import { REPORT_FOLDER, RESULT_FILE, type StoredResult } from "../result/result_file.ts";
import type { LoadSummary } from "../result/summarize.ts";
import chartScript from "./browser/chart.js" with { type: "text" };
import styles from "./browser/load.css" with { type: "text" };
import loadScript from "./browser/load.js" with { type: "text" };

const SUMMARY_FILE = "summary.json";
const PAGE = "index.html";

/** Done before the load starts: a bad folder must not cost a long run, nor an old result stand in for a lost one. */
export function clearReports(outputDir: string): void {
  const folder = join(outputDir, REPORT_FOLDER);
  try {
    Deno.mkdirSync(folder, { recursive: true });
    Deno.writeTextFileSync(join(folder, RESULT_FILE), "");
    for (const path of [RESULT_FILE, SUMMARY_FILE, PAGE].map((name) => join(folder, name))) {
      if (statOf(path)) Deno.removeSync(path);
    }
  } catch (cause) {
    throw new UsageError(`cannot write reports to ${folder}: ${messageOf(cause)}`, {
      hint: "choose another folder with -o",
      cause,
    });
  }
}

/** Gives the path of the HTML report. */
export function writeReports(
  outputDir: string,
  result: Omit<StoredResult, "karatePerfResult">,
  summary: LoadSummary,
): string {
  const folder = join(outputDir, REPORT_FOLDER);
  const files = {
    [RESULT_FILE]: JSON.stringify({ karatePerfResult: FORMAT_VERSION, ...result }),
    [SUMMARY_FILE]: `${JSON.stringify(summary, null, 2)}\n`,
    [PAGE]: renderPage(`Load test ${summary.title}`, summary, { styles: [styles], scripts: [chartScript, loadScript] }),
  };
  try {
    Deno.mkdirSync(folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(join(folder, name), text);
  } catch (cause) {
    throw new KarateError(`cannot write reports to ${folder}: ${messageOf(cause)}`, { cause });
  }
  return join(folder, PAGE);
}
