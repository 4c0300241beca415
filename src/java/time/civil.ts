// Arithmetic on the Gregorian calendar. A date is a count of days from 1970-01-01, and months count from 1.

export const secondsPerDay = 86_400;
export const nanosPerDay = 86_400e9;

export const floorMod = (value: number, modulus: number) => (value % modulus + modulus) % modulus;
export const isLeapYear = (year: number) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
export const daysInYear = (year: number) => isLeapYear(year) ? 366 : 365;
export const daysInMonth = (year: number, month: number) => epochDay(year, month + 1, 1) - epochDay(year, month, 1);
/** Monday is 1 and Sunday is 7. */
export const dayOfWeek = (day: number) => floorMod(day + 3, 7) + 1;
export const dayOfYear = (day: number) => day - epochDay(civilDate(day).year, 1, 1) + 1;
export const pad = (value: number | bigint, width: number) =>
  value < 0 ? `-${String(-value).padStart(width, "0")}` : String(value).padStart(width, "0");

// The calendar repeats every 400 years, so `Date` serves for any year once that is brought into its range.
const daysPerCycle = 146_097;

/** A month or a day outside its range carries over: month 13 is the next January. */
export function epochDay(year: number, month: number, day: number): number {
  const cycles = Math.floor((year - 2000) / 400);
  return Date.UTC(year - cycles * 400, month - 1, 1) / 864e5 + cycles * daysPerCycle + day - 1;
}

export function civilDate(day: number): { year: number; month: number; day: number } {
  const cycles = Math.floor(day / daysPerCycle), date = new Date((day - cycles * daysPerCycle) * 864e5);
  return { year: date.getUTCFullYear() + cycles * 400, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** The same day of another month, or that month's last day. */
export function addMonths(from: number, months: number): number {
  const { year, month, day } = civilDate(from);
  return epochDay(year, month + months, Math.min(day, daysInMonth(year, month + months)));
}

/** Whole months from one day to another. */
export function monthsBetween(from: number, to: number): number {
  const position = ({ year, month, day } = civilDate(0)) => (year * 12 + month) * 32 + day;
  return Math.trunc((position(civilDate(to)) - position(civilDate(from))) / 32) + 0;
}

/** The day on which a week starts, and the fewest days that make the first week of a year or month. */
export interface WeekRules {
  firstDay: number;
  minimalDays: number;
}

export const isoWeeks: WeekRules = { firstDay: 1, minimalDays: 4 };
const countriesWithIsoWeeks = "AT BE BG CH CZ DE DK EE ES FI FR GB GR HU IE IS IT LT LU NL NO PL PT RU SE SK";

export function weekRules(locale: string): WeekRules {
  const country = locale.split("-")[1];
  if (!country || country === "US") return { firstDay: 7, minimalDays: 1 };
  const { firstDay } = (new Intl.Locale(locale) as unknown as { getWeekInfo(): WeekRules }).getWeekInfo();
  return { firstDay, minimalDays: countriesWithIsoWeeks.includes(country) ? 4 : 1 };
}

export const startOfWeek = (day: number, { firstDay }: WeekRules) => day - floorMod(dayOfWeek(day) - firstDay, 7);

/** The first day of week 1, in the year or month that begins on `start`. */
export const firstWeekStart = (start: number, rules: WeekRules) => startOfWeek(start + rules.minimalDays - 1, rules);

export function weekOfYear(day: number, rules: WeekRules): { year: number; week: number } {
  const { year } = civilDate(startOfWeek(day, rules) + 7 - rules.minimalDays);
  return { year, week: Math.floor((day - firstWeekStart(epochDay(year, 1, 1), rules)) / 7) + 1 };
}

export function weekOfMonth(day: number, rules: WeekRules): number {
  return Math.floor((day - firstWeekStart(day - civilDate(day).day + 1, rules)) / 7) + 1;
}

/** The `n`th such weekday in the month of `day`; a negative `n` counts from the month's end. */
export function weekdayInMonth(day: number, n: number, weekday: number): number {
  const { year, month } = civilDate(day), first = epochDay(year, n < 0 ? month + 1 : month, 1);
  return first + floorMod(weekday - dayOfWeek(first), 7) + 7 * (n < 0 ? n : n - 1);
}
