import { asInstance, asInt } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument } from "../lang/exceptions.ts";
import { compareNumbers } from "../semantics.ts";
import {
  addMonths,
  dayOfWeek,
  dayOfYear,
  daysInMonth,
  daysInYear,
  epochDay,
  firstWeekStart,
  floorMod,
  isLeapYear,
  startOfWeek,
  weekdayInMonth,
  weekOfMonth,
  weekOfYear,
  type WeekRules,
  weekRules,
} from "../time/civil.ts";
import { englishMonths, englishWeekdays, halfDayNames, monthNames, weekdayNames } from "../time/names.ts";
import { isSummerTime, seasonalOffsets } from "../time/zones.ts";
import { JavaDate, millisOfDate } from "./date.ts";
import { Locale, localeTag } from "./locale.ts";
import { javaTime, TimeZone } from "./time_zone.ts";
import { millisOf, type Reading, wallTime } from "./wall_time.ts";

/** In the order of their numbers. */
const fieldNames = [
  "ERA",
  "YEAR",
  "MONTH",
  "WEEK_OF_YEAR",
  "WEEK_OF_MONTH",
  "DAY_OF_MONTH",
  "DAY_OF_YEAR",
  "DAY_OF_WEEK",
  "DAY_OF_WEEK_IN_MONTH",
  "AM_PM",
  "HOUR",
  "HOUR_OF_DAY",
  "MINUTE",
  "SECOND",
  "MILLISECOND",
  "ZONE_OFFSET",
  "DST_OFFSET",
] as const;
export type FieldName = typeof fieldNames[number];

const millisPerUnit: Partial<Record<FieldName, number>> = {
  HOUR: 36e5,
  HOUR_OF_DAY: 36e5,
  MINUTE: 6e4,
  SECOND: 1000,
  MILLISECOND: 1,
};
const weekFields = ["WEEK_OF_YEAR", "WEEK_OF_MONTH", "DAY_OF_WEEK_IN_MONTH"];

function nameOf(field: unknown): FieldName {
  const name = fieldNames[asInt(field)];
  if (!name) throw illegalArgument(`${field} is not a Calendar field`);
  return name;
}

function readFields(wall: Reading, rules: WeekRules, zone: string): Record<FieldName, number> {
  const saving = isSummerTime(zone, wall.epochSecond) ? wall.offset - seasonalOffsets(zone, wall.epochSecond)[0] : 0;
  return {
    ERA: Number(wall.year > 0),
    YEAR: wall.year > 0 ? wall.year : 1 - wall.year,
    MONTH: wall.month - 1,
    WEEK_OF_YEAR: weekOfYear(wall.epochDay, rules).week,
    WEEK_OF_MONTH: weekOfMonth(wall.epochDay, rules),
    DAY_OF_MONTH: wall.day,
    DAY_OF_YEAR: dayOfYear(wall.epochDay),
    DAY_OF_WEEK: dayOfWeek(wall.epochDay) % 7 + 1,
    DAY_OF_WEEK_IN_MONTH: Math.ceil(wall.day / 7),
    AM_PM: Number(wall.hour >= 12),
    HOUR: wall.hour % 12,
    HOUR_OF_DAY: wall.hour,
    MINUTE: wall.minute,
    SECOND: wall.second,
    MILLISECOND: wall.millisecond,
    ZONE_OFFSET: (wall.offset - saving) * 1000,
    DST_OFFSET: saving * 1000,
  };
}

/** The date that the fields name. Where they disagree, those set last decide. */
function resolveDay(fields: Record<FieldName, number>, order: FieldName[], rules: WeekRules): number {
  const year = fields.ERA === 0 ? 1 - fields.YEAR : fields.YEAR, monthStart = epochDay(year, fields.MONTH + 1, 1);
  const last = order.findLast((name) => /^(?:DAY|WEEK)_/.test(name)) ?? "DAY_OF_MONTH";
  if (last === "DAY_OF_MONTH") return monthStart + fields.DAY_OF_MONTH - 1;
  if (last === "DAY_OF_YEAR") return epochDay(year, 1, fields.DAY_OF_YEAR);
  const weekday = floorMod(fields.DAY_OF_WEEK - 2, 7) + 1,
    week = order.findLast((name) => weekFields.includes(name)) ?? "WEEK_OF_MONTH";
  if (week === "DAY_OF_WEEK_IN_MONTH") return weekdayInMonth(monthStart, fields[week], weekday);
  const first = firstWeekStart(week === "WEEK_OF_YEAR" ? epochDay(year, 1, 1) : monthStart, rules);
  return first + (fields[week] - 1) * 7 + floorMod(weekday - rules.firstDay, 7);
}

export class Calendar extends JavaObject {
  static {
    const numbered = (names: readonly string[]) => Object.fromEntries(names.map((name, i) => [name.toUpperCase(), i]));
    const { "": _, ...weekdays } = numbered(["", englishWeekdays[6], ...englishWeekdays.slice(0, 6)]);
    Object.assign(this, numbered(fieldNames), numbered(englishMonths), weekdays, {
      DATE: 5,
      AM: 0,
      PM: 1,
      SHORT: 1,
      LONG: 2,
    });
    defineClass(this, "java.util.Calendar");
  }
  _millis = Date.now();
  _zone: TimeZone;
  readonly _rules: WeekRules;
  _lenient = true;
  /** Fields take effect together when the time is next read, so February 10 can be set on January 31. */
  _pending: [FieldName, number][] = [];

