import { loadSync } from "../../base/load_sync.ts";
import { asDouble, asInstance, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import {
  isRegion,
  isSummerTime,
  offsetAt,
  offsetText,
  seasonalOffsets,
  setSystemZone,
  shortIds,
  systemZone,
  zoneName,
} from "../time/zones.ts";

export const javaTime = () =>
  loadSync<typeof import("../time/java_time.ts")>(import.meta.resolve("../time/java_time.ts"));

/** As in Java, an id that is not understood silently means GMT. */
function knownId(id: string): string {
  const [, sign, hours, minutes = "0"] = /^GMT([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?$/.exec(id) ?? [];
  if (sign) return `GMT${offsetText(Number(sign + 1) * (Number(hours) * 3600 + Number(minutes) * 60))}`;
  return id === "UTC" || Object.hasOwn(shortIds, id) || isRegion(id) ? id : "GMT";
}

const thisYear = () => Date.UTC(new Date().getUTCFullYear(), 0) / 1000;

export class TimeZone extends JavaValue {
  static {
    defineClass(this, "java.util.TimeZone");
  }
  static SHORT = 0;
  static LONG = 1;

  constructor(readonly _id: string) {
    super();
  }
  static getDefault = () => new TimeZone(systemZone());
  static setDefault = (zone: unknown) => setSystemZone(asInstance(zone, TimeZone)._id);
  static getAvailableIDs =
    () => [...Intl.supportedValuesOf("timeZone"), ...Object.keys(shortIds), "Asia/Kolkata", "GMT", "UTC"];
  static getTimeZone(zone: unknown): TimeZone {
    const id = zone instanceof JavaValue
      ? String(zone).replace(/^Z$/, "UTC").replace(/^(?:UTC?)?(?=[+-])/, "GMT")
      : asText(zone);
    return new TimeZone(knownId(id));
  }

  getID(): string {
    return this._id;
  }
  getOffset(millis: unknown): number {
    return offsetAt(this._id, Math.floor(asDouble(millis) / 1000)) * 1000;
  }
  getRawOffset(): number {
    return seasonalOffsets(this._id, thisYear())[0] * 1000;
  }
  getDSTSavings(): number {
    return seasonalOffsets(this._id, thisYear())[1] * 1000 - this.getRawOffset();
  }
  useDaylightTime(): boolean {
    return this.getDSTSavings() > 0;
  }
  observesDaylightTime(): boolean {
    return this.useDaylightTime();
  }
  inDaylightTime(date: { getTime(): number }): boolean {
    return isSummerTime(this._id, Math.floor(date.getTime() / 1000));
  }
  getDisplayName(daylight: unknown = false, style = TimeZone.LONG): string {
    const seasons = [thisYear(), thisYear() + 182 * 86_400];
    const second = seasons.find((second) => isSummerTime(this._id, second) === (daylight === true)) ?? seasons[0];
    return zoneName(this._id, second, style === TimeZone.SHORT ? "short" : "long");
  }
  toZoneId(): unknown {
    return javaTime().zoneIdOf(this._id);
  }
  override toString(): string {
    return this._id;
  }
}
