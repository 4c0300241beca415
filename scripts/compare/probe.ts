import type { Random } from "./random.ts";

/** One generated scenario. If it leaves a variable `result`, its value is compared as well as the verdict. */
export interface Probe {
  /** What it exercises. Differences are grouped by this. */
  kind: string;
  /** Steps without their prefix. A doc string or a table follows its step after a line break. */
  steps: string[];
  /** The table that makes it an outline. */
  examples?: string[][];
}

export type Family = (random: Random) => Probe;

export function tableText(rows: string[][]): string {
  return rows.map((row) => `| ${row.join(" | ")} |`).join("\n");
}

export function scenarioText({ steps, examples }: Probe, lastSteps: string[] = []): string {
  const body = [...steps, ...lastSteps].map((step) => `* ${step}\n`).join("");
  return examples ? `Scenario Outline:\n${body}Examples:\n${tableText(examples)}\n` : `Scenario:\n${body}`;
}

const TYPE_AND_TEXT = "karate.typeOf(result), result == null ? null : " +
  "'' + (karate.typeOf(result) == 'xml' ? karate.prettyXml(result) : karate.toString(result))";

/**
 * A feature in which each scenario that gets to its end prints its number and its result. Printing is the one
 * channel that every version of Karate has in the same form.
 */
export function featureText(probes: Probe[], firstNumber: number): string {
  const scenarios = probes.map((probe, index) => {
    const hasResult = probe.steps.some((step) => /^\w+ result\b/.test(step));
    const shown = hasResult ? TYPE_AND_TEXT : "";
    return scenarioText(probe, [`print '@@' + JSON.stringify([${firstNumber + index}, ${shown}]) + '@@'`]);
  });
  return `Feature:\n${scenarios.join("")}`;
}

/** What each scenario that passed came to, by its number. An outline has an entry for each row that passed. */
export function readOutcomes(output: string): Map<number, string[]> {
  const outcomes = new Map<number, string[]>();
  for (const [, json] of output.matchAll(/@@(\[\d.*\])@@/g)) {
    const [number, type, text] = JSON.parse(json);
    const outcome = type === undefined ? "passed" : `${type} ${normalised(type, text)}`;
    outcomes.set(number, [...outcomes.get(number) ?? [], outcome]);
  }
  return outcomes;
}

/** How a value is laid out as text is not what is being compared. */
function normalised(type: string, text: string): string {
  if (type === "string") return JSON.stringify(text);
  if (type === "xml") return text.trim().replace(/>\s+</g, "><");
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    return text;
  }
}
