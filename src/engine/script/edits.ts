const OPEN = " /*<k*/";
// An arrow function's text can end inside its last edit.
const EDIT = / \/\*<k\*\/.*?(?:\/\*k>(\w*|[-+*%\\])\*\/|$)/g;

/** Changes to a script that keep its line numbers, and that `undoEdits` can take out of any function in it. */
export class Edits {
  readonly #source: string;
  readonly #edits: { at: number; rank: number; text: string; removed: string }[] = [];

  constructor(source: string) {
    this.#source = source;
  }

  /** Wrap inner nodes first. */
  wrap({ start, end }: { start: number; end: number }, before: string, after = ""): void {
    const order = this.#edits.length + 1;
    if (before) this.#edits.push({ at: start, rank: 1e9 - order, text: before, removed: "" });
    if (after) this.#edits.push({ at: end, rank: order, text: after, removed: "" });
  }

  insert(at: number, text: string): void {
    this.wrap({ start: at, end: at }, text);
  }

  /** `removed` is one word or one arithmetic operator. */
  replace(at: number, removed: string, text: string): void {
    this.#edits.push({ at, rank: 1e9, text, removed });
  }

  apply(start: number, end: number): string {
    let result = "";
    let copied = start;
    for (const { at, text, removed } of this.#edits.sort((a, b) => a.at - b.at || a.rank - b.rank)) {
      // A slash next to the comment's own stars would end it.
      result += `${this.#source.slice(copied, at)}${OPEN}${text}/*k>${removed === "/" ? "\\" : removed}*/`;
      copied = at + removed.length;
    }
    return result + this.#source.slice(copied, end);
  }
}

export function wasEdited(code: string): boolean {
  return code.includes(OPEN);
}

export function undoEdits(code: string): string {
  return code.replace(EDIT, (_edit, removed = "") => removed === "\\" ? "/" : removed);
}
