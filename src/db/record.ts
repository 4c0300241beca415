import { messageOf } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import { reaches } from "../engine/log_levels.ts";
import type { Scenario } from "../engine/scenario.ts";
import { stringifyJson } from "../values/json.ts";
import { readNumber, store } from "../values/numbers.ts";
import type { Parameter } from "./parameters.ts";
import { withoutPasswords } from "./passwords.ts";
import type { Results } from "./results.ts";
import { toRows } from "./rows.ts";
import type { Target } from "./target.ts";

export interface Exchange {
  target: Target;
  sql: string;
  /** See `Statement.shape`. */
  shape: string;
  parameters: Parameter[];
}

const LOGGED_ROWS = 20;
const LOGGED_LINE_LENGTH = 2000;
const NAME_LENGTH = 200;

/** Runs a statement, and tells the scenario's report and observer how it went. */
export function recorded<T extends Results | void>(
  scenario: Scenario | undefined,
  exchange: Exchange,
  send: () => T,
): T {
  const [startTime, start] = [Date.now(), performance.now()];
  let results: T | undefined;
  let error: string | undefined;
  try {
    return results = send();
  } catch (thrown) {
    error = messageOf(thrown);
    throw thrown;
  } finally {
    const millis = performance.now() - start;
    if (scenario) {
      if (logsDebug(scenario)) scenario.log("debug", describe(exchange, results || undefined, error, millis));
      // A list of values must not make each length of it a request of its own.
      const name = () => exchange.shape.replace(/\?(?: ?, ?\?)+/g, "?").slice(0, NAME_LENGTH);
      const pause = scenario.observer?.operation({ kind: "db", name: name(), startTime, millis, error }, scenario);
      scenario.pendingPause += pause || 0;
    }
  }
}

function logsDebug(scenario: Scenario): boolean {
  return scenario.reports("debug") || reaches("debug", scenario.config.logConsole as string ?? settings.logConsole);
}

function describe(exchange: Exchange, results: Results | undefined, error: string | undefined, millis: number): string {
  const { target, sql, parameters } = exchange;
  const took = `in ${millis.toFixed(1)} ms`;
  const lines = [`${target.label} > ${sql.trim()}`];
  if (parameters.length > 0) lines.push(`parameters: ${stringifyJson(shownParameters(parameters))}`);
  if (error !== undefined) lines.push(`failed ${took}: ${error}`);
  else lines.push(results ? `${results.count} ${results.count === 1 ? "row" : "rows"} ${took}` : `done ${took}`);
  for (const set of results?.sets ?? []) {
    // Two columns may have one name.
    const names = set.columns.map(({ name }) => name);
    const columns = set.columns.map((column, at) =>
      names.indexOf(column.name) === at ? column : { ...column, name: `${column.name} (${at + 1})` }
    );
    const rows = set.rows.slice(0, LOGGED_ROWS).map((row) => row.map(shownCell));
    lines.push(...toRows({ columns, rows }).map((row) => stringifyJson(row)));
    if (set.rows.length > LOGGED_ROWS) lines.push(`… and ${set.rows.length - LOGGED_ROWS} more`);
  }
  const shorten = (line: string) => line.length > LOGGED_LINE_LENGTH ? `${line.slice(0, LOGGED_LINE_LENGTH)}…` : line;
  return lines.map((line) => shorten(withoutPasswords(line, target))).join("\n");
}

function shownParameters(parameters: Parameter[]): unknown[] {
  const shown: unknown[] = [];
  parameters.forEach((parameter, at) => {
    if (parameter.type === "null") store(shown, at, null);
    else if (parameter.type === "list") store(shown, at, shownParameters(parameter.items));
    else if (parameter.type === "integer" || parameter.type === "decimal") {
      store(shown, at, readNumber(parameter.value));
    } else store(shown, at, shownCell(parameter.value));
  });
  return shown;
}

function shownCell(cell: unknown): unknown {
  return cell instanceof Uint8Array ? `<${cell.length} bytes>` : cell;
}
