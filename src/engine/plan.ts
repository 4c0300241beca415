import type { Examples, Feature, Section, Step, Tag } from "../gherkin/ast.ts";
import { tagInfos } from "./feature_source.ts";
import type { ScenarioInfo, StepResult } from "./results.ts";

/** Names one scenario of a feature: a plain one, or one row of an outline. It is plain data. */
export interface Plan {
  sectionIndex: number;
  /** Which `Examples:` of the outline; -1 in a plain scenario. */
  examplesIndex: number;
  /** The row in its table; -1 in a plain scenario, and in a computed table whose rows are not known yet. */
  rowIndex: number;
  /** The row among all rows of the outline. */
  exampleIndex: number;
}

/** The scenarios as they are written. A computed table stands as one plan, without a row. */
export function plansOf(section: Section): Plan[] {
  const sectionIndex = section.index;
  if (!section.examples) return [{ sectionIndex, examplesIndex: -1, rowIndex: -1, exampleIndex: -1 }];
  let exampleIndex = 0;
  return section.examples.flatMap(({ table }, examplesIndex) =>
    table.rows.length === 1 && table.rows[0].length === 1
      ? [{ sectionIndex, examplesIndex, rowIndex: -1, exampleIndex: -1 }]
      : table.rows.slice(1).map((_row, rowIndex) => ({
        sectionIndex,
        examplesIndex,
        rowIndex,
        exampleIndex: exampleIndex++,
      }))
  );
}

export function examplesOf(feature: Feature, { sectionIndex, examplesIndex }: Plan): Examples | undefined {
  return feature.sections[sectionIndex].examples?.[examplesIndex];
}

/** The expression that yields the rows, if the plan's table is computed. */
export function rowsExpression(feature: Feature, plan: Plan): string | undefined {
  const rows = examplesOf(feature, plan)?.table.rows;
  return rows?.length === 1 ? rows[0][0] : undefined;
}

export function tagsOf(feature: Feature, plan: Plan): Tag[] {
  return [...feature.tags, ...feature.sections[plan.sectionIndex].tags, ...examplesOf(feature, plan)?.tags ?? []];
}

export function hasTag(tags: Tag[], name: string, value?: string): boolean {
  return tags.some((tag) => tag.name === name && (value === undefined || tag.values.includes(value)));
}

/** Whether `FILE:LINE` means this scenario: any line of a plain one; an outline, one of its tables, or one row. */
export function isAtLine(feature: Feature, plan: Plan, line: number): boolean {
  const section = feature.sections[plan.sectionIndex];
  const examples = examplesOf(feature, plan);
  if (!examples) return line >= section.line && line <= section.endLine;
  if (line >= section.line && line < section.examples![0].line) return true;
  return (line >= examples.line && line <= examples.table.line) || line === examples.table.rowLines[plan.rowIndex + 1];
}

/** The text for each `<placeholder>`, by name. */
export type Placeholders = (name: string) => string | undefined;

/** A written row's placeholders. A typed column, `name!`, is `<name>`. */
export function writtenPlaceholders(feature: Feature, plan: Plan): Placeholders | undefined {
  const rows = examplesOf(feature, plan)?.table.rows;
  if (!rows || rows.length === 1) return undefined;
  const cells = rows[plan.rowIndex + 1];
  // JVM Karate fills them in column by column, so a cell can hold the placeholder of a later column.
  const after = (previous: number): Placeholders => (name) => {
    const at = rows[0].findIndex((column) => column === name || column === `${name}!`);
    return at > previous ? fill(cells[at], after(at)) : undefined;
  };
  return after(-1);
}

function fill(text: string, placeholders: Placeholders): string {
  return text.includes("<") ? text.replace(/<([^<>\n]+)>/g, (whole, name) => placeholders(name) ?? whole) : text;
}

function fillStep(step: Step, placeholders: Placeholders): Step {
  const { docString, table } = step;
  const text = fill(step.text, placeholders);
  if (text === step.text && docString === undefined && !table) return step;
  return {
    ...step,
    text,
    docString: docString && fill(docString, placeholders),
    table: table && { ...table, rows: table.rows.map((row) => row.map((cell) => fill(cell, placeholders))) },
  };
}

export function scenarioInfo(
  feature: Feature,
  plan: Plan,
  placeholders = writtenPlaceholders(feature, plan),
): ScenarioInfo {
  const { name, description, line: sectionLine } = feature.sections[plan.sectionIndex];
  const examples = examplesOf(feature, plan);
  const line = examples?.line ?? sectionLine;
  return {
    name: placeholders ? fill(name, placeholders) : name,
    description,
    line,
    rerunLine: examples && examples.table.rows.length > 1 ? examples.table.rowLines[plan.rowIndex + 1] : line,
    sectionIndex: plan.sectionIndex,
    exampleIndex: plan.exampleIndex,
    tags: tagInfos(tagsOf(feature, plan)),
  };
}

/** The Background's steps and then the scenario's, with the placeholders filled in. */
export function stepsOf(feature: Feature, plan: Plan, placeholders: Placeholders | undefined): Step[] {
  const { steps } = feature.sections[plan.sectionIndex];
  return [...feature.background, ...placeholders ? steps.map((step) => fillStep(step, placeholders)) : steps];
}

export function describeStep(step: Step, index: number, background: boolean): StepResult["step"] {
  const described: StepResult["step"] = { index, line: step.line, prefix: step.prefix, text: step.text };
  if (background) described.background = true;
  if (step.comments) described.comments = step.comments;
  if (step.docString !== undefined) described.docString = step.docString;
  if (step.table) described.table = step.table.rows;
  return described;
}
