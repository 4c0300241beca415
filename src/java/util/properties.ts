import { asText, wrongArgument } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { decode, encode } from "../io/charset.ts";
import { InputStream, OutputStream, Reader, Writer } from "../io/streams.ts";
import { illegalArgument } from "../lang/exceptions.ts";
import { lineSeparator, System } from "../lang/system.ts";
import { iterator } from "./list_methods.ts";
import { HashMap } from "./map.ts";
import { HashSet } from "./set.ts";

const escapes: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

function unescape(text: string): string {
  return text.replace(/\\(u.{0,4}|.?)/gs, (_, code: string) => {
    if (!code.startsWith("u")) return escapes[code] ?? code;
    if (!/^u[\da-fA-F]{4}$/.test(code)) throw illegalArgument("Malformed \\uxxxx encoding.");
    return String.fromCharCode(parseInt(code.slice(1), 16));
  });
}

function escape(text: string): string {
  const letters = Object.fromEntries(Object.entries(escapes).map(([letter, char]) => [char, letter]));
  return text.replace(/^ |[\\=:#!\t\n\r\f]/g, (char) => `\\${letters[char] ?? char}`);
}

function* parseProperties(text: string): Generator<[string, string]> {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^[ \t\f]+/, ""));
  for (let i = 0; i < lines.length; i++) {
    let line = lines[i];
    if (/^(?:[#!]|$)/.test(line)) continue;
    while (/(?<!\\)(?:\\\\)*\\$/.test(line)) line = line.slice(0, -1) + (lines[++i] ?? "");
    const [, key, value] = /^((?:\\.|[^\\=: \t\f])*)[ \t\f]*[=:]?[ \t\f]*(.*)$/s.exec(line)!;
    yield [unescape(key), unescape(value)];
  }
}

export class Properties extends HashMap {
  static {
    defineClass(this, "java.util.Properties", "new");
  }
  constructor(defaults?: unknown, carriedDefaults?: unknown) {
    // An array is the entries of a map that came from another thread.
    super(...Array.isArray(defaults) ? [defaults, carriedDefaults] : [{}, defaults]);
  }
  _defaults(): Properties | undefined {
    return typeof this._setting === "object" ? this._setting as Properties : undefined;
  }
  getProperty(key: unknown, fallback: unknown = null): unknown {
    const value = this.get(asText(key));
    return typeof value === "string" ? value : this._defaults()?.getProperty(key) ?? fallback;
  }
  setProperty(key: unknown, value: unknown): unknown {
    return this.put(asText(key), asText(value));
  }
  stringPropertyNames(): unknown[] {
    const names = this.keySet().filter((key) => typeof this.get(key) === "string");
    return new HashSet([...this._defaults()?.stringPropertyNames() ?? [], ...names]);
  }
  propertyNames(): unknown {
    return iterator(this.stringPropertyNames());
  }
  keys(): unknown {
    return iterator(this.keySet());
  }
  load(source: unknown): void {
    if (!(source instanceof InputStream || source instanceof Reader)) {
      throw wrongArgument("a stream or a reader", source);
    }
    const text = source instanceof Reader ? source._readRest() : decode(source.readAllBytes(), "ISO-8859-1");
    for (const [key, value] of parseProperties(text)) this.put(key, value);
  }
  store(target: unknown, comment: string | null = null): void {
    const entries = this.keySet().map(String).sort().map((key) =>
      `${escape(key).replace(/(?<!^\\) /g, "\\ ")}=${escape(asText(this.get(key)))}`
    );
    const comments = [...comment?.split(/\r\n?|\n/) ?? [], new Date().toUTCString()].map((line) => `#${line}`);
    const text = [...comments, ...entries, ""].join(lineSeparator);
    if (target instanceof Writer) return target.write(text);
    if (!(target instanceof OutputStream)) throw wrongArgument("a stream or a writer", target);
    const hex = (char: string) => char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    target.write(encode(text.replace(/[^ -~\r\n]/g, (char) => `\\u${hex(char)}`)));
  }
}

/** What `System.getProperties()` gives: a change to it changes the system property too. */
export class SystemProperties extends Properties {
  static {
    defineClass(this, "java.lang.System$Properties", "new");
  }
  override put(key: unknown, value: unknown): unknown {
    System.setProperty(key, String(value));
    return super.put(key, value);
  }
  override remove(key: unknown): unknown {
    System.clearProperty(key);
    return super.remove(key);
  }
}
