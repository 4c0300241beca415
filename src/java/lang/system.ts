import { KarateError } from "../../base/errors.ts";
import { loadSync } from "../../base/load_sync.ts";
import { asDouble, asText, checkRange } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { javaHost } from "../host.ts";
import { JavaObject } from "../java_object.ts";
import { javaText } from "../semantics.ts";
import { illegalArgument } from "./exceptions.ts";

const windows = Deno.build.os === "windows";
export const lineSeparator = windows ? "\r\n" : "\n";

const maps = () => loadSync<typeof import("../util/map.ts")>(import.meta.resolve("../util/map.ts"));
const strings = () => loadSync<typeof import("./string_methods.ts")>(import.meta.resolve("./string_methods.ts"));
const properties = () => loadSync<typeof import("../util/properties.ts")>(import.meta.resolve("../util/properties.ts"));

/** The standard properties are listed together, so one that the sandbox hides is left out. */
function ifPermitted<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) return undefined;
    throw error;
  }
}

function variable(name: string): string | undefined {
  return ifPermitted(() => Deno.env.get(name));
}

/** In a sandbox, `process.env` has the variables that were granted. With none, the refusal stands. */
function environment(): Record<string, string | undefined> {
  return ifPermitted(() => Deno.env.toObject()) ??
    (Object.keys(process.env).length > 0 ? { ...process.env } : Deno.env.toObject());
}

const standardProperties = new Map<string, () => string | undefined>(Object.entries({
  "file.encoding": () => "UTF-8",
  "file.separator": () => windows ? "\\" : "/",
  "path.separator": () => windows ? ";" : ":",
  "line.separator": () => lineSeparator,
  "java.io.tmpdir": () => variable(windows ? "TEMP" : "TMPDIR") ?? "/tmp",
  "java.version": () => "21",
  "os.arch": () => Deno.build.arch === "x86_64" && Deno.build.os !== "darwin" ? "amd64" : Deno.build.arch,
  "os.name": () => windows ? "Windows" : Deno.build.os === "darwin" ? "Mac OS X" : "Linux",
  "os.version": () => ifPermitted(Deno.osRelease),
  "user.dir": () => javaHost.resolvePath("."),
  "user.home": () => variable(windows ? "USERPROFILE" : "HOME"),
  "user.name": () => variable(windows ? "USERNAME" : "USER"),
}));

/** `System.out` and `System.err`. The log is made of lines, so each `print` is one. */
class PrintStream extends JavaObject {
  static {
    defineClass(this, "java.io.PrintStream");
  }
  println(value: unknown = ""): void {
    javaHost.print(javaText(value));
  }
  print(value: unknown): void {
    javaHost.print(javaText(value).replace(/\r?\n$/, ""));
  }
  printf(...args: unknown[]): this {
    this.print(strings().format(...args));
    return this;
  }
  format(...args: unknown[]): this {
    return this.printf(...args);
  }
  flush(): void {}
}

// Counting from a recent instant that threads agree on keeps nanoseconds below 2^53, where arithmetic is exact.
const nanoOrigin = performance.timeOrigin % 2 ** 32;
let lastNanoTime = 0;

export class System extends JavaObject {
  static {
    defineClass(this, "java.lang.System");
  }
  static out = new PrintStream();
  static err = new PrintStream();

  static currentTimeMillis(): number {
    return Date.now();
  }
  static nanoTime(): number {
    return lastNanoTime = Math.max(lastNanoTime + 1, Math.round((nanoOrigin + performance.now()) * 1e6));
  }
  static lineSeparator(): string {
    return lineSeparator;
  }
  static getenv(...name: unknown[]): unknown {
    // A refusal must not read as "not set": the suite would go on with its default, such as another server.
    if (name.length === 0) return new (maps().UnmodifiableMap)(environment());
    return /^[^=\0]+$/.test(asText(name[0])) ? Deno.env.get(asText(name[0])) ?? null : null;
  }
  static getProperty(key: unknown, fallback: string | null = null): string | null {
    const name = asText(key);
    if (name === "") throw illegalArgument("key can't be empty");
    const given = Object.hasOwn(javaHost.properties, name) ? javaHost.properties[name] : undefined;
    return given ?? standardProperties.get(name)?.() ?? fallback;
  }
  static setProperty(key: unknown, value: unknown): string | null {
    const previous = System.getProperty(key);
    const descriptor = { value: asText(value), writable: true, enumerable: true, configurable: true };
    Object.defineProperty(javaHost.properties, asText(key), descriptor);
    return previous;
  }
  static clearProperty(key: unknown): string | null {
    const previous = System.getProperty(key);
    delete javaHost.properties[asText(key)];
    return previous;
  }
  static getProperties(): unknown {
    const names = [...standardProperties.keys(), ...Object.keys(javaHost.properties)];
    const entries = names.map((name) => [name, System.getProperty(name)]).filter(([, value]) => value !== null);
    return new (properties().SystemProperties)(entries);
  }
  static arraycopy(source: unknown[], from: number, target: unknown[], to: number, length: number): void {
    checkRange(from, from + length, source.length);
    checkRange(to, to + length, target.length);
    Array.from(source.slice(from, from + length)).forEach((item, i) => target[to + i] = item);
  }
  static gc(): void {}
  static exit(status: unknown): never {
    throw new KarateError(
      `System.exit(${status}) would end the run without a report; use karate.fail() or karate.abort()`,
    );
  }
}

export class Thread extends JavaObject {
  static {
    defineClass(this, "java.lang.Thread");
  }
  _name = (globalThis as { name?: string }).name || "main";
  // Suites put the id into test data to keep parallel scenarios apart, so it must differ between threads.
  _id = 1 + Math.floor(Math.random() * 1e6);

  static sleep(time: unknown): void {
    const isDuration = time instanceof JavaObject && "toMillis" in time;
    const milliseconds = asDouble(isDuration ? (time.toMillis as () => number)() : time);
    if (!(milliseconds >= 0)) throw illegalArgument("timeout value is negative");
    javaHost.sleep(milliseconds);
  }
  static currentThread(): Thread {
    return currentThread;
  }
  getName(): string {
    return this._name;
  }
  setName(name: unknown): void {
    this._name = asText(name);
  }
  getId(): number {
    return this._id;
  }
  threadId(): number {
    return this._id;
  }
  override toString(): string {
    return `Thread[#${this._id},${this._name},5,main]`;
  }
}

const currentThread = new Thread();
