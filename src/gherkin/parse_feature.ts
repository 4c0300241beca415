import type { KarateError } from "../base/errors.ts";
import type { Examples, Feature, Section, Step, Tag } from "./ast.ts";
import { LineReader } from "./line_reader.ts";
import { pastedCharacterHint } from "./pasted_characters.ts";
import { readStep } from "./read_step.ts";
import { readTable } from "./read_table.ts";
import { headingWithoutColon, intendedHeading, looksLikeStep } from "./stray_line.ts";

const STEP_HINT = 'a step starts with "*", Given, When, Then, And or But, and then a space';

/** Parses a feature file. Anything that would leave a test unrun is a `KarateError` with a line and a hint. */
export function parseFeature(text: string, file: string): Feature {
  const reader = new LineReader(text, file);
  const tags = readPreamble(reader);
  const feature: Feature = { ...readHeading(reader), tags, background: [], sections: [] };
  feature.description = readFeatureDescription(reader);

  let hasBackground = false;
  for (let tags = readTags(reader); !reader.at("end"); tags = readTags(reader)) {
    const last = feature.sections.at(-1);
    if (reader.at("Scenario") || reader.at("Scenario Outline")) {
      feature.sections.push(readSection(reader, tags, feature.sections.length));
    } else if (reader.at("Examples") && last?.examples) {
      last.examples.push(readExamples(reader, tags));
      last.endLine = reader.previousLine;
    } else if (reader.at("Background") && !hasBackground && !last) {
      hasBackground = true;
      reader.advance();
      readDescription(reader);
      feature.background = readSteps(reader);
    } else {
      throw unexpectedLine(reader, tags);
    }
  }
  for (const section of feature.sections) checkHasRows(reader, section);
  return feature;
}

/** Reads up to `Feature:`, passing a banner or licence text as JVM Karate does. */
function readPreamble(reader: LineReader): Tag[] {
  const tags = readTags(reader);
  let misspelt: number | undefined;
  while (reader.at("text") || reader.at("row") || (reader.at("step") && !looksLikeStep(reader.text))) {
    if ((intendedHeading(reader.text) ?? headingWithoutColon(reader.text)) === "Feature") misspelt ??= reader.line;
    reader.advance();
    readTags(reader, tags);
  }
  if (reader.at("Feature")) return tags;
  const line = misspelt ?? (reader.at("end") ? 1 : reader.line);
  throw reader.error('expected "Feature:"', 'a feature file starts with a line such as "Feature: Users"', line);
}

function readHeading(reader: LineReader): { line: number; name: string; description: string } {
  const heading = { line: reader.line, name: reader.text.slice(reader.kind.length + 1).trim(), description: "" };
  reader.advance();
  return heading;
}

