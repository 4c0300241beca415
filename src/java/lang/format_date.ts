import { JavaObject } from "../java_object.ts";
import { formatDate } from "../text/date_letters.ts";
import { systemZone } from "../time/zones.ts";
import { Calendar } from "../util/calendar.ts";
import { JavaDate, millisOfDate } from "../util/date.ts";
import { javaTime, TimeZone } from "../util/time_zone.ts";
import { javaException } from "./exceptions.ts";

/** The `SimpleDateFormat` pattern for each letter after `%t`. */
const patterns: Record<string, string> = {
  H: "HH",
  I: "hh",
  k: "H",
  l: "h",
  M: "mm",
  S: "ss",
  L: "SSS",
  p: "a",
  z: "Z",
  Z: "z",
  B: "MMMM",
  b: "MMM",
  h: "MMM",
  A: "EEEE",
  a: "EEE",
  Y: "yyyy",
  y: "yy",
  j: "DDD",
  m: "MM",
  d: "dd",
  e: "d",
  R: "HH:mm",
  T: "HH:mm:ss",
  r: "hh:mm:ss a",
  D: "MM/dd/yy",
  F: "yyyy-MM-dd",
  c: "EEE MMM dd HH:mm:ss z yyyy",
};

function nanosAndZone(value: unknown): [bigint, string] {
  if (value instanceof Calendar) return [value.getTime()._nanos, value._zone._id];
  if (typeof value === "number") return [new JavaDate(value)._nanos, systemZone()];
  if (value instanceof JavaDate || !(value instanceof JavaObject)) {
    return [new JavaDate(millisOfDate(value))._nanos, systemZone()];
  }
  const zone = "getZone" in value ? value.getZone : "getOffset" in value ? value.getOffset : undefined;
  const id = typeof zone === "function" ? TimeZone.getTimeZone(zone.call(value))._id : "UTC";
  return [javaTime().toEpochNanos(value, id), id];
}

/** The `%t` conversions of `String.format`. */
export function formatDatePart(value: unknown, letter: string, locale: string): string {
  const [nanos, zone] = nanosAndZone(value), fraction = (nanos % 1_000_000_000n + 1_000_000_000n) % 1_000_000_000n;
  const millis = Number((nanos - fraction % 1_000_000n) / 1_000_000n);
  if (letter === "N") return String(fraction).padStart(9, "0");
  if (letter === "Q" || letter === "s") return String(letter === "Q" ? millis : Math.floor(millis / 1000));
  if (!patterns[letter]) throw javaException("IllegalFormatException", `"%t${letter}" is not a format specifier`);
  const text = formatDate(patterns[letter], millis, zone, locale);
  return letter === "p" ? text.toLowerCase() : text;
}
