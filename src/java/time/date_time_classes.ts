import { asBigInt, asInstance, asInt, type Long, toLong } from "../arguments.ts";
import { divideRounded } from "../math/decimal.ts";
import { stream } from "../util/list_methods.ts";
import { checkDay, fieldCalled, Month, type Part } from "./chrono.ts";
import { civilDate, daysInMonth, daysInYear, epochDay, isLeapYear, nanosPerDay, pad } from "./civil.ts";
import { atInstant, atLocal, DateTime, type DateTimeClass, splitNanos } from "./date_time.ts";
import { parserOf } from "./date_time_formatter.ts";
import { defineDateTime, millisMethods } from "./date_time_members.ts";
import { Period } from "./period.ts";
import { type ZoneId, ZoneOffset } from "./zone_id.ts";
import { offsetText } from "./zones.ts";

const checked = (label: string, value: unknown) =>
  fieldCalled(label).checkValidValue(value instanceof Month ? value.getValue() : value);
const secondsOf = (offset: unknown) => asInstance(offset, ZoneOffset).getTotalSeconds();

function dateText(day: number): string {
  const date = civilDate(day);
  return `${date.year > 9999 ? "+" : ""}${pad(date.year, 4)}-${pad(date.month, 2)}-${pad(date.day, 2)}`;
}

/** Zero seconds are left out, unless `always`; a fraction has 3, 6 or 9 digits. */
function timeText(nano: number, always = false): string {
  const second = Math.floor(nano / 1e9), fraction = pad(nano % 1e9, 9).replace(/(?:000)+$/, "");
  const seconds = always || nano % 6e10 ? `:${pad(second % 60, 2)}${fraction && `.${fraction}`}` : "";
  return `${pad(Math.floor(second / 3600), 2)}:${pad(Math.floor(second / 60) % 60, 2)}${seconds}`;
}

const ofInstant = <T extends DateTime>(type: DateTimeClass<T>) => (instant: unknown, zone: unknown) =>
  atInstant(type, asInstance(instant, Instant)._epochNanos, zone);

export class LocalDate extends DateTime {
  static EPOCH = new this(0, 0);
  static MIN = new this(epochDay(-999_999_999, 1, 1), 0);
  static MAX = new this(epochDay(999_999_999, 12, 31), 0);
  static parse = parserOf(this, "ISO_LOCAL_DATE");
  static ofInstant = ofInstant(this);
  static ofEpochDay = (day: unknown) => new LocalDate(checked("EpochDay", day), 0);
  static ofYearDay = (year: unknown, day: unknown) => LocalDate.of(year, 1, 1).with(fieldCalled("DayOfYear"), day);
  static of(...args: unknown[]): LocalDate {
    const [year, month, day] = ["Year", "MonthOfYear", "DayOfMonth"].map((label, i) => checked(label, args[i]));
    checkDay("DayOfMonth", day, year, month);
    return new LocalDate(epochDay(year, month, day), 0);
  }
  atTime(...args: unknown[]): LocalDateTime {
    return new LocalDateTime(this._day, (args[0] instanceof LocalTime ? args[0] : LocalTime.of(...args))._nano);
  }
  atStartOfDay(zone?: unknown): DateTime {
    return zone === undefined ? this.atTime(0, 0) : this.atTime(0, 0).atZone(zone);
  }
  toEpochDay(): number {
    return this._day;
  }
  toEpochSecond(time: unknown, offset: unknown): number {
    return this.atTime(time).toEpochSecond(offset);
  }
  datesUntil(end: unknown, step = Period.of(0, 0, 1)): unknown {
    const dates = [], isInside = (date: LocalDate) => step.isNegative() ? date.isAfter(end) : date.isBefore(end);
    for (
      let date = this._as(LocalDate);
      isInside(date) && !step.isZero();
      date = this.plus(step.multipliedBy(dates.length))
    ) dates.push(date);
    return stream(dates);
  }
  override until(end: unknown, unit?: unknown): Long | object {
    return unit === undefined ? Period.between(this, this._sameKind(end)) : super.until(end, unit);
  }
  override toString(): string {
    return dateText(this._day);
  }
}

