import { asBigInt, asBytes, asInstance, asText, type Long, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";
import { illegalArgument, javaException } from "../lang/exceptions.ts";
import { compareNumbers, longHash } from "../semantics.ts";

const hex = (value: bigint, digits: number) => BigInt.asUintN(digits * 4, value).toString(16).padStart(digits, "0");

function fromHex(digits: string): UUID {
  return new UUID(BigInt(`0x${digits.slice(0, 16)}`), BigInt(`0x${digits.slice(16)}`));
}

export class UUID extends JavaValue {
  static {
    defineClass(this, "java.util.UUID", "new");
  }
  _hex: string;

  constructor(high: unknown, low: unknown) {
    super();
    this._hex = hex(asBigInt(high), 16) + hex(asBigInt(low), 16);
  }
  static randomUUID(): UUID {
    return fromHex(crypto.randomUUID().replaceAll("-", ""));
  }
  static fromString(name: unknown): UUID {
    const text = asText(name), groups = text.split("-");
    if (text.length > 36) throw illegalArgument("UUID string too large");
    if (groups.length !== 5) throw illegalArgument(`Invalid UUID string: ${text}`);
    if (!groups.every((group) => /^[\da-f]+$/i.test(group))) {
      throw javaException("NumberFormatException", `Invalid UUID string: ${text}`);
    }
    return fromHex([8, 4, 4, 4, 12].map((digits, i) => hex(BigInt(`0x${groups[i]}`), digits)).join(""));
  }
  static nameUUIDFromBytes(name: unknown): UUID {
    const digest = process.getBuiltinModule("node:crypto").createHash("md5").update(asBytes(name)).digest();
    digest[6] = digest[6] & 0x0f | 0x30;
    digest[8] = digest[8] & 0x3f | 0x80;
    return fromHex(digest.toString("hex"));
  }
  getMostSignificantBits(): Long {
    return toLong(BigInt(`0x${this._hex.slice(0, 16)}`));
  }
  getLeastSignificantBits(): Long {
    return toLong(BigInt(`0x${this._hex.slice(16)}`));
  }
  version(): number {
    return parseInt(this._hex[12], 16);
  }
  variant(): number {
    const bits = parseInt(this._hex[16], 16) >> 1;
    return bits < 4 ? 0 : bits < 6 ? 2 : bits;
  }
  compareTo(other: unknown): number {
    const that = asInstance(other, UUID);
    return compareNumbers(this.getMostSignificantBits(), that.getMostSignificantBits()) ||
      compareNumbers(this.getLeastSignificantBits(), that.getLeastSignificantBits());
  }
  override hashCode(): number {
    return longHash(BigInt(this.getMostSignificantBits()) ^ BigInt(this.getLeastSignificantBits()));
  }
  override toString(): string {
    return this._hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }
}
