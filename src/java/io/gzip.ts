import { gunzipSync, gzipSync } from "node:zlib";
import { messageOf } from "../../base/errors.ts";
import { limitExceeded, limits } from "../../base/limits.ts";
import { asInstance, concatBytes } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { javaException } from "../lang/exceptions.ts";
import { InputStream, OutputStream } from "./streams.ts";

function gunzip(bytes: Uint8Array): Uint8Array {
  try {
    return new Uint8Array(gunzipSync(bytes, { maxOutputLength: limits.responseSize }));
  } catch (error) {
    if (error instanceof RangeError) throw limitExceeded("responseSize", "the content of a GZIPInputStream");
    throw javaException("IOException", `Not in GZIP format: ${messageOf(error)}`);
  }
}

export class GZIPInputStream extends InputStream {
  static {
    defineClass(this, "java.util.zip.GZIPInputStream", "new");
  }
  constructor(source: unknown) {
    super(gunzip(asInstance(source, InputStream).readAllBytes()));
  }
}

export class GZIPOutputStream extends OutputStream {
  static {
    defineClass(this, "java.util.zip.GZIPOutputStream", "new");
  }
  _chunks: Uint8Array[] | null = [];

  constructor(readonly _target: OutputStream) {
    super();
  }
  _accept(bytes: Uint8Array): void {
    if (!this._chunks) throw javaException("IOException", "write beyond end of stream");
    this._chunks.push(new Uint8Array(bytes));
  }
  finish(): void {
    if (this._chunks) this._target.write(gzipSync(concatBytes(this._chunks)));
    this._chunks = null;
  }
  override close(): void {
    this.finish();
  }
}
