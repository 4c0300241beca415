import type { Counts, HttpExchange, LoggedMessage, ScenarioInfo, StepResult } from "../engine/results.ts";

// deno-lint-ignore no-control-regex
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g;

/** Spells out the characters that would steer a terminal, reorder a line or break an XML file. */
export function printable(text: string): string {
  return text.toWellFormed().replaceAll("\r\n", "\n")
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function cut(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).toWellFormed()}…`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

export function duration(millis: number): string {
  if (millis < 999.5) return `${Math.round(millis)} ms`;
  if (millis < 59_950) return `${(millis / 1000).toFixed(1)} s`;
  const seconds = Math.round(millis / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `12 passed (1 flaky), 2 failed`. */
export function describeCounts({ passed, failed, flaky, skipped }: Counts): string {
  const among = [flaky && `${flaky} flaky`, skipped && `${skipped} skipped`].filter(Boolean).join(", ");
  return `${passed} passed${among && ` (${among})`}${failed ? `, ${failed} failed` : ""}`;
}

/** JVM Karate's label: `[2:14]` for the second scenario, on line 14, and `[2.3:14]` for an outline's third row. */
export function refId({ sectionIndex, exampleIndex, line }: ScenarioInfo): string {
  return `[${sectionIndex + 1}${exampleIndex < 0 ? "" : `.${exampleIndex + 1}`}:${line}]`;
}

/** A scenario's name, with its row if it has one: the rows of an outline often share a name. */
export function titleOf({ name, exampleIndex }: ScenarioInfo): string {
  return oneLine(exampleIndex < 0 ? name : `${name} (row ${exampleIndex + 1})`);
}

export function stepText({ step }: StepResult): string {
  return step.prefix ? `${step.prefix} ${step.text}` : step.text;
}

export function describeExchange({ method, url, response, millis }: HttpExchange): string {
  return `${method} ${url} → ${response ? `${response.status} in` : "no response after"} ${duration(millis)}`;
}

/** A step's requests and printed lines as plain text. */
export function stepLog({ http = [], logs = [] }: StepResult, describe = exchangeInFull): string {
  return [...http.map(describe), ...logs.map(({ text }) => text)].map((text) => `${text}\n`).join("");
}

function exchangeInFull(exchange: HttpExchange): string {
  const side = (mark: string, message?: LoggedMessage) => [
    ...message?.headers.map(([name, value]) => `${mark} ${name}: ${value}`) ?? [],
    ...message?.body ? [message.body + (message.truncated ? `… (${message.size} bytes in all)` : "")] : [],
  ];
  const { request, response, error } = exchange;
  return [describeExchange(exchange), ...side(">", request), ...side("<", response), ...error ? [error] : []].join(
    "\n",
  );
}
