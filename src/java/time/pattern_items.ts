import { illegalArgument } from "../lang/exceptions.ts";
import { fieldCalled } from "./chrono.ts";
import { civilDate, dayOfWeek, floorMod, isoWeeks, pad, weekOfMonth, weekOfYear, weekRules } from "./civil.ts";
import type { DateTime } from "./date_time.ts";
import { halfDayNames, monthNames, type NameStyle, weekdayNames } from "./names.ts";
import { dateTimeException } from "./zone_id.ts";
import { offsetText, parseOffset, readZoneName, zoneName } from "./zones.ts";

/** One element of a `DateTimeFormatter` pattern: how it is written, and how it is read back. */
export interface Item {
  print(time: DateTime): string;
  /** A regular expression without capturing groups. */
  syntax: string;
  read?(text: string, found: { fields: Record<string, number>; zone?: string }): void;
}

type Getter = (time: DateTime) => number;

const getterOf = (label: string): Getter => (time) => time.get(fieldCalled(label));
const ofDate = (get: (day: number) => number): Getter => (time) => get(time.get(fieldCalled("EpochDay")));

function store(fields: Record<string, number>, label: string, value: number): void {
  if ((fields[label] ?? value) !== value) {
    throw dateTimeException(`Conflict found: ${label} ${fields[label]} differs from ${label} ${value}`);
  }
  fields[label] = value;
}

export function literal(text: string): Item {
  return { print: () => text, syntax: RegExp.escape(text) };
}

export function numeric(label: string, min: number, max = min === 1 ? 19 : min, get = getterOf(label)): Item {
  return {
    print: (time) => pad(get(time), min),
    syntax: `\\d{${min},${max}}`,
    read: (text, { fields }) => store(fields, label, Number(text)),
  };
}

function year(label: string, count: number, get = getterOf(label)): Item {
  if (count === 2) {
    const read: Item["read"] = (text, { fields }) => store(fields, label, 2000 + Number(text));
    return { ...numeric(label, 2, 2, (time) => Math.abs(get(time)) % 100), read };
  }
  if (count < 4) return { ...numeric(label, count, 19, get), syntax: `-?\\d{${count},19}` };
  const print = (time: DateTime) => (get(time) >= 10 ** count ? "+" : "") + pad(get(time), count);
  return { ...numeric(label, count), print, syntax: `\\d{${count}}|-\\d{${count},10}|\\+\\d{${count + 1},10}` };
}

function named(label: string, names: string[], first: number, get = getterOf(label)): Item {
  return {
    print: (time) => names[get(time) - first],
    syntax: names.toSorted((a, b) => b.length - a.length).map(RegExp.escape).join("|"),
    read: (text, { fields }) =>
      store(fields, label, names.findIndex((name) => name.toLowerCase() === text.toLowerCase()) + first),
  };
}

/** Between `min` and `max` digits of the second's fraction, perhaps after a point that goes when the digits do. */
export function fraction(min: number, max: number, point: boolean): Item {
  return {
    print(time) {
      const digits = pad(getterOf("NanoOfSecond")(time), 9).replace(/0+$/, "").slice(0, max).padEnd(min, "0");
      return (point && digits ? "." : "") + digits;
    },
    syntax: `(?:${point ? "\\." : ""}\\d{${min},${max}})${min === 0 ? "?" : ""}`,
    read: (text, { fields }) =>
      void (text && store(fields, "NanoOfSecond", Number(text.replace(".", "").padEnd(9, "0")))),
  };
}

/** `shape` is written as for `appendOffset`: in "+HH:mm", the lower case marks minutes that are left out when zero. */
export function offset(shape: string, zero?: string, prefix = ""): Item {
  const colon = shape.includes(":") ? ":" : "",
    part = (letters: string) =>
      shape.includes(letters.toUpperCase()) ? `${colon}\\d\\d` : shape.includes(letters) ? `(?:${colon}\\d\\d)?` : "";
  return {
    print(time) {
      const seconds = getterOf("OffsetSeconds")(time);
      if (seconds === 0 && zero !== undefined) return zero;
      const [hours, minutes, rest = "00"] = offsetText(seconds).split(":");
      const showsRest = shape.includes("SS") || (shape.includes("ss") && rest !== "00");
      const showsMinutes = showsRest || shape.includes("MM") || (shape.includes("mm") && minutes !== "00");
      const parts = [
        shape.includes("HH") ? hours : hours.replace(/(?<=[+-])0/, ""),
        ...showsMinutes ? [minutes] : [],
        ...showsRest ? [rest] : [],
      ];
      return prefix + parts.join(colon);
    },
    syntax: `${prefix}[+-]\\d\\d${shape.includes("HH") ? "" : "?"}${part("mm")}${part("ss")}${
      zero === undefined ? "" : `|${RegExp.escape(zero)}`
    }`,
    read(text, { fields }) {
      const seconds = /[+-]/.test(text) ? parseOffset(text.slice(prefix.length).replace(/^([+-])(\d:)/, "$10$2")) : 0;
      if (seconds === undefined) throw dateTimeException(`Invalid offset: ${text}`);
      store(fields, "OffsetSeconds", seconds);
    },
  };
}

