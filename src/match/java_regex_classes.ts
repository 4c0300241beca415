// Java's named character classes, each as the inside of a JavaScript class under the `v` flag.

type Members = [ascii: string, unicode: string];

const same = (members: string): Members => [members, members];
const { raw } = String;

const SPACE: Members = [raw`\t-\r\x20`, raw`\p{White_Space}`];
const DIGIT: Members = ["0-9", raw`\p{Nd}`];

/** `\d`, `\s` and the like, by their lower-case letter. The second form is for the flag `U`. */
export const ESCAPED_CLASSES = new Map<string, Members>([
  ["d", DIGIT],
  ["s", SPACE],
  ["w", ["a-zA-Z0-9_", raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`]],
  ["h", same(raw`\t\u180e\p{Zs}`)],
  ["v", same(raw`\n-\r\x85\u2028\u2029`)],
]);

const POSIX = new Map<string, Members>([
  ["Lower", ["a-z", raw`\p{Lowercase}`]],
  ["Upper", ["A-Z", raw`\p{Uppercase}`]],
  ["ASCII", same(raw`\x00-\x7f`)],
  ["Alpha", ["a-zA-Z", raw`\p{Alphabetic}`]],
  ["Digit", DIGIT],
  ["Alnum", ["a-zA-Z0-9", raw`\p{Alphabetic}\p{Nd}`]],
  ["Punct", [raw`\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e`, raw`\p{P}`]],
  ["Graph", [raw`\x21-\x7e`, raw`[^\p{White_Space}\p{Cc}\p{Cs}\p{Cn}]`]],
  ["Print", [raw`\x20-\x7e`, raw`[^\p{Zl}\p{Zp}\p{Cc}\p{Cs}\p{Cn}]`]],
  ["Blank", [raw`\t\x20`, raw`\t\p{Zs}`]],
  ["Cntrl", [raw`\x00-\x1f\x7f`, raw`\p{Cc}`]],
  ["XDigit", ["0-9a-fA-F", raw`\p{Nd}\p{Hex_Digit}`]],
  ["Space", SPACE],
]);

const NAMED = new Map([
  ["javaLowerCase", raw`\p{Lowercase}`],
  ["javaUpperCase", raw`\p{Uppercase}`],
  ["javaLetter", raw`\p{L}`],
  ["javaDigit", raw`\p{Nd}`],
  ["javaLetterOrDigit", raw`\p{L}\p{Nd}`],
  ["javaAlphabetic", raw`\p{Alphabetic}`],
  ["javaSpaceChar", raw`\p{Z}`],
  ["javaWhitespace", raw`\t-\r\x1c-\x1f[\p{Z}--[\xa0\u2007\u202f]]`],
  ["IsWhiteSpace", raw`\p{White_Space}`],
  ["IsHexDigit", raw`\p{Nd}\p{Hex_Digit}`],
  // JavaScript knows no Unicode blocks. These are the ones that patterns commonly name.
  ["InBasicLatin", raw`\x00-\x7f`],
  ["InLatin-1Supplement", raw`\x80-\xff`],
  ["InCombiningDiacriticalMarks", raw`\u0300-\u036f`],
  ["InGreek", raw`\u0370-\u03ff`],
  ["InCyrillic", raw`\u0400-\u04ff`],
  ["InHebrew", raw`\u0590-\u05ff`],
  ["InArabic", raw`\u0600-\u06ff`],
  ["InHiragana", raw`\u3040-\u309f`],
  ["InKatakana", raw`\u30a0-\u30ff`],
  ["InCJKUnifiedIdeographs", raw`\u4e00-\u9fff`],
]);

/** The members of `\p{name}` under Java's `flags`. */
export function propertyClass(name: string, flags: string): string {
  if (flags.includes("i")) name = name.replace(/^(?:Lower|Upper)$/, "Alpha").replace(/^(?:Is)?L[ult]$/, "LC");
  const bare = name.replace(/^(?:Is|(?:sc|script|gc|general_category)=)/, "");
  const known = NAMED.get(name) ?? POSIX.get(bare)?.[Number(flags.includes("U") || bare !== name)];
  if (known) return known;
  const titleCase = bare.toLowerCase().replace(/(?<=^|_)./g, (letter) => letter.toUpperCase());
  for (const members of [`\\p{${bare}}`, `\\p{Script=${titleCase}}`, `\\p{${titleCase}}`]) {
    try {
      new RegExp(members, "v");
      return members;
    } catch {
      // Only the engine knows which names are categories, properties or scripts.
    }
  }
  throw new Error(`unknown character property ${name}`);
}
