import { loadSync } from "../../base/load_sync.ts";
import { asBigInt, asBytes, asDouble, asInt, type Long, toLong } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument } from "../lang/exceptions.ts";

const streams = () => loadSync<typeof import("./stream.ts")>(import.meta.resolve("./stream.ts"));

// The generator that the documentation of `java.util.Random` specifies, so a seed gives the JVM's numbers.
const multiplier = 0x5deece66dn;
const entropy = () => crypto.getRandomValues(new BigUint64Array(1))[0];

/** `(bound)` or `(origin, bound)`, as a pair. */
function range<T extends Long>(args: T[], zero: T): [T, T] {
  const origin = args.length === 1 ? zero : args[0], bound = args.at(-1)!;
  if (origin < bound) return [origin, bound];
  throw illegalArgument(args.length === 1 ? "bound must be positive" : "bound must be greater than origin");
}

/** An even choice from a range, by drawing again whenever a draw falls in the incomplete last round. */
function bounded(draw: () => bigint, bits: number, origin: bigint, bound: bigint): bigint {
  const size = bound - origin, limit = 1n << BigInt(bits - 1);
  for (let value = draw();; value = draw()) {
    if ((size & (size - 1n)) === 0n) return (value & (size - 1n)) + origin;
    const positive = BigInt.asUintN(bits, value) >> 1n;
    if (size >= limit) { if (value >= origin && value < bound) return value; }
    else if (positive + size - 1n - positive % size < limit) return positive % size + origin;
  }
}

export class Random extends JavaObject {
  static {
    defineClass(this, "java.util.Random", "new");
  }
  /** None until the script sets one: copies of an unseeded generator in other threads must not repeat each other. */
  _seed: bigint | null = null;
  _spareGaussian: number | null = null;

  constructor(seed?: unknown) {
    super();
    if (seed !== undefined) this.setSeed(seed);
  }
  setSeed(seed: unknown): void {
    this._seed = BigInt.asUintN(48, asBigInt(seed) ^ multiplier);
    this._spareGaussian = null;
  }
  _next(bits: number): number {
    if (this._seed !== null) this._seed = BigInt.asUintN(48, this._seed * multiplier + 11n);
    return Number((this._seed ?? entropy() >> 16n) >> BigInt(48 - bits)) | 0;
  }
  nextInt(...args: unknown[]): number {
    if (args.length === 0) return this._next(32);
    const [origin, bound] = range(args.map(asInt), 0);
    if (origin < -(2 ** 31) || bound >= 2 ** 31) throw illegalArgument(`the bound ${bound} is not an int`);
    if (args.length === 1 && (bound & (bound - 1)) === 0) return Math.floor(this._next(31) / 2 ** 31 * bound);
    return Number(bounded(() => BigInt(this._next(32)), 32, BigInt(origin), BigInt(bound)));
  }
  nextLong(...args: unknown[]): Long {
    const draw = () => BigInt.asIntN(64, (BigInt(this._next(32)) << 32n) + BigInt(this._next(32)));
    return toLong(args.length === 0 ? draw() : bounded(draw, 64, ...range(args.map(asBigInt), 0n)));
  }
  nextDouble(...args: unknown[]): number {
    const [origin, bound] = args.length === 0 ? [0, 1] : range(args.map(asDouble), 0);
    return (this._next(26) * 2 ** 27 + this._next(27)) / 2 ** 53 * (bound - origin) + origin;
  }
  nextFloat(...args: unknown[]): number {
    const [origin, bound] = args.length === 0 ? [0, 1] : range(args.map(asDouble), 0);
    return Math.fround(this._next(24) / 2 ** 24 * (bound - origin) + origin);
  }
  nextBoolean(): boolean {
    return this._next(1) !== 0;
  }
  nextBytes(target: unknown): void {
    const bytes = target as number[];
    for (let i = 0, word = 0, length = asBytes(target).length; i < length; i++, word >>= 8) {
      if (i % 4 === 0) word = this._next(32);
      bytes[i] = word << 24 >> 24;
    }
  }
  nextGaussian(mean = 0, deviation = 1): number {
    let value = this._spareGaussian;
    this._spareGaussian = null;
    while (value === null) {
      const x = 2 * this.nextDouble() - 1, y = 2 * this.nextDouble() - 1, square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt(-2 * Math.log(square) / square);
      [value, this._spareGaussian] = [x * factor, y * factor];
    }
    return mean + deviation * value;
  }
  ints(...args: number[]): unknown {
    return this._stream(args, (bounds) => this.nextInt(...bounds));
  }
  longs(...args: number[]): unknown {
    return this._stream(args, (bounds) => this.nextLong(...bounds));
  }
  doubles(...args: number[]): unknown {
    return this._stream(args, (bounds) => this.nextDouble(...bounds));
  }
  _stream(args: number[], next: (bounds: number[]) => unknown): unknown {
    const endless = streams().Stream.generate(() => next(args.slice(args.length % 2)));
    return args.length % 2 ? endless.limit(args[0]) : endless;
  }
}

export class ThreadLocalRandom extends Random {
  static {
    defineClass(this, "java.util.concurrent.ThreadLocalRandom");
  }
  static current = () => new ThreadLocalRandom();
}

export class SecureRandom extends Random {
  static {
    defineClass(this, "java.security.SecureRandom", "new");
  }
  static getInstance = () => new SecureRandom();
  static getInstanceStrong = this.getInstance;
  /** A seed only adds to the system's entropy, so there is nothing to keep. */
  override setSeed(): void {}
  generateSeed(length: unknown): Uint8Array {
    return crypto.getRandomValues(new Uint8Array(asInt(length)));
  }
}
