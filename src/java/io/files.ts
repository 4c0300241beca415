import { asBytes, asInstance, asItems, asText, varargs } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { defineEnum, JavaEnum, JavaObject } from "../java_object.ts";
import { javaException } from "../lang/exceptions.ts";
import { format } from "../lang/string_methods.ts";
import { lineSeparator } from "../lang/system.ts";
import { ArrayList } from "../util/list.ts";
import { stream } from "../util/list_methods.ts";
import { Charset, decode, encode } from "./charset.ts";
import { onDisk, statOf } from "./disk.ts";
import { diskPath, Path, temporaryFile } from "./paths.ts";
import {
  BufferedReader,
  BufferedWriter,
  InputStream,
  InputStreamReader,
  OutputStream,
  OutputStreamWriter,
  splitLines,
  Writer,
} from "./streams.ts";

class StandardOpenOption extends JavaEnum {}
class StandardCopyOption extends JavaEnum {}
defineEnum(StandardOpenOption, "java.nio.file.StandardOpenOption", [
  "READ",
  "WRITE",
  "APPEND",
  "TRUNCATE_EXISTING",
  "CREATE",
  "CREATE_NEW",
]);
defineEnum(StandardCopyOption, "java.nio.file.StandardCopyOption", [
  "REPLACE_EXISTING",
  "COPY_ATTRIBUTES",
  "ATOMIC_MOVE",
]);

const has = (options: unknown[], name: string) => options.flat().some((option) => String(option) === name);
const charsetIn = (options: unknown[]) => options.find((option) => option instanceof Charset);

class FileInputStream extends InputStream {
  static {
    defineClass(this, "java.io.FileInputStream", "new");
  }
  constructor(file: unknown) {
    super(onDisk(file, () => Deno.readFileSync(diskPath(file)), "FileNotFoundException"));
  }
}

class FileOutputStream extends OutputStream {
  static {
    defineClass(this, "java.io.FileOutputStream", "new");
  }
  readonly _path: string;

  constructor(file: unknown, append = false) {
    super();
    this._path = diskPath(file);
    onDisk(file, () => Deno.writeTextFileSync(this._path, "", { append }), "FileNotFoundException");
  }
  _accept(bytes: Uint8Array): void {
    onDisk(this._path, () => Deno.writeFileSync(this._path, bytes, { append: true }));
  }
}

export class FileReader extends InputStreamReader {
  static {
    defineClass(this, "java.io.FileReader", "new");
  }
  constructor(file: unknown, charset?: unknown) {
    super(new FileInputStream(file), charset);
  }
}

export class FileWriter extends OutputStreamWriter {
  static {
    defineClass(this, "java.io.FileWriter", "new");
  }
  constructor(file: unknown, ...options: unknown[]) {
    super(new FileOutputStream(file, options.includes(true)), charsetIn(options));
  }
}

export class PrintWriter extends BufferedWriter {
  static {
    defineClass(this, "java.io.PrintWriter", "new");
  }
  constructor(target: unknown, option?: unknown) {
    const bytes = target instanceof Writer || target instanceof OutputStream ? target : new FileOutputStream(target);
    super(
      bytes instanceof Writer ? bytes : new OutputStreamWriter(bytes, typeof option === "boolean" ? undefined : option),
    );
  }
  print(value: unknown): void {
    this.append(value);
  }
  println(value: unknown = ""): void {
    this.append(value).newLine();
  }
  printf(...args: unknown[]): this {
    return this.append(format(...args));
  }
  format(...args: unknown[]): this {
    return this.printf(...args);
  }
}

/** Runs `action` on the place of `path`, and returns `path`. */
function at(path: unknown, action: (place: string) => unknown): Path {
  onDisk(path, () => action(asInstance(path, Path)._resolved));
  return path as Path;
}

/** With no options a file is created or emptied. With some, only what they name is done. */
function write(path: unknown, bytes: Uint8Array, given: unknown[]): Path {
  const options = varargs(given).filter((option) => option instanceof StandardOpenOption);
  const wants = (name: string) => has(options, name), isDefault = options.length === 0;
  return at(path, (place) => {
    using file = Deno.openSync(place, {
      write: true,
      append: wants("APPEND"),
      create: isDefault || wants("CREATE"),
      createNew: wants("CREATE_NEW"),
      truncate: isDefault || wants("TRUNCATE_EXISTING"),
    });
    for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
  });
}

