import { asBigInt, asInstance, asInt, type Long, toLong, wrongArgument } from "../arguments.ts";
import { classNames } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { divideRounded } from "../math/decimal.ts";
import { compareNumbers, compareText } from "../semantics.ts";
import { checkDay, ChronoField, ChronoUnit, type Part, unsupported } from "./chrono.ts";
import { addMonths, civilDate, epochDay, floorMod, monthsBetween, nanosPerDay, secondsPerDay } from "./civil.ts";
import { dateTimeException, ZoneId, ZoneOffset } from "./zone_id.ts";
import { instantOfLocal, offsetAt } from "./zones.ts";

export type DateTimeClass<T extends DateTime = DateTime> = new (
  day: number,
  nano: number,
  offset?: number | null,
  zone?: ZoneId | null,
) => T;

const bigNanosPerDay = BigInt(nanosPerDay);

export function splitNanos(nanos: bigint): [day: number, nano: number] {
  const day = divideRounded(nanos, bigNanosPerDay, "FLOOR");
  return [Number(day), Number(nanos - day * bigNanosPerDay)];
}

/**
 * What the date and time classes share. Each is a date, a time of day and perhaps an offset and a zone, of which
 * `_parts` says what it shows; the rest is 1970-01-01, midnight or `null`.
 */
export class DateTime extends JavaValue {
  constructor(
    readonly _day: number,
    readonly _nano: number,
    readonly _offset: number | null = null,
    readonly _zone: ZoneId | null = null,
  ) {
    super();
  }
  get _parts(): readonly Part[] {
    return [];
  }
  get _localSecond(): number {
    return this._day * secondsPerDay + Math.floor(this._nano / 1e9);
  }
  get _epochSecond(): number {
    return this._localSecond - (this._offset ?? 0);
  }
  /** From 1970, in UTC if there is an offset. */
  get _epochNanos(): bigint {
    return BigInt(this._day) * bigNanosPerDay + BigInt(this._nano - (this._offset ?? 0) * 1e9);
  }
  _has(part: Part): boolean {
    return this._parts.includes(part);
  }

  /** This value as another class, which keeps only what it shows. */
  _as<T extends DateTime>(type: DateTimeClass<T>): T {
    const has = (part: Part) => (type.prototype as DateTime)._has(part), isInstant = has("instant") && !has("offset");
    if (!type.prototype._parts.every((part: Part) => this._has(part) || (isInstant && this._has("instant")))) {
      throw dateTimeException(`Unable to obtain ${classNames.get(type)!.replace(/.*\./, "")} from ${this}`);
    }
    if (isInstant) return new type(...splitNanos(this._epochNanos), 0);
    const { year, month } = civilDate(this._day);
    const day = has("day") ? this._day : has("year") ? epochDay(year, has("month") ? month : 1, 1) : 0;
    const zone = "getZone" in type.prototype ? this._zone ?? ZoneOffset.ofTotalSeconds(this._offset) : null;
    return new type(day, has("time") ? this._nano : 0, has("offset") ? this._offset : null, zone);
  }
  /** The same kind of value with the clocks showing another time. */
  _withLocal(day: number, nano: number): this {
    const type = this.constructor as DateTimeClass<this>;
    if (this._zone) return atLocal(type, day, nano, this._zone, this._offset);
    return new type(this._has("year") || this._has("instant") ? day : 0, nano, this._offset);
  }
  _plusNanos(nanos: bigint): this {
    if (!this._has("fraction")) throw unsupported("Unsupported unit: Seconds");
    if (this._zone) return atInstant(this.constructor as DateTimeClass<this>, this._epochNanos + nanos, this._zone);
    const [days, nano] = splitNanos(BigInt(this._nano) + nanos);
    return this._withLocal(this._day + days, nano);
  }
  _sameKind(other: unknown): this {
    return asInstance(other, DateTime)._as(this.constructor as DateTimeClass<this>);
  }
  _nanosUntil(end: unknown): bigint {
    if (!this._has("fraction")) throw unsupported("Unsupported unit: Seconds");
    return this._sameKind(end)._epochNanos - this._epochNanos;
  }
  _checkSupported(what: ChronoUnit | ChronoField): void {
    if (!this.isSupported(what)) {
      throw unsupported(`Unsupported ${what instanceof ChronoUnit ? "unit" : "field"}: ${what}`);
    }
  }

