import { nestedMode } from "./compare_maps.ts";
import { type Candidates, LeafIndex } from "./leaf_index.ts";
import type { Matcher, Mode } from "./matcher.ts";
import { valueAt } from "./scalars.ts";

/** Finds the first item of a list that matches an expected value and has not been taken. */
export class ItemFinder {
  #taken: Uint8Array | undefined;
  #firstFree = 0;
  #everyPosition: number[] | undefined;
  readonly #index: LeafIndex | undefined;

  constructor(
    private readonly matcher: Matcher,
    private readonly items: unknown[],
    private readonly mode: Mode,
    searches: number,
  ) {
    // Under "any deep" a match needs only one of the expected leaves, so no single leaf can rule an item out.
    if (mode !== "contains any deep") this.#index = LeafIndex.of(items, searches);
  }

  /** The item's position, or -1. */
  find(expected: unknown): number {
    const candidates = this.#index?.candidates(expected);
    if (candidates) return this.#findAmong(candidates, expected);
    while (this.isTaken(this.#firstFree)) this.#firstFree++;
    for (let index = this.#firstFree; index < this.items.length; index++) {
      if (!this.isTaken(index) && this.matches(index, expected)) return index;
    }
    return -1;
  }

  take(index: number): void {
    (this.#taken ??= new Uint8Array(this.items.length))[index] = 1;
  }

  isTaken(index: number): boolean {
    return this.#taken?.[index] === 1;
  }

  /** The positions that `expected` might match, taken or not. Equal expected values tend to get the same array. */
  candidates(expected: unknown): number[] {
    return this.#index?.candidates(expected)?.positions ?? (this.#everyPosition ??= [...this.items.keys()]);
  }

  /** Whether `expected` does match an item, but one that is already taken. */
  isTakenUp(expected: unknown): boolean {
    return this.items.some((_, index) => this.isTaken(index) && this.matches(index, expected));
  }

  #findAmong(candidates: Candidates, expected: unknown): number {
    const { positions } = candidates;
    while (candidates.start < positions.length && this.isTaken(positions[candidates.start])) candidates.start++;
    for (let at = candidates.start; at < positions.length; at++) {
      if (!this.isTaken(positions[at]) && this.matches(positions[at], expected)) return positions[at];
    }
    return -1;
  }

  matches(index: number, expected: unknown, mode = this.mode): boolean {
    const item = valueAt(this.items, index);
    return this.matcher.test(item, nestedMode(mode, item), expected);
  }
}
