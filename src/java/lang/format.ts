import { loadSync } from "../../base/load_sync.ts";
import { asText, varargs } from "../arguments.ts";
import { BigDecimal } from "../math/big_decimal.ts";
import { BigInteger } from "../math/big_integer.ts";
import { abs, type Decimal, digitCount, parseDecimal, plainText, rescale, roundToPrecision } from "../math/decimal.ts";
import { javaHash, javaText, unboxed } from "../semantics.ts";
import { Locale, localeTag, numberSeparators } from "../util/locale.ts";
import { javaException } from "./exceptions.ts";
import { lineSeparator } from "./system.ts";

interface Specifier {
  flags: string;
  width: number;
  precision?: number;
  /** In lower case; `t` is followed by the letter that picks a part of the date. */
  conversion: string;
  locale: string;
}

const dates = () => loadSync<typeof import("./format_date.ts")>(import.meta.resolve("./format_date.ts"));
const invalid = (message: string) => javaException("IllegalFormatException", message);
const mismatch = ({ conversion }: Specifier, value: unknown) =>
  invalid(`%${conversion} cannot format ${JSON.stringify(javaText(value))}`);

function signed(digits: string, negative: boolean, { flags, width }: Specifier, prefix = ""): string {
  const [open, close] = negative ? (flags.includes("(") ? "()" : "-") : /[+ ]/.exec(flags)?.[0] ?? "";
  const start = (open ?? "") + prefix, end = close ?? "";
  return start + digits.padStart(flags.includes("0") ? width - start.length - end.length : 0, "0") + end;
}

function localised(digits: string, { flags, locale }: Specifier): string {
  const { decimal, group } = numberSeparators(locale), [whole, ...fraction] = digits.split(".");
  return [flags.includes(",") ? whole.replace(/\B(?=(?:\d{3})+$)/g, group) : whole, ...fraction].join(decimal);
}

function formatInteger(value: unknown, specifier: Specifier): string {
  const isBig = value instanceof BigInteger;
  if (!isBig && typeof value !== "bigint" && !Number.isInteger(value)) throw mismatch(specifier, value);
  const whole = isBig ? value._value : BigInt(value as number);
  if (specifier.conversion === "d") return signed(localised(String(abs(whole)), specifier), whole < 0n, specifier);
  const bits = isBig ? whole : BigInt.asUintN(BigInt.asIntN(32, whole) === whole ? 32 : 64, whole);
  const [radix, prefix] = specifier.conversion === "x" ? [16, "0x"] : [8, "0"];
  return signed(abs(bits).toString(radix), bits < 0n, specifier, specifier.flags.includes("#") ? prefix : "");
}

const exponentOf = ({ unscaled, scale }: Decimal) => unscaled === 0n ? 0 : digitCount(unscaled) - 1 - scale;

function scientific(value: Decimal, decimals: number): string {
  const rounded = roundToPrecision(value, decimals + 1, "HALF_UP"), exponent = exponentOf(rounded);
  const digits = plainText(rescale({ unscaled: rounded.unscaled, scale: rounded.scale + exponent }, decimals));
  return `${digits}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function formatDecimal(value: unknown, specifier: Specifier): string {
  if (typeof value !== "number" && typeof value !== "bigint" && !(value instanceof BigDecimal)) {
    throw mismatch(specifier, value);
  }
  const text = String(value), negative = text.startsWith("-") || Object.is(value, -0);
  if (text === "NaN") return text;
  if (text.endsWith("Infinity")) return signed("Infinity", negative, { ...specifier, width: 0 });
  // Java rounds the digits that `toString` shows, not the binary value: 1.005 goes to 1.01.
  const size = parseDecimal(text.replace("-", negative ? "" : "-")), { precision = 6, conversion } = specifier;
  const significant = Math.max(precision, 1), exponent = exponentOf(roundToPrecision(size, significant, "HALF_UP"));
  const isFixed = conversion === "f" || (conversion === "g" && exponent >= -4 && exponent < significant);
  const digits = isFixed
    ? plainText(rescale(size, conversion === "f" ? precision : significant - 1 - exponent, "HALF_UP"))
    : scientific(size, conversion === "e" ? precision : significant - 1);
  return signed(localised(digits, specifier), negative, specifier);
}

function convert(value: unknown, specifier: Specifier): string {
  const { conversion, precision } = specifier;
  if (conversion === "b") return String(value !== null && value !== false).slice(0, precision);
  if (conversion === "s" || value === null) return javaText(value).slice(0, precision);
  if (conversion === "h") return (javaHash(value) >>> 0).toString(16);
  if (conversion.startsWith("t")) return dates().formatDatePart(value, conversion[1], specifier.locale);
  if ("efg".includes(conversion)) return formatDecimal(value, specifier);
  if (precision !== undefined) throw invalid(`%${conversion} takes no precision`);
  if (conversion !== "c") return formatInteger(value, specifier);
  if (typeof value === "number") return String.fromCodePoint(value);
  if (typeof value === "string" && value.length === 1) return value;
  throw mismatch(specifier, value);
}

/** `String.format`, with or without a `Locale` first. */
export function format(...all: unknown[]): string {
  const locale = localeTag(all[0] instanceof Locale ? all.shift() : undefined);
  const template = asText(all.shift()), args = varargs(all);
  let next = 0, index = -1;
  const specifiers = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([tT]?.?)/gs;
  return template.replace(specifiers, (whole, position, flags: string, width, precision, letters: string) => {
    if (!/^(?:[bBhHsScCdoxXeEfgGn%]|[tT][a-zA-Z])$/.test(letters)) {
      throw invalid(`"${whole}" is not a format specifier`);
    }
    if (/[-0]/.test(flags) && !width) throw invalid(`"${whole}" needs a width`);
    if (flags.includes("0") && /[-sbc]/i.test(flags + letters[0])) {
      throw invalid(`"${whole}" cannot be padded with zeros`);
    }
    if (letters === "n") return lineSeparator;
    const conversion = letters[0].toLowerCase() + letters.slice(1);
    let text = "%";
    if (letters !== "%") {
      if (!flags.includes("<")) index = position ? position - 1 : next++;
      if (index < 0 || index >= args.length) throw invalid(`no argument for the format specifier "${whole}"`);
      const specifier = {
        flags,
        width: Number(width ?? 0),
        precision: precision && Number(precision),
        conversion,
        locale,
      };
      text = convert(unboxed(args[index]) ?? null, specifier);
    }
    if (conversion !== letters) text = text.toUpperCase();
    return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
  });
}
