import { asBigInt, asBytes, asInt, checkRange, type Long, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";

/** Big-endian, as Java's is unless told otherwise. */
export class ByteBuffer extends JavaObject {
  static {
    defineClass(this, "java.nio.ByteBuffer");
  }
  constructor(readonly _bytes: Uint8Array, public _position = 0, public _limit = _bytes.length) {
    super();
    checkRange(_position, _limit, _bytes.length);
  }
  static allocate = (capacity: unknown) => new ByteBuffer(new Uint8Array(asInt(capacity)));
  static wrap = (bytes: unknown, offset?: number, length?: number) =>
    new ByteBuffer(asBytes(bytes), offset, offset === undefined ? undefined : offset + asInt(length));

  /** The bytes at `index`, or else the next ones. */
  _window(size: number, index: unknown, problem: "BufferOverflowException" | "BufferUnderflowException"): Uint8Array {
    if (index !== undefined) return asBytes(this._bytes.subarray(0, this._limit), index, size);
    if (size > this.remaining()) throw javaException(problem);
    return this._bytes.subarray(this._position, this._position += size);
  }
  _read(size: number, index: unknown): Long {
    return toLong(
      BigInt.asIntN(size * 8, BigInt(`0x${this._window(size, index, "BufferUnderflowException").toHex()}`)),
    );
  }
  _write(size: number, args: unknown[]): this {
    const digits = BigInt.asUintN(size * 8, asBigInt(args.at(-1))).toString(16).padStart(size * 2, "0");
    this._window(size, args.at(-2), "BufferOverflowException").setFromHex(digits);
    return this;
  }
  get(target?: unknown, offset?: unknown, length?: unknown): unknown {
    if (!(target instanceof Uint8Array)) return this._read(1, target);
    const room = asBytes(target, offset, length);
    room.set(this._window(room.length, undefined, "BufferUnderflowException"));
    return this;
  }
  put(...args: unknown[]): this {
    if (typeof args[0] === "number") return this._write(1, args);
    const bytes = asBytes(args[0], args[1], args[2]);
    this._window(bytes.length, undefined, "BufferOverflowException").set(bytes);
    return this;
  }
  getShort(index?: unknown): Long {
    return this._read(2, index);
  }
  getInt(index?: unknown): Long {
    return this._read(4, index);
  }
  getLong(index?: unknown): Long {
    return this._read(8, index);
  }
  putShort(...args: unknown[]): this {
    return this._write(2, args);
  }
  putInt(...args: unknown[]): this {
    return this._write(4, args);
  }
  putLong(...args: unknown[]): this {
    return this._write(8, args);
  }
  array(): Uint8Array {
    return this._bytes;
  }
  capacity(): number {
    return this._bytes.length;
  }
  position(position?: number): unknown {
    return position === undefined ? this._position : this._move(position, this._limit);
  }
  limit(limit?: number): unknown {
    return limit === undefined ? this._limit : this._move(Math.min(this._position, limit), limit);
  }
  remaining(): number {
    return this._limit - this._position;
  }
  hasRemaining(): boolean {
    return this.remaining() > 0;
  }
  flip(): this {
    return this._move(0, this._position);
  }
  rewind(): this {
    return this._move(0, this._limit);
  }
  clear(): this {
    return this._move(0, this.capacity());
  }
  _move(position: number, limit: number): this {
    checkRange(position, limit, this.capacity());
    return Object.assign(this, { _position: position, _limit: limit });
  }
}
