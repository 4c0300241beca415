import { isAbsolute, pathToFileURL, relative } from "../../base/path.ts";
import { asInstance, asInt, asText, checkIndex, checkRange, varargs } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { javaHost } from "../host.ts";
import { JavaObject, JavaValue } from "../java_object.ts";
import { illegalArgument } from "../lang/exceptions.ts";
import { URI } from "../net/uri.ts";
import { compareText } from "../semantics.ts";
import { attempt, onDisk, statOf } from "./disk.ts";

const windows = Deno.build.os === "windows";
const separator = windows ? "\\" : "/";

/** What `File` and `Path` share: a path kept as it was written, but for repeated and trailing separators. */
abstract class Location extends JavaValue {
  readonly _root: string;
  readonly _names: string[];

  constructor(text: string) {
    super();
    const slashed = windows ? text.replaceAll("\\", "/") : text;
    this._root = (windows ? /^(?:\/\/[^/]+\/[^/]+\/?|[a-z]:\/?|\/)?/i : /^\/?/).exec(slashed)![0];
    this._names = slashed.slice(this._root.length).split("/").filter(Boolean);
  }
  /** Where it is on disk. */
  get _resolved(): string {
    return javaHost.resolvePath(this.toString());
  }
  get _absolute(): string {
    return this.isAbsolute() ? this.toString() : `${javaHost.resolvePath(".")}/${this}`;
  }
  get _parent(): string | null {
    return (this._names.length > 0 && this._root + this._names.slice(0, -1).join("/")) || null;
  }
  get _uriPath(): string {
    return new URL(pathToFileURL(this._resolved)).pathname.replace(
      /\/?$/,
      statOf(this._resolved)?.isDirectory ? "/" : "",
    );
  }
  isAbsolute(): boolean {
    return isAbsolute(this._root);
  }
  compareTo(other: unknown): number {
    return compareText(this.toString(), String(other));
  }
  override toString(): string {
    return (this._root + this._names.join("/")).replaceAll("/", separator);
  }
}

function pathText(value: unknown): string {
  if (value instanceof URI) return value.getPath()!.replace(windows ? /^\/(?=\w:)/ : /^/, "");
  return value instanceof Location ? String(value) : asText(value);
}

/** Where a `File`, a `Path` or a string is on disk. */
export function diskPath(value: unknown): string {
  return javaHost.resolvePath(pathText(value));
}

export class Path extends Location {
  static {
    defineClass(this, "java.nio.file.Path");
  }
  static of = (first: unknown, ...more: unknown[]) =>
    new Path([first, ...varargs(more)].map(pathText).filter(Boolean).join("/"));

  getFileName(): Path | null {
    return this._root && this._names.length === 0 ? null : new Path(this._names.at(-1) ?? "");
  }
  getParent(): Path | null {
    return this._parent === null ? null : new Path(this._parent);
  }
  getRoot(): Path | null {
    return this._root ? new Path(this._root) : null;
  }
  getNameCount(): number {
    return this._names.length;
  }
  getName(index: unknown): Path {
    return new Path(this._names[checkIndex(index, this._names.length)]);
  }
  subpath(from: number, to: number): Path {
    checkRange(from, asInt(to), this._names.length);
    return new Path(this._names.slice(from, to).join("/"));
  }
  startsWith(other: unknown): boolean {
    const { _root, _names } = Path.of(other);
    return _root === this._root && _names.every((name, i) => name === this._names[i]);
  }
  endsWith(other: unknown): boolean {
    const end = Path.of(other);
    return end._root ? this.equals(end) : end._names.join("/") === this._names.slice(-end._names.length).join("/");
  }
  resolve(other: unknown): Path {
    return Path.of(other).isAbsolute() ? Path.of(other) : Path.of(this, other);
  }
  resolveSibling(other: unknown): Path {
    return this.getParent()?.resolve(other) ?? Path.of(other);
  }
  relativize(other: unknown): Path {
    if (asInstance(other, Path).isAbsolute() !== this.isAbsolute()) {
      throw illegalArgument("'other' is different type of Path");
    }
    return new Path(relative(this._resolved, diskPath(other)));
  }
  normalize(): Path {
    const kept: string[] = [];
    for (const name of this._names) {
      if (name === ".." && (this._root || (kept.length > 0 && kept.at(-1) !== ".."))) kept.pop();
      else if (name !== ".") kept.push(name);
    }
    return new Path(this._root + kept.join("/"));
  }
  toAbsolutePath(): Path {
    return new Path(this._absolute);
  }
  toRealPath(): Path {
    return new Path(onDisk(this, () => Deno.realPathSync(this._resolved)));
  }
  toFile(): File {
    return new File(this);
  }
  toUri(): URI {
    return new URI(`file://${this._uriPath}`);
  }
}

