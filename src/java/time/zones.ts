// Zones by id: a region such as "Europe/Berlin", or a fixed offset such as "+02:00", "Z" or "GMT+02:00".
import { pad, secondsPerDay } from "./civil.ts";
import { zoneAbbreviation } from "./zone_abbreviation.ts";

/** The three-letter ids of `TimeZone` and `ZoneId.SHORT_IDS`. */
export const shortIds: Record<string, string> = {
  ACT: "Australia/Darwin",
  AET: "Australia/Sydney",
  AGT: "America/Argentina/Buenos_Aires",
  ART: "Africa/Cairo",
  AST: "America/Anchorage",
  BET: "America/Sao_Paulo",
  BST: "Asia/Dhaka",
  CAT: "Africa/Harare",
  CNT: "America/St_Johns",
  CST: "America/Chicago",
  CTT: "Asia/Shanghai",
  EAT: "Africa/Addis_Ababa",
  ECT: "Europe/Paris",
  IET: "America/Indiana/Indianapolis",
  IST: "Asia/Kolkata",
  JST: "Asia/Tokyo",
  MIT: "Pacific/Apia",
  NET: "Asia/Yerevan",
  NST: "Pacific/Auckland",
  PLT: "Asia/Karachi",
  PNT: "America/Phoenix",
  PRT: "America/Puerto_Rico",
  PST: "America/Los_Angeles",
  SST: "Pacific/Guadalcanal",
  VST: "Asia/Ho_Chi_Minh",
  EST: "America/Panama",
  MST: "America/Phoenix",
  HST: "Pacific/Honolulu",
};

let defaultZone: string | undefined;

export const systemZone = () => defaultZone ??= Temporal.Now.timeZoneId();
export const setSystemZone = (id: string) => void (defaultZone = id);

/** Seconds east of Greenwich in "Z", "+2", "+0530" or "-05:30:15"; `undefined` for other text. */
export function parseOffset(text: string): number | undefined {
  if (text === "Z") return 0;
  const [, sign, hours, , minutes = "0", seconds = "0"] =
    /^([+-])(\d\d?(?=$)|\d\d)(?:(:?)([0-5]\d)(?:\3([0-5]\d))?)?$/.exec(text) ?? [];
  return sign
    ? (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * (sign === "-" ? -1 : 1) + 0
    : undefined;
}

/** "+05:30", with seconds only if there are any. */
export function offsetText(offset: number, separator = ":"): string {
  const size = Math.abs(offset),
    parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...size % 60 ? [size % 60] : []];
  return (offset < 0 ? "-" : "+") + parts.map((part) => pad(part, 2)).join(separator);
}

export function fixedOffset(id: string): number | undefined {
  return parseOffset(id.replace(/^(?:UTC|GMT|UT)/, "") || "Z");
}

const regionOf = (id: string) => Object.hasOwn(shortIds, id) ? shortIds[id] : id;

/** Unlike `Temporal`, Java minds the case of a region's name. */
export function isRegion(id: string): boolean {
  try {
    return /^[A-Z]/.test(id) && new Temporal.ZonedDateTime(0n, id).timeZoneId === id;
  } catch {
    return false;
  }
}

const temporalLimit = 8e12;
const clamp = (epochSecond: number) => Math.min(Math.max(epochSecond, -temporalLimit), temporalLimit);

export function offsetAt(id: string, epochSecond: number): number {
  return fixedOffset(id) ??
    new Temporal.ZonedDateTime(BigInt(clamp(epochSecond)) * 1_000_000_000n, regionOf(id)).offsetNanoseconds / 1e9;
}

/**
 * The instant, in seconds, at which clocks in a zone show `localSecond`. A time that the clocks skip moves forward.
 * One that they show twice keeps the offset `prefer` if it can, and is otherwise the earlier, or the later if told so.
 */
export function instantOfLocal(id: string, localSecond: number, prefer?: number | "later" | null): number {
  const around = [-secondsPerDay, secondsPerDay].map((shift) => offsetAt(id, localSecond + shift));
  const valid = around.filter((offset) => offsetAt(id, localSecond - offset) === offset);
  return localSecond -
    (valid.find((offset) => offset === prefer) ?? valid.at(prefer === "later" ? -1 : 0) ?? around[0]);
}

/** The lower and the higher of a zone's offsets in the year from `epochSecond`: standard time and summer time. */
export function seasonalOffsets(id: string, epochSecond: number): [number, number] {
  const offsets = [0, 1, 2, 3].map((quarter) => offsetAt(id, epochSecond + quarter * 91 * secondsPerDay));
  return [Math.min(...offsets), Math.max(...offsets)];
}

export function isSummerTime(id: string, epochSecond: number): boolean {
  const offset = offsetAt(id, epochSecond), year = 365 * secondsPerDay;
  return offset > seasonalOffsets(id, epochSecond)[0] && offset > seasonalOffsets(id, epochSecond - year)[0];
}

const nameFormats = new Map<string, Intl.DateTimeFormat>();

export function zoneName(id: string, epochSecond: number, style: "short" | "long", locale = "en-US"): string {
  const isUtc = /^(?:Etc\/)?UTC$/.test(id);
  if (style === "short" && isUtc) return "UTC";
  if (id === "GMT") return style === "short" ? id : "Greenwich Mean Time";
  if (fixedOffset(id) !== undefined && !isUtc) return id;
  const language = style === "short" ? "en-US" : locale, key = `${id} ${language}`;
  if (!nameFormats.has(key)) {
    nameFormats.set(key, new Intl.DateTimeFormat(language, { timeZone: regionOf(id), timeZoneName: "long" }));
  }
  const name =
    nameFormats.get(key)!.formatToParts(clamp(epochSecond) * 1000).find(({ type }) => type === "timeZoneName")!.value;
  return style === "long" || name.startsWith("GMT") ? name : zoneAbbreviation(name);
}

// An abbreviation can mean several zones; it is read as the first of these that uses it.
const regionsByPreference = "America/New_York America/Chicago America/Denver America/Los_Angeles America/Anchorage " +
  "Pacific/Honolulu America/Halifax Europe/London Europe/Paris Europe/Athens Europe/Lisbon Europe/Moscow Asia/Kolkata " +
  "Asia/Tokyo Asia/Seoul Asia/Singapore Asia/Hong_Kong Australia/Sydney Australia/Adelaide Australia/Perth " +
  "Pacific/Auckland America/Sao_Paulo Africa/Johannesburg";

/** The zone whose name starts `text`, such as "PDT" or "Central European Summer Time", and the offset that it names. */
export function readZoneName(
  text: string,
  preferred = systemZone(),
): { name: string; id: string; offset: number } | undefined {
  for (const id of ["UTC", "GMT", preferred, ...regionsByPreference.split(" ")]) {
    for (const second of [Date.UTC(2024, 0) / 1000, Date.UTC(2024, 6) / 1000]) {
      const name = (["long", "short"] as const).map((style) => zoneName(id, second, style)).find((name) =>
        text.startsWith(name)
      );
      if (name) return { name, id, offset: offsetAt(id, second) };
    }
  }
}
