import { syntaxError } from "./syntax_error.ts";

/** Characters that a document's own entities may add, which stops one that expands exponentially. */
const expansionBudget = 10_000_000;
const maximumNesting = 20;

const predefined = new Set(["lt", "gt", "amp", "quot", "apos"]);
const quoted = `"[^"]*"|'[^']*'`;
/** Matches an ampersand, or a whole section in which ampersands are plain text. */
const reference = new RegExp(
  String
    .raw`<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|<!(?:DOCTYPE|ENTITY)(?:[^>["']+|${quoted})*` +
    String.raw`|&(?:([^\s&;<>"']+);)?`,
  "g",
);
const declaration = new RegExp(String.raw`<!ENTITY\s+([^\s%]+)\s+(${quoted}|SYSTEM|PUBLIC)`, "g");

/** Expands the entities that a document declares itself, which xmldom does not. External ones are refused. */
export function expandEntities(text: string): string {
  if (!text.includes("&")) return text;
  const declared = new Map<string, string>();
  for (const [, name, value] of text.matchAll(declaration)) if (!declared.has(name)) declared.set(name, value);
  let budget = expansionBudget;

  const expand = (part: string, depth: number, origin?: number): string =>
    part.replace(reference, (match: string, name: string | undefined, offset: number) => {
      if (match[0] === "<" || name?.[0] === "#" || predefined.has(name!)) return match;
      const refuse = (cause: string) => syntaxError(`invalid XML: ${cause}`, text, origin ?? offset);
      if (name === undefined) throw refuse('a "&" must be written "&amp;"');
      const value = declared.get(name);
      if (value === undefined) throw refuse(`the entity ${match} is not declared`);
      if (!/^["']/.test(value)) throw refuse(`the entity ${match} is external, and external entities are never loaded`);
      budget -= value.length + 10;
      if (budget < 0 || depth >= maximumNesting) throw refuse("its entities expand too far");
      const content = value.slice(1, -1);
      // The reference may stand in an attribute, which a bare quote would end.
      const safe = content.includes("<") ? content : content.replaceAll('"', "&quot;").replaceAll("'", "&apos;");
      return expand(safe, depth + 1, origin ?? offset);
    });
  return expand(text, 0);
}