  isSupported(what: unknown): boolean {
    if (what instanceof ChronoField) return this._has(what._field.part);
    const { nanos, days, months = 0 } = asInstance(what, ChronoUnit)._length;
    if (days) return this._has("day") || (days === 1 && this._has("instant"));
    return this._has(nanos ? "fraction" : months < 12 ? "month" : "year");
  }
  get(field: unknown): number {
    this._checkSupported(asInstance(field, ChronoField));
    return (field as ChronoField)._field.get(this);
  }
  getLong(field: unknown): number {
    return this.get(field);
  }
  with(what: unknown, given?: unknown): this {
    if (!(what instanceof ChronoField)) {
      if (typeof what === "function") return what(this);
      if (what instanceof Object && "adjustInto" in what) return (what as DateTime).adjustInto(this);
      throw wrongArgument("a field or an adjuster", what);
    }
    const current = this.get(what), value = what.checkValidValue(given), { year, month } = civilDate(this._day);
    checkDay(String(what), value, year, month);
    if (!what._field.set) throw unsupported(`Unsupported field: ${what}`);
    return this._withLocal(...what._field.set(this, value, current));
  }
  adjustInto<T extends DateTime>(target: T): T {
    const missing = this._parts.find((part) => !target._has(part));
    if (missing) throw unsupported(`${target} has no ${missing} to set`);
    if (this._has("instant")) return this._as(target.constructor as DateTimeClass<T>);
    const from = civilDate(target._day), to = civilDate(this._day);
    const months = this._has("year")
      ? (to.year - from.year) * 12 + (this._has("month") ? to.month - from.month : 0)
      : 0;
    return target._withLocal(
      this._has("day") ? this._day : addMonths(target._day, months),
      (this._has("time") ? this : target)._nano,
    );
  }
  plus(amount: unknown, unit?: unknown): this {
    if (unit === undefined) return asAmount(amount).addTo(this) as this;
    this._checkSupported(asInstance(unit, ChronoUnit));
    const { nanos, days = 0, months = 0 } = (unit as ChronoUnit)._length;
    if (nanos) return this._plusNanos(asBigInt(amount) * BigInt(nanos));
    return this._withLocal(addMonths(this._day, asInt(amount) * months) + asInt(amount) * days, this._nano);
  }
  minus(amount: unknown, unit?: unknown): this {
    return this.plus(unit === undefined ? asAmount(amount).negated() : -asBigInt(amount), unit);
  }
  until(other: unknown, unit: unknown): Long | object {
    this._checkSupported(asInstance(unit, ChronoUnit));
    const { nanos, days, months } = (unit as ChronoUnit)._length;
    if (nanos) return toLong(this._nanosUntil(other) / BigInt(nanos));
    let end: DateTime = this._sameKind(other);
    if (this._offset !== null) {
      end = atInstant(DateTime, end._epochNanos, this._zone ?? ZoneOffset.ofTotalSeconds(this._offset));
    }
    // The last day counts only once the time of day has come round.
    const direction = Math.sign(end._day - this._day);
    const lastDay = end._day - (direction * (end._nano - this._nano) < 0 ? direction : 0);
    return Math.trunc(days ? (lastDay - this._day) / days : monthsBetween(this._day, lastDay) / months!) + 0;
  }
  format(formatter: unknown): string {
    if (formatter instanceof JavaValue && "withZone" in formatter) {
      return (formatter as unknown as DateTime).format(this);
    }
    throw wrongArgument("a java.time.format.DateTimeFormatter", formatter);
  }
  _order(other: unknown): number {
    return compareNumbers(this._epochNanos, asInstance(other, this.constructor as DateTimeClass)._epochNanos);
  }
  isBefore(other: unknown): boolean {
    return this._order(other) < 0;
  }
  isAfter(other: unknown): boolean {
    return this._order(other) > 0;
  }
  isEqual(other: unknown): boolean {
    return this._order(other) === 0;
  }
  /** As in Java, dates give the difference in the first of year, month and day that differs. */
  compareTo(other: unknown): number {
    const order = this._order(other), that = other as DateTime, a = civilDate(this._day), b = civilDate(that._day);
    if (this._offset === null) return a.year - b.year || a.month - b.month || a.day - b.day || order;
    return order || Math.sign(this._offset - that._offset!) || compareText(String(this._zone), String(that._zone));
  }
}

interface Amount {
  addTo(time: DateTime): DateTime;
  negated(): Amount;
}

function asAmount(value: unknown): Amount {
  if (value instanceof JavaValue && "negated" in value) return value as unknown as Amount;
  throw wrongArgument("a Duration, a Period, or an amount and a ChronoUnit", value);
}

/** What the clocks of `zone` show at an instant. Only classes with a zone keep it. */
export function atInstant<T extends DateTime>(type: DateTimeClass<T>, epochNanos: bigint, zone: unknown): T {
  const offset = offsetAt(asInstance(zone, ZoneId)._id, Number(divideRounded(epochNanos, 1_000_000_000n, "FLOOR")));
  const [day, nano] = splitNanos(epochNanos + BigInt(offset * 1e9));
  return type.prototype._parts.length > 0
    ? new Complete(day, nano, offset, zone as ZoneId)._as(type)
    : new type(day, nano, offset);
}

export function atLocal<T extends DateTime>(
  type: DateTimeClass<T>,
  day: number,
  nano: number,
  zone: unknown,
  offset?: number | "later" | null,
): T {
  const second = instantOfLocal(asInstance(zone, ZoneId)._id, new DateTime(day, nano)._localSecond, offset);
  return atInstant(type, BigInt(second) * 1_000_000_000n + BigInt(floorMod(nano, 1e9)), zone);
}

/** A value with every part. */
export class Complete extends DateTime {
  override get _parts(): readonly Part[] {
    return ["fraction", "time", "day", "month", "year", "instant", "offset"];
  }
}
