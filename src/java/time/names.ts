import { isDefaultEnglish } from "../util/locale.ts";

export type NameStyle = "short" | "long" | "narrow";

export const englishMonths = "January February March April May June July August September October November December"
  .split(" ");
export const englishWeekdays = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

const shorten = (names: string[], style: NameStyle) =>
  names.map((name) => name.slice(0, { short: 3, narrow: 1, long: 9 }[style]));
const cache = new Map<string, string[]>();

function fromIntl(locale: string, options: Intl.DateTimeFormatOptions, type: string, instants: number[]): string[] {
  const key = JSON.stringify([locale, options]);
  if (!cache.has(key)) {
    const format = new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC", calendar: "gregory" });
    // Some languages write a month as a number and a sign, which `Intl` gives as two parts.
    const name = (parts: Intl.DateTimeFormatPart[], at = parts.findIndex((part) => part.type === type)) =>
      parts[at].value + (/^\d+$/.test(parts[at].value) ? parts[at + 1]?.value.trim() ?? "" : "");
    cache.set(key, instants.map((instant) => name(format.formatToParts(instant))));
  }
  return cache.get(key)!;
}

/** In some languages a month's name changes when it stands alone, without a day. */
export function monthNames(locale: string, style: NameStyle, standsAlone = false): string[] {
  if (isDefaultEnglish(locale)) return shorten(englishMonths, style);
  const instants = englishMonths.map((_, month) => Date.UTC(2001, month));
  return fromIntl(locale, { month: style, day: standsAlone ? undefined : "numeric" }, "month", instants);
}

/** From Monday. */
export function weekdayNames(locale: string, style: NameStyle): string[] {
  if (isDefaultEnglish(locale)) return shorten(englishWeekdays, style);
  const instants = englishWeekdays.map((_, day) => Date.UTC(2001, 0, 1 + day));
  return fromIntl(locale, { weekday: style, day: "numeric", month: "long" }, "weekday", instants);
}

export function halfDayNames(locale: string): string[] {
  return isDefaultEnglish(locale)
    ? ["AM", "PM"]
    : fromIntl(locale, { hour: "numeric", hour12: true }, "dayPeriod", [0, 12 * 36e5]);
}
