import type { Reporter } from "../engine/events.ts";
import { count, noCounts } from "./tally.ts";
import { setStatusLine, terminalWidth } from "./terminal.ts";
import { cut, duration, oneLine, printable } from "./text.ts";

const BAR_WIDTH = 16;
const REDRAW_MILLIS = 100;

/** Keeps a line at the bottom of the terminal that says how far the run is, and what it started last. */
export function progressLine(): Reporter {
  const counts = noCounts();
  const start = performance.now();
  let expected = 0;
  let started = 0;
  let current = "";
  let timer: ReturnType<typeof setInterval> | undefined;

  function draw() {
    const done = counts.passed + counts.failed;
    const total = Math.max(expected, started, done, 1);
    const bar = "━".repeat(Math.floor(BAR_WIDTH * done / total)).padEnd(BAR_WIDTH, "·");
    const failed = counts.failed ? `  ${counts.failed} failed` : "";
    const figures = `${bar} ${done}/${total}${failed}  ${duration(performance.now() - start)}  `;
    const name = printable(oneLine(current));
    // A line that wraps cannot be erased. Characters outside Latin scripts may take two columns.
    const width = (terminalWidth() ?? 80) - 1 - (name.match(/[\u1100-\uffff]/g)?.length ?? 0);
    setStatusLine(cut(figures + name, Math.max(width, 10)));
  }

  return (event) => {
    if (event.type === "SUITE_ENTER") {
      expected = event.suite.scenarioCount;
      timer = setInterval(draw, REDRAW_MILLIS);
      Deno.unrefTimer(timer);
    } else if (event.type === "SCENARIO_ENTER") {
      started++;
      current = (event.scenario.name || event.feature.relativePath).slice(0, 40);
    } else if (event.type === "SCENARIO_EXIT") {
      count(counts, event.result);
    } else if (event.type === "SUITE_EXIT") {
      clearInterval(timer);
      setStatusLine("");
    }
  };
}
