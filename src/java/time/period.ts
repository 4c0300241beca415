import { asInstance, asInt, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { unitCalled } from "./chrono.ts";
import { addMonths, civilDate, daysInMonth, monthsBetween } from "./civil.ts";
import type { DateTime } from "./date_time.ts";

export class Period extends JavaValue {
  static {
    ["Years", "Months", "Days"].forEach((name, index) => {
      const only = (amount: unknown) => new Period([0, 0, 0].with(index, asInt(amount)));
      const methods: Record<string, (this: Period, amount: unknown) => unknown> = {
        [`get${name}`]() {
          return this._amounts[index];
        },
        [`with${name}`](amount) {
          return new Period(this._amounts.with(index, asInt(amount)));
        },
        [`plus${name}`](amount) {
          return this.plus(only(amount));
        },
        [`minus${name}`](amount) {
          return this.minus(only(amount));
        },
      };
      for (const [key, value] of Object.entries(methods)) Object.defineProperty(this.prototype, key, { value });
      Object.assign(this, { [`of${name}`]: only });
    });
    defineClass(this, "java.time.Period");
  }
  /** Years, months and days. */
  constructor(readonly _amounts: number[]) {
    super();
  }
  static ZERO = new this([0, 0, 0]);
  static of = (years: unknown, months: unknown, days: unknown) => new Period([years, months, days].map(asInt));
  static ofWeeks = (weeks: unknown) => Period.of(0, 0, asInt(weeks) * 7);
  static between({ _day: from }: DateTime, { _day: to }: DateTime): Period {
    const months = monthsBetween(asInt(from), asInt(to));
    // Going back, Java counts the odd days in the month where the period ends.
    const days = to >= from ? to - addMonths(from, months) : backwardDays(from, to);
    return Period.of(0, months, days).normalized();
  }
  static parse(text: unknown): Period {
    const parts = /^([-+]?)P(?=.)(?:([-+]?\d+)Y)?(?:([-+]?\d+)M)?(?:([-+]?\d+)W)?(?:([-+]?\d+)D)?$/i.exec(asText(text));
    if (!parts) throw javaException("DateTimeParseException", "Text cannot be parsed to a Period");
    const [years, months, weeks, days] = parts.slice(2).map((part) => Number(part ?? 0));
    return Period.of(years, months, weeks * 7 + days).multipliedBy(parts[1] === "-" ? -1 : 1);
  }

  plus(other: unknown): Period {
    return new Period(this._amounts.map((amount, i) => amount + asInstance(other, Period)._amounts[i]));
  }
  minus(other: unknown): Period {
    return this.plus(asInstance(other, Period).negated());
  }
  multipliedBy(factor: unknown): Period {
    return new Period(this._amounts.map((amount) => amount * asInt(factor) + 0));
  }
  negated(): Period {
    return this.multipliedBy(-1);
  }
  toTotalMonths(): number {
    return this._amounts[0] * 12 + this._amounts[1];
  }
  normalized(): Period {
    return Period.of(Math.trunc(this.toTotalMonths() / 12), this.toTotalMonths() % 12, this._amounts[2]);
  }
  isZero(): boolean {
    return this._amounts.every((amount) => amount === 0);
  }
  isNegative(): boolean {
    return this._amounts.some((amount) => amount < 0);
  }
  addTo(time: DateTime): DateTime {
    const [years, months, days] = this._amounts;
    const moved = months
      ? time.plus(this.toTotalMonths(), unitCalled("Months"))
      : years
      ? time.plus(years, unitCalled("Years"))
      : time;
    return days ? moved.plus(days, unitCalled("Days")) : moved;
  }
  override toString(): string {
    return `P${this._amounts.map((amount, i) => amount ? amount + "YMD"[i] : "").join("") || "0D"}`;
  }
}

function backwardDays(from: number, to: number): number {
  const end = civilDate(to), days = end.day - civilDate(from).day;
  return days > 0 ? days - daysInMonth(end.year, end.month) : days;
}
