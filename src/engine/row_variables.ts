import { didYouMean } from "../base/nearest.ts";
import { setOwn } from "../values/kinds.ts";
import { store } from "../values/numbers.ts";
import { evaluateExpression } from "./expression.ts";
import { examplesOf } from "./plan.ts";
import type { Scenario } from "./scenario.ts";
import { ScriptSyntaxError } from "./script/parse_script.ts";
import { withSpelling } from "./spelling.ts";

/** Makes a variable of each cell in an outline's row, and sets `__row` and `__num`. */
export function setRowVariables(scenario: Scenario): void {
  const plan = scenario.plan!;
  if (!scenario.row) {
    const { rows } = examplesOf(scenario.featureRun.source.feature, plan)!.table;
    const row = {};
    rows[0].forEach((column, at) => {
      const cell = rows[plan.rowIndex + 1][at];
      if (column.endsWith("!")) store(row, column.slice(0, -1), typedCell(cell, scenario));
      else setOwn(row, column, cell === "" ? null : cell);
    });
    scenario.row = row;
  }
  if (plan.rowIndex === 0) warnOfMisspeltPlaceholders(scenario, Object.keys(scenario.row));
  scenario.setAll(scenario.row);
  scenario.setAll({ __row: scenario.row, __num: plan.rowIndex });
}

function warnOfMisspeltPlaceholders(scenario: Scenario, columns: string[]): void {
  for (
    const { text, docString = "", line } of scenario.featureRun.source.feature.sections[scenario.plan!.sectionIndex]
      .steps
  ) {
    // Elsewhere it may be an XML tag, or a token for `replace`.
    if (!text.startsWith("match") || (text + docString).includes("</")) continue;
    for (const [placeholder, name] of (text + docString).matchAll(/<(\w{3,})>/g)) {
      const suggestion = !columns.includes(name) && didYouMean(name, columns);
      if (suggestion) scenario.warn(`${placeholder} stays as it is, as no column has that name${suggestion}`, line);
    }
  }
}

/** As in JVM Karate, a cell of a `name!` column that is no expression is text. */
function typedCell(cell: string, scenario: Scenario): unknown {
  try {
    return withSpelling(cell, evaluateExpression(cell, scenario) ?? null, scenario);
  } catch (error) {
    if (!(error instanceof ReferenceError || error instanceof ScriptSyntaxError)) throw error;
    scenario.warn(`the cell ${cell} is taken as text: ${error.message}`);
    return cell;
  }
}