function readTags(reader: LineReader, tags: Tag[] = []): Tag[] {
  for (; reader.at("tags"); reader.advance()) {
    if (/\s(?:Feature|Scenario(?: Outline)?|Examples):/.test(reader.text.split(/\s#/)[0])) {
      throw reader.error("a heading cannot share a line with its tags", "move the tags to the line above");
    }
    for (const word of reader.text.split(/\s+/)) {
      if (word[0] === "#") break;
      if (word[0] === "@") tags.push(parseTag(word.slice(1), reader.line));
    }
  }
  return tags;
}

function parseTag(text: string, line: number): Tag {
  const equals = text.indexOf("=");
  if (equals < 0) return { name: text, values: [], text, line };
  return { name: text.slice(0, equals), values: text.slice(equals + 1).split(",").filter(Boolean), text, line };
}

/** A feature's description may hold bullets, tables and sentences that start with "When", but no real step. */
function readFeatureDescription(reader: LineReader): string {
  const lines: string[] = [];
  let suspect: KarateError | undefined;
  let suspectIsPlain = false;
  let firstStepLine: number | undefined;
  for (; reader.at("text") || reader.at("step") || reader.at("row") || reader.at("docString"); reader.advance()) {
    const { text } = reader;
    if (looksLikeStep(text) && !reader.at("text")) throw suspect ?? stepOutsideScenario(reader, reader.line);
    if (reader.at("step")) {
      if (suspect && suspectIsPlain) throw suspect;
      firstStepLine ??= reader.line;
    } else if (intendedHeading(text) ?? headingWithoutColon(text)) {
      suspect = misspeltHeading(reader);
      // These also introduce a list in prose.
      suspectIsPlain = /^\W*[sb]/i.test(text) && !/^(?:scenarios|background )/i.test(text) &&
        intendedHeading(text) !== undefined;
    }
    lines.push(text);
  }
  if (reader.at("end") && firstStepLine) throw suspect ?? stepOutsideScenario(reader, firstStepLine);
  return lines.join("\n");
}

function readDescription(reader: LineReader): string {
  const lines: string[] = [];
  for (; reader.at("text") || reader.at("Feature"); reader.advance()) {
    const { text } = reader;
    const isHeading = intendedHeading(text)?.startsWith("Scenario") && !/^scenarios/i.test(text);
    if (isHeading || looksLikeStep(text)) throw unexpectedLine(reader, []);
    lines.push(text);
  }
  return lines.join("\n");
}

function readSteps(reader: LineReader): Step[] {
  const steps: Step[] = [];
  while (reader.at("step")) steps.push(readStep(reader));
  return steps;
}

function readSection(reader: LineReader, tags: Tag[], index: number): Section {
  const isOutline = reader.at("Scenario Outline");
  const { line, name } = readHeading(reader);
  const description = readDescription(reader);
  const steps = readSteps(reader);
  const section: Section = { line, endLine: reader.previousLine, index, name, description, tags, steps };
  if (isOutline) section.examples = [];
  return section;
}

function readExamples(reader: LineReader, tags: Tag[]): Examples {
  const { line, name } = readHeading(reader);
  readDescription(reader);
  if (!reader.at("row")) {
    throw reader.error('"Examples:" has no table', "add a header and a row for each example: | name |", line);
  }
  return { line, name, tags, table: readTable(reader) };
}

function checkHasRows(reader: LineReader, { examples, line }: Section): void {
  if (examples === undefined) return;
  if (examples.length === 0) {
    throw reader.error('this outline has no "Examples:", so it would never run', 'add them, or use "Scenario:"', line);
  }
  // A table of one cell is an expression, whose rows are known only when it runs.
  if (examples.every(({ table: { rows } }) => rows.length === 1 && rows[0].length > 1)) {
    const message = "this table has a header but no rows, so the outline would never run";
    throw reader.error(message, "add a row for each example", examples[0].table.line);
  }
}

function stepOutsideScenario(reader: LineReader, line: number): KarateError {
  const hint = 'put a "Scenario:" or "Background:" line above it';
  return reader.error("this step is outside any scenario, so it would never run", hint, line);
}

function misspeltHeading(reader: LineReader): KarateError {
  const heading = intendedHeading(reader.text) ?? headingWithoutColon(reader.text);
  return reader.error(
    `"${excerpt(reader.text)}" is not a heading; did you mean "${heading}:"?`,
    pastedCharacterHint(reader.text),
  );
}

function unexpectedLine(reader: LineReader, tags: Tag[]): KarateError {
  switch (reader.kind) {
    case "Feature":
      return reader.error('a file holds only one "Feature:"', "move this one to a file of its own");
    case "Background":
      return reader.error('"Background:" comes once, before the first scenario', "move its steps there");
    case "Examples":
      return reader.error('"Examples:" belongs to an outline', 'start the scenario with "Scenario Outline:"');
    case "step":
      if (tags.length === 0) return stepOutsideScenario(reader, reader.line);
      return reader.error("a tag cannot be put on a step", 'is a "Scenario:" line missing below it?', tags[0].line);
    case "row":
      return reader.error("this table belongs to no step", 'a table goes just below its step, or below "Examples:"');
    case "docString":
      return reader.error("this doc string belongs to no step", "a step takes one doc string, just below it");
  }
  if (intendedHeading(reader.text) ?? headingWithoutColon(reader.text)) return misspeltHeading(reader);
  const hint = pastedCharacterHint(reader.text) ?? `${STEP_HINT}; a comment starts with "#"`;
  return reader.error(`"${excerpt(reader.text)}" is not a step`, hint);
}

function excerpt(text: string): string {
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