function zone(print: (id: string, time: DateTime) => string, readsNames: boolean, regionOnly = false): Item {
  return {
    print(time) {
      if (!time._zone || (regionOnly && /^[Z+-]/.test(time._zone._id))) {
        throw dateTimeException(`Unable to extract ZoneId from temporal ${time}`);
      }
      return print(time._zone._id, time);
    },
    syntax: `(?:GMT|UTC?)?[+-]\\d\\d:\\d\\d|${
      readsNames ? "(?:[A-Z][a-z]+ )+Time|" : ""
    }[A-Z][\\w+\\-]*(?:/[\\w+\\-]+)*`,
    read(text, found) {
      const byName = readsNames ? readZoneName(text) : undefined;
      found.zone = byName?.name === text ? byName.id : text;
    },
  };
}

/** The items that pattern letters cannot express, written in braces, which Java's patterns reserve. */
export function specialItem(name: string, ...args: string[]): Item {
  if (name === "fraction") return fraction(Number(args[0]), Number(args[1]), args[2] === "true");
  if (name === "offset") return offset(args[0], args[1]);
  if (name === "value") return numeric(args[0], Number(args[1]), Number(args[2]));
  if (name === "region") return zone((id) => id, false, true);
  const part = name === "isoWeek" ? "week" : "year";
  return numeric(
    part === "week" ? "Week" : "WeekBasedYear",
    Number(args[0]),
    Number(args[0]),
    ofDate((day) => weekOfYear(day, isoWeeks)[part]),
  );
}

const numericLetters: Record<string, string> = {
  d: "DayOfMonth",
  H: "HourOfDay",
  h: "ClockHourOfAmPm",
  K: "HourOfAmPm",
  k: "ClockHourOfDay",
  m: "MinuteOfHour",
  s: "SecondOfMinute",
};
const openEndedLetters: Record<string, string> = { n: "NanoOfSecond", N: "NanoOfDay", A: "MilliOfDay", D: "DayOfYear" };
const mostLetters: Record<string, number> = {
  a: 1,
  D: 3,
  F: 1,
  W: 1,
  w: 2,
  V: 2,
  z: 4,
  O: 4,
  S: 9,
  n: 19,
  N: 19,
  A: 19,
  u: 19,
  y: 19,
  Y: 19,
};

/** The item for a run of `count` of one pattern letter. */
export function letterItem(letter: string, count: number, locale: string): Item {
  if (count > (numericLetters[letter] ? 2 : mostLetters[letter] ?? 5)) {
    throw illegalArgument(`Too many pattern letters: ${letter}`);
  }
  if (numericLetters[letter]) return numeric(numericLetters[letter], count);
  if (openEndedLetters[letter]) return numeric(openEndedLetters[letter], count, letter === "D" && count > 1 ? 3 : 19);
  const style: NameStyle = count === 4 ? "long" : count === 5 ? "narrow" : "short", rules = () => weekRules(locale);
  const shapes = ["+HHmm", "+HHMM", "+HH:MM", "+HHMMss", "+HH:MM:ss"];
  const quarter: Getter = (time) => Math.ceil(getterOf("MonthOfYear")(time) / 3);
  switch (letter) {
    case "u":
    case "y":
      return year(letter === "u" ? "Year" : "YearOfEra", count);
    case "Y":
      return year("WeekBasedYear", count, ofDate((day) => weekOfYear(day, rules()).year));
    case "G": {
      const names = { short: ["BC", "AD"], long: ["Before Christ", "Anno Domini"], narrow: ["B", "A"] }[style];
      return named("Era", names, 0, (time) => Number(getterOf("Year")(time) > 0));
    }
    case "M":
    case "L":
      return count < 3
        ? numeric("MonthOfYear", count)
        : named("MonthOfYear", monthNames(locale, style, letter === "L"), 1);
    case "Q":
    case "q":
      if (count !== 3 && count !== 4) return numeric("Quarter", count === 2 ? 2 : 1, 2, quarter);
      return named(
        "Quarter",
        ["1st", "2nd", "3rd", "4th"].map((nth) => count === 3 ? `Q${nth[0]}` : `${nth} quarter`),
        1,
        quarter,
      );
    case "w":
      return numeric("Week", count, 2, ofDate((day) => weekOfYear(day, rules()).week));
    case "W":
      return numeric("WeekOfMonth", 1, 1, ofDate((day) => weekOfMonth(day, rules())));
    case "F":
      return numeric("AlignedWeekOfMonth", 1, 1, ofDate((day) => Math.ceil(civilDate(day).day / 7)));
    case "e":
    case "c":
    case "E":
      if (letter === "E" || count > 2) return named("DayOfWeek", weekdayNames(locale, style), 1);
      return numeric(
        "LocalDayOfWeek",
        count,
        count,
        ofDate((day) => floorMod(dayOfWeek(day) - rules().firstDay, 7) + 1),
      );
    case "a":
      return named("AmPmOfDay", halfDayNames(locale), 0);
    case "S":
      return fraction(count, count, false);
    case "X":
    case "x":
      return offset(shapes[count - 1], letter === "X" ? "Z" : undefined);
    case "Z":
      return count < 4 ? offset("+HHMM") : letterItem(count === 4 ? "O" : "X", count, locale);
    case "O":
      if (count === 2 || count === 3) throw illegalArgument("Pattern letter count must be 1 or 4: O");
      return offset(count === 4 ? "+HH:MM:ss" : "+H:mm:ss", "GMT", "GMT");
    case "V":
      if (count !== 2) throw illegalArgument("Pattern letter count must be 2: V");
      return zone((id) => id, false);
    case "z":
      return zone((id, time) => zoneName(id, time._epochSecond, count === 4 ? "long" : "short", locale), true);
    default:
      throw illegalArgument(`Unknown pattern letter: ${letter}`);
  }
}
