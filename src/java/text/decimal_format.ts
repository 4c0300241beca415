import { KarateError } from "../../base/errors.ts";
import { asDouble, asInstance, asText, toLong, varargs } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument, javaException } from "../lang/exceptions.ts";
import { BigDecimal } from "../math/big_decimal.ts";
import { BigInteger } from "../math/big_integer.ts";
import {
  abs,
  type Decimal,
  digitCount,
  exactDecimal,
  parseDecimal,
  plainText,
  rescale,
  type Rounding,
} from "../math/decimal.ts";
import { asRounding, roundingMode } from "../math/rounding_mode.ts";
import { javaText, unboxed } from "../semantics.ts";
import { localeTag, numberSeparators } from "../util/locale.ts";
import { type NumberPattern, parseNumberPattern } from "./number_pattern.ts";

// `Intl` formats a currency but cannot tell which one a country uses.
const countriesByCurrency = {
  EUR: "AT BE DE EE ES FI FR GR IE IT LT LU LV NL PT SI SK",
  USD: "US",
  GBP: "GB",
  JPY: "JP",
  CNY: "CN",
  INR: "IN",
  CAD: "CA",
  AUD: "AU",
  NZD: "NZ",
  CHF: "CH",
  BRL: "BR",
  MXN: "MX",
  KRW: "KR",
  SEK: "SE",
  NOK: "NO",
  DKK: "DK",
  PLN: "PL",
  SGD: "SG",
  ZAR: "ZA",
  TWD: "TW",
};

function currencyFormat(tag: string): Intl.NumberFormat {
  const country = tag.split("-")[1];
  const currency = Object.entries(countriesByCurrency).find(([, countries]) => countries.includes(country))?.[0];
  if (!currency) {
    throw new KarateError(
      `the currency of the locale ${tag} is not built in; write its symbol in a DecimalFormat pattern`,
    );
  }
  return new Intl.NumberFormat(tag, { style: "currency", currency });
}

/** The pattern behind one of `Intl`'s formats, found from how it writes 1 and -1. */
function patternOf(format: Intl.NumberFormat): string {
  const decimals = "0".repeat(format.resolvedOptions().minimumFractionDigits!);
  return [1, -1].map((sample) =>
    format.formatToParts(sample).map(({ type, value }) => {
      if (type === "integer") return `#,##0${decimals && `.${decimals}`}`;
      return type === "decimal" || type === "fraction" ? "" : type === "currency" ? "¤" : value;
    }).join("")
  ).join(";");
}

class DecimalFormatSymbols extends JavaObject {
  static {
    defineClass(this, "java.text.DecimalFormatSymbols", "new");
  }
  readonly _locale: string;
  readonly _symbols: { decimal: string; group: string; currency?: string };

  constructor(locale?: unknown) {
    super();
    this._locale = localeTag(locale);
    this._symbols = numberSeparators(this._locale);
  }
  static getInstance = (locale?: unknown) => new DecimalFormatSymbols(locale);
  getDecimalSeparator(): string {
    return this._symbols.decimal;
  }
  setDecimalSeparator(char: unknown): void {
    this._symbols.decimal = asText(char);
  }
  getGroupingSeparator(): string {
    return this._symbols.group;
  }
  setGroupingSeparator(char: unknown): void {
    this._symbols.group = asText(char);
  }
  getCurrencySymbol(): string {
    return this._symbols.currency ??
      currencyFormat(this._locale).formatToParts(1).find(({ type }) => type === "currency")!.value;
  }
  setCurrencySymbol(symbol: unknown): void {
    this._symbols.currency = asText(symbol);
  }
}

class NumberFormat extends JavaObject {
  static {
    defineClass(this, "java.text.NumberFormat");
  }
  static getInstance = (locale?: unknown) => new DecimalFormat("#,##0.###", new DecimalFormatSymbols(locale));
  static getNumberInstance = this.getInstance;
  static getIntegerInstance = (locale?: unknown) =>
    Object.assign(new DecimalFormat("#,##0", new DecimalFormatSymbols(locale)), { _parsesIntegerOnly: true });
  static getPercentInstance = (locale?: unknown) =>
    new DecimalFormat(
      patternOf(new Intl.NumberFormat(localeTag(locale), { style: "percent" })),
      new DecimalFormatSymbols(locale),
    );
  static getCurrencyInstance = (locale?: unknown) =>
    new DecimalFormat(patternOf(currencyFormat(localeTag(locale))), new DecimalFormatSymbols(locale));
}

