// A case is one line: an expression, then " ⇒ " and its outcome on a real JDK. "# " starts a group of cases.

export const separator = " ⇒ ";
export const prelude = Deno.readTextFileSync(new URL("./prelude.js", import.meta.url));

export function caseFiles(): URL[] {
  const folder = new URL("./cases/", import.meta.url);
  return Array.from(Deno.readDirSync(folder), ({ name }) => name).sort().map((name) => new URL(name, folder));
}

export const isCase = (line: string) => line !== "" && !line.startsWith("# ");
export const expressionOf = (line: string) => line.split(separator)[0];

/** One line, in which no character is invisible. */
export function printable(text: string): string {
  const escape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/(?! )[\p{C}\p{Z}]| $/gu, escape) || "(empty)";
}
