import { asInstance, asInt, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { defineEnum, JavaEnum, JavaObject, JavaValue } from "../java_object.ts";
import { illegalArgument, javaException, Throwable } from "../lang/exceptions.ts";
import { Locale, localeTag } from "../util/locale.ts";
import { ChronoField, fieldCalled } from "./chrono.ts";
import { compilePattern, printPattern, readPattern } from "./date_pattern.ts";
import { atInstant, Complete, DateTime, type DateTimeClass } from "./date_time.ts";
import { resolveFields, type Strictness } from "./resolve_fields.ts";
import { ZoneId, ZoneOffset } from "./zone_id.ts";

class ResolverStyle extends JavaEnum {}
defineEnum(ResolverStyle, "java.time.format.ResolverStyle", ["STRICT", "SMART", "LENIENT"]);

const date = "uuuu-MM-dd",
  time = "HH:mm[:ss{fraction,0,9,true}]",
  offset = "{offset,+HH:mm:ss,Z}",
  shownOffset = "XXXXX";
const region = "['['{region}']']";

const isoPatterns = {
  BASIC_ISO_DATE: "uuuuMMdd[XXXX]",
  ISO_LOCAL_DATE: date,
  ISO_OFFSET_DATE: date + shownOffset,
  ISO_DATE: `${date}[${shownOffset}]`,
  ISO_LOCAL_TIME: time,
  ISO_OFFSET_TIME: time + shownOffset,
  ISO_TIME: `${time}[${shownOffset}]`,
  ISO_LOCAL_DATE_TIME: `${date}'T'${time}`,
  ISO_OFFSET_DATE_TIME: `${date}'T'${time}${shownOffset}`,
  ISO_ZONED_DATE_TIME: `${date}'T'${time}${shownOffset}${region}`,
  ISO_DATE_TIME: `${date}'T'${time}[${shownOffset}${region}]`,
  ISO_ORDINAL_DATE: `uuuu-DDD[${shownOffset}]`,
  ISO_WEEK_DATE: `{isoYear,4}-'W'{isoWeek,2}-{value,DayOfWeek,1,1}[${shownOffset}]`,
  ISO_INSTANT: `${date}'T'HH:mm:ss{fraction,0,9,true}${shownOffset}`,
  RFC_1123_DATE_TIME: "[EEE, ]d MMM uuuu HH:mm[:ss] {offset,+HHMM,GMT}",
};

/** Where parsing accepts more than formatting writes: an offset may be given as "+02". */
const readingPatterns = new Map(
  [isoPatterns.ISO_OFFSET_DATE_TIME, isoPatterns.ISO_ZONED_DATE_TIME].map((
    pattern,
  ) => [pattern, pattern.replace(shownOffset, offset)]),
);

interface Settings {
  pattern: string;
  locale: Locale;
  zone: ZoneId | null;
  strictness: Strictness;
  ignoresCase: boolean;
  /** Values for the fields that the text does not give. */
  defaults: Record<string, number>;
}

function checkedPattern(given: unknown): string {
  const reserved = /[{}#]/.exec(asText(given).replace(/'[^']*'/g, ""));
  if (reserved) throw illegalArgument(`Pattern includes reserved character: '${reserved[0]}'`);
  return asText(given);
}

export class DateTimeFormatter extends JavaValue {
  readonly _settings: Settings;

  constructor(settings: Partial<Settings> & { pattern: string }) {
    super();
    this._settings = {
      locale: Locale.getDefault(),
      zone: null,
      strictness: "SMART",
      ignoresCase: false,
      defaults: {},
      ...settings,
    };
  }
  static ofPattern(pattern: unknown, locale = Locale.getDefault()): DateTimeFormatter {
    compilePattern(checkedPattern(pattern), localeTag(locale));
    return new DateTimeFormatter({ pattern: asText(pattern), locale });
  }
  static {
    for (const [name, pattern] of Object.entries(isoPatterns)) {
      const strictness = name.startsWith("RFC") ? "SMART" : "STRICT";
      Object.assign(this, {
        [name]: new this({ pattern, strictness, ignoresCase: true, locale: Locale.of("en", "US") }),
      });
    }
    defineClass(this, "java.time.format.DateTimeFormatter");
  }

  withZone(zone: unknown): DateTimeFormatter {
    return new DateTimeFormatter({ ...this._settings, zone: zone === null ? null : asInstance(zone, ZoneId) });
  }
  withLocale(locale: unknown): DateTimeFormatter {
    return new DateTimeFormatter({ ...this._settings, locale: asInstance(locale, Locale) });
  }
  withResolverStyle(style: unknown): DateTimeFormatter {
    return new DateTimeFormatter({
      ...this._settings,
      strictness: asInstance(style, ResolverStyle).name() as Strictness,
    });
  }
  getZone(): ZoneId | null {
    return this._settings.zone;
  }
  getLocale(): Locale {
    return this._settings.locale;
  }
  format(value: unknown): string {
    const { pattern, locale, zone } = this._settings;
    let time = asInstance(value, DateTime);
    if (pattern === isoPatterns.ISO_INSTANT) return instantText(time);
    if (zone && time._has("instant")) {
      time = Object.assign(atInstant(Complete, time._epochNanos, zone), { _zone: zone });
    } else if (zone) time = Object.create(time, { _zone: { value: zone } });
    return printPattern(compilePattern(pattern, localeTag(locale)), time);
  }
  /** `query` is a function such as `LocalDate.from`. */
  parse(source: unknown, query: (parsed: DateTime) => unknown = (parsed) => parsed): unknown {
    const { pattern, locale, zone, strictness, ignoresCase, defaults } = this._settings,
      text = asText(source),
      tag = localeTag(locale);
    const nodes = compilePattern(readingPatterns.get(pattern) ?? pattern, tag);
    let problem;
    try {
      const found = readPattern(nodes, text, ignoresCase);
      if (typeof found !== "string") {
        return query(resolveFields({ ...found, fields: { ...defaults, ...found.fields } }, strictness, tag, zone));
      }
      problem = found;
    } catch (error) {
      if (!(error instanceof Throwable)) throw error;
      problem = `: ${error.message}`;
    }
    throw javaException("DateTimeParseException", `Text '${text}' could not be parsed${problem}`);
  }
  override toString(): string {
    return this._settings.pattern;
  }
}

/** In UTC, with a fraction of 0, 3, 6 or 9 digits. */
function instantText(time: DateTime): string {
  time.get(fieldCalled("InstantSeconds"));
  const digits = String(time._nano % 1e9).padStart(9, "0").replace(/(?:000)+$/, "").length;
  const nodes = compilePattern(`${date}'T'HH:mm:ss{fraction,${digits},${digits},true}'Z'`, "en-US");
  return printPattern(nodes, atInstant(Complete, time._epochNanos, ZoneOffset.UTC));
}

/** The `parse` method of a class, given the name or the pattern of the formatter that it uses by default. */
export function parserOf(type: DateTimeClass, standard: string): (text: unknown, formatter?: unknown) => unknown {
  return (text, formatter = Reflect.get(DateTimeFormatter, standard) ?? DateTimeFormatter.ofPattern(standard)) =>
    asInstance(formatter, DateTimeFormatter).parse(text, (parsed) => {
      // Text with both an offset and a zone names the instant by the offset.
      const movesToZone = parsed._zone && parsed._has("instant") && "getZone" in type.prototype;
      return movesToZone ? atInstant(type, parsed._epochNanos, parsed._zone) : parsed._as(type);
    });
}

export class DateTimeFormatterBuilder extends JavaObject {
  static {
    defineClass(this, "java.time.format.DateTimeFormatterBuilder", "new");
  }
  readonly _settings = { pattern: "", ignoresCase: false, defaults: {} as Record<string, number> };

  _add(pattern: string): this {
    // An empty section keeps the letters and quotes of neighbouring pieces apart.
    this._settings.pattern += `[]${pattern}`;
    return this;
  }
  appendPattern(pattern: unknown): this {
    return this._add(checkedPattern(pattern));
  }
  append(formatter: unknown): this {
    return this._add(asInstance(formatter, DateTimeFormatter)._settings.pattern);
  }
  appendOptional(formatter: unknown): this {
    return this.optionalStart().append(formatter).optionalEnd();
  }
  appendLiteral(text: unknown): this {
    return this._add(asText(text).replace(/[^']+|'/g, (run) => run === "'" ? "''[]" : `'${run}'[]`));
  }
  appendValue(field: unknown, width?: unknown): this {
    return this._add(`{value,${asInstance(field, ChronoField)},${asInt(width ?? 1)},${asInt(width ?? 19)}}`);
  }
  appendFraction(field: unknown, min: unknown, max: unknown, point: boolean): this {
    const digits = { NanoOfSecond: 9, MicroOfSecond: 6, MilliOfSecond: 3 }[String(field)];
    if (!digits) throw illegalArgument(`a fraction of ${field} is not built in`);
    return this._add(`{fraction,${asInt(min)},${Math.max(asInt(min), Math.min(asInt(max), digits))},${point}}`);
  }
  appendOffset(shape: unknown, zero: unknown): this {
    return this._add(`{offset,${asText(shape)},${asText(zero)}}`);
  }
  appendOffsetId(): this {
    return this._add(shownOffset);
  }
  appendZoneId(): this {
    return this._add("VV");
  }
  optionalStart(): this {
    return this._add("[");
  }
  optionalEnd(): this {
    return this._add("]");
  }
  parseCaseInsensitive(): this {
    this._settings.ignoresCase = true;
    return this;
  }
  parseDefaulting(field: unknown, value: unknown): this {
    this._settings.defaults[String(asInstance(field, ChronoField))] = asInt(value);
    return this;
  }
  toFormatter(locale = Locale.getDefault()): DateTimeFormatter {
    return new DateTimeFormatter({ ...structuredClone(this._settings), locale });
  }
}
