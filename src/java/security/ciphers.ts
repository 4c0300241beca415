import { Buffer } from "node:buffer";
import * as crypto from "node:crypto";
import { messageOf } from "../../base/errors.ts";
import { asBytes, asInstance, asInt, asText, concatBytes } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaObject } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { Accumulator, digestName, noSuchAlgorithm, SecretKeySpec } from "./digests.ts";

class Encoded extends JavaObject {
  readonly _bytes: Uint8Array;

  constructor(bytes: unknown, offset?: unknown, length?: unknown) {
    super();
    this._bytes = new Uint8Array(asBytes(bytes, offset, length));
  }
  getEncoded(): Uint8Array {
    return this._bytes.slice();
  }
}

class PKCS8EncodedKeySpec extends Encoded {}
class X509EncodedKeySpec extends Encoded {}
defineClass(PKCS8EncodedKeySpec, "java.security.spec.PKCS8EncodedKeySpec", "new");
defineClass(X509EncodedKeySpec, "java.security.spec.X509EncodedKeySpec", "new");

class IvParameterSpec extends Encoded {
  static {
    defineClass(this, "javax.crypto.spec.IvParameterSpec", "new");
  }
  getIV(): Uint8Array {
    return this.getEncoded();
  }
}

class GCMParameterSpec extends IvParameterSpec {
  static {
    defineClass(this, "javax.crypto.spec.GCMParameterSpec", "new");
  }
  constructor(readonly _tagBits: number, bytes: unknown, offset?: unknown, length?: unknown) {
    super(bytes, offset, length);
  }
}

/** A public or private key. */
class Key extends Encoded {
  static {
    defineClass(this, "java.security.Key");
  }
  constructor(readonly _algorithm: string, readonly _isPrivate: boolean, spec: Encoded) {
    super(spec._bytes);
    this._open();
  }
  _open(): crypto.KeyObject {
    const key = Buffer.from(this._bytes), format = "der";
    try {
      return this._isPrivate
        ? crypto.createPrivateKey({ key, format, type: "pkcs8" })
        : crypto.createPublicKey({ key, format, type: "spki" });
    } catch (error) {
      throw javaException("InvalidKeySpecException", `not a ${this.getFormat()} key: ${messageOf(error)}`);
    }
  }
  getAlgorithm(): string {
    return this._algorithm;
  }
  getFormat(): string {
    return this._isPrivate ? "PKCS#8" : "X.509";
  }
}

export class KeyFactory extends JavaObject {
  static {
    defineClass(this, "java.security.KeyFactory");
  }
  constructor(readonly _algorithm: string) {
    super();
  }
  static getInstance(algorithm: unknown): KeyFactory {
    if (!/^(?:RSA|EC|Ed25519)$/i.test(asText(algorithm))) {
      throw noSuchAlgorithm(`${algorithm} KeyFactory not available`);
    }
    return new KeyFactory(asText(algorithm));
  }
  generatePrivate(spec: unknown): Key {
    return new Key(this._algorithm, true, asInstance(spec, PKCS8EncodedKeySpec));
  }
  generatePublic(spec: unknown): Key {
    return new Key(this._algorithm, false, asInstance(spec, X509EncodedKeySpec));
  }
}

export class Signature extends Accumulator {
  static {
    defineClass(this, "java.security.Signature");
  }
  _key: Key | null = null;

  static getInstance(algorithm: unknown): Signature {
    const signature = new Signature(asText(algorithm));
    if (signature._digest === undefined) throw noSuchAlgorithm(`${algorithm} Signature not available`);
    return signature;
  }
  get _digest(): string | null | undefined {
    return /^Ed25519$/i.test(this._algorithm)
      ? null
      : digestName(/^(.*)with(?:RSA|ECDSA)$/i.exec(this._algorithm)?.[1] ?? "");
  }
  initSign(key: unknown): void {
    this._key = asInstance(key, Key);
    this.reset();
  }
  initVerify(key: unknown): void {
    this.initSign(key);
  }
  sign(): Uint8Array {
    return new Uint8Array(crypto.sign(this._digest, this._drain(), asInstance(this._key, Key)._open()));
  }
  verify(signature: unknown): boolean {
    return crypto.verify(this._digest, this._drain(), asInstance(this._key, Key)._open(), asBytes(signature));
  }
}

