/** The offset just past the `)` that closes the `(` at `opening`. Quoted and escaped parentheses do not count. */
export function endOfParentheses(text: string, opening: number): number | undefined {
  let depth = 0;
  let quote: string | undefined;
  for (let at = opening; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (quote) quote = character === quote ? undefined : quote;
    else if (character === "'" || character === '"' || character === "`") quote = character;
    else if (character === "(") depth++;
    else if (character === ")" && --depth === 0) return at + 1;
  }
}
