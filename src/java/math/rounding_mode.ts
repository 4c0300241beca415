import { asInstance, asInt } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { defineEnum, JavaEnum, JavaValue } from "../java_object.ts";
import { illegalArgument } from "../lang/exceptions.ts";
import { type Rounding, roundingNames } from "./decimal.ts";

export class RoundingMode extends JavaEnum {}
const modes = defineEnum(RoundingMode, "java.math.RoundingMode", [...roundingNames]);

export const roundingMode = (rounding: Rounding) => modes[roundingNames.indexOf(rounding)];

/** A `RoundingMode`, or the older `BigDecimal.ROUND_…` number. */
export function asRounding(mode: unknown): Rounding {
  const rounding = roundingNames[typeof mode === "number" ? mode : asInstance(mode, RoundingMode).ordinal()];
  if (!rounding) throw illegalArgument("Invalid rounding mode");
  return rounding;
}

export class MathContext extends JavaValue {
  static {
    defineClass(this, "java.math.MathContext", "new");
  }
  readonly _precision: number;
  readonly _rounding: Rounding;

  constructor(precision: unknown, mode: unknown = roundingMode("HALF_UP")) {
    super();
    this._precision = asInt(precision);
    this._rounding = asRounding(mode);
    if (this._precision < 0) throw illegalArgument("Digits < 0");
  }
  static UNLIMITED = new this(0);
  static DECIMAL32 = new this(7, roundingMode("HALF_EVEN"));
  static DECIMAL64 = new this(16, roundingMode("HALF_EVEN"));
  static DECIMAL128 = new this(34, roundingMode("HALF_EVEN"));

  getPrecision(): number {
    return this._precision;
  }
  getRoundingMode(): RoundingMode {
    return roundingMode(this._rounding);
  }
  override toString(): string {
    return `precision=${this._precision} roundingMode=${this._rounding}`;
  }
}
