import type { Step } from "./ast.ts";
import { type LineReader, STEP_PREFIX } from "./line_reader.ts";
import { readTable } from "./read_table.ts";

const QUOTES = '"""';
/** A line that can only be the rest of an expression. */
const CONTINUING = /^(?:[?:]|&&)\s|^\.\w+\(/;

/** Reads the step at the cursor, with its continuation lines and its doc string or table. */
export function readStep(reader: LineReader): Step {
  const [lead, prefix] = STEP_PREFIX.exec(reader.text)!;
  const step: Step = { line: reader.line, endLine: reader.line, prefix, text: reader.text.slice(lead.length) };
  if (reader.comments) step.comments = reader.comments;

  if (step.text.endsWith(QUOTES) && /^[^"]*\s"""$/.test(step.text)) {
    step.text = step.text.slice(0, -QUOTES.length).trimEnd();
    step.docString = readDocString(reader);
  } else {
    reader.advance();
    if (reader.at("text")) step.text = readContinuation(reader, step);
    if (reader.at("docString")) step.docString = readDocString(reader);
    else if (reader.at("row")) step.table = readTable(reader);
  }
  step.endLine = reader.previousLine;
  return step;
}

function readDocString(reader: LineReader): string {
  const { lines, line } = reader;
  const content: string[] = [];
  let text = reader.text.slice(reader.text.indexOf(QUOTES) + QUOTES.length);
  for (let next = line; next <= lines.length; text = lines[next++]) {
    const close = text.indexOf(QUOTES);
    content.push(close < 0 ? text : text.slice(0, close));
    if (close < 0) continue;
    // Had the closing quotes been forgotten, these would be the ones that open a later step's doc string.
    reader.advance(next);
    if (reader.at("text") && content.some((inside) => STEP_PREFIX.test(inside.trim()))) break;
    return dedent(content);
  }
  throw reader.error("this doc string is never closed", `end it with a line that holds ${QUOTES}`, line);
}

/** Removes the first line's indentation from every line. */
function dedent(lines: string[]): string {
  const margin = lines.find((line) => line.trim() !== "")?.search(/\S/) ?? 0;
  const indentation = new RegExp(`^\\s{0,${margin}}`);
  return lines.map((line) => line.replace(indentation, "")).join("\n").trim();
}

/**
 * Joins the lines of an expression that is plainly unfinished. Only lines that would otherwise be errors are
 * taken, so a stray bracket can never swallow a step.
 */
function readContinuation(reader: LineReader, step: Step): string {
  let { code, depth } = scanLine(step.text, 0);
  const goesOn = () => isUnfinished(code, depth) || CONTINUING.test(reader.text);
  if (!goesOn()) return step.text;
  const lines = [code];
  while (goesOn() && (reader.at("text") || reader.text.startsWith("||"))) {
    ({ code, depth } = scanLine(reader.text, depth));
    lines.push(code);
    reader.advance();
  }
  if (depth > 0) {
    throw reader.error("a bracket opened in this step is never closed", "close it before the next step", step.line);
  }
  return lines.join("\n");
}

function isUnfinished(code: string, depth: number): boolean {
  return depth > 0 || /(?:[?:,=]|\s\+|&&|\|\|)$/.test(code.slice(-2));
}

const STRING = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|`(?:[^`\\]|\\.)*`?/.source;
const TOKEN = new RegExp(String.raw`${STRING}|\\.|[()[\]{}]|(?<=^|\s)(?:#\s|//)`, "g");

/** The line without its trailing comment, and how many brackets are open after it. */
function scanLine(line: string, depth: number): { code: string; depth: number } {
  for (const { 0: token, index } of line.matchAll(TOKEN)) {
    if (token[0] === "#" || token === "//") return { code: line.slice(0, index).trimEnd(), depth };
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
  }
  return { code: line, depth };
}
