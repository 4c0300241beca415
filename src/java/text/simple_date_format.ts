import { asInstance, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument, javaException, Throwable } from "../lang/exceptions.ts";
import { halfDayNames, monthNames, weekdayNames } from "../time/names.ts";
import { parseOffset, readZoneName } from "../time/zones.ts";
import { Calendar, type FieldName } from "../util/calendar.ts";
import { JavaDate, millisOfDate } from "../util/date.ts";
import { Locale, localeTag } from "../util/locale.ts";
import { TimeZone } from "../util/time_zone.ts";
import { formatDate, isNumeric, type Token, tokenize } from "./date_letters.ts";

const fieldsByLetter: Record<string, FieldName> = {
  G: "ERA",
  y: "YEAR",
  Y: "YEAR",
  M: "MONTH",
  L: "MONTH",
  w: "WEEK_OF_YEAR",
  W: "WEEK_OF_MONTH",
  D: "DAY_OF_YEAR",
  d: "DAY_OF_MONTH",
  F: "DAY_OF_WEEK_IN_MONTH",
  E: "DAY_OF_WEEK",
  u: "DAY_OF_WEEK",
  a: "AM_PM",
  H: "HOUR_OF_DAY",
  k: "HOUR_OF_DAY",
  K: "HOUR",
  h: "HOUR",
  m: "MINUTE",
  s: "SECOND",
  S: "MILLISECOND",
  z: "ZONE_OFFSET",
  Z: "ZONE_OFFSET",
  X: "ZONE_OFFSET",
};

/** How much of the text a field takes, and its value as `Calendar` counts it. */
type Read = [length: number, value: number] | undefined;
type Letters = Exclude<Token, string>;

function readNumber(text: string, { letter, count }: Letters, abutsNext: boolean, lenient: boolean): Read {
  const digits = /^-?\d+/.exec(abutsNext ? text.slice(0, count) : text)?.[0], value = Number(digits);
  if (!digits || (abutsNext && text.length < count)) return undefined;
  const top = { h: 12, k: 24, u: 7 }[letter];
  if (top && !lenient && (value < 1 || value > top)) return undefined;
  const shifted = letter === "u" ? value % 7 + 1 : "ML".includes(letter) ? value - 1 : value === top ? 0 : value;
  return [digits.length, shifted];
}

function readName(text: string, letter: string, locale: string): Read {
  const sundayFirst = (names: string[]) => ["", names[6], ...names.slice(0, 6)];
  const lists = letter === "G"
    ? [["BC", "AD"]]
    : letter === "a"
    ? [halfDayNames(locale)]
    : (["long", "short"] as const).map((style) =>
      letter === "E" ? sundayFirst(weekdayNames(locale, style)) : monthNames(locale, style)
    );
  const matches = lists.flatMap((names) => [...names.entries()]).filter(([, name]) =>
    name && text.toLowerCase().startsWith(name.toLowerCase())
  );
  const [longest] = matches.sort(([, a], [, b]) => b.length - a.length);
  return longest && [longest[1].length, longest[0]];
}

function readOffset(text: string, { letter, count }: Letters, zone: string): Read {
  const syntax = letter === "X"
    ? [/^(?:Z|[+-]\d\d)/, /^(?:Z|[+-]\d{4})/, /^(?:Z|[+-]\d\d:\d\d)/][count - 1]
    : /^(?:GMT[+-]\d\d?:\d\d|[+-]\d{4})/;
  const written = syntax.exec(text)?.[0];
  const offset = written ? parseOffset(written.replace("GMT", "").replace(/^([+-])(\d:)/, "$10$2")) : undefined;
  if (offset !== undefined) return [written!.length, offset * 1000];
  const named = letter === "X" ? undefined : readZoneName(text, zone);
  return named && [named.name.length, named.offset * 1000];
}

class SimpleDateFormat extends JavaObject {
  static {
    defineClass(this, "java.text.SimpleDateFormat", "new");
  }
  _pattern = "";
  _zone = TimeZone.getDefault();
  _lenient = true;

