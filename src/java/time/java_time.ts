// Loads all of java.time, whose classes refer to one another, and gives the older date classes a way to convert.
import { asInstance } from "../arguments.ts";
import { atInstant, DateTime } from "./date_time.ts";
import { Instant, LocalDate, LocalDateTime, ZonedDateTime } from "./date_time_classes.ts";
import "./adjusters.ts";
import { ZoneId } from "./zone_id.ts";
import { shortIds } from "./zones.ts";

const classes = { Instant, LocalDate, LocalDateTime, ZonedDateTime };

export const zoneIdOf = (id: string) => ZoneId.of(id, shortIds);

export function fromEpochNanos(name: keyof typeof classes, nanos: bigint, zone: string): DateTime {
  return atInstant<DateTime>(classes[name], nanos, zoneIdOf(zone));
}

/** A date or a local time is taken to be in `zone`, and refused if there is none. */
export function toEpochNanos(value: unknown, zone?: string): bigint {
  if (zone === undefined) return asInstance(value, Instant)._epochNanos;
  const { _day, _nano, _offset } = asInstance(value, DateTime);
  return (_offset === null ? new LocalDateTime(_day, _nano).atZone(zoneIdOf(zone)) : value as DateTime)._epochNanos;
}
