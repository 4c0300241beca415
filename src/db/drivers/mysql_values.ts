import { Buffer } from "node:buffer";
import mysql from "mysql2";
import { type Parameter, wallTime } from "../parameters.ts";
import { type CellForm, isoDateTime, shortTime } from "../results.ts";

const { Types, TypedParameter } = mysql;
const EXACT_NUMBERS = [Types.LONGLONG, Types.DECIMAL, Types.NEWDECIMAL, Types.BIT];
/** The digits of a decimal that the server holds exactly. */
const DECIMAL = /^-?\d{1,65}(\.\d{1,30})?$/;

export function formOf({ columnType, extendedFormat }: mysql.FieldPacket): CellForm {
  if (columnType === Types.JSON || extendedFormat === "json") return "json";
  return EXACT_NUMBERS.includes(columnType!) ? "number" : "value";
}

export function fromMysql(cell: unknown, { columnType, columnLength }: mysql.FieldPacket): unknown {
  if (cell === null) return null;
  switch (columnType) {
    case Types.TINY:
      // BOOLEAN is another name for TINYINT(1).
      return columnLength === 1 && (cell === 0 || cell === 1) ? cell === 1 : cell;
    case Types.BIT: {
      const bits = BigInt(`0x0${(cell as Buffer).toString("hex")}`);
      return columnLength === 1 ? bits !== 0n : String(bits);
    }
    case Types.LONGLONG:
    case Types.DECIMAL:
    case Types.NEWDECIMAL:
      // ZEROFILL pads them.
      return String(cell).replace(/^0+(?=\d)/, "");
    case Types.FLOAT:
      return shortestFloat(cell as number);
    case Types.DATETIME:
    case Types.TIMESTAMP:
      return isoDateTime(cell as string);
    case Types.TIME:
      return shortTime(cell as string);
    default:
      // A Buffer is a view of the whole packet, all of which would be sent with it.
      return cell instanceof Uint8Array ? new Uint8Array(cell) : cell;
  }
}

/** A prepared statement gives the FLOAT 0.1 as 0.10000000149011612. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return short;
  }
  return value;
}

/** Numbers are typed, because the server compares a string with a number as two doubles. */
export function toMysql(parameter: Parameter): unknown {
  switch (parameter.type) {
    case "null":
      return null;
    case "integer":
      return TypedParameter.LONGLONG(BigInt(parameter.value));
    case "decimal":
      return DECIMAL.test(parameter.value) ? TypedParameter.NEWDECIMAL(parameter.value) : Number(parameter.value);
    case "float":
      return Number(parameter.value);
    case "instant":
      return wallTime(parameter.value);
    case "bytes":
      return Buffer.from(parameter.value);
    default:
      return parameter.value;
  }
}
