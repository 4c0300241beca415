// The pattern letters of `SimpleDateFormat`, which differ from those of `DateTimeFormatter`.
import { illegalArgument } from "../lang/exceptions.ts";
import { dayOfWeek, dayOfYear, pad, weekOfMonth, weekOfYear, weekRules } from "../time/civil.ts";
import { halfDayNames, monthNames, weekdayNames } from "../time/names.ts";
import { offsetText, zoneName } from "../time/zones.ts";
import { type Reading, wallTime } from "../util/wall_time.ts";

/** Literal text, or a run of one letter. */
export type Token = string | { letter: string; count: number };

export function tokenize(pattern: string): Token[] {
  return Array.from(pattern.matchAll(/([a-zA-Z])\1*|''|'((?:[^']|'')*)'|./gs), ([token, letter, quoted]) => {
    if (token === "'") throw illegalArgument("Unterminated quote");
    if (!letter) return token === "''" ? "'" : quoted?.replaceAll("''", "'") ?? token;
    if (!"GyYMLwWDdFEuaHkKhmsSzZX".includes(letter)) throw illegalArgument(`Illegal pattern character '${letter}'`);
    if (letter === "X" && token.length > 3) throw illegalArgument(`invalid ISO 8601 format: length=${token.length}`);
    return { letter, count: token.length };
  });
}

const numbers: Record<string, (wall: Reading, locale: string) => number> = {
  y: ({ year }) => year > 0 ? year : 1 - year,
  Y: (wall, locale) => weekOfYear(wall.epochDay, weekRules(locale)).year,
  M: (wall) => wall.month,
  L: (wall) => wall.month,
  w: (wall, locale) => weekOfYear(wall.epochDay, weekRules(locale)).week,
  W: (wall, locale) => weekOfMonth(wall.epochDay, weekRules(locale)),
  D: (wall) => dayOfYear(wall.epochDay),
  d: (wall) => wall.day,
  F: (wall) => Math.ceil(wall.day / 7),
  u: (wall) => dayOfWeek(wall.epochDay),
  H: (wall) => wall.hour,
  k: (wall) => wall.hour || 24,
  K: (wall) => wall.hour % 12,
  h: (wall) => wall.hour % 12 || 12,
  m: (wall) => wall.minute,
  s: (wall) => wall.second,
  S: (wall) => wall.millisecond,
};

export function isNumeric(token: Token | undefined): boolean {
  return typeof token === "object" && token.letter in numbers && !("ML".includes(token.letter) && token.count > 2);
}

export function formatDate(pattern: string, millis: number, zone: string, locale: string): string {
  const wall = wallTime(millis, zone), tokens = tokenize(pattern), minutes = wall.offset - wall.offset % 60;
  return tokens.map((token) => {
    if (typeof token === "string") return token;
    const { letter, count } = token, style = count > 3 ? "long" : "short";
    if (isNumeric(token)) {
      return pad(numbers[letter](wall, locale) % (count === 2 && "yY".includes(letter) ? 100 : Infinity), count);
    }
    if (letter === "G") return wall.year > 0 ? "AD" : "BC";
    if (letter === "E") return weekdayNames(locale, style)[dayOfWeek(wall.epochDay) - 1];
    if (letter === "a") return halfDayNames(locale)[Number(wall.hour >= 12)];
    if (letter === "z") return zoneName(zone, wall.epochSecond, style, locale);
    if (letter === "Z") return offsetText(minutes, "");
    if (letter === "X") {
      return minutes === 0 ? "Z" : offsetText(minutes, count === 3 ? ":" : "").slice(0, count === 1 ? 3 : 6);
    }
    return monthNames(locale, style, letter === "L" || tokens.length === 1)[wall.month - 1];
  }).join("");
}
