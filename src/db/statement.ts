import { KarateError } from "../base/errors.ts";
import type { Dialect } from "./target.ts";

/** What a scan of SQL text finds outside its strings, quoted names and comments. */
export interface Statement {
  /** With the dialect's own placeholders. */
  sql: string;
  parameterCount: number;
  /** The parameters that stand alone in `IN (?)`, counted from 0. */
  aloneInList: number[];
  /** The statement without its literals and comments, which names it in a load test. */
  shape: string;
  /** Whether it leaves something on its connection that later statements would notice. */
  changesSession: boolean;
}

const until = (quote: string) => `[^${quote}]*${quote}?`;
const escapedUntil = (quote: string) => String.raw`[^${quote}\\]*(?:\\[^][^${quote}\\]*)*${quote}?`;
const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const LETTER = String.raw`a-z_\u0080-\uffff`;

function tokens(parts: { comment: string; literal: string; name: string; mark: string }): RegExp {
  const number = String.raw`\d+\.?\d*(?:e[-+]?\d+)?(?!\w)`;
  const word = String.raw`[${LETTER}\d][${LETTER}\d$]*`;
  return new RegExp(
    `(?<comment>${parts.comment})|(?<literal>${parts.literal}|${number})|${parts.name}|${word}|(?<mark>${parts.mark})`,
    "gi",
  );
}

const TOKENS: Record<Dialect, RegExp> = {
  sqlite: tokens({
    comment: `--[^\n]*|${BLOCK_COMMENT}`,
    literal: `(?:'${until("'")})+`,
    name: `"${until('"')}|\`${until("`")}|\\[${until("\\]")}`,
    mark: String.raw`\?\d*|[:@$]\w+`,
  }),
  postgres: tokens({
    comment: String.raw`--[^\n\r]*|/\*`,
    literal: String.raw`e(?:'${escapedUntil("'")})+|(?:'${until("'")})+` +
      String.raw`|(?<tag>\$(?:[${LETTER}][${LETTER}\d]*)?\$)[^]*?(?:\k<tag>|$)`,
    name: `"${until('"')}`,
    mark: String.raw`\?\??|\$\d+`,
  }),
  mysql: tokens({
    // The server runs what stands in /*! … */.
    comment: String.raw`(?:--(?=\s|$)|#)[^\n]*|(?!/\*M?!)${BLOCK_COMMENT}`,
    literal: `(?:'${escapedUntil("'")})+|(?:"${escapedUntil('"')})+`,
    name: `\`${until("`")}`,
    mark: String.raw`\?`,
  }),
};

/** `?|`, `?&`, `@?`, and a `?` before a string or a placeholder, where a value could not stand. */
const JSON_OPERATOR = /\?(?:\|(?!\|)|&(?!&)|\s*'|\s+(?:\?(?![?|&])|\$\d))|(?<=(?<![<@])@)\?/y;

const ALONE_IN_LIST = /(?<=\bin\s*\(\s*)[?$]\d*\s*\)/iy;

const SESSION_CHANGE = new RegExp(
  [
    String.raw`(?:^|;) ?(?:set (?!local |transaction |constraints )|use |attach |prepare |listen |lock tables? )`,
    String.raw`(?:^|;) ?(?:pragma [^;]*=|declare [^;]*with hold)`,
    String.raw`\b(?:create|into|replace) (?:global |local )?temp(?:orary)? |\b(?:pg_)?temp\.`,
    String.raw`\b(?:set_config|get_lock|pg_(?:try_)?advisory_lock\w*) ?\(|@\w+ ?:=|\binto @`,
  ].join("|"),
  "i",
);

export function scanStatement(text: string, dialect: Dialect): Statement {
  // SQLite and PostgreSQL take it for the end of the text, and SQLite's binding crashes on what follows.
  if (dialect !== "mysql" && text.includes("\0")) {
    throw new KarateError("the SQL holds a NUL character", { hint: "a file of SQL must be in UTF-8, not UTF-16" });
  }
  const pattern = TOKENS[dialect];
  let [sql, shape, done, parameterCount] = ["", "", 0, 0];
  const aloneInList: number[] = [];
  const styles = new Set<string>();
  pattern.lastIndex = 0;
  for (let found; (found = pattern.exec(text));) {
    const { comment, literal, mark } = found.groups!;
    if (!comment && !literal && !mark) continue;
    if (comment === "/*" && dialect === "postgres") pattern.lastIndex = endOfNestedComment(text, pattern.lastIndex);
    const before = text.slice(done, found.index);
    const token = text.slice(found.index, done = pattern.lastIndex);
    sql += before + (mark ? translate(mark, found.index) : token);
    shape += before + (comment ? " " : mark ?? "?");
  }
  if (dialect === "postgres" && styles.size > 1) throw new KarateError("a statement cannot mix ? and $1 placeholders");
  shape = (shape + text.slice(done)).replace(/\s+/g, " ").trim();
  return {
    sql: sql + text.slice(done),
    parameterCount,
    aloneInList,
    shape,
    changesSession: SESSION_CHANGE.test(shape),
  };

  function translate(mark: string, at: number): string {
    if (mark === "??") return "?";
    JSON_OPERATOR.lastIndex = at;
    if (dialect === "postgres" && JSON_OPERATOR.test(text)) return mark;
    if (dialect === "sqlite" && mark[0] !== "?") {
      throw new KarateError(`named placeholders such as ${mark} are not supported; write ? and pass a list`);
    }
    styles.add(mark[0]);
    parameterCount = mark === "?" ? parameterCount + 1 : Math.max(parameterCount, Number(mark.slice(1)));
    ALONE_IN_LIST.lastIndex = at;
    if (ALONE_IN_LIST.test(text)) aloneInList.push((Number(mark.slice(1)) || parameterCount) - 1);
    if (dialect !== "postgres" || mark !== "?") return mark;
    const gap = (neighbour = "") => /[\w$]/.test(neighbour) ? " " : "";
    return `${gap(text[at - 1])}$${parameterCount}${gap(text[at + 1])}`;
  }
}

function endOfNestedComment(text: string, from: number): number {
  const edge = /\/\*|\*\//g;
  edge.lastIndex = from;
  for (let depth = 1, found; (found = edge.exec(text));) {
    depth += found[0] === "/*" ? 1 : -1;
    if (depth === 0) return edge.lastIndex;
  }
  return text.length;
}