export class Paths extends JavaObject {
  static {
    defineClass(this, "java.nio.file.Paths");
  }
  static get = Path.of;
}

export function temporaryFile(folder: unknown, prefix: unknown, suffix: unknown): string {
  const options = {
    dir: folder ? diskPath(folder) : undefined,
    prefix: asText(prefix ?? ""),
    suffix: asText(suffix ?? ".tmp"),
  };
  return onDisk(folder ?? "a temporary file", () => Deno.makeTempFileSync(options));
}

export class File extends Location {
  static {
    defineClass(this, "java.io.File", "new");
  }
  static separator = separator;
  static separatorChar = separator;
  static pathSeparator = windows ? ";" : ":";
  static createTempFile = (prefix: unknown, suffix: unknown, folder?: unknown) =>
    new File(temporaryFile(folder, prefix, suffix));

  constructor(first: unknown, child?: unknown) {
    super(child === undefined || first === null ? pathText(child ?? first) : `${pathText(first)}/${asText(child)}`);
  }
  getName(): string {
    return this._names.at(-1) ?? "";
  }
  getPath(): string {
    return this.toString();
  }
  getParent(): string | null {
    return this.getParentFile()?.getPath() ?? null;
  }
  getParentFile(): File | null {
    return this._parent === null ? null : new File(this._parent);
  }
  getAbsoluteFile(): File {
    return new File(this._absolute);
  }
  getAbsolutePath(): string {
    return this.getAbsoluteFile().getPath();
  }
  getCanonicalFile(): File {
    return new File(this.exists() ? Deno.realPathSync(this._resolved) : this._resolved);
  }
  getCanonicalPath(): string {
    return this.getCanonicalFile().getPath();
  }
  toPath(): Path {
    return Path.of(this);
  }
  toURI(): URI {
    return new URI(`file:${this._uriPath}`);
  }
  exists(): boolean {
    return statOf(this._resolved) !== undefined;
  }
  isFile(): boolean {
    return statOf(this._resolved)?.isFile ?? false;
  }
  isDirectory(): boolean {
    return statOf(this._resolved)?.isDirectory ?? false;
  }
  isHidden(): boolean {
    return this.getName().startsWith(".");
  }
  canRead(): boolean {
    return this.isDirectory() ? this.list() !== null : attempt(() => Deno.openSync(this._resolved).close());
  }
  canWrite(): boolean {
    return this.isDirectory() || attempt(() => Deno.openSync(this._resolved, { write: true }).close());
  }
  length(): number {
    return statOf(this._resolved)?.size ?? 0;
  }
  lastModified(): number {
    return statOf(this._resolved)?.mtime?.getTime() ?? 0;
  }
  /** `filter` takes the folder and a name. */
  list(filter?: (folder: File, name: string) => unknown): string[] | null {
    let names: string[] = [];
    if (!attempt(() => names = Array.from(Deno.readDirSync(this._resolved), ({ name }) => name).sort())) return null;
    return filter ? names.filter((name) => filter(this, name)) : names;
  }
  /** `filter` takes a file, or the folder and a name. */
  listFiles(filter?: (file: File, name?: string) => unknown): File[] | null {
    const accepts = (file: File) => !filter || (filter.length === 2 ? filter(this, file.getName()) : filter(file));
    return this.list()?.map((name) => new File(this, name)).filter(accepts) ?? null;
  }
  mkdir(): boolean {
    return attempt(() => Deno.mkdirSync(this._resolved));
  }
  mkdirs(): boolean {
    return !this.exists() && attempt(() => Deno.mkdirSync(this._resolved, { recursive: true }));
  }
  createNewFile(): boolean {
    if (this.exists()) return false;
    onDisk(this, () => Deno.writeTextFileSync(this._resolved, "", { createNew: true }), "IOException");
    return true;
  }
  delete(): boolean {
    return attempt(() => Deno.removeSync(this._resolved));
  }
  renameTo(target: unknown): boolean {
    return attempt(() => Deno.renameSync(this._resolved, asInstance(target, File)._resolved));
  }
}
