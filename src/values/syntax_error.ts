import { KarateError } from "../base/errors.ts";

/** An error at an offset in a text, with that offset's line and column. */
export function syntaxError(message: string, text: string, offset: number, hint?: string): KarateError {
  const lineBreak = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  while (lineBreak.test(text) && lineBreak.lastIndex <= offset) [line, lineStart] = [line + 1, lineBreak.lastIndex];
  return new KarateError(message, { line, column: offset - lineStart + 1, hint });
}

/** Names the character at an offset for a message, with its code where it cannot be told by eye. */
export function characterAt(text: string, offset: number): string {
  const code = text.codePointAt(offset);
  if (code === undefined) return "the end of the text";
  const quoted = JSON.stringify(String.fromCodePoint(code));
  return code < 127 ? quoted : `${quoted} (U+${code.toString(16).toUpperCase().padStart(4, "0")})`;
}