export class LocalTime extends DateTime {
  static MIN = new this(0, 0);
  static MIDNIGHT = this.MIN;
  static NOON = new this(0, nanosPerDay / 2);
  static MAX = new this(0, nanosPerDay - 1);
  static parse = parserOf(this, "ISO_LOCAL_TIME");
  static ofInstant = ofInstant(this);
  static ofNanoOfDay = (nano: unknown) => new LocalTime(0, checked("NanoOfDay", nano));
  static ofSecondOfDay = (second: unknown) => new LocalTime(0, checked("SecondOfDay", second) * 1e9);
  static of(...[hour, minute, second = 0, nano = 0]: unknown[]): LocalTime {
    const seconds = checked("HourOfDay", hour) * 3600 + checked("MinuteOfHour", minute) * 60 +
      checked("SecondOfMinute", second);
    return new LocalTime(0, seconds * 1e9 + checked("NanoOfSecond", nano));
  }
  atDate(date: unknown): LocalDateTime {
    return asInstance(date, LocalDate).atTime(this);
  }
  toSecondOfDay(): number {
    return this._localSecond;
  }
  toNanoOfDay(): number {
    return this._nano;
  }
  override toString(): string {
    return timeText(this._nano);
  }
}

export class LocalDateTime extends DateTime {
  static MIN = new this(LocalDate.MIN._day, 0);
  static MAX = new this(LocalDate.MAX._day, nanosPerDay - 1);
  static parse = parserOf(this, "ISO_LOCAL_DATE_TIME");
  static ofInstant = ofInstant(this);
  static ofEpochSecond = (second: unknown, nano: unknown, offset: unknown) =>
    LocalDateTime.ofInstant(Instant.ofEpochSecond(second, nano), offset);
  static of(...args: unknown[]): LocalDateTime {
    if (args[0] instanceof LocalDateTime) return args[0];
    return args[0] instanceof LocalDate ? args[0].atTime(args[1]) : LocalDate.of(...args).atTime(...args.slice(3));
  }
  atZone(zone: unknown): ZonedDateTime {
    return atLocal(ZonedDateTime, this._day, this._nano, zone);
  }
  atOffset(offset: unknown): OffsetDateTime {
    return new OffsetDateTime(this._day, this._nano, secondsOf(offset));
  }
  toInstant(offset: unknown): Instant {
    return this.atOffset(offset)._as(Instant);
  }
  toEpochSecond(offset: unknown): number {
    return this._localSecond - secondsOf(offset);
  }
  override toString(): string {
    return `${dateText(this._day)}T${timeText(this._nano)}`;
  }
}

export class OffsetDateTime extends DateTime {
  static parse = parserOf(this, "ISO_OFFSET_DATE_TIME");
  static ofInstant = ofInstant(this);
  static of = (...args: unknown[]) => LocalDateTime.of(...args.slice(0, -1)).atOffset(args.at(-1));
  withOffsetSameInstant(offset: unknown): OffsetDateTime {
    return atInstant(OffsetDateTime, this._epochNanos, offset);
  }
  withOffsetSameLocal(offset: unknown): OffsetDateTime {
    return this._as(LocalDateTime).atOffset(offset);
  }
  atZoneSameInstant(zone: unknown): ZonedDateTime {
    return atInstant(ZonedDateTime, this._epochNanos, zone);
  }
  atZoneSimilarLocal(zone: unknown): ZonedDateTime {
    return atLocal(ZonedDateTime, this._day, this._nano, zone, this._offset);
  }
  toZonedDateTime(): ZonedDateTime {
    return this._as(ZonedDateTime);
  }
  override toString(): string {
    return `${this._as(LocalDateTime)}${this._offset ? offsetText(this._offset) : "Z"}`;
  }
}

export class ZonedDateTime extends DateTime {
  static parse = parserOf(this, "ISO_ZONED_DATE_TIME");
  static ofInstant = ofInstant(this);
  static of = (...args: unknown[]) => LocalDateTime.of(...args.slice(0, -1)).atZone(args.at(-1));
  getZone(): ZoneId {
    return this._zone!;
  }
  withZoneSameInstant(zone: unknown): ZonedDateTime {
    return this.toOffsetDateTime().atZoneSameInstant(zone);
  }
  withZoneSameLocal(zone: unknown): ZonedDateTime {
    return this.toOffsetDateTime().atZoneSimilarLocal(zone);
  }
  withFixedOffsetZone(): ZonedDateTime {
    return this.toOffsetDateTime().toZonedDateTime();
  }
  withEarlierOffsetAtOverlap(): ZonedDateTime {
    return atLocal(ZonedDateTime, this._day, this._nano, this._zone);
  }
  withLaterOffsetAtOverlap(): ZonedDateTime {
    return atLocal(ZonedDateTime, this._day, this._nano, this._zone, "later");
  }
  toOffsetDateTime(): OffsetDateTime {
    return this._as(OffsetDateTime);
  }
  override toString(): string {
    return `${this.toOffsetDateTime()}${this._zone instanceof ZoneOffset ? "" : `[${this._zone}]`}`;
  }
}

