// The many methods of java.time that differ only in the field or the unit they name.
import { asInstance } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { ChronoUnit, DayOfWeek, fieldCalled, Month, type Part, unitCalled, unsupported } from "./chrono.ts";
import { civilDate, daysInMonth, daysInYear, isLeapYear } from "./civil.ts";
import { Clock } from "./clock.ts";
import { atInstant, DateTime, type DateTimeClass } from "./date_time.ts";
import { ZoneId, ZoneOffset } from "./zone_id.ts";

type Method = (time: DateTime, argument: unknown) => unknown;

function field(name: string, label: string, getter = `get${name}`): Record<string, Method> {
  return {
    [getter]: (time) => time.get(fieldCalled(label)),
    [`with${name}`]: (time, value) => time.with(fieldCalled(label), value),
  };
}

function units(...labels: string[]): Record<string, Method> {
  return Object.fromEntries(labels.flatMap((label): [string, Method][] => [
    [`plus${label}`, (time, amount) => time.plus(amount, unitCalled(label))],
    [`minus${label}`, (time, amount) => time.minus(amount, unitCalled(label))],
  ]));
}

function truncatedTo(time: DateTime, unit: unknown): DateTime {
  const { nanos, days } = asInstance(unit, ChronoUnit)._length;
  if (!nanos && days !== 1) throw unsupported("Unit is too large to be used for truncation");
  return time._withLocal(time._day, nanos ? time._nano - time._nano % nanos : 0);
}

const methodsByPart: Record<Part, Record<string, Method>> = {
  fraction: { getNano: ({ _nano }) => _nano % 1e9, ...units("Nanos", "Seconds"), truncatedTo },
  time: {
    ...field("Hour", "HourOfDay"),
    ...field("Minute", "MinuteOfHour"),
    ...field("Second", "SecondOfMinute"),
    ...field("Nano", "NanoOfSecond"),
    ...units("Minutes", "Hours"),
  },
  day: {
    ...field("DayOfMonth", "DayOfMonth"),
    ...field("DayOfYear", "DayOfYear"),
    ...units("Days", "Weeks"),
    getDayOfWeek: DayOfWeek.from,
  },
  month: {
    ...field("Month", "MonthOfYear", "getMonthValue"),
    ...units("Months"),
    getMonth: Month.from,
    lengthOfMonth: ({ _day }) => daysInMonth(civilDate(_day).year, civilDate(_day).month),
  },
  year: {
    ...field("Year", "Year"),
    ...units("Years"),
    isLeapYear: ({ _day }) => isLeapYear(civilDate(_day).year),
    lengthOfYear: ({ _day }) => daysInYear(civilDate(_day).year),
  },
  instant: {},
  offset: { getOffset: (time) => ZoneOffset.ofTotalSeconds(time._offset), toEpochSecond: (time) => time._epochSecond },
};

/** Defines a class of java.time, with the methods that go with the parts it has. Its own methods are kept. */
export function defineDateTime(
  type: DateTimeClass,
  name: string,
  parts: Part[],
  extras: Record<string, Method> = {},
): void {
  Object.defineProperty(type.prototype, "_parts", { value: parts });
  for (
    const [key, method] of Object.entries<Method>(
      Object.assign({}, ...parts.map((part) => methodsByPart[part]), extras),
    )
  ) {
    const value = function (this: DateTime, argument: unknown) {
      return method(this, argument);
    };
    if (!(key in type.prototype)) Object.defineProperty(type.prototype, key, { value });
  }
  Object.assign(type, {
    from: (time: unknown) => asInstance(time, DateTime)._as(type),
    now(source: unknown = ZoneId.systemDefault()) {
      const clock = source instanceof Clock ? source : Clock.system(source);
      return atInstant(type, clock._nanos, clock.getZone());
    },
  });
  defineClass(type, `java.time.${name}`);
}

export const millisMethods = units("Millis");
