import type { ScenarioInfo } from "../engine/results.ts";
import { removeQuietly } from "./clean.ts";
import type { OutputFolder } from "./output_folder.ts";

const HELD_CHARACTERS = 1 << 20;

/** Sorts scenarios as they stand in their file. Threads finish them in any order. */
export function sourceOrder({ sectionIndex, exampleIndex }: ScenarioInfo): number {
  return sectionIndex * 2 ** 32 + exampleIndex;
}

/**
 * The items of a list in a file whose start cannot be written yet. They are held in memory while they are few, and
 * move to disk in batches after that. Each batch is sorted, so a list of usual size is in exact order.
 */
export class Spool implements Iterable<string | Uint8Array> {
  #held: { text: string; order: number }[] = [];
  #characters = 0;
  #path?: string;

  constructor(private folder: OutputFolder, private separator: string) {}

  add(text: string, order = 0): void {
    this.#held.push({ text, order });
    this.#characters += text.length;
    if (this.#characters < HELD_CHARACTERS) return;
    const batch = this.#batch();
    Deno.writeTextFileSync(this.#path ??= this.folder.scratchFile(), batch, { append: true });
    this.#held = [];
    this.#characters = 0;
  }

  /** Each piece is valid until the next is asked for. */
  *[Symbol.iterator](): Iterator<string | Uint8Array> {
    if (this.#path) {
      const file = Deno.openSync(this.#path);
      try {
        const buffer = new Uint8Array(1 << 18);
        for (let size; (size = file.readSync(buffer)) !== null;) yield buffer.subarray(0, size);
      } finally {
        file.close();
      }
    }
    if (this.#held.length > 0) yield this.#batch();
  }

  discard(): void {
    if (this.#path) removeQuietly(this.#path);
  }

  #batch(): string {
    const texts = this.#held.sort((a, b) => a.order - b.order).map(({ text }) => text);
    return (this.#path ? this.separator : "") + texts.join(this.separator);
  }
}
