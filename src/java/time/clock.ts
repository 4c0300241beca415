import { asInstance } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { atInstant, DateTime } from "./date_time.ts";
import { Instant } from "./date_time_classes.ts";
import { Duration } from "./duration.ts";
import { ZoneId, ZoneOffset } from "./zone_id.ts";

/** To the microsecond, as on the JVM. The wall clock gives the milliseconds, so that it agrees with `Date.now()`. */
function systemNanos(): bigint {
  const millis = Date.now(), finer = performance.timeOrigin + performance.now() - millis;
  return BigInt(millis) * 1_000_000n + BigInt(Math.min(Math.max(Math.floor(finer * 1000), 0), 999) * 1000);
}

export class Clock extends JavaObject {
  static {
    defineClass(this, "java.time.Clock");
  }
  /** `_base` is the time of a fixed clock, or how far a running one is ahead. */
  constructor(readonly _zone: ZoneId, readonly _runs = true, readonly _base = 0n) {
    super();
  }
  static system = (zone: unknown) => new Clock(asInstance(zone, ZoneId));
  static systemUTC = () => new Clock(ZoneOffset.UTC);
  static systemDefaultZone = () => new Clock(ZoneId.systemDefault());
  static fixed = (instant: unknown, zone: unknown) =>
    new Clock(asInstance(zone, ZoneId), false, asInstance(instant, DateTime)._epochNanos);
  static offset = (clock: Clock, shift: unknown) =>
    new Clock(clock._zone, clock._runs, clock._base + asInstance(shift, Duration)._nanos);

  get _nanos(): bigint {
    return this._base + (this._runs ? systemNanos() : 0n);
  }
  getZone(): ZoneId {
    return this._zone;
  }
  withZone(zone: unknown): Clock {
    return new Clock(asInstance(zone, ZoneId), this._runs, this._base);
  }
  millis(): number {
    return Number(this._nanos / 1_000_000n);
  }
  instant(): DateTime {
    return atInstant(Instant, this._nanos, this._zone);
  }
}
