import { type Expression, type Options, parse, parseExpressionAt, type Program, tokenizer } from "acorn";
import { KarateError } from "../../base/errors.ts";

/** How to read text that is valid both ways, such as `{}` or `function f() {}`. The other way is tried next. */
export type Reading = "expression" | "statements";

export class ScriptSyntaxError extends KarateError {}

const OPTIONS: Options = { ecmaVersion: "latest", preserveParens: true, allowReturnOutsideFunction: true };
const COMMENTS_AND_SEMICOLONS = /\/\/.*|\/\*[^]*?\*\/|[\s;]+/g;

/** Forms that Karate's manual shows and no version runs. */
const HINTS: [RegExp, string][] = [
  [
    /[{;\n]\s*(def|match|call|callonce|print|configure|assert) [\w'"]/,
    "keywords do not work inside a JavaScript block: write `* if (condition) keyword …` for each step, or use karate.set() and karate.call()",
  ],
  [
    /^(try|catch\s*\(.*\))$/,
    "try and catch work only inside one step: put the whole block in `* eval` with a doc string",
  ],
  [/^if\s*\((?:[^()]|\([^()]*\))*\)$/, "what to do follows on the same line: * if (condition) karate.fail('why')"],
  [/\[\d*:\d*\]/, "JavaScript takes part of a list with .slice(from, to)"],
];

interface AcornError extends SyntaxError {
  pos: number;
  loc: { line: number; column: number };
}

export function parseScript(source: string, reading: Reading, file?: string): Expression | Program {
  const errors: AcornError[] = [];
  for (const way of reading === "expression" ? [asExpression, asProgram] : [asProgram, asExpression]) {
    try {
      const tree = way(source);
      if (tree) return tree;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      errors.push(error as AcornError);
    }
  }
  // The reading that got further is the one that the author meant.
  const { message, pos, loc } = errors.reduce((best, each) => each.pos > best.pos ? each : best);
  const rest = source.slice(pos, pos + 30).split("\n")[0];
  const place = rest ? `at "${rest}"` : pos >= source.length ? "at the end" : `at the end of line ${loc.line}`;
  throw new ScriptSyntaxError(`JavaScript syntax error ${place}: ${message.replace(/ \(\d+:\d+\)$/, "")}`, {
    file,
    line: loc.line,
    column: loc.column + 1,
    hint: HINTS.find(([pattern]) => pattern.test(source))?.[1],
  });
}

/** Turns a `# comment` after a step's JavaScript into a `//` one. Outside a string, "# " is never valid. */
export function withoutHashComments(source: string): string {
  if (!/\s# /.test(source)) return source;
  try {
    Array.from(tokenizer(source, OPTIONS));
  } catch (error) {
    const at = (error as AcornError).pos - 1;
    if (source.startsWith("# ", at)) return withoutHashComments(`${source.slice(0, at)}//${source.slice(at + 2)}`);
  }
  return source;
}

function asExpression(source: string): Expression | undefined {
  const expression = parseExpressionAt(source, 0, OPTIONS);
  return source.slice(expression.end).replace(COMMENTS_AND_SEMICOLONS, "") === "" ? expression : undefined;
}

function asProgram(source: string): Program {
  return parse(source, OPTIONS);
}