  constructor(pattern: unknown = "M/d/yy, h:mm\u202fa", readonly _locale = Locale.getDefault()) {
    super();
    asInstance(_locale, Locale);
    this.applyPattern(pattern);
  }
  applyPattern(pattern: unknown): void {
    tokenize(asText(pattern));
    this._pattern = asText(pattern);
  }
  toPattern(): string {
    return this._pattern;
  }
  getTimeZone(): TimeZone {
    return this._zone;
  }
  setTimeZone(zone: unknown): void {
    this._zone = asInstance(zone, TimeZone);
  }
  isLenient(): boolean {
    return this._lenient;
  }
  setLenient(lenient: boolean): void {
    this._lenient = lenient;
  }
  clone(): SimpleDateFormat {
    return Object.assign(new SimpleDateFormat(), this);
  }
  format(date: unknown): string {
    const isNumber = typeof date === "number" || typeof date === "bigint";
    const millis = isNumber
      ? Math.trunc(Number(date))
      : date instanceof JavaDate || date instanceof Date
      ? millisOfDate(date)
      : NaN;
    if (!Number.isFinite(millis)) throw illegalArgument("Cannot format given Object as a Date");
    return formatDate(this._pattern, millis, this._zone._id, localeTag(this._locale));
  }
  /** As in Java, text after the last field is ignored, and a field outside its range carries over unless told not to. */
  parse(source: unknown): JavaDate {
    const fields = this._read(asText(source));
    try {
      if (fields) return this._resolve(fields);
    } catch (error) {
      if (!(error instanceof Throwable)) throw error;
    }
    throw javaException("ParseException", `Unparseable date: "${source}"`);
  }
  _read(text: string): Map<FieldName, number> | undefined {
    const fields = new Map<FieldName, number>(), tokens = tokenize(this._pattern);
    for (const [i, token] of tokens.entries()) {
      if (typeof token === "string") {
        if (!text.startsWith(token)) return undefined;
        text = text.slice(token.length);
        continue;
      }
      text = text.replace(/^[ \t]+/, "");
      const name = fieldsByLetter[token.letter];
      const read = isNumeric(token)
        ? readNumber(text, token, isNumeric(tokens[i + 1]), this._lenient)
        : name === "ZONE_OFFSET"
        ? readOffset(text, token, this._zone._id)
        : readName(text, token.letter, localeTag(this._locale));
      if (!read) return undefined;
      const isShortYear = name === "YEAR" && token.count <= 2 && read[0] === 2 && read[1] >= 0;
      fields.set(name, isShortYear ? nearbyYear(read[1]) : read[1]);
      text = text.slice(read[0]);
    }
    return fields;
  }
  _resolve(fields: Map<FieldName, number>): JavaDate {
    const calendar = Calendar.getInstance(this._zone, this._locale);
    calendar.clear();
    calendar.setLenient(this._lenient);
    if (tokenize(this._pattern).some((token) => typeof token === "object" && token.letter === "Y")) {
      // Week 1 may start in December, which a strict calendar would take for the wrong year.
      calendar.setLenient(true);
      // A week year makes Java ignore the month and the day: the date is in week 1 unless the text gives a week.
      for (const name of ["MONTH", "DAY_OF_MONTH"] as const) fields.delete(name);
      fields = new Map([["WEEK_OF_YEAR", 1], ...fields]);
    }
    if (fields.has("WEEK_OF_YEAR") && !fields.has("DAY_OF_WEEK") && !fields.has("DAY_OF_MONTH")) {
      fields.set("DAY_OF_WEEK", calendar.getFirstDayOfWeek());
    }
    // A weekday or a half of the day only counts when no more exact field is given.
    const outranked = (name: FieldName) =>
      name === "DAY_OF_WEEK"
        ? fields.has("DAY_OF_MONTH") || fields.has("DAY_OF_YEAR")
        : name === "AM_PM" && fields.has("HOUR_OF_DAY");
    calendar._pending = [
      ...[...fields].filter(([name]) => outranked(name)),
      ...[...fields].filter(([name]) => !outranked(name)),
    ];
    if (fields.has("ZONE_OFFSET")) calendar._pending.push(["DST_OFFSET", 0]);
    return calendar.getTime();
  }
}

/** Two digits mean a year from 80 years ago to 20 years ahead. */
function nearbyYear(twoDigits: number): number {
  const first = new Date().getFullYear() - 80;
  return first + (twoDigits - first % 100 + 100) % 100;
}
