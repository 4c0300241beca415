import { asInt } from "../arguments.ts";
import { defineEnum, JavaEnum } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { localeTag } from "../util/locale.ts";
import { addMonths, civilDate, dayOfWeek, dayOfYear, daysInMonth, daysInYear, floorMod, nanosPerDay } from "./civil.ts";
import type { DateTime } from "./date_time.ts";
import { Duration } from "./duration.ts";
import { englishMonths, englishWeekdays, monthNames, type NameStyle, weekdayNames } from "./names.ts";
import { dateTimeException } from "./zone_id.ts";

export const unsupported = (message: string) => javaException("UnsupportedTemporalTypeException", message);

/** "HalfDays" is the constant `HALF_DAYS`. */
const constantName = (label: string) => label.replace("AmPm", "Ampm").replace(/\B[A-Z]/g, "_$&").toUpperCase();

const nanosPerMonth = 2_629_746e9;

/** The length of each unit. Days and longer units move the date, whatever the clocks do. */
const units: Record<string, { nanos?: number; days?: number; months?: number }> = {
  Nanos: { nanos: 1 },
  Micros: { nanos: 1e3 },
  Millis: { nanos: 1e6 },
  Seconds: { nanos: 1e9 },
  Minutes: { nanos: 6e10 },
  Hours: { nanos: 36e11 },
  HalfDays: { nanos: 432e11 },
  Days: { days: 1 },
  Weeks: { days: 7 },
  Months: { months: 1 },
  Years: { months: 12 },
  Decades: { months: 120 },
  Centuries: { months: 1200 },
  Millennia: { months: 12_000 },
};

export class ChronoUnit extends JavaEnum {
  get _length(): typeof units[string] {
    return units[this.toString()];
  }
  /** The exact length, which only units up to a day have. */
  get _nanos(): bigint {
    if (this.isDurationEstimated() && this._length.days !== 1) throw unsupported(`Unsupported unit: ${this}`);
    return BigInt(this._length.nanos ?? nanosPerDay);
  }
  between(start: DateTime, end: unknown): unknown {
    return start.until(end, this);
  }
  addTo(time: DateTime, amount: unknown): unknown {
    return time.plus(amount, this);
  }
  getDuration(): Duration {
    const { nanos = 0, days = 0, months = 0 } = this._length;
    return new Duration(BigInt(nanos + days * nanosPerDay) + BigInt(months) * BigInt(nanosPerMonth));
  }
  isTimeBased(): boolean {
    return "nanos" in this._length;
  }
  isDateBased(): boolean {
    return !this.isTimeBased();
  }
  isDurationEstimated(): boolean {
    return this.isDateBased();
  }
  override toString(): string {
    return Object.keys(units)[this._ordinal];
  }
}

const unitConstants = defineEnum(ChronoUnit, "java.time.temporal.ChronoUnit", Object.keys(units).map(constantName));
export const unitCalled = (label: string) => unitConstants[Object.keys(units).indexOf(label)];

/** What a value must have for a field or a unit to apply to it. */
export type Part = "fraction" | "time" | "day" | "month" | "year" | "instant" | "offset";

interface Field {
  part: Part;
  range: [number, number];
  get(time: DateTime): number;
  /** The date and the time of day once the field, now `current`, is set to `value`. */
  set?(time: DateTime, value: number, current: number): [day: number, nano: number];
}

function clockField(part: Part, unit: number, count: number, clearsSmaller = false): Field {
  return {
    part,
    range: [0, count - 1],
    get: ({ _nano }) => Math.floor(_nano / unit) % count,
    set: (
      { _day, _nano },
      value,
      current,
    ) => [_day, _nano + (value - current) * unit - (clearsSmaller ? _nano % unit : 0)],
  };
}

/** Counts 12, 1, 2… where `field` counts 0, 1, 2…. */
function fromOne(field: Field, count = field.range[1] + 1): Field {
  const set: Field["set"] = (time, value, current) => field.set!(time, value % count, current % count);
  return { ...field, range: [1, count], get: (time) => field.get(time) || count, set };
}

function dayField(range: [number, number], get: (day: number) => number, step = 1): Field {
  return {
    part: "day",
    range,
    get: ({ _day }) => get(_day),
    set: ({ _day, _nano }, value, current) => [_day + (value - current) * step, _nano],
  };
}

function monthField(
  part: Part,
  range: [number, number],
  get: (date: { year: number; month: number }) => number,
  step: number,
): Field {
  const set: Field["set"] = ({ _day, _nano }, value, current) => [addMonths(_day, (value - current) * step), _nano];
  return { part, range, get: ({ _day }) => get(civilDate(_day)), set };
}

const maxYear = 999_999_999;