export class Instant extends DateTime {
  static EPOCH = new this(0, 0, 0);
  static parse = parserOf(this, "ISO_INSTANT");
  static ofEpochMilli = (millis: unknown) => Instant.ofEpochSecond(0, asBigInt(millis) * 1_000_000n);
  static ofEpochSecond = (second: unknown, nanos: unknown = 0) =>
    new Instant(...splitNanos(asBigInt(second) * 1_000_000_000n + asBigInt(nanos)), 0);
  getEpochSecond(): number {
    return this._epochSecond;
  }
  toEpochMilli(): Long {
    return toLong(divideRounded(this._epochNanos, 1_000_000n, "FLOOR"));
  }
  atZone(zone: unknown): ZonedDateTime {
    return ZonedDateTime.ofInstant(this, zone);
  }
  atOffset(offset: unknown): OffsetDateTime {
    return OffsetDateTime.ofInstant(this, asInstance(offset, ZoneOffset));
  }
  override toString(): string {
    return `${dateText(this._day)}T${timeText(this._nano, true)}Z`;
  }
}

class YearMonth extends DateTime {
  static parse = parserOf(this, "uuuu-MM");
  static of = (year: unknown, month: unknown): YearMonth => LocalDate.of(year, month, 1)._as(YearMonth);
  atDay(day: unknown): LocalDate {
    return LocalDate.ofEpochDay(this._day).with(fieldCalled("DayOfMonth"), day);
  }
  atEndOfMonth(): LocalDate {
    const { year, month } = civilDate(this._day);
    return this.atDay(daysInMonth(year, month));
  }
  isValidDay(day: unknown): boolean {
    return asInt(day) >= 1 && this._day + asInt(day) - 1 <= this.atEndOfMonth()._day;
  }
  override toString(): string {
    return dateText(this._day).slice(0, -3);
  }
}

class Year extends DateTime {
  static parse = parserOf(this, "u");
  static of = (year: unknown): Year => LocalDate.of(year, 1, 1)._as(Year);
  static isLeap = (year: unknown) => isLeapYear(asInt(year));
  getValue(): number {
    return civilDate(this._day).year;
  }
  isLeap(): boolean {
    return isLeapYear(this.getValue());
  }
  length(): number {
    return daysInYear(this.getValue());
  }
  atDay(day: unknown): LocalDate {
    return LocalDate.ofYearDay(this.getValue(), day);
  }
  atMonth(month: unknown): YearMonth {
    return YearMonth.of(this.getValue(), month);
  }
  override toString(): string {
    return String(this.getValue());
  }
}

const date: Part[] = ["year", "month", "day"], time: Part[] = ["time", "fraction"];
const toLocal = {
  toLocalDate: (value: DateTime) => value._as(LocalDate),
  toLocalTime: (value: DateTime) => value._as(LocalTime),
};
const toOthers = {
  ...toLocal,
  toLocalDateTime: (value: DateTime) => value._as(LocalDateTime),
  toInstant: (value: DateTime) => value._as(Instant),
};

defineDateTime(Year, "Year", ["year"]);
defineDateTime(YearMonth, "YearMonth", ["year", "month"]);
defineDateTime(LocalDate, "LocalDate", date);
defineDateTime(LocalTime, "LocalTime", time);
defineDateTime(LocalDateTime, "LocalDateTime", [...date, ...time], toLocal);
defineDateTime(OffsetDateTime, "OffsetDateTime", [...date, ...time, "instant", "offset"], toOthers);
defineDateTime(ZonedDateTime, "ZonedDateTime", [...date, ...time, "instant", "offset"], toOthers);
defineDateTime(Instant, "Instant", ["instant", "fraction"], millisMethods);