const settings = "positivePrefix positiveSuffix negativePrefix negativeSuffix multiplier minimumIntegerDigits " +
  "maximumIntegerDigits minimumFractionDigits maximumFractionDigits groupingSize groupingUsed decimalSeparatorAlwaysShown";

class DecimalFormat extends NumberFormat {
  static {
    for (const setting of settings.split(" ") as (keyof NumberPattern)[]) {
      const name = setting[0].toUpperCase() + setting.slice(1);
      const get = function (this: DecimalFormat) {
        return this._pattern[setting];
      };
      const set = function (this: DecimalFormat, value: number) {
        // Each limit pushes its opposite along with it.
        const opposite = setting.replace(/^m..imum/, (limit) => limit === "minimum" ? "maximum" : "minimum");
        const push = setting.startsWith("min") ? Math.max : Math.min;
        Object.assign(this._pattern, { [opposite]: push(Reflect.get(this._pattern, opposite), value) }, {
          [setting]: value,
        });
      };
      const getter = /Used|Shown/.test(name) ? `is${name}` : `get${name}`;
      Object.defineProperties(this.prototype, { [getter]: { value: get }, [`set${name}`]: { value: set } });
    }
    defineClass(this, "java.text.DecimalFormat", "new");
  }
  _pattern!: NumberPattern;
  _rounding: Rounding = "HALF_EVEN";
  _parsesBigDecimal = false;
  _parsesIntegerOnly = false;

  constructor(pattern: unknown = "#,##0.###", public _symbols = new DecimalFormatSymbols()) {
    super();
    this.applyPattern(pattern);
  }
  applyPattern(pattern: unknown): void {
    this._pattern = parseNumberPattern(
      asText(pattern),
      asText(pattern).includes("¤") ? this._symbols.getCurrencySymbol() : "",
    );
  }
  getDecimalFormatSymbols(): DecimalFormatSymbols {
    return this._symbols;
  }
  setDecimalFormatSymbols(symbols: unknown): void {
    this._symbols = asInstance(symbols, DecimalFormatSymbols);
  }
  getRoundingMode(): unknown {
    return roundingMode(this._rounding);
  }
  setRoundingMode(mode: unknown): void {
    this._rounding = asRounding(mode);
  }
  setParseBigDecimal(enabled: boolean): void {
    this._parsesBigDecimal = enabled;
  }
  setParseIntegerOnly(enabled: boolean): void {
    this._parsesIntegerOnly = enabled;
  }

  format(boxed: unknown): string {
    const value = unboxed(boxed), pattern = this._pattern;
    if (!isNumeric(value)) throw illegalArgument("Cannot format given Object as a Number");
    if (Number.isNaN(value)) return "NaN";
    const isNegative = String(value).startsWith("-") || Object.is(value, -0);
    const digits = String(value).endsWith("Infinity") ? "∞" : this._digits(value);
    return isNegative
      ? pattern.negativePrefix + digits + pattern.negativeSuffix
      : pattern.positivePrefix + digits + pattern.positiveSuffix;
  }
  _digits(value: unknown): string {
    const {
      multiplier,
      exponentDigits,
      minimumIntegerDigits: fewest,
      maximumIntegerDigits: most,
      maximumFractionDigits,
    } = this._pattern;
    const double = typeof value === "number" ? value * multiplier : undefined;
    const shown = double === undefined
      ? new BigDecimal(String(value)).multiply(new BigDecimal(multiplier))._value
      : parseDecimal(String(double));
    // Whether a double is just under or just over a half is decided by its binary value: 0.15 goes down to 0.1.
    const round = (scale: number) =>
      rescale(
        double !== undefined && shown.scale > scale && this._rounding.startsWith("HALF") ? exactDecimal(double) : shown,
        scale,
        this._rounding,
      );
    if (!exponentDigits) return this._fixed(round(maximumFractionDigits), most);
    const sizeOf = ({ unscaled, scale }: Decimal) => digitCount(unscaled) - scale;
    const rounded = round(most + maximumFractionDigits - sizeOf(shown)), isEngineering = most > 1 && most > fewest;
    const exponent = rounded.unscaled === 0n
      ? 0
      : isEngineering
      ? Math.floor((sizeOf(rounded) - 1) / most) * most
      : sizeOf(rounded) - fewest;
    const mantissa = this._fixed({ unscaled: rounded.unscaled, scale: rounded.scale + exponent }, Infinity);
    return `${mantissa}E${exponent < 0 ? "-" : ""}${String(Math.abs(exponent)).padStart(exponentDigits, "0")}`;
  }
  _fixed({ unscaled, scale }: Decimal, mostIntegerDigits: number): string {
    const pattern = this._pattern, { decimal, group } = this._symbols._symbols;
    const [before, after = ""] = plainText({ unscaled: abs(unscaled), scale }).split(".");
    const fraction = after.replace(/0+$/, "").padEnd(pattern.minimumFractionDigits, "0");
    let whole = before.replace(/^0/, "").padStart(pattern.minimumIntegerDigits, "0");
    whole = whole.slice(Math.max(whole.length - mostIntegerDigits, 0)) || (fraction ? "" : "0");
    if (pattern.groupingUsed && pattern.groupingSize && !pattern.exponentDigits) {
      whole = whole.replace(new RegExp(`\\B(?=(?:\\d{${pattern.groupingSize}})+$)`, "g"), group);
    }
    return whole + (fraction || pattern.decimalSeparatorAlwaysShown ? decimal : "") + fraction;
  }

