import { asInt, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject, JavaValue } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { UnmodifiableSet } from "../util/set.ts";
import type { DateTime } from "./date_time.ts";
import {
  fixedOffset,
  instantOfLocal,
  isRegion,
  isSummerTime,
  offsetAt,
  offsetText,
  parseOffset,
  shortIds,
  systemZone,
} from "./zones.ts";

export const dateTimeException = (message: string) => javaException("DateTimeException", message);

export class ZoneId extends JavaValue {
  static {
    defineClass(this, "java.time.ZoneId");
  }
  static SHORT_IDS = { ...shortIds };

  constructor(readonly _id: string) {
    super();
  }
  static of(name: unknown, aliases: Record<string, string> = {}): ZoneId {
    const id = Object.hasOwn(aliases, asText(name)) ? aliases[asText(name)] : asText(name);
    const [, prefix, offset] = /^(UTC|GMT|UT|)([+-].*|Z?)$/.exec(id) ?? [];
    if (prefix !== undefined) return ZoneId.ofOffset(prefix, ZoneOffset.of(offset || (prefix && "Z")));
    if (isRegion(id) && !Object.hasOwn(shortIds, id)) return new ZoneId(id);
    throw javaException("ZoneRulesException", `Unknown time-zone ID: ${id}`);
  }
  static ofOffset(prefix: unknown, offset: ZoneOffset): ZoneId {
    return prefix ? new ZoneId(asText(prefix) + offset._id.replace("Z", "")) : offset;
  }
  static systemDefault = () => ZoneId.of(systemZone(), shortIds);
  static getAvailableZoneIds = () =>
    new UnmodifiableSet([...Intl.supportedValuesOf("timeZone"), "UTC", "GMT", "Asia/Kolkata"]);

  getId(): string {
    return this._id;
  }
  getRules(): ZoneRules {
    return new ZoneRules(this._id);
  }
  normalized(): ZoneId {
    const offset = fixedOffset(this._id.replace("Etc/UTC", "Z"));
    return offset === undefined ? this : ZoneOffset.ofTotalSeconds(offset);
  }
  override toString(): string {
    return this._id;
  }
}

export class ZoneOffset extends ZoneId {
  static {
    defineClass(this, "java.time.ZoneOffset");
  }
  static UTC = new this("Z");

  static override of(id: unknown): ZoneOffset {
    const offset = parseOffset(asText(id));
    if (offset === undefined) throw dateTimeException(`Invalid ID for ZoneOffset, invalid format: ${id}`);
    return ZoneOffset.ofTotalSeconds(offset);
  }
  static ofTotalSeconds(seconds: unknown): ZoneOffset {
    if (Math.abs(asInt(seconds)) > 18 * 3600) {
      throw dateTimeException("Zone offset not in valid range: -18:00 to +18:00");
    }
    return seconds === 0 ? ZoneOffset.UTC : new ZoneOffset(offsetText(asInt(seconds)));
  }
  static ofHours = (hours: unknown) => ZoneOffset.ofHoursMinutes(hours, 0);
  static ofHoursMinutes(hours: unknown, minutes: unknown): ZoneOffset {
    if (asInt(hours) * asInt(minutes) < 0) {
      throw dateTimeException("Zone offset hours and minutes must have the same sign");
    }
    return ZoneOffset.ofTotalSeconds(asInt(hours) * 3600 + asInt(minutes) * 60);
  }
  getTotalSeconds(): number {
    return parseOffset(this._id)!;
  }
  compareTo(other: ZoneOffset): number {
    return other.getTotalSeconds() - this.getTotalSeconds();
  }
}

class ZoneRules extends JavaObject {
  static {
    defineClass(this, "java.time.zone.ZoneRules");
  }
  constructor(readonly _id: string) {
    super();
  }
  getOffset(time: DateTime): ZoneOffset {
    const second = time._offset === null ? instantOfLocal(this._id, time._localSecond) : time._epochSecond;
    // For a local time that the clocks skip, Java gives the offset before the change.
    return ZoneOffset.ofTotalSeconds(time._offset === null ? time._localSecond - second : offsetAt(this._id, second));
  }
  isDaylightSavings(instant: DateTime): boolean {
    return isSummerTime(this._id, instant._epochSecond);
  }
}
