import { messageOf, UsageError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";

/** What to hide in all output by its look, where its value is not known beforehand. */
export interface LogMask {
  /** `PASSWORDS`, `CREDIT_CARDS`, `SSN`, `EMAILS`, `API_KEYS`, `BEARER_TOKENS`, `BASIC_AUTH` or `ALL_SENSITIVE`. */
  presets?: string[];
  /** The default replacement is `***`. */
  patterns?: { regex: string; replacement?: string }[];
  headers?: string[];
}

export interface Masker {
  hideIn(text: string): string;
  /** Whether the value of a header of this name, or at this JSON or XML path, is to be hidden. */
  hidesValueOf(name: string): boolean;
}

export const MASK = "***";

type Rule = (text: string) => string;

interface Preset {
  /** A pattern for how the names of sensitive fields end. */
  names?: string;
  rule?: Rule;
}

function replacing(pattern: RegExp, replacement = MASK): Rule {
  return (text) => text.replace(pattern, replacement);
}

const PRESETS: Record<string, Preset> = {
  PASSWORDS: { names: "pass(?:word|wd|phrase)|pwd|secret" },
  API_KEYS: { names: "(?:api|access|secret)[-_]?key" },
  BEARER_TOKENS: {
    names: "(?:access|refresh|id|auth)[-_]?token",
    rule: replacing(/\b(Bearer )[\w.~+/-]+=*/gi, `$1${MASK}`),
  },
  BASIC_AUTH: {
    rule: (text) =>
      text.replace(/\b(Basic )([A-Za-z\d+/]+=*)/gi, (all, scheme, code) => isCredential(code) ? scheme + MASK : all),
  },
  CREDIT_CARDS: {
    rule: (text) =>
      text.replace(
        /(?<![\w.]|\d-)[2-6](?:\d{12,18}|\d{3}(?:[ -]\d{4}){3}|\d{3}[ -]\d{6}[ -]\d{4,5})(?!\w)/g,
        (number) => passesLuhn(number) ? MASK + number.slice(-4) : number,
      ),
  },
  SSN: { names: "ssn", rule: replacing(/(?<![\w-])\d{3}-\d{2}-\d{4}(?![\w-])/g) },
  EMAILS: {
    rule: replacing(/(?<![\w.+-])[\w.+-]{1,64}(?:@|%40)(?:[a-z\d-]{1,63}\.){1,8}(?!feature\b)[a-z]{2,24}\b/gi),
  },
};
const ALL = "ALL_SENSITIVE";

/** Gives nothing if the mask hides nothing. A preset or pattern that is wrong is a `UsageError`. */
export function createMasker({ presets = [], patterns = [], headers = [] }: LogMask = {}): Masker | undefined {
  const chosen = [...new Set(presets.flatMap(presetsNamed))];
  const names = [...chosen.flatMap(({ names }) => names ?? []), ...headers.map(RegExp.escape)].join("|");
  const rules = [
    ...chosen.flatMap(({ rule }) => rule ?? []),
    ...patterns.map(ruleOfPattern),
    ...names ? rulesForFields(names) : [],
  ];
  if (rules.length === 0) return undefined;
  const sensitiveName = new RegExp(`(?:${names})(?:'\\])?$`, "i");
  return {
    hideIn: (text) => rules.reduce((masked, rule) => rule(masked), text),
    hidesValueOf: (name) => names !== "" && sensitiveName.test(name),
  };
}

function presetsNamed(given: string): Preset[] {
  const name = String(given).trim().toUpperCase();
  if (name === ALL) return Object.values(PRESETS);
  if (Object.hasOwn(PRESETS, name)) return [PRESETS[name]];
  const known = [...Object.keys(PRESETS), ALL];
  throw new UsageError(`unknown log mask "${given}"${didYouMean(name, known) || `; there are ${known.join(", ")}`}`);
}

function ruleOfPattern({ regex, replacement }: NonNullable<LogMask["patterns"]>[0]): Rule {
  if (!regex) throw new UsageError("each pattern of a log mask needs a regex");
  try {
    // Java writes this flag inside the pattern.
    return replacing(new RegExp(regex.replace(/^\(\?i\)/, ""), regex.startsWith("(?i)") ? "gi" : "g"), replacement);
  } catch (error) {
    throw new UsageError(`a pattern of the log mask is wrong: ${messageOf(error)}`);
  }
}

/** The ways in which a named value is written. A quoted one that was cut off is hidden to the end of its line. */
function rulesForFields(names: string): Rule[] {
  const name = `(?:${names})`;
  const assigned = String.raw`${name}\\?["']?[ \t]{0,8}(?::|={1,2})[ \t]{0,8}`;
  return [
    // JSON inside a JSON string; JSON, JavaScript and XML attributes.
    String.raw`(${assigned}\\")(?:[^\\\n]|\\\\\\"|\\[^"])*`,
    String.raw`(${assigned}")(?:[^"\\\n]|\\.)*`,
    String.raw`(${assigned}')(?:[^'\\\n]|\\.)*`,
    // A number in JSON; a query or a form; a header or YAML.
    String.raw`(${name}\\?"[ \t]{0,8}:[ \t]{0,8})-?\d[\d.]*`,
    String.raw`(${name}=)[^\s&"'\\=][^\s&"']*`,
    String.raw`(${name}: )[^\s"'\\{[][^\n]*`,
    // An XML element; a part of a multipart body; a difference in a failed match.
    String.raw`(<[\w:.-]{0,64}${name}(?:\s[^<>]{0,256})?>)(?:<!\[CDATA\[[^]*?(?:\]\]>|$)|[^<]+)`,
    String.raw`(${name}"\r?\n(?:[\w-]+: .*\r?\n){0,4}\r?\n).+`,
    String.raw`(${name}(?:'\])? {2,256})expected .*`,
  ].map((source) => replacing(new RegExp(source, "gi"), `$1${MASK}`));
}

function isCredential(code: string): boolean {
  try {
    return /^[^\p{Cc}\ufffd]*:[^\p{Cc}]*$/u.test(new TextDecoder().decode(Uint8Array.fromBase64(code)));
  } catch {
    return false;
  }
}

/** The check digit tells a card's number from nine in ten other long numbers. */
function passesLuhn(number: string): boolean {
  const digits = [...number.replace(/\D/g, "")].reverse().map((digit, at) => Number(digit) * (at % 2 + 1));
  return digits.reduce((sum, digit) => sum + (digit > 9 ? digit - 9 : digit), 0) % 10 === 0;
}