function checkTarget(target: unknown, options: unknown[]): void {
  if (Files.exists(target) && !has(options, "REPLACE_EXISTING") && !has(options, "ATOMIC_MOVE")) {
    throw javaException("FileAlreadyExistsException", String(target));
  }
}

function children(path: unknown): Path[] {
  const names = onDisk(path, () => Array.from(Deno.readDirSync(diskPath(path)), ({ name }) => name).sort());
  return names.map((name) => asInstance(path, Path).resolve(name));
}

function walk(path: Path, depth: number): Path[] {
  const enters = depth > 0 && onDisk(path, () => Deno.lstatSync(path._resolved)).isDirectory;
  return [path, ...enters ? children(path).flatMap((child) => walk(child, depth - 1)) : []];
}

class Files extends JavaObject {
  static {
    defineClass(this, "java.nio.file.Files");
  }
  static exists = (path: unknown) => statOf(diskPath(path)) !== undefined;
  static notExists = (path: unknown) => !Files.exists(path);
  static isDirectory = (path: Path) => path.toFile().isDirectory();
  static isRegularFile = (path: Path) => path.toFile().isFile();
  static isReadable = (path: Path) => path.toFile().canRead();
  static isWritable = (path: Path) => path.toFile().canWrite();
  static size = (path: unknown) => onDisk(path, () => Deno.statSync(diskPath(path)).size);
  static list = (path: unknown) => stream(children(path));
  static walk = (path: unknown, depth = Infinity) => stream(walk(asInstance(path, Path), depth));

  static readAllBytes = (path: unknown) => onDisk(path, () => Deno.readFileSync(diskPath(path)));
  static readString = (path: unknown, charset?: unknown) => decode(Files.readAllBytes(path), charset);
  static readAllLines = (path: unknown, charset?: unknown) =>
    new ArrayList(splitLines(Files.readString(path, charset)));
  static lines = (path: unknown, charset?: unknown) => stream(Files.readAllLines(path, charset));
  static newInputStream = (path: unknown) => new InputStream(Files.readAllBytes(path));
  static newBufferedReader = (path: unknown, charset?: unknown) =>
    new BufferedReader(new InputStreamReader(Files.newInputStream(path), charset));

  static writeString = (path: unknown, text: unknown, ...options: unknown[]) =>
    write(path, encode(asText(text), charsetIn(options)), options);
  static write(path: unknown, content: unknown, ...options: unknown[]): Path {
    if (content instanceof Uint8Array || typeof asItems(content)[0] === "number") {
      return write(path, asBytes(content), options);
    }
    return Files.writeString(path, asItems(content).map((line) => asText(line) + lineSeparator).join(""), ...options);
  }
  static newOutputStream = (path: unknown, ...options: unknown[]) =>
    new FileOutputStream(write(path, new Uint8Array(), options), true);
  static newBufferedWriter = (path: unknown, ...options: unknown[]) =>
    new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(path, ...options), charsetIn(options)));

  static createFile = (path: unknown) => at(path, (place) => Deno.writeTextFileSync(place, "", { createNew: true }));
  static createDirectory = (path: unknown) => at(path, (place) => Deno.mkdirSync(place));
  static createDirectories = (path: unknown) => at(path, (place) => Deno.mkdirSync(place, { recursive: true }));
  static createTempFile = (...args: unknown[]) => new Path(temporaryFile(args.at(-3), args.at(-2), args.at(-1)));
  static createTempDirectory(...args: unknown[]): Path {
    const options = { dir: args.length > 1 ? diskPath(args[0]) : undefined, prefix: asText(args.at(-1) ?? "") };
    return new Path(onDisk(options.dir ?? "a temporary folder", () => Deno.makeTempDirSync(options)));
  }
  static delete = (path: unknown) => void at(path, (place) => Deno.removeSync(place));
  static deleteIfExists = (path: unknown) => Files.exists(path) && (Files.delete(path), true);

  static copy(source: unknown, target: unknown, ...options: unknown[]): unknown {
    if (target instanceof OutputStream) return Files.newInputStream(source).transferTo(target);
    checkTarget(target, options);
    if (source instanceof InputStream) return source.transferTo(Files.newOutputStream(target));
    return Files.isDirectory(asInstance(source, Path))
      ? Files.createDirectories(target)
      : write(target, Files.readAllBytes(source), []);
  }
  static move(source: unknown, target: unknown, ...options: unknown[]): unknown {
    checkTarget(target, options);
    at(source, (place) => Deno.renameSync(place, diskPath(target)));
    return target;
  }
}
