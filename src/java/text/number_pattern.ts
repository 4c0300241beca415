import { illegalArgument } from "../lang/exceptions.ts";

/** What a `DecimalFormat` pattern says. */
export interface NumberPattern {
  positivePrefix: string;
  positiveSuffix: string;
  negativePrefix: string;
  negativeSuffix: string;
  multiplier: number;
  minimumIntegerDigits: number;
  maximumIntegerDigits: number;
  minimumFractionDigits: number;
  maximumFractionDigits: number;
  groupingSize: number;
  groupingUsed: boolean;
  decimalSeparatorAlwaysShown: boolean;
  /** The fewest digits of the exponent; 0 when the number has none. */
  exponentDigits: number;
}

const affix = String.raw`((?:'[^']*'|[^#0,.;'])*)`;
const subpattern = String.raw`${affix}([#,]*[0,]*)(?:(\.)(0*)(#*))?(?:E(0+))?${affix}`;
const wholePattern = new RegExp(`^${subpattern}(?:;${subpattern})?$`);

export function parseNumberPattern(pattern: string, currency: string): NumberPattern {
  const parts = wholePattern.exec(pattern);
  if (!parts || parts[2].endsWith(",")) throw illegalArgument(`Malformed pattern "${pattern}"`);
  const [, prefix, whole, point, zeros = "", hashes = "", exponent = "", suffix, negativePrefix] = parts;
  const text = (affix: string) =>
    affix.replace(
      /'((?:[^']|'')+)'|''|¤/g,
      (all, quoted) => all === "¤" ? currency : quoted?.replaceAll("''", "'") ?? "'",
    );
  const symbols = (prefix + suffix).replace(/'[^']*'/g, ""), digits = whole.replaceAll(",", "");
  // With no "0" at all, Java reads "#.##" as "0.##" and ".##" as ".0#".
  const impliesZero = !!point && !whole.includes("0") && !zeros;
  return {
    positivePrefix: text(prefix),
    positiveSuffix: text(suffix),
    negativePrefix: negativePrefix === undefined ? `-${text(prefix)}` : text(negativePrefix),
    negativeSuffix: text(parts[14] ?? suffix),
    multiplier: symbols.includes("%") ? 100 : symbols.includes("‰") ? 1000 : 1,
    minimumIntegerDigits: impliesZero && digits ? 1 : digits.replaceAll("#", "").length,
    maximumIntegerDigits: exponent ? digits.length : 2 ** 31 - 1,
    minimumFractionDigits: impliesZero && !digits && hashes ? 1 : zeros.length,
    maximumFractionDigits: pattern === "" ? 340 : zeros.length + hashes.length,
    groupingSize: pattern === "" ? 3 : whole.includes(",") ? whole.length - whole.lastIndexOf(",") - 1 : 0,
    groupingUsed: pattern === "" || whole.includes(","),
    decimalSeparatorAlwaysShown: !!point && (!digits || !(zeros + hashes)),
    exponentDigits: exponent.length,
  };
}
