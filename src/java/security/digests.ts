import { createHash, createHmac } from "node:crypto";
import { crc32 } from "node:zlib";
import { asBytes, asInstance, asText, concatBytes } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { illegalArgument, javaException } from "../lang/exceptions.ts";

/** Node's name for a digest that Java calls `SHA-256`, `SHA256` or `SHA-512/256`. */
export function digestName(name: string): string | undefined {
  const known = /^(?:md5|sha-?(?:1|224|256|384|512|512\/224|512\/256)?|sha3-(?:224|256|384|512))$/i.test(name);
  return known ? name.toLowerCase().replace(/^sha-?$/, "sha1").replace("sha-", "sha").replace("/", "-") : undefined;
}

export const noSuchAlgorithm = (message: string) => javaException("NoSuchAlgorithmException", message);

/** Gathers input until the result is asked for. Node's running digests could not cross threads. */
export class Accumulator extends JavaObject {
  _input: Uint8Array[] = [];

  constructor(readonly _algorithm: string) {
    super();
  }
  getAlgorithm(): string {
    return this._algorithm;
  }
  update(bytes: unknown, offset?: unknown, length?: unknown): unknown {
    this._input.push(typeof bytes === "number" ? Uint8Array.of(bytes) : new Uint8Array(asBytes(bytes, offset, length)));
    return null;
  }
  reset(): void {
    this._input = [];
  }
  /** All the input, with a last part if there is one. The next computation starts afresh. */
  _drain(...last: unknown[]): Uint8Array {
    if (last.length > 0) this.update(last[0], last[1], last[2]);
    return concatBytes(this._input.splice(0));
  }
}

class MessageDigest extends Accumulator {
  static {
    defineClass(this, "java.security.MessageDigest");
  }
  static getInstance(algorithm: unknown): MessageDigest {
    if (!digestName(asText(algorithm))) throw noSuchAlgorithm(`${algorithm} MessageDigest not available`);
    return new MessageDigest(asText(algorithm));
  }
  static isEqual = (a: unknown, b: unknown) => asBytes(a).toHex() === asBytes(b).toHex();
  digest(...last: [] | [unknown]): Uint8Array {
    return new Uint8Array(createHash(digestName(this._algorithm)!).update(this._drain(...last)).digest());
  }
  getDigestLength(): number {
    return new MessageDigest(this._algorithm).digest().length;
  }
}

export class SecretKeySpec extends JavaObject {
  static {
    defineClass(this, "javax.crypto.spec.SecretKeySpec", "new");
  }
  readonly _bytes: Uint8Array;
  readonly _algorithm: string;

  constructor(key: unknown, ...rest: unknown[]) {
    super();
    this._algorithm = asText(rest.pop());
    this._bytes = new Uint8Array(asBytes(key, rest[0], rest[1]));
    if (this._bytes.length === 0) throw illegalArgument("Empty key");
  }
  getAlgorithm(): string {
    return this._algorithm;
  }
  getEncoded(): Uint8Array {
    return this._bytes.slice();
  }
  getFormat(): string {
    return "RAW";
  }
}

export class Mac extends Accumulator {
  static {
    defineClass(this, "javax.crypto.Mac");
  }
  _key: Uint8Array | null = null;

  static getInstance(algorithm: unknown): Mac {
    const digest = /^hmac(md5|sha\d.*)$/i.exec(asText(algorithm))?.[1];
    if (!digest || !digestName(digest)) throw noSuchAlgorithm(`Algorithm ${algorithm} not available`);
    return new Mac(asText(algorithm));
  }
  init(key: unknown): void {
    this._key = asInstance(key, SecretKeySpec).getEncoded();
    this.reset();
  }
  doFinal(...last: [] | [unknown]): Uint8Array {
    if (!this._key) throw javaException("IllegalStateException", "MAC not initialized");
    return new Uint8Array(
      createHmac(digestName(this._algorithm.slice(4))!, this._key).update(this._drain(...last)).digest(),
    );
  }
  getMacLength(): number {
    return new MessageDigest(this._algorithm.slice(4)).getDigestLength();
  }
}

export class CRC32 extends Accumulator {
  static {
    defineClass(this, "java.util.zip.CRC32", "new");
  }
  getValue(): number {
    return crc32(concatBytes(this._input));
  }
}