const fields: Record<string, Field> = {
  NanoOfSecond: clockField("fraction", 1, 1e9),
  NanoOfDay: clockField("time", 1, nanosPerDay),
  MicroOfSecond: clockField("fraction", 1e3, 1e6, true),
  MicroOfDay: clockField("time", 1e3, 864e8, true),
  MilliOfSecond: clockField("fraction", 1e6, 1e3, true),
  MilliOfDay: clockField("time", 1e6, 864e5, true),
  SecondOfMinute: clockField("time", 1e9, 60),
  SecondOfDay: clockField("time", 1e9, 86_400),
  MinuteOfHour: clockField("time", 6e10, 60),
  MinuteOfDay: clockField("time", 6e10, 1440),
  HourOfAmPm: clockField("time", 36e11, 12),
  ClockHourOfAmPm: fromOne(clockField("time", 36e11, 12)),
  HourOfDay: clockField("time", 36e11, 24),
  ClockHourOfDay: fromOne(clockField("time", 36e11, 24)),
  AmPmOfDay: clockField("time", 432e11, 2),
  DayOfWeek: dayField([1, 7], dayOfWeek),
  DayOfMonth: dayField([1, 31], (day) => civilDate(day).day),
  DayOfYear: dayField([1, 366], dayOfYear),
  EpochDay: dayField([-365_243_219_162, 365_241_780_471], (day) => day),
  AlignedWeekOfMonth: dayField([1, 5], (day) => Math.ceil(civilDate(day).day / 7), 7),
  AlignedWeekOfYear: dayField([1, 53], (day) => Math.ceil(dayOfYear(day) / 7), 7),
  MonthOfYear: monthField("month", [1, 12], ({ month }) => month, 1),
  YearOfEra: monthField("year", [1, maxYear], ({ year }) => year > 0 ? year : 1 - year, 12),
  Year: monthField("year", [-maxYear, maxYear], ({ year }) => year, 12),
  InstantSeconds: { part: "instant", range: [-Infinity, Infinity], get: (time) => time._epochSecond },
  OffsetSeconds: { part: "offset", range: [-64_800, 64_800], get: (time) => time._offset! },
};

export class ChronoField extends JavaEnum {
  get _field(): Field {
    return fields[this.toString()];
  }
  checkValidValue(given: unknown): number {
    const value = asInt(given), [min, max] = this._field.range, shown = { 31: "28/31", 366: "365/366" }[max] ?? max;
    if (value >= min && value <= max) return value;
    throw dateTimeException(`Invalid value for ${this} (valid values ${min} - ${shown}): ${value}`);
  }
  override toString(): string {
    return Object.keys(fields)[this._ordinal];
  }
}

const fieldConstants = defineEnum(ChronoField, "java.time.temporal.ChronoField", Object.keys(fields).map(constantName));
export const fieldCalled = (label: string) => fieldConstants[Object.keys(fields).indexOf(label)];

/** Refuses a day of the month or of the year that does not exist, such as February 30. */
export function checkDay(label: string, value: number, year: number, month: number): void {
  if (label === "DayOfYear" && value > daysInYear(year)) {
    throw dateTimeException(`Invalid date 'DayOfYear 366' as '${year}' is not a leap year`);
  }
  if (label !== "DayOfMonth" || value <= daysInMonth(year, month)) return;
  if (value === 29) throw dateTimeException(`Invalid date 'February 29' as '${year}' is not a leap year`);
  throw dateTimeException(`Invalid date '${englishMonths[month - 1].toUpperCase()} ${value}'`);
}

class TextStyle extends JavaEnum {}
defineEnum(
  TextStyle,
  "java.time.format.TextStyle",
  ["FULL", "SHORT", "NARROW"].flatMap((name) => [name, `${name}_STANDALONE`]),
);
const nameStyle = (style: TextStyle) => (["long", "short", "narrow"] satisfies NameStyle[])[style.ordinal() >> 1];

export class DayOfWeek extends JavaEnum {
  static of = (value: unknown): DayOfWeek => weekdays[fieldCalled("DayOfWeek").checkValidValue(value) - 1];
  static from = (time: DateTime) => DayOfWeek.of(time.get(fieldCalled("DayOfWeek")));
  getValue(): number {
    return this._ordinal + 1;
  }
  plus(days: unknown): DayOfWeek {
    return weekdays[floorMod(this._ordinal + asInt(days), 7)];
  }
  minus(days: unknown): DayOfWeek {
    return this.plus(-asInt(days));
  }
  getDisplayName(style: TextStyle, locale: unknown): string {
    return weekdayNames(localeTag(locale), nameStyle(style))[this._ordinal];
  }
  adjustInto(time: DateTime): DateTime {
    return time.with(fieldCalled("DayOfWeek"), this.getValue());
  }
}

export class Month extends JavaEnum {
  static of = (value: unknown): Month => months[fieldCalled("MonthOfYear").checkValidValue(value) - 1];
  static from = (time: DateTime) => Month.of(time.get(fieldCalled("MonthOfYear")));
  getValue(): number {
    return this._ordinal + 1;
  }
  plus(count: unknown): Month {
    return months[floorMod(this._ordinal + asInt(count), 12)];
  }
  minus(count: unknown): Month {
    return this.plus(-asInt(count));
  }
  length(isLeapYear: boolean): number {
    return daysInMonth(isLeapYear ? 2000 : 2001, this.getValue());
  }
  minLength(): number {
    return this.length(false);
  }
  maxLength(): number {
    return this.length(true);
  }
  firstMonthOfQuarter(): Month {
    return this.minus(this._ordinal % 3);
  }
  getDisplayName(style: TextStyle, locale: unknown): string {
    return monthNames(localeTag(locale), nameStyle(style), style.ordinal() % 2 === 1)[this._ordinal];
  }
  adjustInto(time: DateTime): DateTime {
    return time.with(fieldCalled("MonthOfYear"), this.getValue());
  }
}

const weekdays = defineEnum(DayOfWeek, "java.time.DayOfWeek", englishWeekdays.map(constantName));
const months = defineEnum(Month, "java.time.Month", englishMonths.map(constantName));
