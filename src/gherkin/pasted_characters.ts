/** Characters that word processors and web pages put into pasted code: what each is, and what to do about it. */
const PASTED: [characters: RegExp, name: string, remedy: string][] = [
  [/[\u2018-\u201b\u2032]/, "a curly quote", "replace it with '"],
  [/[\u201c-\u201f\u2033]/, "a curly quote", 'replace it with "'],
  [/[\u00a0\u2007\u202f]/, "a no-break space", "replace it with an ordinary space"],
  [/[\u2000-\u200a\u205f\u3000]/, "a typographic space", "replace it with an ordinary space"],
  [/[\u00ad\u200b-\u200f\u2060\ufeff]/, "an invisible character", "delete it"],
  [/[\u2010-\u2014\u2212]/, "a typographic dash", "replace it with -"],
];

/**
 * Points at the first pasted character outside the string literals of a step, if it has one.
 * The column counts from the start of `stepText`.
 */
export function pastedCharacterHint(stepText: string): string | undefined {
  // An unclosed quote is not skipped: its partner may be the curly one.
  const tokens =
    /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`|\\['"`]|(?<=>)[^<>]+(?=<\/)|([\u00a0-\uffff])/g;
  for (const { 1: character, index } of stepText.matchAll(tokens)) {
    const pasted = character && PASTED.find(([characters]) => characters.test(character));
    if (!pasted) continue;
    const [, name, remedy] = pasted;
    const codePoint = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const before = stepText.slice(stepText.lastIndexOf("\n", index) + 1, index);
    const after = before === "" ? "" : `, after "${before.length > 20 ? `…${before.slice(-20)}` : before}"`;
    return `there is ${name} (U+${codePoint}) at column ${before.length + 1}${after}; ${remedy}`;
  }
}