  constructor(...args: unknown[]) {
    super();
    this._zone = args.find((arg) => arg instanceof TimeZone) ?? TimeZone.getDefault();
    this._rules = weekRules(localeTag(args.find((arg) => arg instanceof Locale)));
    if (args.length < 3) return;
    this.clear();
    this.set(...args);
  }
  static getInstance = (...args: unknown[]): Calendar => new GregorianCalendar(...args);

  get _wall(): Reading {
    return wallTime(this.getTimeInMillis(), this._zone._id);
  }
  _fieldsAt(millis: number): Record<FieldName, number> {
    return readFields(wallTime(millis, this._zone._id), this._rules, this._zone._id);
  }
  getTimeInMillis(): number {
    if (this._pending.length === 0) return this._millis;
    const given = Object.fromEntries(this._pending), fields = { ...this._fieldsAt(this._millis), ...given };
    const order = this._pending.map(([name]) => name), hourField = order.findLast((name) => /HOUR|AM_PM/.test(name));
    const hour = hourField === "HOUR_OF_DAY" ? fields.HOUR_OF_DAY : fields.AM_PM * 12 + fields.HOUR;
    const time = { hour, minute: fields.MINUTE, second: fields.SECOND, millisecond: fields.MILLISECOND };
    const wall = { year: 1970, month: 1, day: 1 + resolveDay(fields, order, this._rules), ...time };
    const hasOffset = "ZONE_OFFSET" in given || "DST_OFFSET" in given;
    const millis = hasOffset
      ? millisOf(wall, "UTC") - fields.ZONE_OFFSET - fields.DST_OFFSET
      : millisOf(wall, this._zone._id);
    if (!this._lenient) {
      const actual = hasOffset
        ? readFields(wallTime(millisOf(wall, "UTC"), "UTC"), this._rules, "UTC")
        : this._fieldsAt(millis);
      const wrong = order.find((name) => !name.endsWith("OFFSET") && actual[name] !== given[name]);
      if (wrong) throw illegalArgument(wrong);
    }
    this.setTimeInMillis(millis);
    return millis;
  }
  setTimeInMillis(millis: unknown): void {
    this._millis = asInt(millis);
    this._pending = [];
  }
  getTime(): JavaDate {
    return new JavaDate(this.getTimeInMillis());
  }
  setTime(date: unknown): void {
    this.setTimeInMillis(millisOfDate(date));
  }
  get(field: unknown): number {
    return this._fieldsAt(this.getTimeInMillis())[nameOf(field)];
  }
  /** A field and its value, or the year, month, day and perhaps the hour, minute and second. */
  set(...args: unknown[]): void {
    const names: FieldName[] = args.length < 3
      ? [nameOf(args.shift())]
      : ["YEAR", "MONTH", "DAY_OF_MONTH", "HOUR_OF_DAY", "MINUTE", "SECOND"];
    for (const [i, name] of names.slice(0, args.length || 1).entries()) this._pending.push([name, asInt(args[i])]);
  }
  clear(field?: unknown): void {
    const start = this._fieldsAt(millisOf(wallTime(0, "UTC"), this._zone._id));
    if (field === undefined) this.setTimeInMillis(-(start.ZONE_OFFSET + start.DST_OFFSET) + 0);
    // Either hour field still holds the hour once the other is cleared.
    else if (!nameOf(field).includes("HOUR")) this.set(field, start[nameOf(field)]);
  }
  add(field: unknown, given: unknown): void {
    const name = nameOf(field), amount = asInt(given), wall = this._wall;
    if (millisPerUnit[name]) return this.setTimeInMillis(this._millis + amount * millisPerUnit[name]);
    if (/ERA|OFFSET/.test(name)) throw illegalArgument(`cannot add to ${name}`);
    const months = name === "YEAR" ? amount * 12 : name === "MONTH" ? amount : 0;
    const days = months || name === "AM_PM" ? 0 : weekFields.includes(name) ? amount * 7 : amount;
    const day = wall.day + addMonths(wall.epochDay, months) - wall.epochDay + days;
    const moved = { ...wall, day, hour: wall.hour + (name === "AM_PM" ? amount * 12 : 0) };
    if (amount === 0) return;
    const millis = millisOf(moved, this._zone._id, months ? undefined : wall.offset),
      landed = wallTime(millis, this._zone._id);
    // Adding days onto a time that the clocks skip goes back by the gap rather than forward, if that keeps the date.
    const back = millisOf(moved, "UTC") - landed.offset * 1000;
    this.setTimeInMillis(!months && wallTime(back, this._zone._id).day === landed.day ? back : millis);
  }
  /** Adds to a field, going round without changing any larger one. */
  roll(field: unknown, given: unknown): void {
    const name = nameOf(field),
      amount = typeof given === "boolean" ? (given ? 1 : -1) : asInt(given),
      value = this.get(field);
    if (name === "YEAR") return this.add(field, amount);
    const min = this.getActualMinimum(field),
      rolled = floorMod(value - min + amount, this.getActualMaximum(field) - min + 1) + min;
    if (name === "MONTH") this.add(field, rolled - value);
    else this.set(field, rolled);
  }
  getActualMinimum(field: unknown): number {
    if (nameOf(field) === "WEEK_OF_MONTH") return 0;
    return /^(?:DAY|WEEK|YEAR)/.test(nameOf(field)) ? 1 : 0;
  }
  getActualMaximum(field: unknown): number {
    const { year, month, epochDay: today } = this._wall,
      length = daysInMonth(year, month),
      monthEnd = epochDay(year, month, length);
    const maximums: Partial<Record<FieldName, number>> = {
      ERA: 1,
      YEAR: 292_278_994,
      MONTH: 11,
      DAY_OF_WEEK: 7,
      AM_PM: 1,
      HOUR: 11,
      HOUR_OF_DAY: 23,
      MINUTE: 59,
      SECOND: 59,
      MILLISECOND: 999,
      DAY_OF_MONTH: length,
      DAY_OF_YEAR: daysInYear(year),
      WEEK_OF_MONTH: weekOfMonth(monthEnd, this._rules),
      WEEK_OF_YEAR:
        weekOfYear(startOfWeek(firstWeekStart(epochDay(year + 1, 1, 1), this._rules) - 1, this._rules), this._rules)
          .week,
      DAY_OF_WEEK_IN_MONTH: Math.floor((monthEnd - today) / 7) + this.get(fieldNames.indexOf("DAY_OF_WEEK_IN_MONTH")),
    };
    return asInt(maximums[nameOf(field)]);
  }
  getDisplayName(field: unknown, style: unknown, locale: unknown): string | null {
    const tag = localeTag(locale),
      length = (asInt(style) & 3) === 1 ? "short" : "long",
      value = this.get(field),
      name = nameOf(field);
    if (name === "DAY_OF_WEEK") return weekdayNames(tag, length)[(value + 5) % 7];
    return name === "MONTH" ? monthNames(tag, length)[value] : name === "AM_PM" ? halfDayNames(tag)[value] : null;
  }
  getTimeZone(): TimeZone {
    return this._zone;
  }
  setTimeZone(zone: unknown): void {
    // Fields that are waiting keep the others as the clocks showed them in the old zone.
    if (this._pending.length > 0) {
      this._millis = millisOf(wallTime(this._millis, this._zone._id), asInstance(zone, TimeZone)._id);
    }
    this._zone = asInstance(zone, TimeZone);
  }
  getFirstDayOfWeek(): number {
    return this._rules.firstDay % 7 + 1;
  }
  setFirstDayOfWeek(day: unknown): void {
    this._rules.firstDay = floorMod(asInt(day) - 2, 7) + 1;
  }
  getMinimalDaysInFirstWeek(): number {
    return this._rules.minimalDays;
  }
  setMinimalDaysInFirstWeek(days: unknown): void {
    this._rules.minimalDays = asInt(days);
  }
  getWeekYear(): number {
    return weekOfYear(this._wall.epochDay, this._rules).year;
  }
  isLenient(): boolean {
    return this._lenient;
  }
  setLenient(lenient: boolean): void {
    this._lenient = lenient;
  }
  compareTo(other: unknown): number {
    return compareNumbers(this.getTimeInMillis(), asInstance(other, Calendar).getTimeInMillis());
  }
  before(other: unknown): boolean {
    return other instanceof Calendar && this.compareTo(other) < 0;
  }
  after(other: unknown): boolean {
    return other instanceof Calendar && this.compareTo(other) > 0;
  }
  clone(): Calendar {
    return Object.assign(new GregorianCalendar(), this, { _rules: { ...this._rules }, _pending: [...this._pending] });
  }
  toInstant(): unknown {
    return this.getTime().toInstant();
  }
  override equals(other: unknown): boolean {
    return other instanceof Calendar && this.compareTo(other) === 0 && this._zone.equals(other._zone);
  }
  override toString(): string {
    return `java.util.GregorianCalendar[time=${this.getTimeInMillis()},zone=${this._zone}]`;
  }
}

class GregorianCalendar extends Calendar {
  static {
    defineClass(this, "java.util.GregorianCalendar", "new");
  }
  static from(time: { toInstant(): unknown; getZone(): unknown }): Calendar {
    const calendar = new GregorianCalendar(TimeZone.getTimeZone(time.getZone()));
    calendar.setTime(JavaDate.from(time.toInstant()));
    Object.assign(calendar._rules, { firstDay: 1, minimalDays: 4 });
    return calendar;
  }
  isLeapYear(year: unknown): boolean {
    return isLeapYear(asInt(year));
  }
  toZonedDateTime(): unknown {
    return javaTime().fromEpochNanos("ZonedDateTime", this.getTime()._nanos, this._zone._id);
  }
}
