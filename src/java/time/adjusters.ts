import { asInstance, asInt } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { DayOfWeek, fieldCalled } from "./chrono.ts";
import { civilDate, dayOfWeek, epochDay, floorMod, weekdayInMonth } from "./civil.ts";
import type { DateTime } from "./date_time.ts";

/** Each gives the new date from the old, a weekday and a count. */
const rules: Record<string, (day: number, weekday: number, count: number) => number> = {
  firstDayOfMonth: (day) => day - civilDate(day).day + 1,
  lastDayOfMonth: (day) => rules.firstDayOfNextMonth(day, 0, 0) - 1,
  firstDayOfNextMonth: (day) => epochDay(civilDate(day).year, civilDate(day).month + 1, 1),
  firstDayOfYear: (day) => epochDay(civilDate(day).year, 1, 1),
  lastDayOfYear: (day) => epochDay(civilDate(day).year, 12, 31),
  firstDayOfNextYear: (day) => epochDay(civilDate(day).year + 1, 1, 1),
  firstInMonth: (day, weekday) => weekdayInMonth(day, 1, weekday),
  lastInMonth: (day, weekday) => weekdayInMonth(day, -1, weekday),
  dayOfWeekInMonth: (day, weekday, count) => weekdayInMonth(day, count, weekday),
  nextOrSame: (day, weekday) => day + floorMod(weekday - dayOfWeek(day), 7),
  next: (day, weekday) => rules.nextOrSame(day + 1, weekday, 0),
  previousOrSame: (day, weekday) => day - floorMod(dayOfWeek(day) - weekday, 7),
  previous: (day, weekday) => rules.previousOrSame(day - 1, weekday, 0),
};

class TemporalAdjuster extends JavaObject {
  static {
    defineClass(this, "java.time.temporal.TemporalAdjuster");
  }
  constructor(readonly _rule: string, readonly _weekday: number, readonly _count: number) {
    super();
  }
  adjustInto(time: DateTime): DateTime {
    const field = fieldCalled("EpochDay");
    return time.with(field, rules[this._rule](time.get(field), this._weekday, this._count));
  }
}

const factories = Object.entries(rules).map(([name, { length }]) => [name, (...args: unknown[]) => {
  const weekday = length > 1 ? asInstance(args.at(-1), DayOfWeek).getValue() : 0;
  return new TemporalAdjuster(name, weekday, length > 2 ? asInt(args[0]) : 0);
}]);

defineClass(Object.assign(class {}, Object.fromEntries(factories)), "java.time.temporal.TemporalAdjusters");