const transformations =
  /^(?:AES(?:\/(?:(?:ECB|CBC)\/(?:PKCS5|No)|(?:CTR|GCM)\/No)Padding)?|RSA(?:\/ECB\/PKCS1Padding)?)$/i;

/** AES and RSA. `update` returns nothing, as Java allows; `doFinal` returns all of the output. */
export class Cipher extends Accumulator {
  static {
    defineClass(this, "javax.crypto.Cipher");
  }
  static ENCRYPT_MODE = 1;
  static DECRYPT_MODE = 2;
  _encrypts = true;
  _key: unknown = null;
  _parameters: IvParameterSpec | null = null;
  _associated: Uint8Array[] = [];

  static getInstance(transformation: unknown): Cipher {
    if (!transformations.test(asText(transformation))) {
      throw noSuchAlgorithm(`the cipher ${transformation} is not built in`);
    }
    return new Cipher(asText(transformation));
  }
  get _mode(): string {
    return this._algorithm.split("/")[1]?.toLowerCase() ?? "ecb";
  }
  init(mode: unknown, key: unknown, parameters?: unknown): void {
    const size = /^rsa/i.test(this._algorithm)
      ? asInstance(key, Key) && 16
      : asInstance(key, SecretKeySpec)._bytes.length;
    if (![16, 24, 32].includes(size)) {
      throw javaException("InvalidKeyException", `Invalid AES key length: ${size} bytes`);
    }
    this._encrypts = asInt(mode) === Cipher.ENCRYPT_MODE;
    this._key = key;
    if (parameters instanceof IvParameterSpec) this._parameters = parameters;
    else if (this._mode !== "ecb" && !this._encrypts) throw javaException("InvalidKeyException", "Parameters missing");
    else if (this._mode !== "ecb") {
      this._parameters = new GCMParameterSpec(128, crypto.randomBytes(this._mode === "gcm" ? 12 : 16));
    }
    this.reset();
  }
  getIV(): Uint8Array | null {
    return this._parameters?.getIV() ?? null;
  }
  getBlockSize(): number {
    return /^rsa/i.test(this._algorithm) ? 0 : 16;
  }
  updateAAD(bytes: unknown): void {
    this._associated.push(new Uint8Array(asBytes(bytes)));
  }
  override update(bytes: unknown, offset?: unknown, length?: unknown): Uint8Array {
    super.update(bytes, offset, length);
    return new Uint8Array();
  }
  doFinal(...last: unknown[]): Uint8Array {
    if (!this._key) throw javaException("IllegalStateException", "Cipher not initialized");
    const input = this._drain(...last);
    try {
      return this._key instanceof Key
        ? this._rsa(this._key, input)
        : this._aes((this._key as SecretKeySpec)._bytes, input);
    } catch (error) {
      throw javaException(
        "BadPaddingException",
        `${this._algorithm} failed on this key and input: ${messageOf(error)}`,
      );
    }
  }
  _rsa(key: Key, input: Uint8Array): Uint8Array {
    const operation = `${key._isPrivate ? "private" : "public"}${this._encrypts ? "Encrypt" : "Decrypt"}` as const;
    return new Uint8Array(crypto[operation]({ key: key._open(), padding: crypto.constants.RSA_PKCS1_PADDING }, input));
  }
  _aes(key: Uint8Array, input: Uint8Array): Uint8Array {
    const name = `aes-${key.length * 8}-${this._mode}` as crypto.CipherGCMTypes, isGcm = this._mode === "gcm";
    const authTagLength = isGcm ? asInstance(this._parameters, GCMParameterSpec)._tagBits / 8 : 0;
    const create = this._encrypts ? crypto.createCipheriv : crypto.createDecipheriv;
    const cipher = create(name, key, this.getIV() ?? new Uint8Array(), isGcm ? { authTagLength } : undefined) as
      & crypto.CipherGCM
      & crypto.DecipherGCM;
    if (isGcm) cipher.setAAD(concatBytes(this._associated.splice(0)));
    else cipher.setAutoPadding(!/NoPadding$/i.test(this._algorithm));
    // Java keeps GCM's tag at the end of the ciphertext.
    const end = this._encrypts ? input.length : input.length - authTagLength;
    if (end < input.length) cipher.setAuthTag(input.subarray(end));
    const output = [cipher.update(input.subarray(0, end)), cipher.final()];
    return concatBytes(isGcm && this._encrypts ? [...output, cipher.getAuthTag()] : output);
  }
}
