import { asInt, asText, wrongArgument } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument } from "../lang/exceptions.ts";
import { compareNumbers, longHash } from "../semantics.ts";
import { formatDate } from "../text/date_letters.ts";
import { dayOfWeek, floorMod, pad } from "../time/civil.ts";
import { systemZone } from "../time/zones.ts";
import { javaTime } from "./time_zone.ts";
import { millisOf, type Reading, wallTime } from "./wall_time.ts";

/** The time of a Java date, or of a JavaScript one, which Karate converts when it is passed to Java. */
export function millisOfDate(value: unknown): number {
  if (value instanceof JavaDate || value instanceof Date) return value.getTime();
  throw wrongArgument("a java.util.Date", value);
}

function construct(args: unknown[]): number {
  if (args.length === 0) return Date.now();
  if (args.length === 1 && typeof args[0] === "string") return JavaDate.parse(args[0]);
  if (args.length === 1) return asInt(args[0]);
  const [year, month, day, hour = 0, minute = 0, second = 0] = args.slice(0, 6).map(asInt);
  return millisOf(
    { year: year + 1900, month: month + 1, day: asInt(day), hour, minute, second, millisecond: 0 },
    systemZone(),
  );
}

const floorMillis = (nanos: bigint) => Number((nanos - (nanos % 1_000_000n + 1_000_000n) % 1_000_000n) / 1_000_000n);

export class JavaDate extends JavaObject {
  static {
    // Each part of the date, with what Java's old accessors count it from.
    const parts = {
      Year: ["year", 1900],
      Month: ["month", 1],
      Date: ["day", 0],
      Hours: ["hour", 0],
      Minutes: ["minute", 0],
      Seconds: ["second", 0],
    } as const;
    for (const [name, [part, base]] of Object.entries(parts)) {
      const get = function (this: JavaDate) {
        return this._wall[part] - base;
      };
      const set = function (this: JavaDate, value: unknown) {
        this._millis = millisOf({ ...this._wall, [part]: asInt(value) + base }, systemZone());
      };
      Object.defineProperties(this.prototype, { [`get${name}`]: { value: get }, [`set${name}`]: { value: set } });
    }
    defineClass(this, "java.util.Date", "new");
  }
  _millis: number;

  constructor(...args: unknown[]) {
    super();
    this._millis = construct(args);
  }
  static from = (instant: unknown) => new JavaDate(floorMillis(javaTime().toEpochNanos(instant)));
  static parse(text: unknown): number {
    // Unlike JavaScript, Java does not read ISO dates here.
    const millis = /^\d+-/.test(asText(text)) ? NaN : Date.parse(asText(text));
    if (Number.isNaN(millis)) {
      throw illegalArgument(`"${text}" is not a date that java.util.Date reads; use SimpleDateFormat`);
    }
    return millis;
  }

  get _wall(): Reading {
    return wallTime(this._millis, systemZone());
  }
  get _nanos(): bigint {
    return BigInt(this._millis) * 1_000_000n;
  }
  _format(pattern: string, zone = systemZone()): string {
    return formatDate(pattern, this._millis, zone, "en-US");
  }
  getTime(): number {
    return this._millis;
  }
  setTime(millis: unknown): void {
    this._millis = asInt(millis);
  }
  getDay(): number {
    return dayOfWeek(this._wall.epochDay) % 7;
  }
  getTimezoneOffset(): number {
    return 0 - this._wall.offset / 60;
  }
  compareTo(other: unknown): number {
    return compareNumbers(this._millis, millisOfDate(other));
  }
  before(other: unknown): boolean {
    return this.compareTo(other) < 0;
  }
  after(other: unknown): boolean {
    return this.compareTo(other) > 0;
  }
  clone(): JavaDate {
    return Object.assign(Reflect.construct(this.constructor, [0]), this);
  }
  toInstant(): unknown {
    return javaTime().fromEpochNanos("Instant", this._nanos, "UTC");
  }
  toGMTString(): string {
    return this._format("d MMM yyyy HH:mm:ss z", "GMT");
  }
  override equals(other: unknown): boolean {
    return other instanceof JavaDate && other._nanos === this._nanos;
  }
  override hashCode(): number {
    return longHash(BigInt(this._millis));
  }
  override toString(): string {
    return this._format("EEE MMM dd HH:mm:ss zzz y");
  }
  /** So that dates can be subtracted and compared with `<`. */
  override [Symbol.toPrimitive](hint: string): string | number {
    return hint === "number" ? this._millis : this.toString();
  }
}

function sqlFields(text: unknown, pattern: RegExp): number[] {
  const parts = pattern.exec(asText(text).trim());
  if (!parts) {
    throw illegalArgument(
      `"${text}" is not in the form yyyy-mm-dd${pattern.source.includes(":") ? " hh:mm:ss[.fffffffff]" : ""}`,
    );
  }
  const [year, month, ...rest] = parts.slice(1).map((part, i) => Number(i === 6 ? (part ?? "").padEnd(9, "0") : part));
  return [year - 1900, month - 1, ...rest];
}

export class SqlDate extends JavaDate {
  static {
    defineClass(this, "java.sql.Date", "new");
  }
  static override valueOf(date?: unknown): SqlDate {
    return new SqlDate(...sqlFields(String(date), /^(\d{4})-(0?[1-9]|1[0-2])-(0?[1-9]|[12]\d|3[01])$/));
  }
  toLocalDate(): unknown {
    return javaTime().fromEpochNanos("LocalDate", this._nanos, systemZone());
  }
  override toString(): string {
    return this._format("yyyy-MM-dd");
  }
}

export class Timestamp extends JavaDate {
  static {
    defineClass(this, "java.sql.Timestamp", "new");
  }
  _nanosPastMillis = 0;

  static _at(nanos: bigint): Timestamp {
    const timestamp = new Timestamp(floorMillis(nanos));
    return Object.assign(timestamp, { _nanosPastMillis: Number(nanos - timestamp._nanos) });
  }
  static override from = (instant: unknown) => Timestamp._at(javaTime().toEpochNanos(instant));
  static override valueOf(time?: unknown): Timestamp {
    if (time instanceof JavaObject) return Timestamp._at(javaTime().toEpochNanos(time, systemZone()));
    const fields = sqlFields(time, /^(\d{4})-(\d\d?)-(\d\d?) (\d\d?):(\d\d?):(\d\d?)(?:\.(\d{1,9}))?$/);
    return Timestamp._at(new JavaDate(...fields)._nanos + BigInt(fields[6]));
  }
  override get _nanos(): bigint {
    return super._nanos + BigInt(this._nanosPastMillis);
  }
  getNanos(): number {
    return floorMod(this._millis, 1000) * 1e6 + this._nanosPastMillis;
  }
  toLocalDateTime(): unknown {
    return javaTime().fromEpochNanos("LocalDateTime", this._nanos, systemZone());
  }
  override toString(): string {
    return `${this._format("yyyy-MM-dd HH:mm:ss")}.${pad(this.getNanos(), 9).replace(/(?<=.)0+$/, "")}`;
  }
}