  /** Reads a number from the start of `source`; as in Java, what follows it is ignored. */
  parse(source: unknown): unknown {
    const text = asText(source),
      pattern = this._pattern,
      { decimal, group } = this._symbols._symbols,
      quote = RegExp.escape;
    const whole = pattern.groupingUsed ? `(?:\\d|${quote(group)}(?=\\d))*` : "\\d*";
    const rest = this._parsesIntegerOnly ? "" : `(?:${quote(decimal)}\\d*)?(?:E-?\\d+)?`;
    const read = (prefix: string, suffix: string) =>
      new RegExp(`^${quote(prefix)}(?=\\D?\\d)(${whole})(${rest})${quote(suffix)}`).exec(text);
    const positive = read(pattern.positivePrefix, pattern.positiveSuffix),
      negative = read(pattern.negativePrefix, pattern.negativeSuffix);
    const isNegative = !!negative && negative[0].length > (positive?.[0].length ?? 0),
      parts = isNegative ? negative : positive;
    if (!parts || !/\d/.test(parts[1] + parts[2])) {
      throw javaException("ParseException", `Unparseable number: "${text}"`);
    }
    const digits = (isNegative ? "-" : "") + parts[1].replace(/\D/g, "") + parts[2].replace(decimal, ".");
    const value = new BigDecimal(digits).divide(new BigDecimal(pattern.multiplier));
    if (this._parsesBigDecimal) return value;
    const isLong = value.stripTrailingZeros().scale() <= 0 && value.toBigInteger().bitLength() < 64;
    return isLong ? toLong(value.toBigInteger()._value) : asDouble(Number(digits) / pattern.multiplier);
  }
}

function isNumeric(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint" || value instanceof BigDecimal ||
    value instanceof BigInteger;
}

function formatArgument(value: unknown, type?: string, style = ""): string {
  if (type !== undefined && type !== "number") {
    throw new KarateError(`MessageFormat's "${type}" type is not built in; format the value first`);
  }
  if (type === undefined && !isNumeric(value)) return javaText(value);
  const create = {
    "": "getInstance",
    integer: "getIntegerInstance",
    percent: "getPercentInstance",
    currency: "getCurrencyInstance",
  }[style];
  return (create ? Reflect.get(NumberFormat, create)() : new DecimalFormat(style)).format(value);
}

export class MessageFormat extends JavaObject {
  static {
    defineClass(this, "java.text.MessageFormat", "new");
  }
  constructor(readonly _pattern: unknown) {
    super();
  }
  static format = (pattern: unknown, ...args: unknown[]) => new MessageFormat(pattern).format(...args);
  format(...given: unknown[]): string {
    const args = varargs(given);
    return asText(this._pattern).replace(/''|'((?:[^']|'')*)'?|\{([^}]*)\}?/g, (all, quoted, placeholder?: string) => {
      if (placeholder === undefined) return quoted?.replaceAll("''", "'") ?? "'";
      const [, index, type, style] = /^\{(\d+)(?:,\s*(\w+)\s*(?:,\s*(.*))?)?\}$/s.exec(all) ?? [];
      if (!index) throw illegalArgument(`can't parse argument number: ${placeholder}`);
      return Number(index) < args.length ? formatArgument(args[Number(index)], type, style) : `{${index}}`;
    });
  }
}
