import { civilDate, epochDay, floorMod } from "../time/civil.ts";
import { instantOfLocal, offsetAt } from "../time/zones.ts";

/** What the clocks of a zone show. Months count from 1. */
export interface WallTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
}

export interface Reading extends WallTime {
  epochDay: number;
  epochSecond: number;
  /** In seconds. */
  offset: number;
}

export function wallTime(millis: number, zone: string): Reading {
  const epochSecond = Math.floor(millis / 1000), offset = offsetAt(zone, epochSecond);
  const day = Math.floor((epochSecond + offset) / 86_400), second = floorMod(epochSecond + offset, 86_400);
  const clock = { hour: Math.floor(second / 3600), minute: Math.floor(second / 60) % 60, second: second % 60 };
  return { ...civilDate(day), ...clock, millisecond: floorMod(millis, 1000), epochDay: day, epochSecond, offset };
}

/** A field outside its range carries over. A time that the clocks show twice is the later, unless `offset` says not. */
export function millisOf(
  { year, month, day, hour, minute, second, millisecond }: WallTime,
  zone: string,
  offset?: number,
): number {
  const local = (((epochDay(year, month, day) * 24 + hour) * 60 + minute) * 60 + second) * 1000 + millisecond;
  return instantOfLocal(zone, Math.floor(local / 1000), offset ?? "later") * 1000 + floorMod(local, 1000);
}
