import { KarateError } from "../base/errors.ts";

export const HEADINGS = ["Feature", "Background", "Scenario Outline", "Scenario", "Examples"] as const;

export type LineKind = (typeof HEADINGS)[number] | "step" | "tags" | "row" | "docString" | "text" | "end";

const HEADING = new RegExp(`^(${HEADINGS.join("|")}):`);
export const STEP_PREFIX = /^(\*|Given|When|Then|And|But)\s+/;

/** What a trimmed line that is neither blank nor a comment starts. */
function kindOf(text: string): LineKind {
  if (STEP_PREFIX.test(text)) return "step";
  if (text[0] === "|") return "row";
  if (text[0] === "@") return "tags";
  if (text.startsWith('"""')) return "docString";
  return HEADING.exec(text)?.[1] as LineKind | undefined ?? "text";
}

/** A cursor over a feature file that rests only on lines with content, passing blank lines and comments. */
export class LineReader {
  readonly lines: string[];
  /** The current line's number, its trimmed text and its kind. */
  line = 0;
  text = "";
  kind: LineKind = "end";
  /** The comments between the previous line with content and this one. */
  comments: string[] | undefined;
  /** The number of the last line that was consumed. */
  previousLine = 0;

  constructor(source: string, readonly file: string) {
    this.lines = source.split(/\r\n|\r|\n/);
    this.advance();
  }

  at(kind: LineKind): boolean {
    return this.kind === kind;
  }

  /** Consumes everything up to and including line `through`. */
  advance(through = this.line): void {
    this.previousLine = through;
    this.comments = undefined;
    for (let index = through; index < this.lines.length; index++) {
      const text = this.lines[index].trim();
      if (text === "") continue;
      if (text[0] === "#") {
        (this.comments ??= []).push(text);
        continue;
      }
      this.line = index + 1;
      this.text = text;
      this.kind = kindOf(text);
      return;
    }
    this.line = this.lines.length;
    this.text = "";
    this.kind = "end";
  }

  error(message: string, hint?: string, line = this.line): KarateError {
    return new KarateError(message, { file: this.file, line, hint });
  }
}
