import { messageOf, UsageError } from "../base/errors.ts";
import { dirname, join } from "../base/path.ts";
import { MANIFEST, removeListedFiles, removeQuietly } from "./clean.ts";

export const SUMMARY_PAGE = "karate-summary.html";
export const EVENTS_FILE = "karate-json/karate-events.jsonl";

const encoder = new TextEncoder();

/** Writes all of it: one `writeSync` may take only a part. */
export function writeAll(file: { writeSync(bytes: Uint8Array): number }, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? encoder.encode(content) : content;
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

/** `api/users.feature` is `api.users`, as in JVM Karate. */
export function qualifiedName(relativePath: string): string {
  return relativePath.replace(/\.feature$/i, "").replace(/[\\/]/g, ".").replace(/^\.+/, "");
}

export function unwritable(outputDir: string, cause: unknown): UsageError {
  const hint = "choose another folder with -o";
  return new UsageError(`cannot write reports to ${outputDir}: ${messageOf(cause)}`, { hint, cause });
}

/** Part of a file. One that is too large to hold comes in pieces. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** The folder that reports go to. Each file is put on a list before it is made, so that `clean` knows it for ours. */
export class OutputFolder {
  #folders = new Set<string>();
  #stems = new Map<string, string>();
  #takenStems = new Set<string>();
  #scratch: string[] = [];

  constructor(readonly path: string) {}

  /** Makes sure that reports can be written, and removes those of an earlier run. */
  prepare(keep: string[]): void {
    try {
      Deno.mkdirSync(this.path, { recursive: true });
      removeListedFiles(this.path, keep);
      Deno.writeTextFileSync(join(this.path, MANIFEST), keep.map((name) => `${name}\n`).join(""), { createNew: true });
    } catch (cause) {
      throw unwritable(this.path, cause);
    }
  }

  /** The name, without an extension, of a feature's files: valid on every system, and no other feature's. */
  stemOf(relativePath: string): string {
    let stem = this.#stems.get(relativePath);
    if (stem !== undefined) return stem;
    const characters = [...qualifiedName(relativePath).replace(/[^\p{L}\p{M}\p{N}._-]/gu, "_")].slice(-200);
    while (encoder.encode(characters.join("")).length > 200) characters.shift();
    const base = characters.join("").replace(/^(?=$|\.|(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, "_");
    stem = base;
    for (let number = 2; this.#takenStems.has(stem.toLowerCase()); number++) stem = `${base}-${number}`;
    this.#takenStems.add(stem.toLowerCase());
    this.#stems.set(relativePath, stem);
    return stem;
  }

  create(name: string): Deno.FsFile {
    return Deno.openSync(this.#claim(name), { write: true, create: true, truncate: true });
  }

  write(name: string, ...parts: Content[]): void {
    const file = this.create(name);
    try {
      for (const part of parts) {
        if (typeof part === "string" || part instanceof Uint8Array) writeAll(file, part);
        else for (const piece of part) writeAll(file, piece);
      }
    } finally {
      file.close();
    }
  }

  /** The path of a new, empty file that does not outlive the run. */
  scratchFile(): string {
    const path = this.#claim(`.karate-spool-${this.#scratch.length}`);
    Deno.writeTextFileSync(path, "");
    this.#scratch.push(path);
    return path;
  }

  removeScratch(): void {
    this.#scratch.forEach(removeQuietly);
  }

  #claim(name: string): string {
    const path = join(this.path, name);
    const parent = dirname(path);
    if (!this.#folders.has(parent)) Deno.mkdirSync(parent, { recursive: true });
    this.#folders.add(parent);
    Deno.writeTextFileSync(join(this.path, MANIFEST), `${name}\n`, { append: true });
    return path;
  }
}
