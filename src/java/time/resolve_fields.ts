import { defineClass } from "../class_registry.ts";
import { checkDay, type ChronoField, fieldCalled, type Part } from "./chrono.ts";
import {
  dayOfWeek,
  daysInMonth,
  epochDay,
  firstWeekStart,
  floorMod,
  isoWeeks,
  nanosPerDay,
  weekRules,
} from "./civil.ts";
import type { Found } from "./date_pattern.ts";
import { atLocal, Complete, DateTime, splitNanos } from "./date_time.ts";
import { dateTimeException, ZoneId, ZoneOffset } from "./zone_id.ts";

type Fields = Record<string, number | undefined>;
export type Strictness = "STRICT" | "SMART" | "LENIENT";

/** What `DateTimeFormatter.parse` gives: whichever parts the text had. */
class Parsed extends DateTime {
  static {
    defineClass(this, "java.time.format.Parsed");
  }
  constructor(readonly _found: Part[], readonly _fields: Fields, { _day, _nano, _offset, _zone }: DateTime) {
    super(_day, _nano, _offset, _zone);
  }
  override get _parts(): readonly Part[] {
    return this._found;
  }
  override get(field: ChronoField): number {
    return (this.isSupported(field) ? undefined : this._fields[String(field)]) ?? super.get(field);
  }
  override toString(): string {
    return `{${Object.entries(this._fields).map(([label, value]) => `${label}=${value}`).join(", ")}}`;
  }
}

function resolveDate(fields: Fields, strictness: Strictness, locale: string): [day: number, parts: Part[]] {
  const { Era: era, YearOfEra: yearOfEra, MonthOfYear: month, DayOfMonth: day, DayOfYear: dayOfYear } = fields;
  // Without an era, a strict formatter does not take "yyyy" for the year.
  const year = fields.Year ?? (era === 0 ? 1 - yearOfEra! : strictness === "STRICT" && !era ? undefined : yearOfEra);
  const whole: Part[] = ["year", "month", "day"];
  if (fields.EpochDay !== undefined) return [fields.EpochDay, whole];
  if (year !== undefined && month !== undefined && day !== undefined) {
    if (strictness === "STRICT") checkDay("DayOfMonth", day, year, month);
    return [epochDay(year, month, strictness === "SMART" ? Math.min(day, daysInMonth(year, month)) : day), whole];
  }
  if (year !== undefined && dayOfYear !== undefined) {
    if (strictness !== "LENIENT") checkDay("DayOfYear", dayOfYear, year, 1);
    return [epochDay(year, 1, dayOfYear), whole];
  }
  const { WeekBasedYear: weekYear, Week: week, DayOfWeek: weekday, LocalDayOfWeek: localWeekday } = fields;
  if (weekYear !== undefined && week && (weekday || localWeekday)) {
    const rules = strictness === "STRICT" ? isoWeeks : weekRules(locale);
    const inWeek = localWeekday ? localWeekday - 1 : floorMod(weekday! - rules.firstDay, 7);
    return [firstWeekStart(epochDay(weekYear, 1, 1), rules) + (week - 1) * 7 + inWeek, whole];
  }
  return year === undefined ? [0, []] : [epochDay(year, month ?? 1, 1), whole.slice(0, month ? 2 : 1)];
}

function resolveTime(fields: Fields): number | undefined {
  const { AmPmOfDay: half, ClockHourOfDay: clockHour, MinuteOfHour: minute, SecondOfMinute: second } = fields;
  if (fields.NanoOfDay !== undefined || fields.MilliOfDay !== undefined) {
    return fields.NanoOfDay ?? fields.MilliOfDay! * 1e6;
  }
  const hourOfHalf = fields.HourOfAmPm ??
    (fields.ClockHourOfAmPm === undefined ? undefined : fields.ClockHourOfAmPm % 12);
  const fromHalf = half === undefined || hourOfHalf === undefined ? undefined : half * 12 + hourOfHalf;
  const hour = fields.HourOfDay ?? (clockHour === undefined ? fromHalf : clockHour % 24);
  if (hour === undefined || (minute === undefined && second !== undefined)) return undefined;
  const nano = fields.NanoOfSecond ?? (fields.MicroOfSecond ?? (fields.MilliOfSecond ?? 0) * 1e3) * 1e3;
  return ((hour * 60 + (minute ?? 0)) * 60 + (second ?? 0)) * 1e9 + nano;
}

/** Checks the fields that parsing has read, and makes of them what date and time they suffice for. */
export function resolveFields(
  { fields, zone: zoneId }: Found,
  strictness: Strictness,
  locale: string,
  fallbackZone: ZoneId | null,
): DateTime {
  const time = resolveTime(fields),
    isEndOfDay = strictness === "SMART" && time === nanosPerDay && fields.HourOfDay === 24;
  for (const [label, value] of strictness === "LENIENT" ? [] : Object.entries(fields)) {
    const isExcused = label === "HourOfDay"
      ? isEndOfDay
      : label.startsWith("Clock") && value === 0 && strictness === "SMART";
    if (!isExcused) fieldCalled(label)?.checkValidValue(value);
  }
  const [date, parts] = resolveDate(fields, strictness, locale), [extraDays, nano] = splitNanos(BigInt(time ?? 0));
  if (parts.includes("day") && (fields.DayOfWeek ?? dayOfWeek(date)) !== dayOfWeek(date)) {
    throw dateTimeException(
      `Conflict found: the date is on day ${dayOfWeek(date)} of the week, not day ${fields.DayOfWeek}`,
    );
  }
  if (time !== undefined && fields.AmPmOfDay !== undefined && fields.AmPmOfDay !== Number(nano >= nanosPerDay / 2)) {
    throw dateTimeException("Conflict found: the hour is in the other half of the day");
  }
  const day = parts.includes("day") ? date + extraDays : date, offset = fields.OffsetSeconds ?? null;
  const zone = zoneId === undefined ? fallbackZone : ZoneId.of(zoneId);
  if (time !== undefined) parts.push("time", "fraction");
  if (!parts.includes("day") || time === undefined || (offset === null && !zone)) {
    return new Parsed(offset === null ? parts : [...parts, "offset"], fields, new DateTime(day, nano, offset, zone));
  }
  const complete = atLocal(Complete, day, nano, offset === null ? zone : ZoneOffset.ofTotalSeconds(offset));
  return new Parsed([...complete._parts], fields, new DateTime(complete._day, complete._nano, complete._offset, zone));
}
